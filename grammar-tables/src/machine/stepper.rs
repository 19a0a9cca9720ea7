//! The one loop that steps through a machine's tables.
//!
//! It keeps nothing between two tokens, so a parse can be resumed from its stack at any time.
//! Generated parsers, derivations, recovery and traces differ only in the [`Stack`] that they bring
//! and in what they do with its [`Event`]s.

use super::loops::{GRACE, ReduceLoopDetector};
use super::{Action, PackedMachine, Reduction, ReductionId, StateId};
use crate::TokenKind;
use alloc::vec::Vec;
use core::ops::ControlFlow;

/// A stack of states, which is never empty.
pub trait Stack {
    /// The state that has `count` others on top of it.
    fn under(&self, count: usize) -> StateId;

    /// The state on top.
    #[inline(always)]
    fn top(&self) -> StateId {
        self.under(0)
    }

    /// How many entries there are.
    fn height(&self) -> usize;

    /// Removes the top `count` entries.
    fn pop(&mut self, count: usize);

    /// Adds an entry, with the [refund](Reduction::refund) of the step that led to it. Gives the
    /// state on top, or `None` if there is no room.
    ///
    /// That is `state`, unless the stack knows where the current token leads from here and skips ahead.
    fn push(&mut self, state: StateId, refund: usize) -> Option<StateId>;

    /// The action to take at the next fork, if a look ahead has found it.
    #[inline(always)]
    fn next_choice(&mut self) -> Option<Action> {
        None
    }
}

impl Stack for Vec<StateId> {
    fn under(&self, count: usize) -> StateId {
        self[self.len() - 1 - count]
    }

    fn height(&self) -> usize {
        self.len()
    }

    fn pop(&mut self, count: usize) {
        self.truncate(self.len() - count);
    }

    fn push(&mut self, state: StateId, _: usize) -> Option<StateId> {
        Vec::push(self, state);
        Some(state)
    }
}

/// A step that is about to be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The token is consumed, and this state is pushed.
    Shift(StateId),
    /// The handle, which is still on the stack, is reduced.
    Reduce(ReductionId, Reduction),
}

/// What became of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It was shifted, and this state is on top.
    Shifted(StateId),
    /// It is the end of the input, which is a sentence.
    Accepted,
    /// It cannot come next. Reductions by default may have been made before that showed.
    Rejected,
    /// The machine would reduce forever.
    Loops,
    /// The stack has no room.
    TooDeep,
    /// The sink asked to stop.
    Stopped,
    /// The state on top has a fork for it, and the stack has no [choice](Stack::next_choice).
    Forked,
    /// Following every choice has taken more steps or memory than are allowed.
    Exhausted,
}

impl Outcome {
    /// Whether the token could come next.
    #[inline]
    pub fn is_success(self) -> bool {
        matches!(self, Self::Shifted(_) | Self::Accepted)
    }
}

impl PackedMachine<'_> {
    /// Makes the reductions that `token` calls for and then shifts it, showing `sink` each step first.
    ///
    /// A yacc grammar may name the end of the input. Shifting that leaves it there, so the steps go on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn feed<S: Stack>(
        &self,
        stack: &mut S,
        token: TokenKind,
        sink: impl FnMut(&mut S, Event) -> ControlFlow<()>,
    ) -> Outcome {
        self.step::<S, false>(stack, stack.top(), token, sink)
    }

    /// The same on a stack with `top` on top. A jump over a unit chain is made in one step with the
    /// reduction before it, so if the sink stops, the stack is good for no other token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn feed_with_jumps<S: Stack>(
        &self,
        stack: &mut S,
        top: StateId,
        token: TokenKind,
        sink: impl FnMut(&mut S, Event) -> ControlFlow<()>,
    ) -> Outcome {
        self.step::<S, true>(stack, top, token, sink)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<S: Stack, const JUMPS: bool>(
        &self,
        stack: &mut S,
        top: StateId,
        token: TokenKind,
        mut sink: impl FnMut(&mut S, Event) -> ControlFlow<()>,
    ) -> Outcome {
        let (mut next, mut steps, mut detector) = (self.code(top, token), 0, None);
        loop {
            let top = match self.decode(next) {
                Action::Reduce(id) => {
                    // The step after this one is looked up first. The processor then does that while it
                    // recovers from guessing wrong at what the sink does, as it often will.
                    let reduction = self.reduction(id);
                    let below = stack.under(reduction.pop);
                    let mut to = self.goto_after(below, id);
                    next = self.code(to, token);
                    if JUMPS && let Some(jump) = self.jump(next) {
                        to = self.goto_after(below, jump);
                        next = self.code(to, token);
                    }
                    if sink(stack, Event::Reduce(id, reduction)).is_break() {
                        return Outcome::Stopped;
                    }
                    stack.pop(reduction.pop);
                    let Some(top) = stack.push(to, reduction.refund) else {
                        return Outcome::TooDeep;
                    };
                    if top != to {
                        next = self.code(top, token);
                    }
                    top
                }
                Action::Shift(state) => {
                    if sink(stack, Event::Shift(state)).is_break() {
                        return Outcome::Stopped;
                    }
                    let Some(top) = stack.push(state, 0) else { return Outcome::TooDeep };
                    if token != TokenKind::END {
                        return Outcome::Shifted(top);
                    }
                    next = self.code(top, token);
                    top
                }
                Action::Accept => return Outcome::Accepted,
                Action::Error => return Outcome::Rejected,
                Action::Fork(_) => {
                    let Some(choice) = stack.next_choice() else { return Outcome::Forked };
                    // A look ahead has seen the end of these steps, however many they are.
                    (next, steps, detector) = (self.encode(choice), 0, None);
                    continue;
                }
            };
            steps += 1;
            if steps >= GRACE && self.loops(&mut detector, stack.height(), top) {
                return Outcome::Loops;
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn loops(
        &self,
        detector: &mut Option<ReduceLoopDetector>,
        height: usize,
        top: StateId,
    ) -> bool {
        match detector {
            Some(detector) => detector.loops(height, top),
            None => {
                *detector = Some(ReduceLoopDetector::new(self.state_count(), height, top));
                false
            }
        }
    }
}
