//! What every part of the emitter shares, and how the user's own tokens and types are written.

use super::lexer::CodeLexer;
use super::syntax::{local, number};
use crate::source::Source;
use grammar_core::Loc;
use grammar_syntax::Analysis;
use grammar_syntax::rust::{Delimiter, Name, Token, TokenKind, is_span_macro, needs_parentheses};
use grammar_syntax::scheme::{ActionId, Attribute, Naming, SPAN_INPUT};
use grammar_syntax::types::{BORROWED, Type, TypeId};
use proc_macro2::{self as pm, Group, Ident, Punct, Spacing, Span, TokenStream};
use quote::TokenStreamExt;
use std::collections::BTreeMap;
use std::rc::Rc;

pub struct Emitter<'a> {
    pub analysis: &'a Analysis,
    pub source: &'a Source,
    /// The path of the `grammar` crate.
    pub runtime: TokenStream,
    pub lexer: Option<CodeLexer>,
    /// The items written so far, which stand beside the `impl`s.
    pub items: TokenStream,
    /// The private methods written so far.
    pub methods: TokenStream,
    /// The method for each action, by which of its inputs it hands back.
    pub action_methods: BTreeMap<(ActionId, Vec<bool>), Ident>,
    /// The runtime's `Guard` for each guarded token.
    pub guards: Vec<TokenStream>,
    /// Whether each action has been written anywhere.
    pub is_written: Vec<bool>,
    /// Whether the lifetimes that inherited attributes leave out are left to the compiler.
    pub infers_borrows: bool,
    /// The `where` clause of a private method that holds attributes.
    pub outlives: Option<TokenStream>,
    /// `self` is hygienic, and macros may bring in several. All become the actions' first.
    self_span: Span,
}

/// The first `self` in some code.
fn find_self(tokens: &[Token]) -> Option<Loc> {
    tokens.iter().find_map(|token| match &token.kind {
        TokenKind::Group(_, inner) => find_self(inner),
        _ => token.is_word("self").then_some(token.loc),
    })
}

impl<'a> Emitter<'a> {
    pub fn new(analysis: &'a Analysis, source: &'a Source) -> Self {
        let (runtime, methods, action_methods) =
            (code!(::grammar), TokenStream::new(), BTreeMap::new());
        let is_written = vec![false; analysis.actions.len()];
        let first_self = analysis.actions.iter().find_map(|action| find_self(&action.tokens));
        let mut emitter = Self {
            analysis,
            source,
            runtime,
            lexer: None,
            items: TokenStream::new(),
            methods,
            action_methods,
            guards: Vec::new(),
            is_written,
            infers_borrows: false,
            outlives: Self::outlives(analysis),
            self_span: first_self.map_or(Span::call_site(), |loc| source.span(loc)),
        };
        if let Some(path) = &analysis.interface.header.options.runtime {
            emitter.runtime = emitter.user(path);
        }
        emitter
    }

    /// The name of a private method. Two grammars may be implemented on one type, but their entry
    /// points differ.
    pub fn private_name(&self, purpose: &str) -> Ident {
        let first = self.analysis.interface.entries.first().map_or("", |entry| &entry.method);
        local(&format!("__grammar_{first}_{purpose}"))
    }

    /// The lifetime parameters of a private method.
    pub fn lifetimes(&self) -> TokenStream {
        let input =
            (!self.analysis.interface.header.declares_input()).then(|| quote::quote!('input,));
        let borrowed = Ident::new(BORROWED, Span::call_site());
        let quote = Punct::new('\'', Spacing::Joint);
        code!(#input #quote #borrowed,)
    }

    /// The `where` clause that lets an attribute borrow from the input, and from what `Self` does.
    fn outlives(analysis: &Analysis) -> Option<TokenStream> {
        let (quote, borrowed) =
            (Punct::new('\'', Spacing::Joint), Ident::new(BORROWED, Span::call_site()));
        let bounds = quote::quote!(where 'input: #quote #borrowed, Self: #quote #borrowed);
        analysis.types.any_can_borrow().then_some(bounds)
    }

    /// The `self` that the user's code can see.
    pub fn receiver(&self) -> Ident {
        Ident::new("self", Span::call_site().resolved_at(self.self_span))
    }

    pub fn name(&self, name: &Name) -> Ident {
        self.source.ident(&name.text, name.loc)
    }

    /// The variable by which user code knows an attribute.
    pub fn variable(&self, attribute: &Attribute) -> Ident {
        match (attribute.naming, &attribute.member) {
            (Naming::Span, _) => local(SPAN_INPUT),
            (_, None) => self.name(&attribute.name),
            (_, Some(member)) => {
                let (binding, member) =
                    (attribute.name.loc.start, member.text.trim_start_matches("r#"));
                local(&format!("member{binding}_{member}"))
            }
        }
    }

    /// The same identifier, which errors show at `loc`.
    pub fn shown_at(&self, ident: &Ident, loc: Loc) -> Ident {
        let mut moved = ident.clone();
        moved.set_span(ident.span().located_at(self.source.span(loc)));
        moved
    }

    pub fn user(&self, tokens: &[Token]) -> TokenStream {
        self.user_in_rule(tokens, &[])
    }

    /// The user's tokens, with types for their rule's parameters, and a variable for `span!()`.
    pub fn user_in_rule(
        &self,
        tokens: &[Token],
        substitutions: &[(Rc<str>, TypeId)],
    ) -> TokenStream {
        let mut stream = TokenStream::new();
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let span = self.source.span(token.loc);
            let follows = |punct, gap| at >= gap && tokens[at - gap].is(punct);
            match &token.kind {
                TokenKind::Ident(_) if is_span_macro(tokens, at) => {
                    stream.append(self.shown_at(&local(SPAN_INPUT), token.loc));
                    at += 2;
                }
                TokenKind::Ident(text) if &**text == "self" => {
                    stream.append(Ident::new("self", span.resolved_at(self.self_span)));
                }
                TokenKind::Ident(text) => match substitutions.iter().find(|(name, _)| name == text)
                {
                    Some(&(_, ty))
                        if !(follows('.', 1)
                            || follows('\'', 1)
                            || follows(':', 1) && follows(':', 2)) =>
                    {
                        let (ty, is_path) =
                            (self.ty(ty), tokens.get(at + 1).is_some_and(|next| next.is(':')));
                        stream.extend(if is_path { code!(<#ty>) } else { ty });
                    }
                    _ if self.infers_borrows && &**text == BORROWED && follows('\'', 1) => {
                        stream.append(Ident::new("_", span))
                    }
                    _ => stream.append(self.source.ident(text, token.loc)),
                },
                TokenKind::Literal(text) => stream.extend(self.source.literal(text, token.loc)),
                TokenKind::Punct(character, is_joint) => {
                    // Our own punctuation may come next, and must not join the user's last.
                    let is_joint = *is_joint && at + 1 < tokens.len();
                    let mut punct = Punct::new(
                        *character,
                        if is_joint { Spacing::Joint } else { Spacing::Alone },
                    );
                    punct.set_span(span);
                    stream.append(punct);
                }
                TokenKind::Group(_, inner) if needs_parentheses(tokens, at) => {
                    let inner = self.user_in_rule(inner, substitutions);
                    stream.extend(quote::quote_spanned!(self.source.ours_at(token.loc)=> (#inner)));
                }
                TokenKind::Group(delimiter, inner) => {
                    let delimiter = match delimiter {
                        Delimiter::Parenthesis => pm::Delimiter::Parenthesis,
                        Delimiter::Bracket => pm::Delimiter::Bracket,
                        Delimiter::Brace => pm::Delimiter::Brace,
                        Delimiter::None => pm::Delimiter::None,
                    };
                    let mut group = Group::new(delimiter, self.user_in_rule(inner, substitutions));
                    group.set_span(span);
                    stream.append(group);
                }
            }
            at += 1;
        }
        stream
    }

    pub fn ty(&self, id: TypeId) -> TokenStream {
        let runtime = &self.runtime;
        match &self.analysis.types[id] {
            Type::Text => {
                let text = super::syntax::text_type(self.analysis.interface.header.options.bytes);
                quote::quote!(&'input #text)
            }
            Type::Span => code!(#runtime::Span),
            Type::Boundary => code!(__grammar::Boundary),
            Type::Option(inner) => {
                let inner = self.ty(*inner);
                code!(::core::option::Option<#inner>)
            }
            Type::Vec(inner) => {
                let inner = self.ty(*inner);
                code!(__grammar::Vec<#inner>)
            }
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.ty(part));
                code!((#(#parts,)*))
            }
            Type::Field(tuple, index) => {
                let (tuple, index) = (self.ty(*tuple), number(*index));
                code!(<#tuple as __grammar::Field<#index>>::Type)
            }
            Type::Written(tokens, substitutions) => self.user_in_rule(tokens, substitutions),
            Type::OfInput(inner) => {
                let (lifetime, inner) = (quote::quote!('input), self.ty(*inner));
                code!(<fn(&#lifetime ()) -> #inner as __grammar::Returns>::Output)
            }
            Type::Guard(inner) => {
                let inner = self.ty(*inner);
                code!(::core::option::Option<<fn(&'static ()) -> #inner as __grammar::Returns>::Output>)
            }
            // An array whose length is an error keeps rustc from finding fault with its uses.
            Type::Opaque(loc) => {
                let message = "a value cannot have an `impl Trait` type; name the type, or write `Box<dyn Trait>`";
                quote::quote_spanned!(self.source.span(*loc)=> [(); ::core::compile_error!(#message)])
            }
        }
    }

    /// The error type of actions.
    pub fn error_type(&self) -> TokenStream {
        self.analysis
            .interface
            .error_type
            .map_or_else(|| code!(__grammar::BoxedError), |ty| self.ty(ty))
    }

    /// What a token carries.
    pub fn value_type(&self) -> TokenStream {
        self.ty(self.analysis.interface.token_type.unwrap_or(TypeId::TEXT))
    }

    /// The type of `run` in a parser that reads a source itself.
    pub fn run_type(&self) -> TokenStream {
        let (value, error) = (self.value_type(), self.error_type());
        code!(__grammar::Run<impl __grammar::Lexer<Value = #value>, #error>)
    }
}
