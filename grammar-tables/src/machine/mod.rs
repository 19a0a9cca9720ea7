//! The pushdown automaton that every construction ends in, so that one runtime serves them all.
//!
//! It is a shift-reduce machine over a stack of states. A top-down parser fits the same mould with
//! two *silent* reductions, which complete no production: a prediction pops nothing and goes to the
//! called rule's first state, and a return pops that state and the finished rule above it.

pub(crate) mod comb;
mod compiled;
mod forks;
mod loops;
mod packed;
mod stepper;

pub use crate::id::{GotoId, ReductionId, StateId};
pub use compiled::{CompiledStates, TargetId};
pub use forks::{ForkId, Forks, Merit};
pub use packed::PackedMachine;
pub use stepper::{Event, Outcome, Stack};

use crate::record::record;
use crate::{ProductionId, TerminalId};
use alloc::vec::Vec;

/// What a state does on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    /// Reject the token.
    Error,
    /// Consume the token and push a state.
    Shift(StateId),
    /// Apply a reduction, leaving the token.
    Reduce(ReductionId),
    /// The input is a sentence. Only on the end of the input.
    Accept,
    /// Take one of several actions. Only in a machine that has [`Forks`].
    Fork(ForkId),
}

record! {
    /// Pops some states, then pushes the one that the uncovered state's goto names.
    #[derive(Hash)]
    pub struct Reduction {
        /// How many states go.
        pub pop: usize,
        /// The goto to follow.
        pub goto: GotoId,
        /// The production that is complete, or `None` for a silent reduction.
        pub production: Option<ProductionId>,
        /// For the prediction of a tail call: how many of the caller's entries stop counting
        /// towards the nesting limit.
        pub refund: usize,
    }
}

/// One row of the action and goto tables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    /// Sorted by terminal. An `Error` here overrides the default.
    pub actions: Vec<(TerminalId, Action)>,
    /// For every other token: `Error` or a `Reduce`.
    pub default: Action,
    /// Sorted by column.
    pub gotos: Vec<(GotoId, StateId)>,
}

/// A parser, as plain tables. It never shifts a token that cannot come next, though
/// it may reduce by default before it rejects one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    /// The states.
    pub states: Vec<State>,
    /// The reductions. In an LR machine they are the productions, in order.
    pub reductions: Vec<Reduction>,
    /// The first state for each of the grammar's entry points.
    pub starts: Vec<StateId>,
    /// What makes it generalised. Without, it is deterministic.
    pub forks: Option<Forks>,
}

impl Machine {
    /// The actions that one stands for: those of a fork, or else itself.
    pub fn choices<'a>(&'a self, action: &'a Action) -> &'a [Action] {
        match (action, &self.forks) {
            (Action::Fork(fork), Some(forks)) => &forks.choices[fork.index()],
            _ => core::slice::from_ref(action),
        }
    }

    /// The states that a state shifts to.
    pub fn shifts(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let actions = self.states[state.index()].actions.iter();
        actions.filter_map(|(_, action)| match self.choices(action) {
            &[Action::Shift(to), ..] => Some(to),
            _ => None,
        })
    }
}

impl State {
    /// What to do when `token` is next.
    pub fn action(&self, token: TerminalId) -> Action {
        let found = self.actions.binary_search_by_key(&token, |entry| entry.0);
        found.map_or(self.default, |index| self.actions[index].1)
    }

    /// The state to push when a reduction uncovers this one.
    pub fn goto(&self, column: GotoId) -> Option<StateId> {
        let found = self.gotos.binary_search_by_key(&column, |entry| entry.0);
        found.ok().map(|index| self.gotos[index].1)
    }
}
