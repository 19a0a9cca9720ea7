//! Lets `glr` read some tokens ahead, and then have them again.

use super::source::{Replay, TokenSource};
use super::{Lexer, RepairedTokens};
use alloc::boxed::Box;
use grammar_tables::{ParserTables, Token, TokenKind};

/// The way back to where a look ahead began.
pub(crate) struct Excursion {
    last_end: usize,
    /// The tokens that the lexer has given since. Repaired ones need no copy.
    passed: RepairedTokens,
    /// The index of the first token, if they are repaired.
    first: usize,
}

impl<L: Lexer> TokenSource<L> {
    /// Whether the next token has come again, with the kind that a look ahead has found for it.
    #[inline(always)]
    pub fn is_settled(&self) -> bool {
        L::LOOKS_AHEAD && self.replay.as_ref().is_some_and(|replay| replay.index < replay.settled)
    }

    /// Starts to look ahead at the next token, which is not settled.
    pub fn start_excursion(&mut self) -> Excursion {
        self.lexer.drop_kept();
        let first = self.replay.as_ref().map_or(0, |replay| replay.index);
        Excursion { last_end: self.last_end, passed: RepairedTokens::default(), first }
    }

    /// As [`pass`](Self::pass), but the token will come again with its value.
    pub fn pass_for_now(&mut self, excursion: &mut Excursion) -> Option<()> {
        let token = self.next;
        if let Some(replay) = &mut self.replay {
            *replay.tokens.kind_mut(replay.index) = token.kind;
            return self.pass(L::ANY_TOKEN).map(|_| ());
        }
        let (origin, end) = (self.lexer.keep(), self.pass(L::ANY_TOKEN)?);
        excursion.passed.push(Token { end, ..token }, Some(origin));
        Some(())
    }

    /// Goes back to the start of `excursion`. The soft keywords at the places `fallbacks` in it will
    /// be plain tokens.
    pub fn come_back(
        &mut self,
        excursion: Excursion,
        tables: &ParserTables<'_>,
        fallbacks: &[u32],
    ) {
        let Excursion { last_end, passed: mut tokens, first } = excursion;
        if !tokens.tokens().is_empty() {
            // The lexer takes over again at this one.
            let index = tokens.tokens().len();
            tokens.push(self.next, None);
            self.replay = Some(Box::new(Replay { tokens, index, settled: 0, is_repaired: false }));
        }
        let Some(replay) = self.replay.as_deref_mut() else { return };
        for &place in fallbacks {
            let kind = replay.tokens.kind_mut(first + place as usize);
            *kind = tables.vocabulary.fallback(*kind).unwrap_or(*kind);
        }
        (replay.settled, replay.index) = (replay.index, first);
        (self.next, self.last_end) = (replay.tokens.tokens()[first], last_end);
    }

    /// Reads on, so that [`input`](Self::input) has all of an external lexer's tokens, or knows where
    /// a prefix ends. A lexer that needs context has a whole text already.
    pub fn read_to_end(&mut self) {
        while !L::NEEDS_CONTEXT
            && ![TokenKind::END, TokenKind::INVALID].contains(&self.kind())
            && self.pass(L::ANY_TOKEN).is_some()
        {}
    }
}
