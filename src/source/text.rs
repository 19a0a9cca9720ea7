//! Tokens from text, lexed on demand.

use super::{Lexicon, Recall, Source};
use crate::language::Language;
use crate::lexer::LexerTables;
use crate::replay::{Input, Recogniser};
use crate::span::{Boundary, Span};
use crate::token::{END, Kind, Scanner, Token};
use core::marker::PhantomData;

/// A text, with its lexer as the code `L` and as tables.
pub struct Text<'input, L> {
    pub(crate) text: &'input str,
    lexer: &'static LexerTables<'static>,
    code: PhantomData<L>,
}

impl<L> Copy for Text<'_, L> {}

impl<L> Clone for Text<'_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'input, L> Text<'input, L> {
    /// Pairs a text with the tables of its lexer.
    #[inline]
    pub fn new(text: &'input str, lexer: &'static LexerTables<'static>) -> Self {
        Self { text, lexer, code: PhantomData }
    }

    pub(super) fn as_input(&self) -> Input<'_> {
        Input::Text { text: self.text, lexer: self.lexer }
    }
}

/// `text.get(start..end)`. The usual case is tested in a form that repeats the scanner's own tests,
/// so that most of it folds away.
#[cfg_attr(not(debug_assertions), inline(always))]
fn lexeme(text: &str, Span { start, end }: Span) -> Option<&str> {
    #[cold]
    #[inline(never)]
    fn last_lexeme(text: &str, start: usize, end: usize) -> Option<&str> {
        text.get(start..end)
    }
    if start < end && end < text.len() && text.is_char_boundary(start) && text.is_char_boundary(end)
    {
        return text.get(start..end);
    }
    last_lexeme(text, start, end)
}

/// The hot path: one token of lookahead, from a lexer in code. Without `SPANS` it does not keep
/// track of where the last token ended.
pub struct Scanned<'input, L: Lexicon, const SPANS: bool> {
    input: Text<'input, L>,
    next: Token,
    last_end: usize,
    modes: L::Modes,
}

impl<'input, L: Lexicon, const SPANS: bool> Scanned<'input, L, SPANS> {
    /// Starts at the beginning of the text, after any byte-order mark.
    #[inline]
    pub fn new(input: Text<'input, L>) -> Self {
        let mut modes = L::Modes::default();
        let start = if input.text.starts_with('\u{feff}') { 3 } else { 0 };
        let mut next = Token { kind: END, start, end: start };
        L::peek(input.text, start, &mut modes, &mut next);
        Self { input, next, last_end: 0, modes }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn move_to(&mut self, end: usize) {
        if SPANS {
            self.last_end = end;
        }
        L::peek(self.input.text, end, &mut self.modes, &mut self.next);
    }
}

impl<'input, L: Lexicon, const SPANS: bool> Source for Scanned<'input, L, SPANS> {
    type Value = &'input str;

    #[inline(always)]
    fn kind(&self) -> Kind {
        self.next.kind
    }

    #[inline]
    fn boundary(&self) -> Boundary {
        Boundary { last_end: self.last_end, next_start: self.next.start }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass(&mut self, scanner: Scanner) -> Option<()> {
        self.move_to(scanner(self.input.text, self.next)?);
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, scanner: Scanner) -> Option<(Span, Option<&'input str>)> {
        let span = Span { start: self.next.start, end: scanner(self.input.text, self.next)? };
        Some((span, Some(lexeme(self.input.text, span)?)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn move_on(&mut self, taken: Span) {
        self.move_to(taken.end);
    }
}

impl<L: Lexicon, const SPANS: bool> Recall for Scanned<'_, L, SPANS> {
    #[inline]
    fn text(&self) -> Option<&str> {
        Some(self.input.text)
    }

    fn recall<T>(self, read: impl FnOnce(Input<'_>) -> T) -> T {
        read(self.input.as_input())
    }
}

/// For a grammar with soft keywords. When one comes up, a recogniser catches up with the parser and
/// tells whether the keyword could come next, which is exact on every kind of parser.
pub struct Guided<'input, L: Lexicon, const SPANS: bool> {
    ahead: Scanned<'input, L, SPANS>,
    behind: Scanned<'input, L, false>,
    recogniser: Recogniser<'static>,
    soft: &'static [(Kind, Kind)],
}

impl<'input, L: Lexicon, const SPANS: bool> Guided<'input, L, SPANS> {
    /// Starts at the beginning of the text, for one of the language's entry points.
    pub fn new(input: Text<'input, L>, language: &Language<'static>, entry: usize) -> Self {
        let (ahead, behind) = (Scanned::new(input), Scanned::new(input));
        let mut guided = Self {
            ahead,
            behind,
            recogniser: Recogniser::new(language, entry),
            soft: language.soft,
        };
        guided.resolve();
        guided
    }

    #[inline]
    fn resolve(&mut self) {
        if self.soft.iter().any(|soft| soft.0 == self.ahead.next.kind) {
            self.catch_up();
        }
    }

    #[inline(never)]
    fn catch_up(&mut self) {
        while self.behind.next.start < self.ahead.next.start {
            let kind = self.recogniser.resolve(self.behind.kind());
            if !self.recogniser.feed(kind) || self.behind.pass(L::finish).is_none() {
                break;
            }
        }
        self.ahead.next.kind = self.recogniser.resolve(self.ahead.next.kind);
    }
}

impl<'input, L: Lexicon, const SPANS: bool> Source for Guided<'input, L, SPANS> {
    type Value = &'input str;

    #[inline(always)]
    fn kind(&self) -> Kind {
        self.ahead.kind()
    }

    #[inline]
    fn boundary(&self) -> Boundary {
        self.ahead.boundary()
    }

    #[inline]
    fn pass(&mut self, scanner: Scanner) -> Option<()> {
        self.ahead.pass(scanner).inspect(|()| self.resolve())
    }

    #[inline]
    fn take(&mut self, scanner: Scanner) -> Option<(Span, Option<&'input str>)> {
        self.ahead.take(scanner)
    }

    #[inline]
    fn move_on(&mut self, taken: Span) {
        self.ahead.move_on(taken);
        self.resolve();
    }
}

impl<L: Lexicon, const SPANS: bool> Recall for Guided<'_, L, SPANS> {
    fn text(&self) -> Option<&str> {
        self.ahead.text()
    }

    fn recall<T>(self, read: impl FnOnce(Input<'_>) -> T) -> T {
        self.ahead.recall(read)
    }
}
