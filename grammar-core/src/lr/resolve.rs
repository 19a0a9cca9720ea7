//! Finds the tokens on which a state has several actions, and settles them as Bison does.

use super::state::State;
use crate::grammar::Resolution;
use crate::machine::{Action, ReductionId, StateId};
use crate::{Grammar, ProductionId, Symbol, TerminalId, TerminalSet};

/// Several actions that stay open in one state on one token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The state.
    pub state: StateId,
    /// The token.
    pub token: TerminalId,
    /// Whether one of them is to shift the token, or to accept at the end of the input.
    pub shift: bool,
    /// The productions that could be reduced, in order.
    pub reductions: Vec<ProductionId>,
}

/// A choice between a shift and one reduction, which precedence or `greedy` has made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settled {
    /// The state.
    pub state: StateId,
    /// The token that could be shifted.
    pub token: TerminalId,
    /// The production that could be reduced.
    pub production: ProductionId,
    /// The outcome.
    pub resolution: Resolution,
}

/// The two figures of `expect(..)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    /// The pairs of a state and a token with a shift and a reduction.
    pub shift_reduce: usize,
    /// The reductions past the first, over all pairs of a state and a token.
    pub reduce_reduce: usize,
}

impl ConflictCounts {
    pub(super) fn of(conflicts: &[Conflict]) -> Self {
        Self {
            shift_reduce: conflicts.iter().filter(|conflict| conflict.shift).count(),
            reduce_reduce: conflicts.iter().map(|conflict| conflict.reductions.len() - 1).sum(),
        }
    }
}

/// The actions of one state on one token.
pub(super) struct Choice {
    pub shift: bool,
    pub reductions: Vec<ProductionId>,
    /// Whether `nonassoc` has made the token an error, which overrides the reductions.
    pub error: bool,
}

impl Choice {
    /// Compares each reduction in turn with the shift, and drops the loser. Once the shift has
    /// lost, the remaining reductions stay.
    pub fn settle(
        &mut self,
        grammar: &Grammar,
        token: TerminalId,
        record: &mut dyn FnMut(ProductionId, Resolution),
    ) {
        self.reductions.retain(|&production| {
            let (true, Some(resolution)) = (self.shift, grammar.resolve(production, token)) else {
                return true;
            };
            record(production, resolution);
            self.shift = resolution == Resolution::Shift;
            self.error = resolution == Resolution::Error;
            resolution == Resolution::Reduce
        });
    }
}

/// Each token on which `state` has several actions, given the lookaheads of its reductions.
pub(super) fn contested(
    grammar: &Grammar,
    state: &State,
    lookaheads: &[&TerminalSet],
) -> Vec<(TerminalId, Choice)> {
    let takes_some = !state.shifts.is_empty() || state.accepts();
    if lookaheads.len() + usize::from(takes_some) < 2 {
        return Vec::new();
    }
    let (mut claimed, mut contested) = (TerminalSet::new(grammar), TerminalSet::new(grammar));
    for shift in &state.shifts {
        claimed.insert(shift.0);
    }
    if state.accepts() {
        claimed.insert(TerminalId::END);
    }
    for lookahead in lookaheads {
        contested.union_with(&claimed.intersection(lookahead));
        claimed.union_with(lookahead);
    }
    let choice = |token| {
        let open = state.reductions.iter().zip(lookaheads).filter(|(_, set)| set.contains(token));
        let reductions = open.map(|(reduce, _)| reduce.production).collect();
        (token, Choice { shift: state.takes(token), reductions, error: false })
    };
    contested.iter().map(choice).collect()
}

/// Decides every contested token of every state.
pub(super) fn all(grammar: &Grammar, states: &mut [State]) -> (Vec<Conflict>, Vec<Settled>) {
    let (mut conflicts, mut settled) = (Vec::new(), Vec::new());
    for (index, state) in states.iter_mut().enumerate() {
        let id = StateId::new(index);
        let lookaheads: Vec<_> = state.reductions.iter().map(|reduce| &reduce.lookahead).collect();
        for (token, mut choice) in contested(grammar, state, &lookaheads) {
            choice.settle(grammar, token, &mut |production, resolution| {
                settled.push(Settled { state: id, token, production, resolution });
            });
            let Choice { shift, reductions, error } = choice;
            let action = if error {
                Action::Error
            } else if shift {
                state.transition(Symbol::Terminal(token)).map_or(Action::Accept, Action::Shift)
            } else {
                Action::Reduce(ReductionId(reductions[0].0))
            };
            state.decided.push((token, action));
            if reductions.len() + usize::from(shift) > 1 {
                conflicts.push(Conflict { state: id, token, shift, reductions });
            }
        }
    }
    (conflicts, settled)
}
