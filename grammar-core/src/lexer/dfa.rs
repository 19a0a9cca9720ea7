//! A deterministic automaton over character classes.

use super::alphabet::ClassId;
use super::spec::{ModeId, RuleId};
pub use grammar_tables::lexer::DfaStateId as StateId;

/// The automaton of all modes. It knows nothing of nested pairs.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub(super) classes: usize,
    /// A row of `classes` targets for each state.
    pub(super) targets: Vec<StateId>,
    pub(super) contenders: Vec<Vec<RuleId>>,
    pub(super) starts: Vec<StateId>,
}

impl Dfa {
    /// How many states there are, the dead one included.
    pub fn states(&self) -> usize {
        self.contenders.len()
    }

    /// The state at the start of a token.
    pub fn start(&self, mode: ModeId) -> StateId {
        self.starts[mode.index()]
    }

    /// Where each class leads from `state`.
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.targets[state.index() * self.classes..][..self.classes]
    }

    /// Where one class leads from `state`.
    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        self.targets[state.index() * self.classes + class.index()]
    }

    /// The rules that can win if the token ends in `state`, best first. All but the last are
    /// [conditional](super::Rule::is_conditional).
    pub fn contenders(&self, state: StateId) -> &[RuleId] {
        &self.contenders[state.index()]
    }

    /// The rule that wins there if all conditions hold.
    pub fn winner(&self, state: StateId) -> Option<RuleId> {
        self.contenders[state.index()].first().copied()
    }
}
