//! From states to the rows of a [`Machine`].

use super::order;
use super::resolve::Conflict;
use super::state::State;
use crate::grammar::{Production, Role};
use crate::machine::{
    self, Action, ForkId, Forks, GotoId, Machine, Merit, Reduction, ReductionId, StateId,
};
use crate::{Grammar, ProductionId, Symbol, TerminalId};
use std::collections::BTreeMap;

pub(super) fn machine(
    grammar: &Grammar,
    states: &[State],
    may_be_default: &dyn Fn(ProductionId) -> bool,
) -> Machine {
    let row = |state: &State| {
        let default = default_reduction(grammar, state).filter(|&id| may_be_default(id));
        machine::State {
            actions: actions(state, default),
            default: default.map_or(Action::Error, reduce),
            gotos: state.gotos.iter().map(|&(rule, target)| (GotoId(rule.0), target)).collect(),
        }
    };
    let reduction = |id: ProductionId| Reduction {
        pop: grammar[id].rhs.len(),
        goto: GotoId(grammar[id].lhs.0),
        production: Some(id),
        refund: 0,
    };
    Machine {
        states: states.iter().map(row).collect(),
        reductions: grammar.production_ids().map(reduction).collect(),
        starts: (0..grammar.starts.len()).map(StateId::new).collect(),
        forks: None,
    }
}

/// The machine with a fork for each conflict.
pub(super) fn generalised(grammar: &Grammar, states: &[State], conflicts: &[Conflict]) -> Machine {
    // With hidden left recursion, an empty reduction by default could repeat for ever at an error.
    let mut machine =
        machine(grammar, states, &|id| conflicts.is_empty() || !grammar[id].rhs.is_empty());
    let (mut choices, mut known) = (Vec::new(), BTreeMap::new());
    for Conflict { state, token, shift, reductions } in conflicts {
        let row = &mut machine.states[state.index()];
        let first = row.action(*token);
        if first == Action::Error {
            continue;
        }
        let actions =
            shift.then_some(first).into_iter().chain(reductions.iter().copied().map(reduce));
        let fork = *known.entry(actions.collect()).or_insert_with_key(|actions: &Vec<Action>| {
            choices.push(actions.clone());
            Action::Fork(ForkId::new(choices.len() - 1))
        });
        match row.actions.binary_search_by_key(token, |entry| entry.0) {
            Ok(index) => row.actions[index].1 = fork,
            Err(index) => row.actions.insert(index, (*token, fork)),
        }
    }
    let merit = |id| {
        let Production { lhs, ref rhs, preference, .. } = grammar[id];
        let appends =
            grammar[lhs].role == Role::Helper && rhs.first() == Some(&Symbol::Nonterminal(lhs));
        Merit { preference, appends }
    };
    Machine {
        forks: Some(Forks { choices, merits: grammar.production_ids().map(merit).collect() }),
        ..machine
    }
}

fn reduce(production: ProductionId) -> Action {
    Action::Reduce(ReductionId(production.0))
}

/// The reduction that wins the most tokens. A state that shifts `error` has none, so that a
/// mistake is noticed while that state is still on the stack.
fn default_reduction(grammar: &Grammar, state: &State) -> Option<ProductionId> {
    if grammar.error.is_some_and(|error| state.takes(error)) {
        return None;
    }
    let (mut best, mut most) = (None, 0);
    for candidate in &state.reductions {
        let lost = state.decided.iter().filter(|&&(token, action)| {
            candidate.lookahead.contains(token) && action != reduce(candidate.production)
        });
        let won = candidate.lookahead.len() - lost.count();
        if won > most {
            (best, most) = (Some(candidate.production), won);
        }
    }
    best
}

/// The actions of a state, less those that reduce by `default`.
pub(super) fn actions(state: &State, default: Option<ProductionId>) -> Vec<(TerminalId, Action)> {
    let mut row = Vec::with_capacity(state.shifts.len());
    if state.accepts() {
        row.push((TerminalId::END, Action::Accept));
    }
    for &(token, target) in &state.shifts {
        row.push((token, Action::Shift(target)));
    }
    let shifts = row.len();
    for other in state.reductions.iter().filter(|other| Some(other.production) != default) {
        row.extend(other.lookahead.iter().map(|token| (token, reduce(other.production))));
    }
    if row.len() > shifts || !state.decided.is_empty() {
        // What was decided comes first among its token's entries, so that is the one kept.
        row = order::distinct(&[&state.decided[..], &row].concat(), &|entry| entry.0.0.into());
        let default = default.map(reduce);
        row.retain(|entry| Some(entry.1) != default);
    }
    row
}
