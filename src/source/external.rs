//! Tokens from a lexer of the user's own.

use super::{Recall, Source};
use crate::replay::Input;
use crate::span::{Boundary, Span};
use crate::token::{END, INVALID, Kind, Scanner, Token};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::ops::Range;

/// Reads an iterator one token ahead. An iterator cannot be read twice, so this remembers the kind
/// of each token, from which an error's expected set is worked out.
pub struct External<I, T, F> {
    tokens: I,
    classify: F,
    next: Token,
    value: Option<T>,
    last_end: usize,
    kinds: Vec<Kind>,
    error: Option<String>,
}

impl<I, T, L, F> External<I, T, F>
where
    I: Iterator<Item = (Result<T, L>, Range<usize>)>,
    L: Debug,
    F: Fn(&T) -> Kind,
{
    /// `classify` tells which terminal a token is.
    pub fn new(tokens: impl IntoIterator<IntoIter = I>, classify: F) -> Self {
        let (tokens, next) = (tokens.into_iter(), Token { kind: END, start: 0, end: 0 });
        let mut external = Self {
            tokens,
            classify,
            next,
            value: None,
            last_end: 0,
            kinds: Vec::new(),
            error: None,
        };
        external.advance();
        external
    }

    /// Reads a token, and gives the value of the one before it.
    #[inline]
    fn advance(&mut self) -> Option<T> {
        self.last_end = self.next.end;
        let (kind, value, Range { start, end }) = match self.tokens.next() {
            Some((Ok(value), range)) => ((self.classify)(&value), Some(value), range),
            Some((Err(error), range)) => {
                self.error = Some(alloc::format!("{error:?}"));
                (INVALID, None, range)
            }
            None => (END, None, self.last_end..self.last_end),
        };
        self.next = Token { kind, start, end };
        core::mem::replace(&mut self.value, value)
    }

    /// Reads all the tokens, for recovery or a deferred evaluation.
    pub fn collect(mut self) -> Collected<T> {
        let mut all = Collected { tokens: Vec::new(), errors: Vec::new(), values: Vec::new() };
        while self.next.kind != END {
            all.errors.extend(self.error.take().map(|error| (all.tokens.len(), error)));
            all.tokens.push(self.next);
            all.values.push(self.advance());
        }
        all
    }
}

impl<I, T, L, F> Source for External<I, T, F>
where
    I: Iterator<Item = (Result<T, L>, Range<usize>)>,
    L: Debug,
    F: Fn(&T) -> Kind,
{
    type Value = T;

    #[inline(always)]
    fn kind(&self) -> Kind {
        self.next.kind
    }

    #[inline]
    fn boundary(&self) -> Boundary {
        Boundary { last_end: self.last_end, next_start: self.next.start }
    }

    #[inline]
    fn pass(&mut self, scanner: Scanner) -> Option<()> {
        self.take(scanner).map(drop)
    }

    #[inline]
    fn take(&mut self, _: Scanner) -> Option<(Span, Option<T>)> {
        self.kinds.push(self.next.kind);
        Some((Span { start: self.next.start, end: self.next.end }, self.advance()))
    }
}

impl<I, T, F> Recall for External<I, T, F> {
    fn text(&self) -> Option<&str> {
        None
    }

    fn recall<R>(self, read: impl FnOnce(Input<'_>) -> R) -> R {
        // A parser stops at the first token that is wrong, so only that one's place matters.
        let (start, end) = (self.last_end, self.last_end);
        let mut tokens: Vec<Token> =
            self.kinds.iter().map(|&kind| Token { kind, start, end }).collect();
        let error = self.error.map(|error| (tokens.len(), error));
        tokens.extend(Some(self.next).filter(|next| next.kind != END));
        read(Input::External { tokens: &tokens, errors: error.as_slice() })
    }
}

/// All that an external lexer gave.
pub struct Collected<T> {
    pub(super) tokens: Vec<Token>,
    pub(super) errors: Vec<(usize, String)>,
    pub(super) values: Vec<Option<T>>,
}
