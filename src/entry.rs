//! What the generated methods do around the parser itself.

use crate::derivation::{Derivation, derive, derive_from};
use crate::drive::Walk;
use crate::error::{Cause, Error, Recovered, action_failed, too_deep, too_large, with_cause};
use crate::language::Language;
use crate::mend::{Mending, mend};
use crate::replay::{Input, Mended, diagnose};
use crate::run::{Failure, Run};
use crate::shapes::Shapes;
use crate::source::{Lexicon, Recall, Replayed, Source, Supply, Text, Values};
use crate::span::Span;
use crate::tree::{Note, Tree, tree};
use alloc::vec::Vec;

/// One `pub` rule of a grammar whose actions fail with `E`.
pub struct Entry<E> {
    /// The grammar's tables.
    pub language: &'static Language<'static>,
    /// The shapes of its productions. Empty unless some method records a derivation.
    pub shapes: Shapes,
    /// Which `pub` rule it is.
    pub index: usize,
    /// Finds the `source()` of an action's error.
    pub cause: Cause<E>,
}

impl<E> Entry<E> {
    /// `parse_*`, in one pass.
    #[inline(always)]
    pub fn parse<S: Source + Recall, T>(
        self,
        source: S,
        parser: impl FnOnce(&mut Run<S, E>) -> Option<T>,
    ) -> Result<T, Error<E>> {
        if source.text().is_some_and(|text| u32::try_from(text.len()).is_err()) {
            return Err(too_large(source.text()));
        }
        let mut run = Run::new(source);
        match parser(&mut run) {
            Some(value) => Ok(value),
            None => Err(run.source.recall(|input| self.explain(run.failure, input))),
        }
    }

    /// `parse_*`, in one pass that starts only if the input is valid.
    pub fn parse_checked<S: Supply, T>(
        self,
        mut supply: S,
        parser: impl FnOnce(&mut Run<Replayed<'_, S>, E>) -> Option<T>,
    ) -> Result<T, Error<E>> {
        let stream = Mended::unchanged(self.derive(&supply)?.tokens);
        let mut run = Run::new(Replayed::new(&mut supply, &stream));
        let outcome = parser(&mut run).ok_or(run.failure);
        outcome.map_err(|failure| self.explain(failure, supply.input()))
    }

    /// `parse_*`, deferred.
    pub fn evaluate<S: Supply, T>(
        self,
        mut supply: S,
        evaluator: impl FnOnce(&mut Walk<'_, S, E>) -> Option<T>,
    ) -> Result<T, Error<E>> {
        let derivation = self.derive(&supply)?;
        let mut walk = Walk::new(&derivation, Values { supply: &mut supply, mended: None });
        let outcome = evaluator(&mut walk).ok_or(walk.failure);
        outcome.map_err(|failure| self.explain(failure, supply.input()))
    }

    /// `recover_*`, in one pass over the mended tokens.
    pub fn recover<S: Supply, T>(
        self,
        supply: S,
        parser: impl FnOnce(&mut Run<Replayed<'_, S>, E>) -> Option<T>,
    ) -> Recovered<T, E> {
        self.mended(supply, |supply, stream| {
            let mut run = Run::new(Replayed::new(supply, stream));
            Ok(parser(&mut run).ok_or(run.failure))
        })
    }

    /// `recover_*`, deferred.
    pub fn recover_deferred<S: Supply, T>(
        self,
        supply: S,
        evaluator: impl FnOnce(&mut Walk<'_, S, E>) -> Option<T>,
    ) -> Recovered<T, E> {
        self.mended(supply, |supply, stream| {
            let input = Input::Mended { stream, text: supply.input().text() };
            let derivation = derive(self.language, &self.shapes, self.index, input)?;
            let mut walk = Walk::new(&derivation, Values { supply, mended: Some(stream) });
            Ok(evaluator(&mut walk).ok_or(walk.failure))
        })
    }

    /// `tree_*`
    pub fn tree<L: Lexicon>(self, input: Text<'_, L>) -> Result<Tree<'_>, Error<E>> {
        Ok(self.grow(self.derive(&input)?, input, Vec::new()))
    }

    /// `annotate_*`
    pub fn annotate<'input, L: Lexicon, T>(
        self,
        mut input: Text<'input, L>,
        evaluator: impl FnOnce(&mut Walk<'_, Text<'input, L>, E>) -> Option<T>,
    ) -> Result<(T, Tree<'input>), Error<E>> {
        let derivation = self.derive(&input)?;
        let mut walk = Walk::new(&derivation, Values { supply: &mut input, mended: None });
        let value = evaluator(&mut walk);
        let Walk { notes, failure, .. } = walk;
        let value = value.ok_or_else(|| self.explain(failure, input.input()))?;
        Ok((value, self.grow(derivation, input, notes)))
    }

    fn derive(&self, supply: &impl Supply) -> Result<Derivation, Error<E>> {
        let tokens = if supply.input().is_too_large() { Vec::new() } else { supply.tokens() };
        derive_from(self.language, &self.shapes, self.index, supply.input(), tokens)
    }

    fn grow<'input, L: Lexicon>(
        &self,
        mut derivation: Derivation,
        input: Text<'input, L>,
        notes: Vec<Note>,
    ) -> Tree<'input> {
        derivation.find_seams(input.input());
        tree(self.language, &self.shapes, &derivation, input.text, notes)
    }

    fn mended<S: Supply, T>(
        &self,
        mut supply: S,
        translate: impl FnOnce(&mut S, &Mended) -> Result<Result<T, Option<Failure<E>>>, Error<E>>,
    ) -> Recovered<T, E> {
        let Mending { mut errors, stream } = mend(self.language, self.index, supply.input());
        let last = match stream.map(|stream| translate(&mut supply, &stream)) {
            Some(Ok(Ok(value))) => return Recovered { value: Some(value), errors },
            // Recovery gave up, or inserted a token that has no value.
            None | Some(Ok(Err(None))) => return Recovered { value: None, errors },
            Some(Ok(Err(failure))) => self.explain(failure, supply.input()),
            Some(Err(error)) => error,
        };
        errors
            .insert(errors.partition_point(|error| error.span().start <= last.span().start), last);
        Recovered { value: None, errors }
    }

    #[cold]
    #[inline(never)]
    fn explain(&self, failure: Option<Failure<E>>, input: Input<'_>) -> Error<E> {
        let text = input.text();
        match failure {
            None => diagnose(self.language, self.index, input),
            Some(Failure::Action(span, error)) => {
                with_cause(action_failed(span, error, text), self.cause)
            }
            Some(Failure::TooDeep(start)) => {
                let first = text.and_then(|text| text.get(start..)?.chars().next());
                too_deep(Span { start, end: start + first.map_or(0, char::len_utf8) }, text)
            }
        }
    }
}
