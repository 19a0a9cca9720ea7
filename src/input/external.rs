//! Tokens from a lexer of the user's own.

use super::{Input, Lexer};
use crate::span::Span;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::ops::Range;
use grammar_tables::lexer::Text;
use grammar_tables::{Token, TokenKind};

/// Reads an iterator of tokens `T`, whose terminals `F` tells.
///
/// An iterator cannot be read twice. So this either buffers all of it, or remembers the kind of each
/// token, which is enough to work out an error's expected set.
pub struct ExternalLexer<I, T, F, const LOOKS_AHEAD: bool> {
    iterator: I,
    classify: F,
    /// That of the token which was peeked at, unless the input is buffered.
    value: Option<T>,
    /// The kinds so far, unless the input is buffered.
    kinds: Vec<TokenKind>,
    /// Their places too, if the parser looks ahead. An ambiguity is an error that lies behind it.
    spans: Vec<Span>,
    kept: Kept<T>,
    /// For each of the lexer's errors, its index among the tokens and its `Debug` text, if any.
    errors: Vec<(usize, String)>,
    buffer: Option<Buffer<T>>,
}

/// The values of the tokens that the latest look ahead has passed, unless the input is buffered.
struct Kept<T> {
    values: Vec<Option<T>>,
    /// The index of the first.
    first: usize,
}

struct Buffer<T> {
    tokens: Vec<Token>,
    values: Vec<Option<T>>,
    /// How many tokens have been peeked at.
    read: usize,
}

impl<I, T, L, F, const LOOKS_AHEAD: bool> ExternalLexer<I, T, F, LOOKS_AHEAD>
where
    I: Iterator<Item = (Result<T, L>, Range<usize>)>,
    L: Debug,
    F: Fn(&T) -> u16,
{
    /// `classify` gives the number of a token's terminal.
    #[inline]
    pub fn new(tokens: impl IntoIterator<IntoIter = I>, classify: F) -> Self {
        let (iterator, kinds, errors) = (tokens.into_iter(), Vec::new(), Vec::new());
        let (spans, kept) = (Vec::new(), Kept { values: Vec::new(), first: 0 });
        Self { iterator, classify, value: None, kinds, spans, kept, errors, buffer: None }
    }

    /// Reads the token with this index into `next` and its value into `self.value`, if there is one.
    #[inline(always)]
    fn pull(&mut self, index: usize, next: &mut Token) -> bool {
        let Some((result, Range { start, end })) = self.iterator.next() else { return false };
        (next.start, next.end) = (start, end);
        match result {
            Ok(value) => next.kind = TokenKind((self.classify)(self.value.insert(value))),
            Err(error) => {
                (next.kind, self.value) = (TokenKind::INVALID, None);
                note_error(&mut self.errors, index, &error);
            }
        }
        true
    }
}

#[cold]
fn note_error(errors: &mut Vec<(usize, String)>, index: usize, error: &dyn Debug) {
    let text = alloc::format!("{error:?}");
    errors.extend((!text.is_empty()).then_some((index, text)));
}

impl<I, T, L, F, const LOOKS_AHEAD: bool> Lexer for ExternalLexer<I, T, F, LOOKS_AHEAD>
where
    I: Iterator<Item = (Result<T, L>, Range<usize>)>,
    L: Debug,
    F: Fn(&T) -> u16,
{
    type Value = T;

    const LOOKS_AHEAD: bool = LOOKS_AHEAD;

    #[inline]
    fn rewind(&mut self) -> usize {
        self.buffer.iter_mut().for_each(|buffer| buffer.read = 0);
        0
    }

    /// The user's whole lexer may be inlined here, and must not be copied to each shift.
    #[inline(never)]
    fn peek(&mut self, at: usize, next: &mut Token) {
        if let Some(Buffer { tokens, read, .. }) = &mut self.buffer {
            *next = tokens.get(*read).copied().unwrap_or(Token::end_of_input(at));
            *read += 1;
        } else if self.pull(self.kinds.len(), next) {
            self.kinds.push(next.kind);
            if LOOKS_AHEAD {
                self.spans.push(Span { start: next.start, end: next.end });
            }
        } else {
            *next = Token::end_of_input(at);
        }
    }

    #[inline]
    fn value(&mut self, _: Span) -> Option<T> {
        match &mut self.buffer {
            None => self.value.take(),
            Some(Buffer { values, read, .. }) => values.get_mut(read.wrapping_sub(1))?.take(),
        }
    }

    fn buffer(&mut self) {
        let (mut tokens, mut values) = (Vec::new(), Vec::new());
        let mut token = Token::end_of_input(0);
        while self.pull(tokens.len(), &mut token) {
            tokens.push(token);
            values.push(self.value.take());
        }
        self.buffer = Some(Buffer { tokens, values, read: 0 });
    }

    fn keep(&mut self) -> usize {
        if let Some(Buffer { read, .. }) = &self.buffer {
            return read - 1;
        }
        self.kept.values.push(self.value.take());
        self.kinds.len() - 1
    }

    fn drop_kept(&mut self) {
        self.kept.values.clear();
        self.kept.first = self.kinds.len().saturating_sub(1);
    }

    #[inline]
    fn value_at(&mut self, index: usize, _: Span) -> Option<T> {
        match &mut self.buffer {
            Some(buffer) => buffer.values.get_mut(index)?.take(),
            None => self.kept.values.get_mut(index.checked_sub(self.kept.first)?)?.take(),
        }
    }

    #[inline]
    fn text(&self) -> Option<Text<'_>> {
        None
    }

    fn input(&mut self, next: Token) -> Input<'_> {
        let buffer = self.buffer.get_or_insert_with(|| Buffer {
            tokens: if LOOKS_AHEAD {
                placed(&self.kinds, &self.spans)
            } else {
                tokens_up_to(&self.kinds, next)
            },
            values: Vec::new(),
            read: 0,
        });
        Input::External { tokens: &buffer.tokens, errors: &self.errors }
    }
}

fn placed(kinds: &[TokenKind], spans: &[Span]) -> Vec<Token> {
    kinds
        .iter()
        .zip(spans)
        .map(|(&kind, &Span { start, end })| Token { kind, start, end })
        .collect()
}

/// A parser stops at the first token that is wrong, so only the place of that one matters.
fn tokens_up_to(kinds: &[TokenKind], next: Token) -> Vec<Token> {
    let placed = |&kind| Token { kind, start: next.start, end: next.start };
    let mut tokens: Vec<Token> = kinds.iter().map(placed).collect();
    if let Some(last) = tokens.last_mut().filter(|_| next.kind != TokenKind::END) {
        *last = next;
    }
    tokens
}
