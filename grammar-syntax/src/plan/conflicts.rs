//! Whether a recognizer's conflicts are acceptable, and what to tell the user if they are not.

use super::faults::in_cycle;
use super::refine::{Obstacle, Recognizer, Refined};
use super::trial::Source;
use super::{Evaluation, Planner};
use crate::analysis::{Analysis, Examples};
use crate::header::{Expect, Options};
use crate::scheme::{Form, Scheme};
use grammar_core::analysis::cycles::{Cycle, is_direct_left_recursion};
use grammar_core::conflict::{self, Dialect, Explanation, Remedy};
use grammar_core::grammar::Role;
use grammar_core::lr::ConflictCounts;
use grammar_core::{Diagnostic, Grammar, LrKind, Sets, Symbol, ll};

/// How many rules of a left-recursive cycle are tried with `#[inline]`.
const MOST_INLINED: usize = 4;

impl Analysis {
    /// The parser's conflicts by cause, with their remedies as data. The ids are those of its plain
    /// grammar. `None` if there is no parser.
    pub fn explain_conflicts(&self, how: conflict::Options) -> Option<Explanation> {
        let (parser, options) = (self.parser.as_ref()?, &self.interface.header.options);
        let evaluation = if options.deferred { Evaluation::Deferred } else { Evaluation::OnePass };
        let planner =
            Planner { vocabulary: &self.vocabulary, actions: &self.actions, options, evaluation };
        let source = Source {
            planner: &planner,
            scheme: &parser.scheme,
            bnf: &parser.bnf,
            is_strict: false,
        };
        Some(source.explain(&parser.recognizer, how))
    }
}

impl Planner<'_> {
    /// An error for each conflict of `refined`, which was built from `scheme`.
    pub fn explain_conflicts(
        &self,
        refined: &Refined,
        scheme: &Scheme,
        examples: Examples,
    ) -> Vec<Diagnostic> {
        if refined.is_clean(self.options) {
            return Vec::new();
        }
        let grammar = &refined.bnf.grammar;
        let source =
            Source { planner: self, scheme: &refined.scheme, bnf: &refined.bnf, is_strict: false };
        let bare_is_clean = self.only_attributes_conflict(refined, scheme);
        match &refined.recognizer {
            Err(Obstacle::LeftRecursion(cycle)) => {
                vec![source.left_recursion(cycle, bare_is_clean)]
            }
            Err(Obstacle::Size(error)) => {
                vec![Diagnostic::error(grammar[grammar.starts()[0]].loc, error.to_string())]
            }
            Ok(recognizer) => {
                let examples = examples == Examples::Search;
                let how = conflict::Options { examples, bare_is_clean, ..Default::default() };
                let errors = source.explain(recognizer, how).diagnostics(grammar);
                miscount(recognizer, self.options).into_iter().chain(errors).collect()
            }
        }
    }
}

/// The error at an `expect` that does not hold.
fn miscount(recognizer: &Recognizer, options: &Options) -> Option<Diagnostic> {
    let (Recognizer::Lr(automaton), expect) = (recognizer, options.expect?) else { return None };
    let ConflictCounts { shift_reduce, reduce_reduce } = automaton.counts();
    let message = format!(
        "expected {} shift/reduce and {} reduce/reduce conflicts, found {shift_reduce} and {reduce_reduce}",
        expect.shift_reduce, expect.reduce_reduce,
    );
    Some(Diagnostic::error(expect.loc, message))
}

impl Source<'_> {
    fn explain(self, recognizer: &Recognizer, how: conflict::Options) -> Explanation {
        let grammar = &self.bnf.grammar;
        let allows_glr = self.planner.vocabulary.guards.is_empty();
        let how = conflict::Options { dialect: Dialect::Macro, strict: false, allows_glr, ..how };
        match recognizer {
            Recognizer::Lr(automaton) => conflict::explain_lr_from(&self, grammar, automaton, &how),
            Recognizer::Ll(plan) if plan.conflicts().is_empty() && self.planner.options.strict => {
                let conflicts = only_strict(self.scheme, grammar, &Sets::new(grammar));
                let how = conflict::Options { strict: true, ..how };
                conflict::explain_ll_from(
                    &Self { is_strict: true, ..self },
                    grammar,
                    &conflicts,
                    &how,
                )
            }
            Recognizer::Ll(plan) => {
                conflict::explain_ll_from(&self, grammar, plan.conflicts(), &how)
            }
        }
    }

    fn left_recursion(&self, cycle: &Cycle, is_due_to_actions: bool) -> Diagnostic {
        let grammar = &self.bnf.grammar;
        let mut before = cycle.iter().flat_map(|item| &grammar[item.production].rhs[..item.dot]);
        let marker = before.find_map(|&symbol| match symbol {
            Symbol::Nonterminal(rule) => {
                Some(&grammar[rule]).filter(|rule| rule.role == Role::Marker && is_due_to_actions)
            }
            Symbol::Terminal(_) => None,
        });
        if let Some(marker) = marker {
            let message = "conflict: in one pass, no action can run before a left-recursive call";
            return Diagnostic::error(marker.loc, message).with_help(
                "add `deferred` to `#[parser(..)]`, to evaluate attributes after parsing",
            );
        }
        let works = |remedy: Remedy| {
            self.refine(&remedy).is_some_and(|refined| refined.is_clean(self.planner.options))
        };
        let rules = cycle.iter().map(|item| grammar[item.production].lhs);
        let mut rules =
            rules.filter(|&rule| self.scheme[rule].form == Form::Named).take(MOST_INLINED);
        let fault = "has indirect left recursion, which `ll1` cannot turn into a loop";
        let error = in_cycle(grammar, cycle.clone(), fault);
        let error = error.with_help(match rules.find(|&rule| works(Remedy::Inline(vec![rule]))) {
            Some(rule) => format!("put `#[inline]` on `{}`, which makes the recursion direct", grammar[rule].name),
            None => "rewrite these rules so that only a rule's first item leads back to it, and directly".into(),
        });
        match works(Remedy::Kind(LrKind::Ielr)) {
            true => error.with_help("or use an LR kind, such as `#[parser(ielr)]`"),
            false => error,
        }
    }
}

/// The conflicts that a loop or factoring would remove from what the user wrote.
pub(super) fn only_strict(scheme: &Scheme, grammar: &Grammar, sets: &Sets) -> Vec<ll::Conflict> {
    let mut conflicts = ll::Table::new(grammar, sets).conflicts().to_vec();
    conflicts.retain(|conflict| {
        let [one, other] = conflict.ways.map(|item| &grammar[item.production]);
        let is_recursive =
            conflict.ways.iter().any(|&item| is_direct_left_recursion(grammar, item));
        let is_list = matches!(scheme[one.lhs].form, Form::List | Form::Loop);
        !is_list && (is_recursive || one.rhs.first() == other.rhs.first())
    });
    conflicts
}

impl Refined {
    /// Whether it has no conflicts but those that `expect` or `glr` allows.
    pub(super) fn is_clean(&self, options: &Options) -> bool {
        match &self.recognizer {
            Err(_) => false,
            Ok(Recognizer::Ll(plan)) => {
                plan.conflicts().is_empty()
                    && (!options.strict
                        || only_strict(&self.scheme, &self.bnf.grammar, &self.sets).is_empty())
            }
            Ok(Recognizer::Lr(automaton)) if automaton.kind() == LrKind::Glr => true,
            Ok(Recognizer::Lr(automaton)) => {
                let Expect { shift_reduce, reduce_reduce, .. } = options.expect.unwrap_or_default();
                automaton.counts() == ConflictCounts { shift_reduce, reduce_reduce }
            }
        }
    }
}
