//! Whether a recognizer's conflicts are acceptable, and what to tell the user if they are not.

use super::Planner;
use super::faults::in_cycle;
use super::refine::{Obstacle, Recognizer, Refined};
use crate::analysis::Examples;
use crate::header::{Expect, Options};
use crate::scheme::{Form, Scheme};
use grammar_core::analysis::cycles::{Cycle, is_direct_left_recursion};
use grammar_core::conflict::{self, Dialect};
use grammar_core::grammar::Role;
use grammar_core::lr::ConflictCounts;
use grammar_core::{Diagnostic, Grammar, Symbol, ll};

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
        let how = conflict::Options {
            examples: examples == Examples::Search,
            bare_is_clean: self.only_attributes_conflict(refined, scheme),
            dialect: Dialect::Macro,
            ..Default::default()
        };
        refined.explain(self.options, how)
    }
}

fn left_recursion(grammar: &Grammar, cycle: &Cycle, is_due_to_actions: bool) -> Diagnostic {
    let mut before = cycle.iter().flat_map(|item| &grammar[item.production].rhs[..item.dot]);
    let marker = before.find_map(|&symbol| match symbol {
        Symbol::Nonterminal(rule) => {
            Some(&grammar[rule]).filter(|rule| rule.role == Role::Marker && is_due_to_actions)
        }
        Symbol::Terminal(_) => None,
    });
    match marker {
        Some(marker) => Diagnostic::error(marker.loc, "conflict: in one pass, no action can run before a left-recursive call")
            .with_help("add `deferred` to `#[parser(..)]`, to evaluate attributes after parsing"),
        None => in_cycle(grammar, cycle.clone(), "has indirect left recursion, which `ll1` cannot turn into a loop")
            .with_help("make the recursion direct, by moving these alternatives into one rule or with `#[inline]`")
            .with_help("or use an LR kind, such as `#[parser(ielr)]`"),
    }
}

impl Refined {
    /// With `strict`: the conflicts that a loop or factoring would remove from what the user wrote.
    fn strict_conflicts(&self) -> Vec<ll::Conflict> {
        let grammar = &self.bnf.grammar;
        let mut conflicts = ll::Table::new(grammar, &self.sets).conflicts().to_vec();
        conflicts.retain(|conflict| {
            let [one, other] = conflict.ways.map(|item| &grammar[item.production]);
            let is_recursive =
                conflict.ways.iter().any(|&item| is_direct_left_recursion(grammar, item));
            let is_list = matches!(self.scheme[one.lhs].form, Form::List | Form::Loop);
            !is_list && (is_recursive || one.rhs.first() == other.rhs.first())
        });
        conflicts
    }

    /// Whether it has no conflicts but those that `expect` allows.
    pub(super) fn is_clean(&self, options: &Options) -> bool {
        match &self.recognizer {
            Err(_) => false,
            Ok(Recognizer::Ll(plan)) => {
                plan.conflicts().is_empty()
                    && (!options.strict || self.strict_conflicts().is_empty())
            }
            Ok(Recognizer::Lr(automaton)) => {
                let Expect { shift_reduce, reduce_reduce, .. } = options.expect.unwrap_or_default();
                automaton.counts() == ConflictCounts { shift_reduce, reduce_reduce }
            }
        }
    }

    /// Says why the grammar is not clean.
    fn explain(&self, options: &Options, how: conflict::Options) -> Vec<Diagnostic> {
        let grammar = &self.bnf.grammar;
        match &self.recognizer {
            Err(Obstacle::LeftRecursion(cycle)) => {
                vec![left_recursion(grammar, cycle, how.bare_is_clean)]
            }
            Err(Obstacle::Size(error)) => {
                vec![Diagnostic::error(grammar[grammar.starts()[0]].loc, error.to_string())]
            }
            Ok(Recognizer::Ll(plan)) if plan.conflicts().is_empty() => conflict::explain_ll(
                grammar,
                &self.strict_conflicts(),
                &conflict::Options { strict: true, ..how },
            )
            .diagnostics(grammar),
            Ok(Recognizer::Ll(plan)) => {
                conflict::explain_ll(grammar, plan.conflicts(), &how).diagnostics(grammar)
            }
            Ok(Recognizer::Lr(automaton)) => {
                let ConflictCounts { shift_reduce, reduce_reduce } = automaton.counts();
                let mismatch = options.expect.map(|expect| {
                    let message = format!(
                        "expected {} shift/reduce and {} reduce/reduce conflicts, found {shift_reduce} and {reduce_reduce}",
                        expect.shift_reduce, expect.reduce_reduce,
                    );
                    Diagnostic::error(expect.loc, message)
                });
                mismatch
                    .into_iter()
                    .chain(conflict::explain_lr(grammar, automaton, &how).diagnostics(grammar))
                    .collect()
            }
        }
    }
}
