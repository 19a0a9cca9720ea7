//! The members of `__GrammarLexer`, by which the runtime calls the scanners.

use super::first::Start;
use super::{Scanner, Writer};
use crate::emit::syntax::{inline_in_release, number};
use grammar_core::TerminalId;
use grammar_core::lexer::Outcome;
use grammar_core::tables::TokenKind;
use grammar_core::tables::lexer::first_bytes::FirstByte;
use proc_macro2::{Literal, TokenStream};
use std::collections::BTreeMap;

/// The members that only a lexer with layers has.
pub(super) fn for_layers() -> TokenStream {
    code! {
        const LAYERS: &'static __grammar_lexer::Layers<'static> = __GRAMMAR_LAYERS;

        #[inline]
        fn piece(text: &__GrammarText, at: ::core::primitive::usize, state: &mut Self::State) -> __grammar::Token {
            let eager = |at, state: &mut _| __grammar_eager(text, at, state);
            __grammar_lexer::piece(__grammar_lexer::Slice::as_bytes(text), at, state, __grammar_first_bytes, eager)
        }
    }
}

impl Writer<'_> {
    /// Writes what `peek` calls, and gives the members of `__GrammarLexer`.
    pub(super) fn members(
        &mut self,
        starts: &[Start],
        scanners: &BTreeMap<TerminalId, Scanner>,
    ) -> TokenStream {
        let (state_type, inline) = (self.state_type(), inline_in_release());
        let first_bytes =
            starts.iter().map(|start| Literal::byte_string(&start.table.map(FirstByte::pack)));
        let mode = match self.has_modes {
            true => code!(state.mode().index()),
            false => code!(0),
        };
        let only_skips = self.graph.automaton.rules().iter().all(|rule| match rule.outcome {
            Outcome::Token(terminal) => scanners.contains_key(&terminal),
            Outcome::Skip => true,
            Outcome::Layered(_) => false,
        });
        let has_no_scanner =
            |entry| matches!(entry, FirstByte::Token(kind) if !scanners.contains_key(&kind.into()));
        let sets_end =
            self.is_large || starts.iter().flat_map(|start| start.table).any(has_no_scanner);
        let traits = code!(__grammar_lexer::PeekTraits { sets_end: #sets_end, rest_only_skips: #only_skips });
        let peek = match self.is_large {
            true => code! {
                let eager = |at, state: &mut _| __grammar_eager(text, at, state);
                let rest = |at, state: &mut _, next: &mut _| __grammar_further(text, at, state, next);
                __grammar_lexer::peek_large(__grammar_lexer::Slice::as_bytes(text), at, (state, first_bytes), next, eager, rest);
            },
            false => code! {
                __grammar_lexer::peek(__grammar_lexer::Slice::as_bytes(text), at, first_bytes, #traits, next, |at, next| __grammar_further(text, at, state, next));
            },
        };
        let mut by_scanner: BTreeMap<Scanner, Vec<Literal>> = BTreeMap::new();
        for (terminal, &scanner) in
            scanners.iter().filter(|it| !sets_end || *it.1 != Scanner::OneByte)
        {
            by_scanner.entry(scanner).or_default().push(number(terminal.index()));
        }
        let arms =
            by_scanner.iter().map(|(scanner, kinds)| code!(#(#kinds)|* => #scanner(bytes, token),));
        let invalid = number(TokenKind::INVALID.index());
        self.items.extend(code! {
            #inline
            fn __grammar_first_bytes(state: &#state_type) -> &'static [::core::primitive::u8; 256] {
                &(const { &[#(*#first_bytes),*] })[#mode]
            }

            #[inline(never)]
            fn __grammar_further(
                text: &__GrammarText,
                at: ::core::primitive::usize,
                state: &mut #state_type,
                next: &mut __grammar::Token,
            ) {
                let eager = |at, state: &mut _| __grammar_eager(text, at, state);
                *next = __grammar_lexer::peek_further(__grammar_lexer::Slice::as_bytes(text), at, state, __grammar_first_bytes, eager);
            }
        });
        code! {
            type Text = __GrammarText;
            type State = #state_type;

            fn tables() -> &'static __grammar::LexerTables<'static> {
                &__GRAMMAR_LEXER
            }

            #inline
            fn peek(
                text: &__GrammarText,
                at: ::core::primitive::usize,
                state: &mut Self::State,
                next: &mut __grammar::Token,
            ) {
                let first_bytes = __grammar_first_bytes(state);
                #peek
            }

            #inline
            fn finish(
                bytes: &[::core::primitive::u8],
                token: __grammar::Token,
            ) -> ::core::option::Option<::core::primitive::usize> {
                match token.kind.0 {
                    #(#arms)*
                    #invalid => ::core::option::Option::None,
                    _ => __grammar_lexer::scanned(bytes, token),
                }
            }
        }
    }
}
