//! Whether an automaton has the conflicts that its file expects.

use super::{Loaded, Notation};
use crate::read::Expect;
use grammar_core::lr::{Automaton, ConflictCounts};
use grammar_core::machine::{Action, StateId};

impl Loaded {
    /// The conflicts that the file expects of an LR kind.
    pub fn expected(&self) -> ConflictCounts {
        let Expect { shift_reduce, reduce_reduce, .. } = self.file.expect.unwrap_or_default();
        ConflictCounts { shift_reduce, reduce_reduce }
    }

    /// The conflicts that count against those. Like Bison, for a yacc file this leaves out the states
    /// that precedence has made unreachable.
    pub fn counted(&self, automaton: &Automaton) -> ConflictCounts {
        let all = automaton.conflicts();
        if self.notation != Notation::Yacc || self.file.keeps_unreachable_states || all.is_empty() {
            return automaton.counts();
        }
        let reachable = reachable_states(automaton, self.file.grammar.starts().len());
        let mut counts = ConflictCounts::default();
        for conflict in all.iter().filter(|conflict| reachable[conflict.state.index()]) {
            counts.shift_reduce += usize::from(conflict.shift);
            counts.reduce_reduce += conflict.reductions.len() - 1;
        }
        counts
    }

    /// Whether the [`counted`](Self::counted) conflicts are no fault.
    pub fn is_as_expected(&self, found: ConflictCounts) -> bool {
        let tolerated =
            ConflictCounts { shift_reduce: 0, reduce_reduce: self.file.tolerated_reduce_reduce };
        found == self.expected() || self.file.expect.is_none() && found == tolerated
    }
}

/// By state: whether gotos, and the shifts that precedence has left, lead to it from a start.
fn reachable_states(automaton: &Automaton, starts: usize) -> Vec<bool> {
    let mut reachable = vec![false; automaton.states().len()];
    let mut pending: Vec<_> = (0..starts).map(StateId::new).collect();
    while let Some(state) = pending.pop() {
        if std::mem::replace(&mut reachable[state.index()], true) {
            continue;
        }
        pending.extend(automaton[state].gotos().iter().map(|&(_, target)| target));
        for (_, action) in automaton.actions(state) {
            if let Action::Shift(target) = action {
                pending.push(target);
            }
        }
    }
    reachable
}
