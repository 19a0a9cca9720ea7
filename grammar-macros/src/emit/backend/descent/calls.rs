//! Which calls become jumps, and which must count as nesting.

use grammar_core::analysis::cycles::components;
use grammar_core::ll::{Arm, Plan, Step};
use grammar_core::{Item, NonterminalId};
use grammar_syntax::plan::Parser;
use grammar_syntax::scheme::Var;
use grammar_syntax::storage::Layout;
use grammar_syntax::types::Types;
use std::collections::{BTreeMap, BTreeSet};

/// The calls among the rules that have functions. Helpers are written into their callers.
pub struct Calls<'a> {
    parser: &'a Parser,
    plan: &'a Plan,
    layout: &'a Layout,
    types: &'a Types,
    /// Rules that call each other in tail position share a number, and one loop.
    group: Vec<usize>,
    is_looped: Vec<bool>,
    /// Every cycle of calls passes through one of these.
    guarded: BTreeSet<Item>,
    /// How many calls of each rule are written.
    pub sites: Vec<usize>,
}

/// A call of a rule that has a function.
pub struct Call {
    site: Item,
    pub rule: NonterminalId,
    context: usize,
    can_jump: bool,
}

impl<'a> Calls<'a> {
    pub fn new(parser: &'a Parser, plan: &'a Plan, layout: &'a Layout, types: &'a Types) -> Self {
        let mut calls = Self {
            parser,
            plan,
            layout,
            types,
            group: Vec::new(),
            is_looped: Vec::new(),
            guarded: BTreeSet::new(),
            sites: Vec::new(),
        };
        let rules = (0..parser.scheme.rules.len()).map(NonterminalId::new);
        let made = |rule| {
            if parser.scheme[rule].form.is_helper() { Vec::new() } else { calls.made_by(rule, 0) }
        };
        let made: Vec<Vec<Call>> = rules.map(made).collect();
        let jump = |call: &Call| call.can_jump.then_some(call.rule.index());
        let jumps: Vec<Vec<usize>> =
            made.iter().map(|calls| calls.iter().filter_map(jump).collect()).collect();
        calls.group = components(&jumps);
        let in_cycle = |(rule, to): (usize, &Vec<usize>)| {
            to.iter().any(|&to| calls.group[to] == calls.group[rule])
        };
        calls.is_looped = jumps.iter().enumerate().map(in_cycle).collect();
        calls.sites = vec![0; made.len()];
        made.iter().flatten().for_each(|call| calls.sites[call.rule.index()] += 1);
        calls.guarded = calls.back_edges();
        calls
    }

    /// The calls that a depth-first search finds leading back to a rule that it is still in. It tells
    /// contexts apart, so the right operand of a left-associative operator is not nesting.
    fn back_edges(&self) -> BTreeSet<Item> {
        let node = |rule: NonterminalId, context| (self.group[rule.index()], context);
        let edges = |rule: NonterminalId, context| -> Vec<Call> {
            let members = Some(self.loop_of(rule))
                .filter(|members| !members.is_empty())
                .unwrap_or(vec![rule]);
            let calls = members.iter().flat_map(|&member| self.made_by(member, context));
            calls.filter(|call| !(call.can_jump && members.contains(&call.rule))).collect()
        };
        let (mut found, mut is_open) = (BTreeSet::new(), BTreeMap::new());
        for &start in &self.parser.scheme.starts {
            let mut path = vec![(node(start, 0), edges(start, 0))];
            while let Some((at, mut pending)) = path.pop() {
                is_open.insert(at, !pending.is_empty());
                let Some(call) = pending.pop() else { continue };
                path.push((at, pending));
                match is_open.get(&node(call.rule, call.context)) {
                    None => {
                        path.push((node(call.rule, call.context), edges(call.rule, call.context)))
                    }
                    Some(true) => _ = found.insert(call.site),
                    Some(false) => {}
                }
            }
        }
        found
    }

    fn made_by(&self, rule: NonterminalId, context: usize) -> Vec<Call> {
        let plan = &self.plan.rules()[rule.index()];
        let is_open =
            |arm: &&Arm| arm.tokens.iter().any(|token| plan.contexts[context].admits(token));
        let turns = plan.repeat.iter().flat_map(|&repeat| &self.plan[repeat].arms).filter(is_open);
        self.made_from(self.plan[plan.entry].arms.iter().chain(turns))
    }

    /// The calls in some arms of a rule and in all that follows them.
    pub fn made_from(&self, arms: impl IntoIterator<Item = &'a Arm>) -> Vec<Call> {
        let (mut calls, mut seen) = (Vec::new(), BTreeSet::new());
        let mut pending: Vec<_> = arms.into_iter().map(|arm| (arm, true)).collect();
        while let Some((arm, in_tail)) = pending.pop() {
            let mut nodes = Vec::from_iter(arm.step.next().map(|next| (next, in_tail)));
            if let Step::Call { rule, context, .. } = arm.step {
                let (callee, can_jump) =
                    (&self.plan.rules()[rule.index()], in_tail && self.can_jump(arm));
                match self.parser.scheme.rules.get(rule.index()) {
                    Some(helper) if helper.form.is_helper() => {
                        nodes.extend(
                            [callee.entry]
                                .into_iter()
                                .chain(callee.repeat)
                                .map(|node| (node, can_jump)),
                        );
                    }
                    Some(_) => calls.push(Call { site: arm.items[0], rule, context, can_jump }),
                    None => {}
                }
            }
            for (node, in_tail) in nodes.into_iter().filter(|&node| seen.insert(node)) {
                pending.extend(self.plan[node].arms.iter().map(|arm| (arm, in_tail)));
            }
        }
        calls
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

    /// Whether the call in this arm counts as a level of nesting.
    pub fn is_guarded(&self, arm: &Arm) -> bool {
        self.guarded.contains(&arm.items[0])
    }
}
