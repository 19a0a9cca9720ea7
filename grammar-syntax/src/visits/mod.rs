//! The order in which a `deferred` grammar computes its attributes.
//!
//! [`grammar_core::attributes`] has the theory. `schedule` hands it the dependencies of each
//! production, and puts the steps in the order of its plans. That comes before any inlining, so
//! that the order is the same on every kind. Afterwards each visit is made a rule of its own, with
//! one value, which every back end knows how to evaluate.

mod body;
mod cycles;
mod flow;
mod graph;
mod labels;
mod shared;
mod split;

pub use flow::{Edge, Flow, FlowVisit, Work};
pub use labels::Label;

use crate::resolve::tree::Symbols;
use crate::scheme::{Action, PartialVisit, Production, Scheme, Step, Timing};
use crate::types::Types;
use grammar_core::attributes::{self, Instruction, MAX_INSTRUCTIONS, Needs, Plan, TooManyOrders};
use grammar_core::{Diagnostic, NonterminalId};
use graph::Graphs;
use labels::Labels;

/// Orders the steps of a scheme whose first rules are the instances of `symbols`. If it has named
/// attributes, this gives the flow of each alternative.
pub(crate) fn schedule(
    scheme: &mut Scheme,
    symbols: Symbols<'_>,
    actions: &[Action],
    types: &Types,
) -> Result<Vec<Flow>, Vec<Diagnostic>> {
    let graphs = Graphs::new(scheme, types);
    let labels = Labels { scheme, graphs: &graphs, symbols, actions };
    let needs = Needs::new(&graphs.rules)
        .map_err(|found| found.iter().map(|it| cycles::explain(it, &labels)).collect::<Vec<_>>())?;
    let rules = (0..scheme.rules.len()).map(NonterminalId::new);
    let plans =
        attributes::plan(&graphs.rules, &needs, rules.filter(|&it| scheme[it].named.is_empty()))
            .map_err(|TooManyOrders(rule)| vec![too_many_orders(scheme, rule)])?;
    let has_named = scheme.has_named();
    let flows = if has_named { flow::flows(&labels, &needs, &plans) } else { Vec::new() };

    for ((rule, plans), tasks) in scheme.rules.iter_mut().zip(plans).zip(&graphs.tasks) {
        for (index, production) in rule.productions.iter_mut().enumerate() {
            let mut written = std::mem::take(&mut production.steps);
            production.units.clear();
            if has_named {
                written.iter_mut().for_each(fix_in_place);
            }
            for (order, plans) in &plans {
                let steps = |task: attributes::TaskId| &written[tasks[index][task.index()].clone()];
                production.plans.insert(order.clone(), follow(&plans[index], steps));
            }
            if rule.named.is_empty() {
                take_only_visit(production);
            }
        }
    }
    Ok(flows)
}

/// Only one pass would put off the action of an inline rule, and a walk must then do the same.
/// With named attributes there may be no such pass to follow, so neither does.
fn fix_in_place(step: &mut Step) {
    if let Step::Run(op) = step
        && op.timing == Timing::Floating
    {
        op.timing = Timing::Fixed;
    }
}

/// The steps of each visit, given those of each task.
fn follow<'a>(plan: &Plan, steps: impl Fn(attributes::TaskId) -> &'a [Step]) -> Vec<Vec<Step>> {
    let of_instruction = |&instruction: &Instruction| match instruction {
        Instruction::Visit(task, number) => match steps(task) {
            [Step::Partial(whole)] => {
                let order = plan.children[&task].clone();
                vec![Step::Partial(PartialVisit { order, number, ..whole.clone() })]
            }
            other => other.to_vec(),
        },
        Instruction::Compute(task) => steps(task).to_vec(),
    };
    plan.visits.iter().map(|visit| visit.iter().flat_map(of_instruction).collect()).collect()
}

fn take_only_visit(production: &mut Production) {
    production.steps =
        std::mem::take(&mut production.plans).into_values().flatten().flatten().collect();
}

fn too_many_orders(scheme: &Scheme, rule: NonterminalId) -> Diagnostic {
    let message = format!(
        "`{}` is visited in so many orders that the plans for them pass the limit of {MAX_INSTRUCTIONS} steps",
        scheme[rule].name
    );
    Diagnostic::error(scheme[rule].loc, message)
        .with_note("each order in which a rule can be given its arguments needs code of its own")
        .with_help("pass attributes that belong together as one")
}
