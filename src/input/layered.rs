//! A compiled lexer under the layers that it shares with the table lexer.

use crate::lexer::{CompiledLexer, Modes};
use alloc::vec::Vec;
use grammar_tables::lexer::layers::{LayerState, Layers, Patterns, Skipped, Standing};
use grammar_tables::lexer::{LexerState, Slice, Text};
use grammar_tables::{Token, TokenKind};

/// The layers of one parse.
pub(super) struct Layered {
    state: LayerState,
    /// How many of its skips have been taken.
    taken: usize,
    /// The latest token that was left undecided within a line, and that stands if it could come next.
    provisional: Option<Token>,
}

/// If they may not `ASK` for context, a piece that depends on it is undecided.
struct CompiledPatterns<'a, C: CompiledLexer, const ASK: bool> {
    text: &'a C::Text,
    state: &'a mut C::State,
}

impl<C: CompiledLexer, const ASK: bool> Patterns for CompiledPatterns<'_, C, ASK> {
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
        } else if ASK {
            relex::<C>(self.text, at, self.state, admits)
        } else {
            Token::undecided(at)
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
        Self { state: LayerState::new(layers), taken: 0, provisional: None }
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
        if !self.state.is_idle(C::LAYERS) {
            return self.peek_at_line::<C>(text, at, state, next);
        }
        self.peek_in_line::<C>(text, at, state, next);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek_in_line<C: CompiledLexer>(
        &mut self,
        text: &C::Text,
        at: usize,
        state: &mut C::State,
        next: &mut Token,
    ) {
        C::peek(text, at, state, next);
        if !self.state.passes(C::LAYERS, next.kind) {
            self.peek_further::<C>(text, state, next);
        }
    }

    /// Goes on where the layers are not idle, which is mostly at the start of a line.
    #[inline(never)]
    fn peek_at_line<C: CompiledLexer>(
        &mut self,
        text: &C::Text,
        mut at: usize,
        state: &mut C::State,
        next: &mut Token,
    ) {
        match self.state.open_line(C::LAYERS, &mut CompiledPatterns::<C, false> { text, state }, at)
        {
            Some(Token { kind: TokenKind::SKIP, end, .. }) => at = end,
            Some(token) => return *next = token,
            None => {}
        }
        if self.state.is_idle(C::LAYERS) {
            self.peek_in_line::<C>(text, at, state, next);
        } else {
            self.peek_by_pieces::<C>(text, at, state, next);
        }
    }

    /// Goes on from a piece that the layers may make something else of.
    #[inline(never)]
    fn peek_further<C: CompiledLexer>(
        &mut self,
        text: &C::Text,
        state: &mut C::State,
        next: &mut Token,
    ) {
        loop {
            if next.kind == TokenKind::LINE_BREAK {
                let patterns = &mut CompiledPatterns::<C, false> { text, state };
                if let Some(newline) = self.state.break_line(C::LAYERS, patterns) {
                    return next.kind = newline;
                }
            } else if !self.state.record(C::LAYERS, *next) {
                break;
            }
            C::peek(text, next.end, state, next);
            if self.state.passes(C::LAYERS, next.kind) {
                return;
            }
        }
        // What is left has changed no mode, and so can be read again.
        if C::LAYERS.standing(next.kind) == Standing::Provisional {
            self.provisional = Some(core::mem::replace(next, Token::undecided(next.start)));
        } else {
            self.peek_by_pieces::<C>(text, next.start, state, next);
        }
    }

    /// Reads up to the next token, or to the first piece that depends on context.
    #[inline(never)]
    fn peek_by_pieces<C: CompiledLexer>(
        &mut self,
        text: &C::Text,
        mut at: usize,
        state: &mut C::State,
        next: &mut Token,
    ) {
        let patterns = &mut CompiledPatterns::<C, false> { text, state };
        *next = loop {
            if C::LAYERS.asks_first(at == text.as_bytes().len()) {
                break Token::undecided(at);
            }
            let piece = self.state.piece(C::LAYERS, patterns, at, &mut |_| false);
            if piece.kind != TokenKind::SKIP {
                break piece;
            }
            at = piece.end;
        };
    }

    /// Reads the undecided token at the start of `next`.
    #[inline]
    pub fn read<C: CompiledLexer>(
        &mut self,
        text: &C::Text,
        state: &mut C::State,
        next: &mut Token,
        admits: &mut impl FnMut(TokenKind) -> bool,
    ) {
        if let Some(token) = self.provisional.take()
            && admits(token.kind)
        {
            self.state.count_bracket(C::LAYERS, token.kind);
            return *next = token;
        }
        let (patterns, mut at) = (&mut CompiledPatterns::<C, true> { text, state }, next.start);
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
