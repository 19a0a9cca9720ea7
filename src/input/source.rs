//! The stream of tokens that every parser reads.

use super::{Input, Lexer, RepairedTokens, choose};
use crate::lexer::Scanner;
use crate::span::{Boundary, Span};
use alloc::boxed::Box;
use grammar_tables::lexer::Text;
use grammar_tables::lexer::layers::Skipped;
use grammar_tables::{ParserTables, Token, TokenKind};

/// A stream of tokens with one of lookahead.
pub(crate) struct TokenSource<L> {
    pub(super) lexer: L,
    /// Its `end` means something only to its scanner.
    pub(super) next: Token,
    pub(super) last_end: usize,
    pub(super) replay: Option<Box<Replay>>,
}

/// Tokens that are read in place of the lexer's.
pub(super) struct Replay {
    pub tokens: RepairedTokens,
    /// The index of the next.
    pub index: usize,
    /// How many of them have been [settled](TokenSource::is_settled).
    pub settled: usize,
    /// Whether they are all that recovery made of the input. If not, a look ahead has passed them,
    /// and the last is the lexer's next.
    pub is_repaired: bool,
}

impl<L: Lexer> TokenSource<L> {
    #[inline]
    pub fn new(lexer: L) -> Self {
        let mut source = Self { lexer, next: Token::end_of_input(0), last_end: 0, replay: None };
        source.rewind();
        source
    }

    /// Starts from the beginning. See [`Lexer::rewind`].
    #[inline]
    pub fn rewind(&mut self) {
        let start = self.lexer.rewind();
        self.last_end = 0;
        if L::LOOKS_AHEAD {
            self.replay = None;
        }
        self.lexer.peek(start, &mut self.next);
    }

    /// Starts from the beginning, with `tokens` in place of the lexer's.
    pub fn replay(&mut self, mut tokens: RepairedTokens) {
        self.lexer.replace_skipped(core::mem::take(&mut tokens.skipped));
        (self.next, self.last_end) = (tokens.tokens()[0], 0);
        self.replay = Some(Box::new(Replay { tokens, index: 0, settled: 0, is_repaired: true }));
    }

    #[inline(always)]
    fn is_replaying(&self) -> bool {
        (L::IS_REPAIRABLE || L::LOOKS_AHEAD) && self.replay.is_some()
    }

    /// The kind of the next token.
    #[inline(always)]
    pub fn kind(&self) -> TokenKind {
        self.next.kind
    }

    /// The gap before the next token.
    #[inline(always)]
    pub fn boundary(&self) -> Boundary {
        Boundary { last_end: self.last_end, next_start: self.next.start }
    }

    /// Whether the lexer needs context to find the next token.
    #[inline(always)]
    pub fn is_undecided(&self) -> bool {
        L::NEEDS_CONTEXT && self.next.kind.0 == TokenKind::UNDECIDED.0
    }

    /// The one place where the parser's context chooses what the next token is.
    #[inline(always)]
    pub fn choose(&mut self, tables: &ParserTables<'_>, mut admits: impl FnMut(TokenKind) -> bool) {
        if self.is_undecided() {
            self.lexer.decide(&mut self.next, &mut admits);
        }
        self.next.kind = choose(tables, self.next.kind, admits);
    }

    /// The next token and its value, which it keeps. `None` if it turns out to be malformed.
    pub fn inspect(&mut self) -> Option<(Span, L::Value)> {
        let span =
            Span { start: self.next.start, end: self.lexer.finish(self.next, L::ANY_TOKEN)? };
        Some((span, self.lexer.value(span)?))
    }

    /// See [`Lexer::may_end_here`].
    #[inline(always)]
    pub fn may_end_here(&mut self) -> bool {
        self.lexer.may_end_here()
    }

    /// Makes the next token this one, which has been read whole.
    pub fn replace(&mut self, token: Token) {
        self.next = token;
    }

    /// Takes the first skip whose action has yet to run, if it ends by `until`.
    #[inline(always)]
    pub fn take_skipped(&mut self, until: usize) -> Option<(u16, Span, L::Value)> {
        let Skipped { action, start, end } = self.lexer.take_skipped(until)?;
        let span = Span { start, end };
        Some((action, span, self.lexer.value(span)?))
    }

    /// Consumes a token whose value nobody reads, and gives its end. This and [`take`](Self::take)
    /// give `None` if the token turns out to be malformed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass(&mut self, scanner: Scanner) -> Option<usize> {
        if self.is_replaying() {
            return Some(self.pass_replayed());
        }
        let end = self.lexer.finish(self.next, scanner)?;
        self.peek_after(end);
        Some(end)
    }

    /// Starts to consume a token, which has no value if recovery inserted it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, scanner: Scanner) -> Option<(Span, Option<L::Value>)> {
        if self.is_replaying() {
            return Some(self.take_replayed());
        }
        let span = Span { start: self.next.start, end: self.lexer.finish(self.next, scanner)? };
        Some((span, Some(self.lexer.value(span)?)))
    }

    /// Finds the token after the one taken. A conversion runs before this, while its text is still
    /// in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn move_on(&mut self, taken: Span) {
        if self.is_replaying() {
            self.pass_replayed();
        } else {
            self.peek_after(taken.end);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek_after(&mut self, end: usize) {
        if L::TRACKS_SPANS {
            self.note_end(end);
        }
        self.lexer.peek(end, &mut self.next);
    }

    /// Notes where the token ends that is being consumed, unless it is no part of any span.
    #[inline(always)]
    fn note_end(&mut self, end: usize) {
        if !L::LAYERS.layout().is_some_and(|layout| layout.is_hollow(self.next.kind)) {
            self.last_end = end;
        }
    }

    #[cold]
    #[inline(never)]
    fn pass_replayed(&mut self) -> usize {
        let end = self.next.end;
        self.note_end(end);
        if let Some(Replay { tokens, index, settled, is_repaired }) = self.replay.as_deref_mut()
            && let Some(&next) = tokens.tokens().get(*index + 1)
        {
            (self.next, *index) = (next, *index + 1);
            if L::LOOKS_AHEAD && !*is_repaired && index == settled {
                self.replay = None;
            }
        }
        end
    }

    #[cold]
    #[inline(never)]
    fn take_replayed(&mut self) -> (Span, Option<L::Value>) {
        let span = Span { start: self.next.start, end: self.next.end };
        let index = self.replay.as_ref().map_or(0, |replay| replay.index);
        (span, self.value_at(index, span))
    }

    /// Takes the value of any token of a buffered stream. One that recovery inserted has none.
    #[inline]
    pub fn value_at(&mut self, index: usize, span: Span) -> Option<L::Value> {
        let replay = self.replay.as_ref().filter(|_| self.is_replaying());
        let origin = replay.map_or(Some(index), |replay| replay.tokens.origin(index))?;
        self.lexer.value_at(origin, span)
    }

    /// The repaired tokens that are being replayed, if any.
    #[inline]
    pub fn repaired(&self) -> Option<&RepairedTokens> {
        self.replay
            .as_ref()
            .filter(|replay| L::IS_REPAIRABLE && replay.is_repaired)
            .map(|replay| &replay.tokens)
    }

    /// The text, unless the lexer is external.
    #[inline]
    pub fn text(&self) -> Option<Text<'_>> {
        self.lexer.text()
    }

    /// The lexer's input, at least as far as the next token.
    pub fn input(&mut self) -> Input<'_> {
        self.lexer.input(self.next)
    }
}
