//! The public methods of each `pub` rule.

use super::emitter::Emitter;
use super::syntax::{local, number};
use grammar_syntax::Entry;
use proc_macro2::{Ident, Span, TokenStream};

/// Writes the code for entry point `index` with these arguments, in terms of `self` and `run`.
pub type Start<'a> = Box<dyn Fn(usize, &[Ident]) -> TokenStream + 'a>;

/// How a parser is started.
pub struct Engine<'a> {
    /// The runtime's `Entry` methods for `parse_*` and `recover_*`.
    pub parse: Drive,
    pub start: Start<'a>,
    pub annotate: Option<Start<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Drive {
    /// In one pass, which may need to know where tokens end.
    OnePass {
        spans: bool,
    },
    /// In one pass, after the input has been recognised.
    Checked,
    Deferred,
}

#[derive(Clone, Copy)]
enum Method {
    Parse,
    Recover,
    Tree,
    Annotate,
}

impl Emitter<'_> {
    /// Without an engine the grammar has errors, and the methods only keep their callers quiet.
    pub fn public_methods(&mut self, engine: Option<&Engine<'_>>) -> TokenStream {
        let interface = &self.analysis.interface;
        let options = &interface.header.options;
        let wanted = [
            (Method::Parse, true),
            (Method::Recover, options.recover),
            (Method::Tree, options.tree),
            (Method::Annotate, options.annotate),
        ];
        self.infers_borrows = true;
        let mut methods = engine.map(|_| self.entry_function()).unwrap_or_default();
        for (index, entry) in interface.entries.iter().enumerate() {
            for &(method, _) in wanted.iter().filter(|wanted| wanted.1) {
                let body = engine.map_or_else(
                    || code!(loop {}),
                    |engine| self.body(method, index, entry, engine),
                );
                let signature = self.signature(method, entry);
                let allow = engine.is_none().then(|| code!(#[allow(unused)]));
                methods.extend(code!(#allow #signature { #body }));
            }
        }
        methods
    }

    fn signature(&self, method: Method, entry: &Entry) -> TokenStream {
        let interface = &self.analysis.interface;
        let (runtime, value, rule) = (&self.runtime, self.ty(entry.result), &entry.name.text);
        let error = interface.error_type.map(|ty| self.ty(ty));
        let result = |value| code!(::core::result::Result<#value, #runtime::Error<#error>>);
        let tree = quote::quote!(#runtime::Tree<'input>);
        let (prefix, returned, doc) = match method {
            Method::Parse => (
                "parse",
                result(value),
                format!("Parses `input` as `{rule}`, and stops at the first error."),
            ),
            Method::Recover => (
                "recover",
                code!(#runtime::Recovered<#value, #error>),
                format!("Parses `input` as `{rule}`, and mends and reports every error."),
            ),
            Method::Tree => (
                "tree",
                result(tree),
                format!("The parse tree of `input` as `{rule}`. No action runs."),
            ),
            Method::Annotate => (
                "annotate",
                result(code!((#value, #tree))),
                format!("The value of `input` as `{rule}`, and its tree with every attribute."),
            ),
        };
        let name = Ident::new(
            &format!("{prefix}_{}", entry.method),
            Span::call_site().located_at(self.source.span(entry.name.loc)),
        );
        let input = match interface.token_type.map(|ty| self.ty(ty)) {
            None => self.value_type(),
            Some(token) => code! {
                impl ::core::iter::IntoIterator<
                    Item = (::core::result::Result<#token, impl ::core::fmt::Debug>, ::core::ops::Range<::core::primitive::usize>),
                >
            },
        };
        let params = entry
            .params
            .iter()
            .map(|param| (self.name(&param.name), self.ty(param.ty)))
            .map(|(name, ty)| code!(#name: #ty));
        let parameters = match method {
            Method::Tree => code!(&self, input: #input),
            _ => code!(&mut self, input: #input, #(#params),*),
        };
        let lifetime = (!interface.header.declares_input()).then(|| quote::quote!(<'input>));
        let (attributes, visibility) = (self.user(&entry.attributes), self.user(&entry.visibility));
        let errors = "\n\n # Errors\n\n The first syntax error, or what an action failed with.";
        let doc =
            format!("\n {doc}{}", if matches!(method, Method::Recover) { "" } else { errors });
        code! {
            #attributes
            #[doc = #doc]
            #visibility fn #name #lifetime(#parameters) -> #returned
        }
    }

    fn body(
        &self,
        method: Method,
        index: usize,
        entry: &Entry,
        engine: &Engine<'_>,
    ) -> TokenStream {
        let arguments: Vec<Ident> =
            entry.params.iter().map(|param| self.name(&param.name)).collect();
        let (make_entry, position, classify) =
            (self.private_name("entry"), number(index), self.private_name("classify"));
        let (source, supply) = match &self.lexer {
            None => (
                code!(__grammar::External::new(input, Self::#classify)),
                code!(__grammar::External::new(input, Self::#classify).collect()),
            ),
            Some(_) => (code!(__grammar_source(input, #position)), code!(__grammar_text(input))),
        };
        let (function, input) = match (method, engine.parse) {
            (Method::Parse, Drive::OnePass { .. }) => ("parse", source),
            (Method::Parse, Drive::Checked) => ("parse_checked", supply),
            (Method::Parse, Drive::Deferred) => ("evaluate", supply),
            (Method::Recover, Drive::Deferred) => ("recover_deferred", supply),
            (Method::Recover, _) => ("recover", supply),
            (Method::Tree, _) => ("tree", supply),
            (Method::Annotate, _) => ("annotate", supply),
        };
        let start = match method {
            Method::Tree => None,
            Method::Annotate => engine.annotate.as_ref(),
            _ => Some(&engine.start),
        };
        let (function, parser) = (
            local(function),
            start.map(|start| start(index, &arguments)).map(|start| code!(|run| { #start })),
        );
        code!(Self::#make_entry(#position).#function(#input, #parser))
    }

    /// The functions that make a text into a whole input, and into a source for one pass.
    pub fn text_functions(&self, engine: &Engine<'_>) -> TokenStream {
        let (spans, text) =
            (engine.parse == Drive::OnePass { spans: true }, code!(&::core::primitive::str));
        let (source, soft) = match self.analysis.vocabulary.soft.is_empty() {
            true => (code!(__grammar::Scanned), None),
            false => (code!(__grammar::Guided), Some(code!(&__GRAMMAR_LANGUAGE, entry))),
        };
        code! {
            #[inline]
            fn __grammar_text(input: #text) -> __grammar::Text<'_, __GrammarLexer> {
                __grammar::Text::new(input, &__GRAMMAR_LEXER)
            }

            #[inline]
            fn __grammar_source(input: #text, entry: ::core::primitive::usize) -> #source<'_, __GrammarLexer, #spans> {
                #source::new(__grammar_text(input), #soft)
            }
        }
    }

    /// The function that gives the runtime's `Entry` for each `pub` rule.
    fn entry_function(&self) -> TokenStream {
        let (name, lifetimes, error) =
            (self.private_name("entry"), self.lifetimes(), self.error_type());
        code! {
            #[inline]
            fn #name<#lifetimes>(index: ::core::primitive::usize) -> __grammar::Entry<#error> {
                use __grammar::{BoxedCause as _, NoCause as _, OwnCause as _};
                let cause = (&&&__grammar::Probe::<#error>::NEW).cause();
                __grammar::Entry { language: &__GRAMMAR_LANGUAGE, shapes: __GRAMMAR_SHAPES, index, cause }
            }
        }
    }
}
