//! `type LexerError`: an external lexer's errors are set aside as it gives them, and each joins its
//! `InvalidToken` once the parse is over.

use crate::error::{Cause, Error, ErrorKind, Recovered};
use crate::span::Span;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt::{self, Debug};
use core::ops::Range;

/// The errors that a lexer has given so far, in order.
pub struct LexerErrors<L>(RefCell<Vec<(Span, L)>>);

/// Stands for an error that was set aside. It adds nothing to a message.
struct SetAside;

impl Debug for SetAside {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }
}

impl<L> Default for LexerErrors<L> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<L> LexerErrors<L> {
    /// The same tokens, with each error taken out.
    #[inline]
    pub fn divert<T>(
        &self,
        tokens: impl IntoIterator<Item = (Result<T, L>, Range<usize>)>,
    ) -> impl Iterator<Item = (Result<T, impl Debug>, Range<usize>)> {
        tokens.into_iter().map(|(result, range)| {
            let set_aside = |error| {
                self.0.borrow_mut().push((range.clone().into(), error));
                SetAside
            };
            (result.map_err(set_aside), range)
        })
    }

    /// Gives each `InvalidToken` in the outcome of a parse the lexer's error at its place.
    #[inline]
    pub fn attach<E: From<L>, R: Outcome<E>>(self, mut outcome: R, cause: Cause<E>) -> R {
        let mut given = self.0.into_inner().into_iter();
        for error in outcome.errors().iter_mut().filter(|it| it.kind() == ErrorKind::InvalidToken) {
            if let Some((_, own)) = given.find(|(span, _)| span.start == error.span().start) {
                error.set_action_error(own.into(), cause);
            }
        }
        outcome
    }
}

/// What a generated method returns.
pub trait Outcome<E> {
    /// The errors in it.
    fn errors(&mut self) -> &mut [Error<E>];
}

impl<T, E> Outcome<E> for Result<T, Error<E>> {
    fn errors(&mut self) -> &mut [Error<E>] {
        self.as_mut().err().map(core::slice::from_mut).unwrap_or_default()
    }
}

impl<T, E> Outcome<E> for Recovered<T, E> {
    fn errors(&mut self) -> &mut [Error<E>] {
        &mut self.errors
    }
}
