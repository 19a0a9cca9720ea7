//! The walk over a derivation: the runtime goes from node to node, and generated code only handles values.

use super::stacks::Stacks;
use super::{Start, handlers};
use crate::emit::emitter::Emitter;
use crate::emit::syntax::number;
use grammar_core::lr::skip_unit_chains;
use grammar_core::machine::{Machine, ReductionId};
use grammar_core::tables::visits::{Move, Step, Steps, VisitPlan};
use grammar_core::{NonterminalId, Symbol};
use grammar_syntax::plan::{Parser, Recognizer, StackLayout};
use grammar_syntax::scheme::{Scheme, Var};
use grammar_syntax::storage::{Alternative, Layout, SlotKind};
use proc_macro2::Literal;
use std::collections::BTreeSet;

/// A walk that has been written.
pub struct Walk<'a> {
    pub start: Start<'a>,
    /// By alternative: whether it has one child and does nothing, so that the child can stand for it.
    is_idle: Vec<bool>,
}

impl Walk<'_> {
    /// The machine that records for this walk: `plain`, with its idle reductions skipped or silent.
    /// A grammar that is walked has no markers, so its alternatives are the first reductions.
    pub fn machine(&self, parser: &Parser, plain: &Machine) -> Machine {
        let is_idle = |id: ReductionId| self.is_idle[id.index()];
        let mut machine = match parser.recognizer {
            Recognizer::Lr(_) => skip_unit_chains(plain, &is_idle).machine,
            Recognizer::Ll(_) => plain.clone(),
        };
        for reduction in &mut machine.reductions {
            reduction.production.take_if(|id| self.is_idle[id.index()]);
        }
        machine
    }
}

/// A grammar may have two walks, which `purpose` tells apart.
pub fn write<'a>(
    emitter: &mut Emitter<'_>,
    parser: &'a Parser,
    storage: &'a StackLayout,
    purpose: &str,
) -> Walk<'a> {
    let scheme = parser.walked();
    let stacks = Stacks::new(emitter, scheme, storage, purpose);
    stacks.write_lookup(emitter, None);
    let (bottom_up, offsets) = (bottom_up_rules(scheme, &storage.layout), offsets(scheme));
    let revisited: BTreeSet<_> = scheme.rules.iter().filter_map(|rule| rule.visit_of).collect();
    let productions = scheme.rules.iter().flat_map(|rule| &rule.productions);
    let (mut actions, mut plan, mut is_idle) = (Vec::new(), Vec::new(), Vec::new());
    for ((rule, alternative), production) in storage.layout.alternatives().zip(productions) {
        let children = production.children();
        let boundary = |child| {
            let later = number(children - child);
            if child == 0 { code!(run.start()) } else { code!(run.boundary(#later)) }
        };
        let mut steps = Vec::new();
        for slot in 0..=alternative.slots.len() {
            let action = handlers::action(emitter, &stacks, (rule, alternative, slot), &boundary);
            let then = match alternative.slots.get(slot).map(|slot| &slot.kind) {
                Some(&SlotKind::Symbol(symbol, index, _)) => Move::Child {
                    index: production.child(index),
                    offset: symbol.nonterminal().map_or(0, |callee| offsets[callee.index()]),
                },
                Some(SlotKind::Marker(..)) => Move::Marker,
                None => Move::Finish,
            };
            steps.push(Step { has_action: !action.is_empty(), then });
            actions.push(action);
        }
        let is_bottom_up = scheme[rule].visit_of.is_none()
            && only_synthesizes(alternative)
            && callees(alternative).all(|rule| bottom_up[rule.index()]);
        let has_action = steps.iter().any(|step| step.has_action);
        is_idle.push(is_bottom_up && children == 1 && !has_action && !revisited.contains(&rule));
        plan.push(Steps { steps, is_bottom_up });
    }
    let plan = Literal::byte_string(&VisitPlan::pack(&plan));
    let handlers = handlers::handlers(emitter, &stacks, &actions);
    let (value, error) = (emitter.value_type(), emitter.error_type());
    let walk = code!(__grammar::Walk<'_, impl __grammar::Lexer<Value = #value>, #error>);
    let body = code! {
        run.evaluate(&const { __grammar::VisitPlan::new(#plan) }, entry, (self, stacks), #handlers)?;
    };
    Walk { start: handlers::shared_start(emitter, stacks, purpose, &walk, &body), is_idle }
}

/// By rule: how far its alternatives come after those of the rule that it is a visit of.
fn offsets(scheme: &Scheme) -> Vec<u32> {
    let (mut firsts, mut offsets, mut next) = (Vec::new(), Vec::new(), 0);
    for rule in &scheme.rules {
        offsets.push(rule.visit_of.map_or(0, |whole| next - firsts[whole.index()]));
        firsts.push(next);
        next += rule.productions.len() as u32;
    }
    offsets
}

fn symbols(alternative: &Alternative) -> impl Iterator<Item = Symbol> {
    alternative.slots.iter().filter_map(|slot| match slot.kind {
        SlotKind::Symbol(symbol, ..) => Some(symbol),
        SlotKind::Marker(..) => None,
    })
}

fn callees(alternative: &Alternative) -> impl Iterator<Item = NonterminalId> {
    symbols(alternative).filter_map(|symbol| match symbol {
        Symbol::Nonterminal(rule) => Some(rule),
        Symbol::Terminal(_) => None,
    })
}

/// Whether it visits its symbols from left to right, and then computes from them alone.
fn only_synthesizes(alternative: &Alternative) -> bool {
    let mut slots = alternative.slots.iter().enumerate();
    slots.all(|(at, slot)| matches!(slot.kind, SlotKind::Symbol(_, child, _) if child == at))
        && !alternative.finish.inputs.iter().any(|input| matches!(input.var, Var::Param(_)))
}

/// By rule: whether it inherits nothing and only synthesizes, as does all that it can derive.
fn bottom_up_rules(scheme: &Scheme, layout: &Layout) -> Vec<bool> {
    let (mut callers, mut top_down) = (vec![Vec::new(); layout.rules.len()], Vec::new());
    for (rule, alternative) in layout.alternatives() {
        callees(alternative).for_each(|callee| callers[callee.index()].push(rule));
        if !scheme[rule].params.is_empty() || !only_synthesizes(alternative) {
            top_down.push(rule);
        }
    }
    let mut is_bottom_up = vec![true; layout.rules.len()];
    while let Some(rule) = top_down.pop() {
        is_bottom_up[rule.index()] = false;
        top_down.append(&mut callers[rule.index()]);
    }
    is_bottom_up
}
