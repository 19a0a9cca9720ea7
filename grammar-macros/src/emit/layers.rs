//! The code for what lies over a lexer's patterns: the choice of tokens by context, `scan` functions,
//! the actions of skips, and guards.

use super::actions::{Signature, allow_signature};
use super::emitter::Emitter;
use super::faults::Fallibility;
use super::syntax::{inline_in_release, local, number, text_type};
use grammar_core::TerminalId;
use grammar_syntax::Conversion;
use grammar_syntax::scheme::SPAN_INPUT;
use proc_macro2::{Ident, Literal, TokenStream};

/// A `ContextSet`, given a flag for each of the vocabulary's `chosen_by_context`.
pub fn context_set(flags: &[bool]) -> TokenStream {
    let word = |chunk: &[bool]| chunk.iter().rfold(0, |word, &flag| word << 1 | u64::from(flag));
    let words = flags.chunks(64).map(word).map(Literal::u64_unsuffixed);
    code!(__grammar::ContextSet([#(#words),*]))
}

/// The runtime's `TokenKind` for a terminal.
pub fn token_kind(token: TerminalId) -> TokenStream {
    let number = number(token.index());
    code!(__grammar::TokenKind(#number))
}

impl Emitter<'_> {
    /// `__GRAMMAR_LAYERS`, unless the lexer is its plain patterns.
    pub fn layers(&self) -> Option<TokenStream> {
        let vocabulary = &self.analysis.vocabulary;
        if vocabulary.layers.is_empty() {
            return None;
        }
        let bytes = Literal::byte_string(&vocabulary.layers.pack());
        let state = vocabulary.lexer_state.as_ref().map_or(code!(()), |ty| self.user(ty));
        let functions = vocabulary.scan_functions.iter().map(|path| self.outside_impl(path));
        let text = text_type(self.analysis.interface.header.options.bytes);
        let new_state = match vocabulary.scan_functions.is_empty() {
            true => code!(__GrammarNone),
            false => {
                code!(__GrammarSome(|| __grammar::lexer::scan_state::<#state, #text>(&[#(#functions),*])))
            }
        };
        Some(code! {
            const __GRAMMAR_LAYERS: &__grammar::lexer::Layers<'static> =
                &__grammar::lexer::Layers::new(#bytes, #new_state);
        })
    }

    /// The type of a set of the tokens that context chooses, unless the grammar has none.
    pub fn context_set_type(&self) -> Option<TokenStream> {
        let words = self.analysis.vocabulary.chosen_by_context.len().div_ceil(64);
        (words > 0).then(|| number(words)).map(|words| code!(__grammar::ContextSet<#words>))
    }

    /// Writes `__grammar_choose`, which settles the next token given the set that could come next.
    /// It ends with the statement `then`, which may call `admits`.
    pub fn write_chooser(&mut self, then: Option<&TokenStream>) {
        let Some(set) = self.context_set_type() else { return };
        let tokens = self.analysis.vocabulary.chosen_by_context.iter();
        let kinds = tokens.map(|token| number(token.index()));
        let (bits, inline) = ((0..).map(number), inline_in_release());
        let arms = kinds.zip(bits).map(|(kind, bit)| code!(#kind => next.contains(#bit),));
        self.items.extend(code! {
            #inline
            #[allow(dead_code)]
            fn __grammar_choose<E>(run: &mut __grammar::Run<impl __grammar::Lexer, E>, next: #set) {
                let admits = move |kind: ::core::primitive::u16| match kind { #(#arms)* _ => false };
                run.choose(&__GRAMMAR_TABLES, admits);
                #then
            }
        });
    }

    /// Writes a method that is given a piece of text and its span, and runs `statement` for `output`.
    /// Gives an expression that calls it on `this`, and is `None` if that fails.
    fn text_method(
        &mut self,
        purpose: &str,
        code: &Conversion,
        statement: &TokenStream,
        ty: &TokenStream,
    ) -> TokenStream {
        let (name, span, runtime) = (self.private_name(purpose), local(SPAN_INPUT), &self.runtime);
        let text = code.text.as_ref().map_or(local("text"), |name| self.name(name));
        let (carried, fallibility) =
            (self.value_type(), Fallibility::of(code.can_fail, &code.tokens));
        let signature = Signature {
            name: &name,
            receiver: self.receiver(),
            parameters: vec![code!(#text: #carried), code!(#span: #runtime::Span)],
            fallibility,
        };
        let (lint_levels, method) = (
            self.user(&code.lint_levels),
            self.user_method(&signature, statement, &code!(output), ty),
        );
        self.methods.extend(code!(#lint_levels #method));
        let faults = fallibility.argument().into_iter();
        let value =
            fallibility.check(&code!(this.#name(text, span #(, #faults)*)), &code!(|_| span));
        match fallibility.before_call() {
            Some(before_call) => code!({ #before_call #value }),
            None => value,
        }
    }

    /// Writes the actions of skips, and the method that runs those which are due.
    pub fn write_skip_actions(&mut self) {
        let mut arms = TokenStream::new();
        for (index, action) in self.analysis.vocabulary.skip_actions.iter().enumerate() {
            let expression = self.user(&action.tokens);
            let statement = code!(let output = { #expression; };);
            let call = self.text_method(&format!("skip{index}"), action, &statement, &code!(()));
            let index = number(index);
            arms.extend(code!(#index => #call?,));
        }
        if arms.is_empty() {
            return;
        }
        let (name, lifetimes, allow) =
            (self.private_name("skips"), self.lifetimes(), allow_signature());
        let (carried, error) = (self.value_type(), self.error_type());
        self.methods.extend(code! {
            #[inline]
            #allow
            fn #name<#lifetimes>(
                &mut self,
                run: &mut impl __grammar::Cursor<Value = #carried, Error = #error>,
                until: ::core::primitive::usize,
            ) -> ::core::option::Option<()> {
                let this = self;
                while let __GrammarSome((action, span, text)) = run.take_skipped(until) {
                    match action { #arms _ => {} }
                }
                __GrammarSome(())
            }
        });
    }

    /// If skips have actions: a statement that runs those before the next token of `run`.
    pub fn run_skip_actions(&self, receiver: &Ident, run: &TokenStream) -> Option<TokenStream> {
        let name = self.private_name("skips");
        (!self.analysis.vocabulary.skip_actions.is_empty()).then(|| {
            code!({
                let run = &mut *#run;
                let until = run.next_start();
                #receiver.#name(run, until)?;
            })
        })
    }

    /// The code of a whole parse, followed by the actions of the skips that trail.
    pub fn with_trailing_skips(&self, parse: TokenStream) -> TokenStream {
        if self.analysis.vocabulary.skip_actions.is_empty() {
            return parse;
        }
        let name = self.private_name("skips");
        code! {
            let value = { #parse };
            if value.is_some() {
                self.#name(run, ::core::primitive::usize::MAX)?;
            }
            value
        }
    }

    /// An array of each guarded token with the token that it is on, in the order declared.
    pub fn guard_pairs(&self) -> TokenStream {
        let pairs = self.analysis.vocabulary.guards.iter().map(|guard| {
            let (kind, base) = (token_kind(guard.token), token_kind(guard.base));
            code!([#kind, #base])
        });
        code!([#(#pairs),*])
    }

    /// Writes the guards, and keeps the list of them that the runtime is given.
    pub fn write_guards(&mut self) {
        for (index, guard) in self.analysis.vocabulary.guards.iter().enumerate() {
            let (ty, condition) = (code!(::core::primitive::bool), &guard.condition);
            let statement = self.let_output(&ty, &self.user(&condition.tokens), &condition.tokens);
            let call = self.text_method(&format!("guard{index}"), condition, &statement, &ty);
            let (kind, base) = (token_kind(guard.token), token_kind(guard.base));
            self.guards.push(code! {
                __grammar::Guard::<Self, _, _> { kind: #kind, base: #base, holds: |this, run, text, span| #call }
            });
        }
    }
}
