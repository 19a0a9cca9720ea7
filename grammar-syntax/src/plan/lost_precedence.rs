//! Where an action in the middle of an alternative keeps precedence from deciding.
//!
//! Precedence chooses between a shift and a reduction in one state. A marker parts its alternative
//! from the others, so the two may no longer meet. On the other kinds that leaves a conflict, but `glr`
//! would quietly follow both ways. So its automaton is walked beside the one that has no markers.

use super::{Bnf, Parser};
use crate::vocabulary::Vocabulary;
use grammar_core::grammar::{Resolution, Role};
use grammar_core::lr::{Automaton, Settled};
use grammar_core::machine::StateId;
use grammar_core::{Diagnostic, Grammar, LrKind, ProductionId, Symbol};
use std::collections::BTreeSet;

/// A state of each automaton, after the same symbols, and the latest marker on the way.
#[derive(Clone, Copy)]
struct Pair {
    marked: StateId,
    bare: StateId,
    marker: Option<ProductionId>,
}

/// The choices that precedence has made in one state.
fn settled_in(automaton: &Automaton, state: StateId) -> impl Iterator<Item = &Settled> {
    let all = automaton.settled();
    all[all.partition_point(|it| it.state < state)..].iter().take_while(move |it| it.state == state)
}

/// Whether the kind is `glr`, and it has to look ahead to know if an action is to run.
pub(super) fn forks_at_markers(automaton: &Automaton, grammar: &Grammar) -> bool {
    let mut reductions = automaton.conflicts().iter().flat_map(|conflict| &conflict.reductions);
    automaton.kind() == LrKind::Glr
        && reductions.any(|&id| grammar[grammar[id].lhs].role == Role::Marker)
}

impl Parser {
    /// A warning for the first choice that precedence would make without markers, and does not with them.
    pub(super) fn lost_precedence(
        &self,
        automaton: &Automaton,
        vocabulary: &Vocabulary,
    ) -> Option<Diagnostic> {
        let grammar = &self.bnf.grammar;
        let is_marker = |&id: &ProductionId| grammar[grammar[id].lhs].role == Role::Marker;
        forks_at_markers(automaton, grammar).then_some(())?;
        let bare =
            Automaton::build(&Bnf::bare(&self.scheme, vocabulary).grammar, LrKind::Glr).ok()?;
        // By production of the bare grammar.
        let own: Vec<ProductionId> = grammar.production_ids().filter(|id| !is_marker(id)).collect();

        let start = |state| Pair { marked: state, bare: state, marker: None };
        let mut pending: Vec<Pair> =
            (0..grammar.starts().len()).map(StateId::new).map(start).collect();
        let mut seen = BTreeSet::new();
        while let Some(pair) = pending.pop() {
            if !seen.insert((pair.marked, pair.bare)) {
                continue;
            }
            for &Settled { token, production, resolution, .. } in settled_in(&bare, pair.bare) {
                let (state, production) = (&automaton[pair.marked], own[production.index()]);
                let here = || settled_in(automaton, pair.marked).filter(|it| it.token == token);
                let shifts = state.transition(Symbol::Terminal(token)).is_some()
                    && here().all(|it| it.resolution == Resolution::Shift);
                let reduces = state
                    .reductions()
                    .iter()
                    .any(|it| it.production == production && it.lookahead.contains(token))
                    && here().all(|it| {
                        it.production != production || it.resolution == Resolution::Reduce
                    });
                if shifts && resolution != Resolution::Shift
                    || reduces && resolution != Resolution::Reduce
                {
                    let message = format!(
                        "on `glr`, an action or an argument keeps precedence from deciding between this alternative and {}",
                        grammar[token].name
                    );
                    let mut warning = Diagnostic::warning(grammar[production].loc, message);
                    warning.related.extend(
                        pair.marker
                            .map(|id| (grammar[id].loc, "this runs before that choice".into())),
                    );
                    return Some(warning.with_note("both ways are tried, so the parser accepts more, or finds two trees")
                        .with_help("add `deferred` to `#[parser(..)]`, or move the action to the end of its alternative"));
                }
            }
            for (symbol, marked) in automaton[pair.marked].transitions() {
                pending.extend(
                    match symbol.nonterminal().filter(|&it| grammar[it].role == Role::Marker) {
                        Some(marker) => Some(Pair {
                            marked,
                            marker: Some(grammar[marker].productions[0]),
                            ..pair
                        }),
                        None => bare[pair.bare].transition(symbol).map(|bare| Pair {
                            marked,
                            bare,
                            ..pair
                        }),
                    },
                );
            }
        }
        None
    }
}
