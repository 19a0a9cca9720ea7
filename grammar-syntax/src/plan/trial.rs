//! Pastes a remedy into a scheme, and plans the parser again as the macro would.

use super::bnf::Bnf;
use super::refine::{Recognizer, Refined};
use super::{Evaluation, Planner, faults};
use crate::header::{Kind, Options};
use crate::scheme::{Form, Scheme};
use grammar_core::conflict::{Rebuild, Rebuilt, Remainder, Remedy};

/// A scheme, and the plain grammar whose ids a remedy has.
pub(super) struct Source<'a> {
    pub planner: &'a Planner<'a>,
    pub scheme: &'a Scheme,
    pub bnf: &'a Bnf,
    /// Whether the conflicts in question are those that only `strict` has.
    pub is_strict: bool,
}

impl Source<'_> {
    /// What the macro makes of the grammar with `remedy` in it, unless it has an error of another
    /// sort than a conflict.
    pub fn refine(&self, remedy: &Remedy) -> Option<Refined> {
        let Planner { vocabulary, actions, options, evaluation } = *self.planner;
        let (mut scheme, mut vocabulary) = (self.scheme.clone(), vocabulary.clone());
        let declared = remedy.declared_in(&self.bnf.grammar);
        for token in vocabulary.grammar.terminal_ids() {
            *vocabulary.grammar.terminal_mut(token) = declared[token].clone();
        }
        // From the back, so that the positions still to come stay right.
        for id in declared.production_ids().collect::<Vec<_>>().into_iter().rev() {
            let origin = self.bnf.origins[id.index()];
            let rule = &mut scheme.rules[origin.rule.index()];
            let is_named = remedy.levels().iter().any(|level| level.productions.contains(&id));
            if origin.marker.is_some() {
                continue;
            } else if remedy.dropped().contains(&id) {
                if matches!(rule.form, Form::List | Form::Loop) {
                    return None;
                }
                rule.productions.remove(origin.alternative);
            } else if is_named && rule.form.is_helper() {
                return None;
            } else if is_named || rule.productions[origin.alternative].named_precedence().is_some()
            {
                rule.productions[origin.alternative].precedence = declared[id].precedence;
            }
        }
        for &inlined in remedy.inlined() {
            // The attribute is on every instance of a rule with parameters.
            let loc = self.scheme[inlined].loc;
            let instances = scheme.rules.iter_mut().filter(|rule| rule.loc == loc);
            instances
                .filter(|rule| rule.form == Form::Named)
                .for_each(|rule| rule.form = Form::Inline);
        }
        faults::check_rules(&scheme, &Bnf::bare(&scheme, &vocabulary).grammar).ok()?;

        let kind = if let Remedy::Kind(kind) = *remedy { Kind::Lr(kind) } else { options.kind };
        let options = &Options { kind, ..options.clone() };
        let evaluation =
            if *remedy == Remedy::Deferred { Evaluation::Deferred } else { evaluation };
        let refined = Planner { vocabulary: &vocabulary, actions, options, evaluation }
            .build_recognizer(&scheme);
        let is_descent = kind == Kind::Ll1 && !options.table && !evaluation.is_deferred();
        (!is_descent || faults::in_descent(&refined.scheme).is_ok()).then_some(refined)
    }
}

impl Rebuild for Source<'_> {
    fn rebuild(&self, remedy: &Remedy) -> Option<Rebuilt> {
        let Refined { scheme, bnf, sets, recognizer, .. } = self.refine(remedy)?;
        let remainder = match recognizer.ok()? {
            Recognizer::Lr(automaton) => Remainder::Lr(automaton),
            Recognizer::Ll(plan) => {
                let mut conflicts = plan.conflicts().to_vec();
                if self.is_strict && *remedy != Remedy::Rewrite {
                    conflicts.extend(super::conflicts::only_strict(&scheme, &bnf.grammar, &sets));
                }
                Remainder::Ll(conflicts)
            }
        };
        Some(Rebuilt { grammar: bnf.grammar, remainder })
    }
}
