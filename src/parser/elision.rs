//! Types whose paths may hide a lifetime, as `Cow<str>` and `MutexGuard<T>` do.
//!
//! A macro cannot see such a lifetime, but rustc fills it in where the type is part of an `fn` type.

use core::marker::PhantomData;

/// In `<fn(&'a ()) -> T as Returns>::Output`, each lifetime that `T` hides is `'a`.
pub trait Returns {
    /// The type of the function's result.
    type Output;
}

impl<A, R> Returns for fn(A) -> R {
    type Output = R;
}

/// Implemented for `fn(T)` only if `T` hides no lifetime, which would make the function generic.
pub trait HidesNoLifetime {
    /// `T`
    type Parameter;
}

impl<T> HidesNoLifetime for fn(T) {
    type Parameter = T;
}

/// `Keeper::<fn(T)>::NEW.keep(guard)` keeps a guard, unless it may borrow.
pub struct Keeper<F>(PhantomData<fn(F) -> F>);

impl<F> Keeper<F> {
    /// The only value.
    pub const NEW: Self = Self(PhantomData);
}

/// What a method call on [`Keeper`] finds first.
pub trait Kept<F: HidesNoLifetime> {
    /// The guard.
    fn keep(self, guard: F::Parameter) -> Option<F::Parameter>;
}

impl<F: HidesNoLifetime> Kept<F> for Keeper<F> {
    #[inline(always)]
    fn keep(self, guard: F::Parameter) -> Option<F::Parameter> {
        Some(guard)
    }
}

/// What it finds otherwise.
pub trait NotKept {
    /// Drops the guard.
    #[inline(always)]
    fn keep<T, U>(&self, _guard: T) -> Option<U> {
        None
    }
}

impl<F> NotKept for Keeper<F> {}
