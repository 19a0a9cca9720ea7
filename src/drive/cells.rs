//! The stacks that generated code keeps.

use crate::run::Run;
use crate::source::Source;
use alloc::vec::Vec;

/// Room for most parses, so that a small input pays for one allocation a stack.
const FIRST_CAPACITY: usize = 24;

/// Takes the vector by value, so that its fields can stay in registers in the caller.
#[cold]
#[inline(never)]
fn grown<T>(mut stack: Vec<T>, limit: usize) -> Vec<T> {
    let first = if size_of::<T>() <= 128 { FIRST_CAPACITY } else { 2 };
    stack.reserve_exact(stack.len().max(first).min(limit - stack.len()));
    stack
}

/// The values of one type. Where a value may be taken from under others, `T` is an `Option`.
pub struct Cells<T>(Vec<T>);

impl<T> Cells<T> {
    /// An empty stack.
    pub const NEW: Self = Self(Vec::new());

    /// Puts a value on top.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, value: T) {
        if self.0.len() == self.0.capacity() {
            let full = core::mem::take(&mut self.0);
            core::mem::forget(core::mem::replace(&mut self.0, grown(full, usize::MAX)));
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

/// The test lets the compiler drop `push`'s own call to grow, which would pin the vector in memory.
#[cfg_attr(not(debug_assertions), inline(always))]
fn push_within_capacity<T>(stack: &mut Vec<T>, value: T) {
    assert!(stack.len() != stack.capacity());
    stack.push(value);
}

/// The stack of a shift-reduce parser whose states are code.
pub struct States(Vec<u16>);

impl States {
    /// An empty stack.
    pub const NEW: Self = Self(Vec::new());

    /// Pushes a state, unless there are more than `limit` below it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push<S: Source, E>(
        &mut self,
        state: u16,
        limit: u32,
        run: &mut Run<S, E>,
    ) -> Option<()> {
        if self.0.len() == self.0.capacity() {
            if self.0.len() > limit as usize {
                run.too_deep();
                return None;
            }
            let (full, limit) = (core::mem::take(&mut self.0), (limit as usize).saturating_add(1));
            core::mem::forget(core::mem::replace(&mut self.0, grown(full, limit)));
        }
        push_within_capacity(&mut self.0, state);
        Some(())
    }

    /// Pops `count` states.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self, count: usize) {
        self.0.truncate(self.0.len().wrapping_sub(count));
    }

    /// The state on top.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(&self) -> Option<u16> {
        self.0.last().copied()
    }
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
