//! Chooses the states that are written as code.
//!
//! A small machine is compiled whole. Of a larger one, the states that a random parse visits most
//! are compiled, so speed falls off gradually as a grammar grows, and build time stays linear.

use super::flow::reachable;
use grammar_core::machine::{Action, Machine, StateId};

/// The most states that are compiled. The optimiser's time grows faster than their number.
pub const MAX_STATES: usize = 130;

/// For each state, whether it is one of at most `budget` that are compiled.
pub fn compiled_states(machine: &Machine, budget: usize) -> Vec<bool> {
    let mut states = reachable(machine);
    if states.len() > budget {
        let visits = visits(machine);
        states.sort_by_key(|state| usize::MAX - visits[state.index()]);
        states.truncate(budget);
    }
    let mut is_compiled = vec![false; machine.states.len()];
    states.iter().for_each(|state| is_compiled[state.index()] = true);
    is_compiled
}

/// For each state, how many transitions lead to it.
fn visits(machine: &Machine) -> Vec<usize> {
    let mut visits = vec![0; machine.states.len()];
    for state in &machine.states {
        let shifts = state
            .actions
            .iter()
            .filter_map(|a| if let Action::Shift(to) = a.1 { Some(to) } else { None });
        shifts
            .chain(state.gotos.iter().map(|goto| goto.1))
            .for_each(|to: StateId| visits[to.index()] += 1);
    }
    visits
}
