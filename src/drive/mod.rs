//! Parsers and evaluators that keep their stacks on the heap.
//!
//! A driver owns the stack of states, and tells generated code when a token is to be consumed and
//! when a hook is to run. That code owns the values, on one stack for each type.

mod cells;
mod links;
mod pushdown;
mod walk;

pub use cells::{Cells, Field, States};
pub use links::Links;
pub use pushdown::Pushdown;
pub use walk::Walk;

use crate::run::Cursor;
use crate::span::Boundary;
use crate::token::Kind;

/// What generated code must do next.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// Consume a token of this kind.
    Token(Kind),
    /// Run the hook with this number.
    Hook(u32),
    /// Nothing: the value is on its stack.
    Done,
}

/// A pushdown machine, or a walk over a derivation.
pub trait Driver: Cursor {
    /// Goes on to the next event, unless the parse fails.
    fn next(&mut self) -> Option<Event>;

    /// A boundary in the current hook's production: for a machine, the one `position` entries below
    /// the top; for a walk, the one before child `position`.
    fn boundary(&self, position: usize) -> Boundary;

    /// For an attribute of the rule that was called `entries` below the top: how many cells lie on
    /// top of it, apart from that rule's own, and whether it must stay.
    fn link(&mut self, entries: usize, param: u32) -> Option<(usize, bool)>;
}
