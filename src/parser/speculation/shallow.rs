//! Most tokens are taken or refused after a few reductions, none of which makes the stack higher.
//! An attempt at those needs to keep only one state of its own.

use super::Head;
use crate::parser::stack::Stack;
use core::ops::ControlFlow;
use grammar_tables::machine::{self, Event, Outcome, PackedMachine};
use grammar_tables::{StateId, TokenKind};

/// A longer attempt is left to one that can leave shortcuts.
const MAX_STEPS: usize = 12;

/// One state on top of the first `below` entries of a real stack.
struct Shallow<'a, 't, M> {
    real: &'a Stack<'t, M>,
    below: usize,
    top: StateId,
}

/// Whether a token could come next on the real entry `head`, unless that takes more to tell.
#[inline(always)]
pub(super) fn admits<M: Copy>(
    machine: &PackedMachine<'_>,
    real: &Stack<'_, M>,
    head: Head,
    token: TokenKind,
) -> Option<bool> {
    let (mut steps, mut is_shifted) = (0, false);
    let stack = &mut Shallow { real, below: head.0, top: real.state_at(head.0) };
    let outcome = machine.feed_with_jumps(stack, stack.top, token, |_, event| {
        steps += 1;
        match event {
            Event::Reduce(_, it) if it.pop > 0 && steps < MAX_STEPS => {
                return ControlFlow::Continue(());
            }
            Event::Reduce(..) => {}
            Event::Shift(_) => is_shifted = token != TokenKind::END,
        }
        ControlFlow::Break(())
    });
    match outcome {
        Outcome::Rejected => Some(false),
        _ => is_shifted.then_some(true),
    }
}

impl<M: Copy> machine::Stack for Shallow<'_, '_, M> {
    #[inline(always)]
    fn under(&self, count: usize) -> StateId {
        if count == 0 { self.top } else { self.real.state_at(self.below - count) }
    }

    fn height(&self) -> usize {
        self.below + 1
    }

    /// The top is popped too, and there is none until the push that follows.
    #[inline(always)]
    fn pop(&mut self, count: usize) {
        self.below -= count - 1;
    }

    #[inline(always)]
    fn push(&mut self, state: StateId, _: usize) -> Option<StateId> {
        self.top = state;
        Some(state)
    }
}
