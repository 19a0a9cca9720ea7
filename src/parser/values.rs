//! The stacks of values that generated code keeps, one for each type.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// Room for most parses, so that a small input pays for one allocation a stack.
const FIRST_CAPACITY: usize = 24;
/// Allocators have quick paths for blocks up to about this size.
const FIRST_BYTES: usize = 1000;

/// Takes the vector by value, so that its fields can stay in registers in the caller.
#[cold]
#[inline(never)]
fn grown<T>(mut stack: Vec<T>) -> Vec<T> {
    let first = (FIRST_BYTES / size_of::<T>().max(1)).clamp(1, FIRST_CAPACITY);
    stack.reserve_exact(stack.len().max(first));
    stack
}

/// The values of one type. Where a value may be taken from under others, `T` is an `Option`.
pub struct ValueStack<T>(Vec<T>);

impl<T> ValueStack<T> {
    /// An empty stack.
    pub const NEW: Self = Self(Vec::new());

    /// Whether its values are small enough for many to lie in one function's frame.
    pub const HAS_SMALL_VALUES: bool = size_of::<T>() <= 1024;

    /// Puts a value on top.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, value: T) {
        // If a panic here could drop the value, it would first have to be put together in memory.
        let value = ManuallyDrop::new(value);
        if self.0.len() == self.0.capacity() {
            let full = core::mem::take(&mut self.0);
            core::mem::forget(core::mem::replace(&mut self.0, grown(full)));
        }
        push_within_capacity(&mut self.0, value);
    }

    /// Takes the top value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    /// The cell with `offset` others on top of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&mut self, offset: usize) -> Option<&mut T> {
        let index = self.0.len().wrapping_sub(offset + 1);
        self.0.get_mut(index)
    }
}

/// What nodes keep from one visit to the next. They come back for it in any order.
impl<T> ValueStack<Option<T>> {
    /// Adds a value, and tells where it is.
    #[inline]
    pub(super) fn shelve(&mut self, value: T) -> usize {
        self.push(Some(value));
        self.0.len() - 1
    }

    /// Takes the value from that place.
    #[inline]
    pub(super) fn unshelve(&mut self, place: usize) -> Option<T> {
        self.0.get_mut(place)?.take()
    }
}

/// The test lets the compiler drop `push`'s own call to grow, which would pin the vector in memory.
#[cfg_attr(not(debug_assertions), inline(always))]
fn push_within_capacity<T>(stack: &mut Vec<T>, value: ManuallyDrop<T>) {
    assert!(stack.len() != stack.capacity());
    stack.push(ManuallyDrop::into_inner(value));
}

/// Names the type of a tuple's element `N`, when the tuple hides behind an alias.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a tuple with an element {N}")]
pub trait Field<const N: usize> {
    /// The element's type.
    type Type;
}

macro_rules! fields {
    ($all:tt $($index:literal $field:ident)*) => { $(fields!(@one $all $index $field);)* };
    (@one [$($each:ident)*] $index:literal $field:ident) => {
        impl<$($each),*> Field<$index> for ($($each,)*) {
            type Type = $field;
        }
    };
}

fields!([A] 0 A);
fields!([A B] 0 A 1 B);
fields!([A B C] 0 A 1 B 2 C);
fields!([A B C D] 0 A 1 B 2 C 3 D);
fields!([A B C D E] 0 A 1 B 2 C 3 D 4 E);
fields!([A B C D E F] 0 A 1 B 2 C 3 D 4 E 5 F);
