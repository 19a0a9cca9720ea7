//! Tokens of an input that has been parsed once already, without actions.

use super::{Collected, Source, Text};
use crate::replay::{Input, Mended};
use crate::span::{Boundary, Span};
use crate::token::{END, Kind, Token};

/// A whole input, whose tokens give up their values in any order.
pub trait Supply {
    /// What a token carries.
    type Value;

    /// The input, to be parsed.
    fn input(&self) -> Input<'_>;

    /// The value of the token with this number and this span.
    fn value(&mut self, index: usize, span: Span) -> Option<Self::Value>;
}

impl<'input> Supply for Text<'input> {
    type Value = &'input str;

    fn input(&self) -> Input<'_> {
        self.as_input()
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
    fn pass(&mut self, _: impl FnOnce(&str, Token) -> Option<usize>) -> Option<()> {
        self.tokens.get(self.index).map(|_| self.index += 1)
    }

    #[inline]
    fn take(
        &mut self,
        _: impl FnOnce(&str, Token) -> Option<usize>,
    ) -> Option<(Span, Option<S::Value>)> {
        let taken = self.values.take(self.index, *self.tokens.get(self.index)?);
        self.index += 1;
        Some(taken)
    }
}
