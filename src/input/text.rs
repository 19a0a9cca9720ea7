//! Tokens from a text, found by the grammar's own lexer.

use super::{Input, Lexer};
use crate::lexer::{CompiledLexer, Scanner};
use crate::span::Span;
use grammar_tables::Token;
use grammar_tables::lexer::BYTE_ORDER_MARK;

/// A text, which the compiled lexer `C` reads on demand.
pub struct TextLexer<'input, C: CompiledLexer> {
    pub(crate) text: &'input str,
    state: C::State,
}

impl<'input, C: CompiledLexer> TextLexer<'input, C> {
    /// Pairs a text with its lexer.
    #[inline]
    pub fn new(text: &'input str) -> Self {
        Self { text, state: C::State::default() }
    }
}

impl<'input, C: CompiledLexer> Lexer for TextLexer<'input, C> {
    type Value = &'input str;

    const TRACKS_SPANS: bool = C::TRACKS_SPANS;
    const IS_REPAIRABLE: bool = C::IS_REPAIRABLE;
    const ANY_TOKEN: Scanner = C::finish;

    #[inline]
    fn rewind(&mut self) -> usize {
        self.state = C::State::default();
        if self.text.as_bytes().starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek(&mut self, at: usize, next: &mut Token) {
        C::peek(self.text, at, &mut self.state, next);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(&self, token: Token, scanner: Scanner) -> Option<usize> {
        scanner(self.text, token)
    }

    /// `text.get(start..end)`. The usual case is tested in a form that repeats the scanner's own
    /// tests, so that most of it folds away.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self, Span { start, end }: Span) -> Option<&'input str> {
        #[cold]
        #[inline(never)]
        fn last_lexeme(text: &str, start: usize, end: usize) -> Option<&str> {
            text.get(start..end)
        }
        let text = self.text;
        if start < end
            && end < text.len()
            && text.is_char_boundary(start)
            && text.is_char_boundary(end)
        {
            return text.get(start..end);
        }
        last_lexeme(text, start, end)
    }

    #[inline]
    fn value_at(&mut self, _: usize, span: Span) -> Option<&'input str> {
        self.text.get(span.range())
    }

    #[inline]
    fn text(&self) -> Option<&str> {
        Some(self.text)
    }

    #[inline]
    fn input(&mut self, _: Token) -> Input<'_> {
        Input::Text { text: self.text, lexer: C::tables() }
    }
}
