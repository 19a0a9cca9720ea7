//! A compiled lexer under the layers that it shares with the table lexer.

use crate::lexer::{CompiledLexer, Modes};
use alloc::vec::Vec;
use grammar_tables::lexer::layers::{LayerState, Layers, Patterns, Skipped, Standing};
use grammar_tables::lexer::{LexerState, Text};
use grammar_tables::{Token, TokenKind};

/// The layers of one parse.
pub(super) struct Layered {
    state: LayerState,
    /// How many of its skips have been taken.
    taken: usize,
}

struct CompiledPatterns<'a, C: CompiledLexer> {
    text: &'a C::Text,
    state: &'a mut C::State,
}

impl<C: CompiledLexer> Patterns for CompiledPatterns<'_, C> {
    #[inline(always)]
    fn text(&self) -> Text<'_> {
        self.text.into()
    }

    #[inline(always)]
    fn modes(&mut self) -> Option<&mut LexerState> {
        self.state.modes()
    }

    #[inline(always)]
    fn piece(&mut self, at: usize, admits: &mut impl FnMut(TokenKind) -> bool) -> Token {
        let piece = C::piece(self.text, at, self.state);
        if stands::<C>(piece.kind, admits) {
            piece
        } else {
            relex::<C>(self.text, at, self.state, admits)
        }
    }
}

/// Whether a piece that the compiled lexer has given is the one for its context.
#[inline(always)]
pub(super) fn stands<C: CompiledLexer>(
    kind: TokenKind,
    admits: &mut impl FnMut(TokenKind) -> bool,
) -> bool {
    match C::LAYERS.standing(kind) {
        Standing::Final => true,
        Standing::Provisional => admits(kind),
        Standing::Unfinished => false,
    }
}

/// The piece at `start`, where the compiled lexer's does not stand.
#[inline]
pub(super) fn relex<C: CompiledLexer>(
    text: &C::Text,
    start: usize,
    state: &mut C::State,
    admits: &mut impl FnMut(TokenKind) -> bool,
) -> Token {
    let Some(state) = state.modes() else {
        return Token { kind: TokenKind::INVALID, start, end: start };
    };
    if let Some(piece) = state.break_tie(start, |&kind| stands::<C>(kind, admits)) {
        return piece;
    }
    let (kind, end) = C::tables().piece_among(text.into(), start, state, admits);
    Token { kind, start, end }
}

impl Layered {
    pub fn new(layers: &Layers<'_>) -> Self {
        Self { state: LayerState::new(layers), taken: 0 }
    }

    /// See [`Lexer::peek`](super::Lexer::peek). Within a line, most tokens cost only a test or two more.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek<C: CompiledLexer>(
        &mut self,
        text: &C::Text,
        at: usize,
        state: &mut C::State,
        next: &mut Token,
    ) {
        if self.state.is_idle(C::LAYERS) {
            C::peek(text, at, state, next);
            if self.state.passes(C::LAYERS, next.kind) {
                return;
            }
        } else {
            *next = Token::undecided(at);
        }
        self.peek_further::<C>(text, state, next);
    }

    /// Goes on from a piece that the layers may make something else of.
    #[inline(never)]
    fn peek_further<C: CompiledLexer>(
        &mut self,
        text: &C::Text,
        state: &mut C::State,
        next: &mut Token,
    ) {
        while self.state.record(C::LAYERS, *next) {
            C::peek(text, next.end, state, next);
            if self.state.passes(C::LAYERS, next.kind) {
                return;
            }
        }
        // What is left has changed no mode, and so can be read again.
        *next = Token::undecided(next.start);
        if const { !C::LAYERS.needs_context() } {
            self.read::<C>(text, state, next, &mut |_| false);
        }
    }

    /// Reads the token at the start of `next`, a piece at a time.
    #[inline]
    pub fn read<C: CompiledLexer>(
        &mut self,
        text: &C::Text,
        state: &mut C::State,
        next: &mut Token,
        admits: &mut impl FnMut(TokenKind) -> bool,
    ) {
        let (patterns, mut at) = (&mut CompiledPatterns::<C> { text, state }, next.start);
        loop {
            *next = self.state.piece(C::LAYERS, patterns, at, admits);
            if next.kind != TokenKind::SKIP {
                return;
            }
            at = next.end;
        }
    }

    #[inline(always)]
    pub fn take_skipped(&mut self, until: usize) -> Option<Skipped> {
        let first = *self.state.skipped.get(self.taken).filter(|first| first.end <= until)?;
        self.taken += 1;
        if self.taken == self.state.skipped.len() {
            self.state.skipped.clear();
            self.taken = 0;
        }
        Some(first)
    }

    pub fn replace_skipped(&mut self, skipped: Vec<Skipped>) {
        (self.state.skipped, self.taken) = (skipped, 0);
    }
}
