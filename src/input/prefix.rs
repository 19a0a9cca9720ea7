//! For `prefix_*`: a lexer whose input ends where the rule is complete and cannot go on.
//!
//! It follows the parse on a stack of its own, so every back end reads it as it reads any other.

use super::{Input, Lexer, RepairedTokens};
use crate::recovery::TrialStack;
use crate::span::Span;
use core::cell::Cell;
use grammar_tables::lexer::Text;
use grammar_tables::lexer::layers::{Layers, Skipped};
use grammar_tables::{ParserTables, Token, TokenKind};

/// Gives the tokens of the lexer `L`, each read whole, up to the first at which the parse should stop.
pub struct PrefixLexer<'a, L> {
    lexer: L,
    tables: &'static ParserTables<'static>,
    entry: usize,
    /// Each guarded token, with the token that it is on.
    guards: &'a [[TokenKind; 2]],
    /// What the parser has consumed. There is none until the first token is peeked at.
    stack: Option<TrialStack<'static>>,
    /// Where the last of those tokens ends that is no `Indent` or `Dedent`.
    taken: &'a Cell<usize>,
    /// If the parser looks ahead: those tokens, and the end that has replaced the next. An ambiguity
    /// is found again among them, since the text might be lexed otherwise if it were cut short.
    tokens: RepairedTokens,
}

impl<'a, L: Lexer> PrefixLexer<'a, L> {
    /// For the `pub` rule `entry`. It keeps `taken` at the offset where the rest begins.
    pub(crate) fn new(
        lexer: L,
        tables: &'static ParserTables<'static>,
        entry: usize,
        guards: &'a [[TokenKind; 2]],
        taken: &'a Cell<usize>,
    ) -> Self {
        Self { lexer, tables, entry, guards, stack: None, taken, tokens: RepairedTokens::default() }
    }
}

impl<L: Lexer> Lexer for PrefixLexer<'_, L> {
    type Value = L::Value;

    const TRACKS_SPANS: bool = L::TRACKS_SPANS;
    const IS_REPAIRABLE: bool = false;
    const LOOKS_AHEAD: bool = L::LOOKS_AHEAD;
    const LAYERS: &'static Layers<'static> = L::LAYERS;
    const NEEDS_CONTEXT: bool = false;

    fn rewind(&mut self) -> usize {
        (self.stack, self.tokens) = (None, RepairedTokens::default());
        self.tokens.layout = L::LAYERS.layout();
        self.lexer.rewind()
    }

    /// `next` still holds the token that was consumed, with the kind that the parser gave it.
    #[inline(never)]
    fn peek(&mut self, at: usize, next: &mut Token) {
        if let Some(stack) = &mut self.stack {
            let kind = stack.choose_next(next.kind);
            stack.feed(kind);
            if L::LOOKS_AHEAD {
                self.tokens.push(Token { kind, ..*next }, None);
            }
            if !L::LAYERS.layout().is_some_and(|layout| layout.is_hollow(next.kind)) {
                self.taken.set(at);
            }
        }
        let stack = self.stack.get_or_insert_with(|| TrialStack::new(self.tables, self.entry));
        self.lexer.peek(at, next);
        if next.kind == TokenKind::UNDECIDED {
            self.lexer.decide(next, |kind| stack.admits_next(kind));
        }
        if next.kind == TokenKind::END {
            return;
        }
        let kind = stack.choose_next(next.kind);
        let guarded = self.guards.iter().filter(|pair| pair[1] == kind).map(|pair| pair[0]);
        let mut readings = [kind].into_iter().chain(guarded);
        let fits = readings.any(|kind| stack.admits_next(kind));
        match fits.then(|| self.lexer.finish(*next, L::ANY_TOKEN)).flatten() {
            Some(end) => next.end = end,
            None if stack.admits_next(TokenKind::END) => {
                *next = Token::end_of_input(next.start);
                self.tokens.push(*next, None);
            }
            None => next.kind = TokenKind::INVALID,
        }
    }

    fn may_end_here(&mut self) -> bool {
        self.stack.as_mut().is_some_and(|stack| stack.admits_next(TokenKind::END))
    }

    #[inline(always)]
    fn take_skipped(&mut self, until: usize) -> Option<Skipped> {
        self.lexer.take_skipped(until)
    }

    #[inline(always)]
    fn value(&mut self, span: Span) -> Option<L::Value> {
        self.lexer.value(span)
    }

    #[inline]
    fn value_at(&mut self, index: usize, span: Span) -> Option<L::Value> {
        self.lexer.value_at(index, span)
    }

    #[inline]
    fn text(&self) -> Option<Text<'_>> {
        self.lexer.text()
    }

    fn input(&mut self, next: Token) -> Input<'_> {
        match self.tokens.tokens().last() {
            Some(last) if L::LOOKS_AHEAD && last.kind == TokenKind::END => {
                Input::Repaired { tokens: &self.tokens, text: self.lexer.text() }
            }
            _ => self.lexer.input(next),
        }
    }
}
