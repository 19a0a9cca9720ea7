//! Tokens that context chooses, in compiled code: by the state where that can tell, else by the stack.

use super::admission::Admission;
use super::coder::Coder;
use crate::emit::layers::context_set;
use grammar_core::TerminalId;
use grammar_core::machine::{Action, StateId};
use proc_macro2::TokenStream;

/// How the token after a shift is settled, if the lexer leaves it undecided.
pub(super) enum Choice {
    /// The lexer never does.
    Needless,
    /// By this statement.
    ByState(TokenStream),
    ByStack,
}

impl Coder<'_, '_> {
    /// The choice after a shift to one of `states`.
    pub(super) fn choice(&mut self, states: &[StateId]) -> Choice {
        let vocabulary = &self.emitter.analysis.vocabulary;
        if !vocabulary.layers.needs_context {
            return Choice::Needless;
        }
        let mut flags = Vec::new();
        for &token in &vocabulary.chosen_by_context {
            let admissions = states.iter().map(|&state| self.admissions.of(state, token));
            // Any other stays what it is for now: see `undecided_tokens`.
            let asked = admissions.take_while(|_| vocabulary[token].is_contextual);
            match asked.reduce(Admission::or).unwrap_or(Admission::Always) {
                Admission::Depends => return Choice::ByStack,
                admission => flags.push(admission == Admission::Always),
            }
        }
        let set = context_set(&flags);
        Choice::ByState(code!(if run.is_undecided() { __grammar_choose(run, #set); }))
    }

    /// The tokens that `state` leaves to the table driver, since they may turn out to be others.
    pub(super) fn undecided_tokens(&mut self, state: StateId) -> Vec<TerminalId> {
        let (vocabulary, row) =
            (&self.emitter.analysis.vocabulary, &self.flow.machine.states[state.index()]);
        let mut undecided = Vec::new();
        for guard in &vocabulary.guards {
            let action = row.action(guard.token);
            let can_wait = matches!(action, Action::Reduce(_)) && action == row.action(guard.base);
            if !can_wait && self.admissions.of_alike(state, guard.token) != Admission::Never {
                undecided.push(guard.base);
            }
        }
        for &(keyword, fallback) in &vocabulary.soft {
            let action = row.action(keyword);
            let is_alike = action == row.action(fallback) && !undecided.contains(&fallback);
            // `glr` tries the other token too, wherever that could come next.
            let mut is_certain = || {
                self.admissions.of_alike(state, keyword) == Admission::Always
                    && (self.flow.machine.forks.is_none()
                        || self.admissions.of_alike(state, fallback) == Admission::Never)
            };
            if !is_alike && !is_certain() {
                undecided.push(keyword);
            }
        }
        undecided.sort_unstable();
        undecided.dedup();
        undecided
    }
}
