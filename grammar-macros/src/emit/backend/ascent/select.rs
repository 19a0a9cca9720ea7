//! Chooses the states that are written as code.

use super::flow::reachable;
use grammar_core::machine::Machine;

/// The most states that are compiled. The optimiser's time grows faster than their number.
const MAX_STATES: usize = 130;

/// For each state, whether it is compiled.
pub fn compiled_states(machine: &Machine) -> Vec<bool> {
    let (states, mut is_compiled) = (reachable(machine), vec![false; machine.states.len()]);
    if states.len() <= MAX_STATES {
        states.iter().for_each(|state| is_compiled[state.index()] = true);
    }
    is_compiled
}
