//! Finds the next use of every value, and drops the computations whose results have none.

use crate::scheme::{Op, OpKind, Passing, Production, Scheme, Step, Timing, Use, Var};
use grammar_core::{Loc, Symbol};
use std::collections::BTreeMap;

/// Whether the steps that record attributes for `annotate` are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notes {
    Keep,
    Drop,
}

pub(super) struct Liveness {
    /// The steps of each production of each rule, with [`Use::next`] filled in.
    pub steps: Vec<Vec<Vec<Step>>>,
    /// Becomes [`Layout::copied`](super::Layout::copied).
    pub copied: Vec<Vec<bool>>,
}

/// What a caller needs afterwards changes what is live in its helpers, so this runs to a fixed point.
pub(super) fn analyze(scheme: &Scheme, notes: Notes) -> Liveness {
    // For each variable that a helper shares: where its caller needs it afterwards.
    let mut needed: Vec<Vec<Option<Loc>>> =
        scheme.rules.iter().map(|rule| vec![None; rule.params.len()]).collect();
    let mut copied: Vec<Vec<bool>> =
        scheme.rules.iter().map(|rule| vec![false; rule.params.len()]).collect();
    let left_cycle = scheme.left_cycles();
    loop {
        let (mut steps, mut changed) = (Vec::new(), false);
        for (caller, rule) in scheme.rules.iter().enumerate() {
            let mut all: Vec<_> = rule
                .productions
                .iter()
                .map(|production| backwards(production, &needed[caller], notes))
                .collect();
            for (production, steps) in rule.productions.iter().zip(&mut all) {
                for step in steps {
                    let Step::Visit(index, arguments) = step else { continue };
                    let Symbol::Nonterminal(callee) = production.symbols[*index] else { continue };
                    let is_left_recursive =
                        *index == 0 && left_cycle[callee.index()] == left_cycle[caller];
                    let mut passed = Vec::new();
                    for (param, argument) in arguments.iter_mut().enumerate() {
                        let Use { var, next, .. } = argument.value;
                        // A value that is passed twice is cloned, since the callee may read its
                        // attributes in any order. So is one that every level of a left recursion
                        // uses again.
                        let is_shared =
                            passed.contains(&var) || is_left_recursive && next.is_some();
                        passed.push(var);
                        if argument.passing == Passing::Pass && is_shared {
                            argument.passing = Passing::Clone;
                        }
                        let is_copied = match argument.passing {
                            Passing::Clone => true,
                            Passing::Pass => next.is_some(),
                            Passing::Share | Passing::Locate => {
                                let need = &mut needed[callee.index()][param];
                                changed |= need.is_none() && next.is_some();
                                *need = need.or(next);
                                false
                            }
                        };
                        if is_copied || matches!(var, Var::Param(own) if copied[caller][own]) {
                            changed |= !std::mem::replace(&mut copied[callee.index()][param], true);
                        }
                    }
                }
            }
            steps.push(all);
        }
        if !changed {
            return Liveness { steps, copied };
        }
    }
}

/// The live steps of a production. `needed` tells which of its shared variables the caller uses later.
fn backwards(production: &Production, needed: &[Option<Loc>], notes: Notes) -> Vec<Step> {
    let shared =
        needed.iter().enumerate().filter_map(|(index, loc)| Some((Var::Param(index), (*loc)?)));
    let mut live: BTreeMap<Var, Loc> = shared.collect();
    let mut steps = Vec::new();
    // A last step with no output stands for returning the value.
    if let Some(result) = production.result {
        let inputs = vec![Use {
            var: result,
            loc: production.loc,
            next: live.insert(result, production.loc),
        }];
        steps.push(Step::Run(Op {
            kind: OpKind::Move,
            inputs,
            outputs: Vec::new(),
            timing: Timing::Lazy,
            loc: production.loc,
        }));
    }
    for step in production.steps.iter().rev() {
        if let Step::Run(op) = step {
            let is_dead = op.timing == Timing::Lazy
                && !op.outputs.iter().any(|output| live.contains_key(output));
            if is_dead || notes == Notes::Drop && matches!(op.kind, OpKind::Note(_)) {
                continue;
            }
        }
        let mut step = step.clone();
        let mut mark = |used: &mut Use| used.next = live.insert(used.var, used.loc);
        match &mut step {
            Step::Run(op) => op.inputs.iter_mut().rev().for_each(mark),
            visit => visit.arguments_mut().iter_mut().rev().for_each(|it| mark(&mut it.value)),
        }
        steps.push(step);
    }
    steps.reverse();
    steps
}
