//! A scheme's productions as dependency graphs.

use crate::scheme::{Production, Rule, Scheme, Step, Var};
use crate::types::{Type, Types};
use grammar_core::attributes::{self, DependencyGraph, Occurrence, Task};
use std::collections::BTreeMap;
use std::ops::Range;

/// The graphs of a scheme. The value of a rule that has one is its only synthesized attribute.
pub(super) struct Graphs {
    pub rules: Vec<attributes::Rule>,
    /// By rule and production: the steps of each task.
    pub tasks: Vec<Vec<Vec<Range<usize>>>>,
}

impl Graphs {
    pub fn new(scheme: &Scheme, types: &Types) -> Self {
        let mut graphs = Self { rules: Vec::new(), tasks: Vec::new() };
        for rule in &scheme.rules {
            let tasks: Vec<_> = rule.productions.iter().map(tasks).collect();
            let each = rule.productions.iter().zip(&tasks);
            graphs.rules.push(attributes::Rule {
                inherited: rule.params.len(),
                synthesized: rule.named.len().max(1),
                productions: each.map(|(it, tasks)| graph(rule, it, tasks, types)).collect(),
            });
            graphs.tasks.push(tasks);
        }
        graphs
    }
}

/// Each of its units is a task, and so is each step that is in none.
fn tasks(production: &Production) -> Vec<Range<usize>> {
    let mut units = production.units.iter().filter(|unit| !unit.is_empty()).peekable();
    let (mut tasks, mut start) = (Vec::new(), 0);
    while start < production.steps.len() {
        let end = units.next_if(|unit| unit.start == start).map_or(start + 1, |unit| unit.end);
        tasks.push(start..end);
        start = end;
    }
    tasks
}

/// Where a variable gets its value.
#[derive(Clone, Copy)]
struct Source {
    occurrence: Occurrence,
    /// The index of the step that defines it.
    step: Option<usize>,
}

fn graph(
    rule: &Rule,
    production: &Production,
    tasks: &[Range<usize>],
    types: &Types,
) -> DependencyGraph {
    let inherited = (0..rule.params.len()).map(Occurrence::Inherited);
    let params = (0..).map(Var::Param).zip(inherited.clone());
    let mut sources: BTreeMap<Var, Source> =
        params.map(|(var, occurrence)| (var, Source { occurrence, step: None })).collect();
    let (mut graph, mut task_of) = (DependencyGraph::default(), Vec::new());
    for steps in tasks {
        let child = match &production.steps[steps.start] {
            Step::Partial(visit) => production.symbols[visit.symbol].nonterminal(),
            _ => None,
        };
        task_of.resize(steps.end, graph.add_task(child.map_or(Task::Compute, Task::Visit)));
    }
    for (at, (step, &task)) in production.steps.iter().zip(&task_of).enumerate() {
        for (index, var) in step.definitions().into_iter().enumerate() {
            let occurrence = match step {
                Step::Partial(_) => Occurrence::Result(task, index),
                _ => Occurrence::Computed(task),
            };
            sources.insert(var, Source { occurrence, step: Some(at) });
        }
    }
    for (at, (step, &task)) in production.steps.iter().zip(&task_of).enumerate() {
        for (index, used) in step.uses().into_iter().enumerate() {
            let of = match step {
                Step::Partial(_) => Occurrence::Argument(task, index),
                _ => Occurrence::Computed(task),
            };
            // Within one task, only a use before the definition is a dependency.
            if let Some(source) = sources.get(&used.var)
                && (source.occurrence != of || source.step >= Some(at))
            {
                graph.add(of, source.occurrence, used.loc);
            }
            // A guard is released when its alternative is done, and so in the last visit.
            if let (Var::Local(local), Step::Run(op)) = (used.var, step)
                && let Type::Guard(_) = types[production.locals[local]]
            {
                inherited.clone().for_each(|on| graph.add(of, on, op.loc));
            }
        }
    }
    for (index, var) in production.named.iter().chain(&production.result).enumerate() {
        if let Some(source) = sources.get(var) {
            graph.add(Occurrence::Synthesized(index), source.occurrence, production.loc);
        }
    }
    graph
}
