//! Which calls become jumps, and which must count as nesting.

use grammar_core::NonterminalId;
use grammar_core::cycles::components;
use grammar_core::ll::{Arm, Plan, Step};
use grammar_syntax::layout::Layout;
use grammar_syntax::plan::Parser;
use grammar_syntax::scheme::Var;
use grammar_syntax::types::Types;
use std::collections::BTreeSet;

/// The calls among the rules that have functions. Helpers are written into their callers.
pub struct Calls<'a> {
    parser: &'a Parser,
    plan: &'a Plan,
    layout: &'a Layout,
    types: &'a Types,
    /// Rules that call each other in tail position share a number, and one loop.
    group: Vec<usize>,
    is_looped: Vec<bool>,
    /// Pairs of groups. Every cycle of calls has one of these.
    guarded: BTreeSet<(usize, usize)>,
}

impl<'a> Calls<'a> {
    pub fn new(parser: &'a Parser, plan: &'a Plan, layout: &'a Layout, types: &'a Types) -> Self {
        let (group, is_looped, guarded) = Default::default();
        let mut calls = Self { parser, plan, layout, types, group, is_looped, guarded };
        let edges: Vec<_> = (0..parser.scheme.rules.len())
            .map(|rule| calls.made_by(NonterminalId::new(rule)))
            .collect();
        let jumps: Vec<Vec<usize>> = edges
            .iter()
            .map(|edges| edges.iter().filter(|edge| edge.1).map(|edge| edge.0).collect())
            .collect();
        calls.group = components(&jumps);
        let group = &calls.group;
        calls.is_looped = jumps
            .iter()
            .enumerate()
            .map(|(rule, to)| to.iter().any(|&to| group[to] == group[rule]))
            .collect();
        let mut callees = vec![Vec::new(); edges.len()];
        for (caller, edges) in edges.iter().enumerate() {
            let real = edges
                .iter()
                .filter(|&&(callee, can_jump)| !(can_jump && group[callee] == group[caller]));
            callees[group[caller]].extend(real.map(|edge| group[edge.0]));
        }
        calls.guarded =
            back_edges(&callees, parser.scheme.starts.iter().map(|start| group[start.index()]));
        calls
    }

    /// Each rule that `rule` calls, and whether that call could be a jump.
    fn made_by(&self, rule: NonterminalId) -> Vec<(usize, bool)> {
        let (mut edges, mut seen) = (Vec::new(), BTreeSet::new());
        let roots = |rule: NonterminalId, in_tail| {
            let plan = &self.plan.rules[rule.index()];
            [plan.entry].into_iter().chain(plan.repeat).map(move |node| (node, in_tail))
        };
        let mut pending: Vec<_> = roots(rule, true).collect();
        while let Some((node, in_tail)) = pending.pop() {
            for arm in self.plan[node].arms.iter().filter(|_| !seen.contains(&(node, in_tail))) {
                match arm.step {
                    Step::Finish { .. } => {}
                    Step::Match { next, .. } => pending.push((next, in_tail)),
                    Step::Call { rule, next, .. } => {
                        pending.push((next, in_tail));
                        match self.parser.scheme.rules.get(rule.index()) {
                            Some(helper) if helper.form.is_helper() => {
                                pending.extend(roots(rule, in_tail && self.can_jump(arm)))
                            }
                            Some(_) => edges.push((rule.index(), in_tail && self.can_jump(arm))),
                            None => {}
                        }
                    }
                }
            }
            seen.insert((node, in_tail));
        }
        edges
    }

    /// Whether the call is the last thing that its production does, and borrows none of its values.
    pub fn can_jump(&self, arm: &Arm) -> bool {
        let alternative = self.parser.bnf.alternative(self.layout, arm.items[0].production);
        let borrows = |var: Var| {
            !matches!(var, Var::Param(_)) && self.types.can_borrow(alternative.type_of(var))
        };
        matches!(arm.step, Step::Call { is_tail: true, .. })
            && !alternative
                .arguments(arm.items[0].dot)
                .iter()
                .any(|argument| borrows(argument.value.var))
    }

    /// The rules of the loop that `rule` is in, if it is in one.
    pub fn loop_of(&self, rule: NonterminalId) -> Vec<NonterminalId> {
        let members = (0..self.group.len()).filter(|&other| {
            self.is_looped[other] && self.group[other] == self.group[rule.index()]
        });
        members.map(NonterminalId::new).collect()
    }

    pub fn is_guarded(&self, caller: NonterminalId, callee: NonterminalId) -> bool {
        self.guarded.contains(&(self.group[caller.index()], self.group[callee.index()]))
    }
}

/// The edges that a depth-first search finds leading back to a node that it is still in.
fn back_edges(
    successors: &[Vec<usize>],
    roots: impl Iterator<Item = usize>,
) -> BTreeSet<(usize, usize)> {
    let (mut found, mut is_open) = (BTreeSet::new(), vec![None; successors.len()]);
    for root in roots {
        let mut path = vec![(root, 0); usize::from(is_open[root].is_none())];
        while let Some((node, edge)) = path.pop() {
            is_open[node] = Some(edge < successors[node].len());
            let Some(&next) = successors[node].get(edge) else { continue };
            path.push((node, edge + 1));
            match is_open[next] {
                None => path.push((next, 0)),
                Some(true) => _ = found.insert((node, next)),
                Some(false) => {}
            }
        }
    }
    found
}
