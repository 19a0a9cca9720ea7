//! The public methods of each `pub` rule.

use super::backend::{Strategy, Written};
use super::emitter::Emitter;
use super::syntax::{local, number};
use grammar_syntax::EntryPoint;
use grammar_syntax::plan::Validation;
use proc_macro2::{Ident, Span, TokenStream};

#[derive(Clone, Copy)]
enum Method {
    Parse,
    Recover,
    Tree,
    Annotate,
    Prefix,
    Syntax,
    Expected,
}

impl Emitter<'_> {
    /// Without a parser the grammar has errors, and the methods only keep their callers quiet.
    pub fn public_methods(&mut self, written: Option<&Written<'_>>) -> TokenStream {
        let interface = &self.analysis.interface;
        let options = &interface.header.options;
        let wanted = [
            (Method::Parse, true),
            (Method::Recover, options.recover),
            (Method::Tree, options.tree),
            (Method::Annotate, options.annotate),
            (Method::Prefix, options.prefix),
            (Method::Syntax, options.editor),
            (Method::Expected, options.editor),
        ];
        self.infers_borrows = true;
        let mut methods = written.map(|_| self.entry_function()).unwrap_or_default();
        for (index, entry) in interface.entries.iter().enumerate() {
            for &(method, _) in wanted.iter().filter(|wanted| wanted.1) {
                let body = written.map_or_else(
                    || code!(loop {}),
                    |written| self.body(method, index, entry, written),
                );
                let signature = self.signature(method, entry);
                let allow = written.is_none().then(|| code!(#[allow(unused)]));
                methods.extend(code!(#allow #signature { #body }));
            }
        }
        methods
    }

    fn signature(&self, method: Method, entry: &EntryPoint) -> TokenStream {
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
                format!("Parses `input` as `{rule}`, and repairs and reports every error."),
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
            Method::Prefix => {
                let rest = self.value_type();
                (
                    "prefix",
                    result(code!((#value, #rest))),
                    format!("Parses the start of `input` as `{rule}`, and gives with it the rest."),
                )
            }
            Method::Syntax => (
                "syntax",
                code!((#tree, __grammar::Vec<#runtime::Error<#error>>)),
                format!(
                    "A tree of any `input` as `{rule}`, and its syntax errors. No action runs."
                ),
            ),
            Method::Expected => (
                "expected",
                code!(__grammar::Vec<&'static ::core::primitive::str>),
                format!("The tokens that could come after `input` in a `{rule}`."),
            ),
        };
        let name = Ident::new(
            &format!("{prefix}_{}", entry.method),
            Span::call_site().located_at(self.source.span(entry.name.loc)),
        );
        let lexer_error =
            interface.lexer_error_type.map_or(code!(impl ::core::fmt::Debug), |ty| self.ty(ty));
        let input = match interface.token_type.map(|ty| self.ty(ty)) {
            None => self.value_type(),
            Some(token) => code! {
                impl ::core::iter::IntoIterator<
                    Item = (::core::result::Result<#token, #lexer_error>, ::core::ops::Range<::core::primitive::usize>),
                >
            },
        };
        let params = entry
            .params
            .iter()
            .map(|param| (self.name(&param.name), self.ty(param.ty)))
            .map(|(name, ty)| code!(#name: #ty));
        let parameters = match method {
            Method::Tree | Method::Syntax | Method::Expected => code!(&self, input: #input),
            _ => code!(&mut self, input: #input, #(#params),*),
        };
        let lifetime = (!interface.header.declares_input()).then(|| quote::quote!(<'input>));
        let (attributes, visibility) = (self.user(&entry.attributes), self.user(&entry.visibility));
        let errors = "\n\n # Errors\n\n The first syntax error, or what an action failed with.";
        let never_fails = matches!(method, Method::Recover | Method::Syntax | Method::Expected);
        let doc = format!("\n {doc}{}", if never_fails { "" } else { errors });
        let must_use =
            matches!(method, Method::Syntax | Method::Expected).then(|| code!(#[must_use]));
        code! {
            #attributes
            #[doc = #doc]
            #must_use
            #visibility fn #name #lifetime(#parameters) -> #returned
        }
    }

    fn body(
        &self,
        method: Method,
        index: usize,
        entry: &EntryPoint,
        written: &Written<'_>,
    ) -> TokenStream {
        let arguments: Vec<Ident> =
            entry.params.iter().map(|param| self.name(&param.name)).collect();
        let (make_entry, position, classify) =
            (self.private_name("entry"), number(index), self.private_name("classify"));
        let lexer = match &self.lexer {
            None => {
                let looks_ahead = self.analysis.looks_ahead();
                code!(__grammar::ExternalLexer::<_, _, _, #looks_ahead>::new(input, Self::#classify))
            }
            Some(_) => code!(__grammar::TextLexer::<__GrammarLexer>::new(input)),
        };
        let function = match (method, written.strategy) {
            (Method::Parse | Method::Prefix, Strategy::OnePass(Validation::WhileParsing)) => {
                "parse"
            }
            (Method::Parse | Method::Prefix, Strategy::OnePass(Validation::BeforeActions)) => {
                "parse_validated"
            }
            (Method::Parse | Method::Prefix, Strategy::Walk) => "evaluate",
            (Method::Recover, Strategy::OnePass(_)) => "recover",
            (Method::Recover, Strategy::Walk) => "recover_deferred",
            (Method::Tree, _) => "tree",
            (Method::Annotate, _) => "annotate",
            (Method::Syntax, _) => "syntax",
            (Method::Expected, _) => "expected",
        };
        let start = match method {
            Method::Tree | Method::Syntax | Method::Expected => None,
            Method::Annotate => written.annotate.as_ref(),
            _ => Some(&written.start),
        };
        let start = start.map(|start| match method {
            // What is skipped after the last token belongs to the rest.
            Method::Prefix => start(index, &arguments),
            _ => self.with_trailing_skips(start(index, &arguments)),
        });
        let (function, parser) = (local(function), start.map(|start| code!(|run| { #start })));
        let (rule, entry) = (&*entry.name.text, code!(Self::#make_entry(#position)));
        let call = match method {
            Method::Syntax => code!(#entry.#function(#lexer, #rule)),
            Method::Prefix => {
                let guards = self.guard_pairs();
                code!(#entry.prefix(#lexer, &#guards, |entry, lexer| entry.#function(lexer, #parser)))
            }
            _ => code!(#entry.#function(#lexer, #parser)),
        };
        if self.analysis.interface.lexer_error_type.is_none() {
            return call;
        }
        code! {
            let errors = <__grammar::LexerErrors<_> as ::core::default::Default>::default();
            let outcome = { let input = errors.divert(input); #call };
            errors.attach(outcome, #entry.cause)
        }
    }

    /// The function that gives the runtime's `EntryPoint` for each `pub` rule.
    fn entry_function(&self) -> TokenStream {
        let (name, lifetimes, error) =
            (self.private_name("entry"), self.lifetimes(), self.error_type());
        code! {
            #[inline]
            fn #name<#lifetimes>(index: ::core::primitive::usize) -> __grammar::EntryPoint<#error> {
                use __grammar::{BoxedCause as _, NoCause as _, OwnCause as _};
                let cause = (&&&__grammar::Probe::<#error>::NEW).cause();
                __grammar::EntryPoint { tables: &__GRAMMAR_TABLES, deriving: &__GRAMMAR_DERIVING, recognizing: &__GRAMMAR_RECOGNIZING, index, cause }
            }
        }
    }
}
