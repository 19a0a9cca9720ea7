//! Chooses the states that are written as code.
//!
//! Code is much faster than tables where actions are cheap, as in a data format or a calculator.
//! Where they build a tree it gains a tenth at most, and costs seconds to optimise. So a small
//! machine is compiled whole, a large one not at all, and between the two the busiest states are
//! compiled, so that no one state costs a grammar its speed.

use super::flow::reachable;
use grammar_core::TerminalId;
use grammar_core::machine::{Action, Machine};

/// The most shifts and gotos that are written. The optimiser's time grows faster than their number.
const MAX_SIZE: usize = 170;
/// The code for more states than this is too large, without our writing it to see.
const MAX_STATES: usize = 200;
const WALK_STEPS: usize = 10_000;
/// The walk starts afresh at this depth, so that no one rule holds it for long.
const WALK_DEPTH: usize = 30;
/// How many tokens it draws at each step, in the hope of one that is no literal.
const DRAWS: usize = 8;

/// How many states to compile. `size_in_full` counts the shifts and gotos in the code for them all.
pub fn budget(machine: &Machine, size_in_full: impl FnOnce() -> usize) -> usize {
    let states = reachable(machine).len();
    if states > MAX_STATES {
        return 0;
    }
    let size = size_in_full();
    match size.checked_sub(MAX_SIZE) {
        Some(excess) => states * MAX_SIZE.saturating_sub(2 * excess) / size,
        None => states,
    }
}

/// For each state, whether it is among the `budget` busiest.
pub fn busiest_states(
    machine: &Machine,
    budget: usize,
    is_literal: &dyn Fn(TerminalId) -> bool,
) -> Vec<bool> {
    let mut states = reachable(machine);
    if budget > 0 && states.len() > budget {
        let visits = visits(machine, is_literal);
        states.sort_by_key(|state| usize::MAX - visits[state.index()]);
    }
    states.truncate(budget);
    let mut is_compiled = vec![false; machine.states.len()];
    states.iter().for_each(|state| is_compiled[state.index()] = true);
    is_compiled
}

/// How often a random walk through the machine is in each state. It stands in for a profile: it
/// mostly ends a rule where it can, and it prefers names and numbers to other tokens.
fn visits(machine: &Machine, is_literal: &dyn Fn(TerminalId) -> bool) -> Vec<usize> {
    let (mut visits, mut stack) = (vec![0; machine.states.len()], Vec::new());
    let mut seed = 1u64;
    let mut random = |bound: usize| {
        // Knuth's linear congruential generator, so that a grammar always expands to the same tokens.
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % bound
    };
    for _ in 0..WALK_STEPS {
        if stack.is_empty() || stack.len() > WALK_DEPTH {
            stack = vec![machine.starts[random(machine.starts.len())]];
        }
        let top = stack[stack.len() - 1];
        visits[top.index()] += 1;
        let state = &machine.states[top.index()];
        let mut action = state.default;
        if !state.actions.is_empty() && (action == Action::Error || random(4) == 0) {
            let mut draws = (0..DRAWS).map(|_| state.actions[random(state.actions.len())]);
            let first = draws.next().map_or(action, |entry| entry.1);
            action = draws.find(|entry| !is_literal(entry.0)).map_or(first, |entry| entry.1);
        }
        match machine.choices(&action)[0] {
            Action::Shift(next) => stack.push(next),
            Action::Reduce(id) => {
                let reduction = machine.reductions[id.index()];
                stack.truncate(stack.len() - reduction.pop);
                let below = &machine.states[stack[stack.len() - 1].index()];
                stack.extend(below.goto(reduction.goto));
            }
            Action::Accept | Action::Error | Action::Fork(_) => stack.clear(),
        }
    }
    visits
}
