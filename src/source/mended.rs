//! Tokens of an input that has been parsed once already, without actions.

use super::{Collected, Lexicon, Scanned, Source, Text};
use crate::replay::{Input, Mended};
use crate::span::{Boundary, Span};
use crate::token::{END, INVALID, Kind, Scanner, Token};
use alloc::vec::Vec;

/// A whole input, whose tokens give up their values in any order.
pub trait Supply {
    /// What a token carries.
    type Value;

    /// The input, to be parsed.
    fn input(&self) -> Input<'_>;

    /// Its tokens, up to its end or an invalid one.
    fn tokens(&self) -> Vec<Token>;

    /// The value of the token with this number and this span.
    fn value(&mut self, index: usize, span: Span) -> Option<Self::Value>;
}

impl<'input, L: Lexicon> Supply for Text<'input, L> {
    type Value = &'input str;

    fn input(&self) -> Input<'_> {
        self.as_input()
    }

    fn tokens(&self) -> Vec<Token> {
        let (mut source, mut tokens) = (Scanned::<L, false>::new(*self), Vec::new());
        loop {
            let Boundary { next_start: start, .. } = source.boundary();
            let kind = source.kind();
            match source.take(L::finish).filter(|_| kind != END) {
                Some((span, _)) => {
                    tokens.push(Token { kind, start, end: span.end });
                    source.move_on(span);
                }
                None => {
                    tokens.push(Token {
                        kind: if kind == END { END } else { INVALID },
                        start,
                        end: start,
                    });
                    return tokens;
                }
            }
        }
    }

    #[inline]
    fn value(&mut self, _: usize, span: Span) -> Option<&'input str> {
        self.text.get(span.range())
    }
}

impl<T> Supply for Collected<T> {
    type Value = T;

    fn input(&self) -> Input<'_> {
        Input::External { tokens: &self.tokens, errors: &self.errors }
    }

    fn tokens(&self) -> Vec<Token> {
        let end = self.tokens.last().map_or(0, |last| last.end);
        [&self.tokens[..], &[Token { kind: END, start: end, end }]].concat()
    }

    #[inline]
    fn value(&mut self, index: usize, _: Span) -> Option<T> {
        self.values.get_mut(index)?.take()
    }
}

/// The values of a stream of tokens, which recovery may have changed.
pub struct Values<'a, S> {
    pub(crate) supply: &'a mut S,
    pub(crate) mended: Option<&'a Mended>,
}

impl<S: Supply> Values<'_, S> {
    /// Consumes the token at `index` in the stream.
    #[inline]
    pub(crate) fn take(&mut self, index: usize, token: Token) -> (Span, Option<S::Value>) {
        let span = Span { start: token.start, end: token.end };
        let origin = self.mended.map_or(Some(index), |mended| mended.origin(index));
        (span, origin.and_then(|origin| self.supply.value(origin, span)))
    }
}

/// A mended stream, for the parser to read as if it were the input.
pub struct Replayed<'a, S> {
    values: Values<'a, S>,
    tokens: &'a [Token],
    index: usize,
}

impl<'a, S> Replayed<'a, S> {
    pub(crate) fn new(supply: &'a mut S, mended: &'a Mended) -> Self {
        Self { values: Values { supply, mended: Some(mended) }, tokens: mended.tokens(), index: 0 }
    }
}

impl<S: Supply> Source for Replayed<'_, S> {
    type Value = S::Value;

    #[inline]
    fn kind(&self) -> Kind {
        self.tokens.get(self.index).map_or(END, |token| token.kind)
    }

    #[inline]
    fn boundary(&self) -> Boundary {
        let last_end = self.tokens[..self.index].last().map_or(0, |token| token.end);
        Boundary {
            last_end,
            next_start: self.tokens.get(self.index).map_or(last_end, |token| token.start),
        }
    }

    #[inline]
    fn pass(&mut self, _: Scanner) -> Option<()> {
        self.tokens.get(self.index).map(|_| self.index += 1)
    }

    #[inline]
    fn take(&mut self, _: Scanner) -> Option<(Span, Option<S::Value>)> {
        let taken = self.values.take(self.index, *self.tokens.get(self.index)?);
        self.index += 1;
        Some(taken)
    }
}
