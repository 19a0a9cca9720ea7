//! Finds the `source()` of an action's error, which generic code cannot do for every `E` at once.
//!
//! Where `E` is known, and with the three traits in scope, `(&&&Probe::<E>::NEW).cause()` resolves
//! to the first of them that applies.

use core::error::Error;
use core::marker::PhantomData;
use core::ops::Deref;

/// Gives the `source()` for an action's error.
pub type Cause<E> = for<'e> fn(&'e E) -> Option<&'e (dyn Error + 'static)>;

/// Stands for `E` in method resolution.
pub struct Probe<E>(PhantomData<E>);

impl<E> Probe<E> {
    /// The only value.
    pub const NEW: Self = Self(PhantomData);
}

/// For a boxed error, which is itself the source.
pub trait BoxedCause<E> {
    /// The function for `E`.
    fn cause(&self) -> Cause<E>;
}

impl<E: Deref<Target = dyn Error + Send + Sync>> BoxedCause<E> for &&Probe<E> {
    fn cause(&self) -> Cause<E> {
        |error| Some(&**error)
    }
}

/// For a type that is an error. It may borrow the input, so only its own source can be handed out.
pub trait OwnCause<E> {
    /// The function for `E`.
    fn cause(&self) -> Cause<E>;
}

impl<E: Error> OwnCause<E> for &Probe<E> {
    fn cause(&self) -> Cause<E> {
        E::source
    }
}

/// For any other type.
pub trait NoCause<E> {
    /// The function for `E`.
    fn cause(&self) -> Cause<E> {
        |_| None
    }
}

impl<E> NoCause<E> for Probe<E> {}
