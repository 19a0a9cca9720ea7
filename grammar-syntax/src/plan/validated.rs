//! Whether a `deferred` grammar can check its input and then run in one pass, with no change of meaning.
//!
//! A grammar that needs no marker has the same automaton either way. Markers change the automaton, so
//! they are admitted only where that can alter neither the language nor the depth that is allowed.

use super::refine::{Recognizer, Refined};
use super::{Evaluation, Planner};
use crate::header::Kind;
use crate::scheme::Scheme;
use crate::storage::{Layout, Notes, SlotKind, Starts};
use grammar_core::grammar::Role;
use grammar_core::lr::Automaton;
use grammar_core::{Grammar, LrKind, NonterminalId};
use std::collections::BTreeMap;

impl Planner<'_> {
    /// The recognizer for one pass, if that can stand in for the walk. Most grammars for which it
    /// cannot are told before any automaton is built.
    pub fn build_stand_in(&self, scheme: &Scheme) -> Option<Refined> {
        if !self.admits_markers()
            && has_markers(&Layout::new(scheme, self.vocabulary, Notes::Drop, Starts::Located))
        {
            return None;
        }
        let refined = self.build_recognizer(scheme);
        let is_same = !has_markers(refined.layout.as_ref()?)
            || self.admits_markers()
                && match refined.recognizer.as_ref().ok()? {
                    Recognizer::Lr(automaton) => !markers_nest(automaton, &refined.bnf.grammar),
                    Recognizer::Ll(_) => true,
                };
        (is_same && refined.is_clean(self.options)).then_some(refined)
    }

    fn admits_markers(&self) -> bool {
        match self.options.kind {
            // In LL tables each marker would count towards the nesting limit.
            Kind::Ll1 => self.evaluation == Evaluation::ValidatedDescent,
            // `expect` could take a marker's conflict for one that it was written for.
            Kind::Lr(LrKind::Ielr | LrKind::Lr1) => self.options.expect.is_none(),
            // Markers split states, which changes what precedence settles in the weaker kinds.
            Kind::Lr(_) => false,
        }
    }
}

fn has_markers(layout: &Layout) -> bool {
    let mut slots = layout.alternatives().flat_map(|(_, alternative)| &alternative.slots);
    slots.any(|slot| matches!(slot.kind, SlotKind::Marker(..)))
}

/// Whether some marker leads to several states. An entry that waits for such a one counts towards
/// the nesting limit.
fn markers_nest(automaton: &Automaton, grammar: &Grammar) -> bool {
    let (machine, mut targets) = (automaton.machine(grammar), BTreeMap::new());
    machine.states.iter().flat_map(|state| &state.gotos).any(|&(column, to)| {
        grammar[NonterminalId(column.0)].role == Role::Marker
            && *targets.entry(column).or_insert(to) != to
    })
}
