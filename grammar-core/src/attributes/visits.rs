//! Visit plans, which are fixed before any tree is seen.
//!
//! U. Kastens, "Ordered Attributed Grammars", Acta Informatica 13, 1980, gives each rule one order of
//! visits, and each production a sequence of instructions for it. Not every strongly non-circular
//! grammar has such an order. So, as in Kennedy and Warren's paper, a rule gets as many orders as its
//! callers need, and each production a plan for every one.

use super::{DependencyGraph, Needs, Occurrence, Rule, Task, TaskId};
use crate::NonterminalId;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// How many instructions there may be in the plans for orders other than each rule's first. A rule
/// that permutes its attributes can have exponentially many.
pub const MAX_INSTRUCTIONS: usize = 20_000;

/// What passes between a parent and its child in one visit.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Visit {
    /// The attributes that the child is given.
    pub inherited: Vec<usize>,
    /// Those that it gives back.
    pub synthesized: Vec<usize>,
}

/// The visits to a node. Each attribute passes in one of them, and after the last the node is done.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order {
    /// The visits, in turn.
    pub visits: Vec<Visit>,
}

impl Order {
    /// One visit, in which all attributes pass.
    pub fn whole(inherited: usize, synthesized: usize) -> Self {
        let [inherited, synthesized] = [inherited, synthesized].map(|count| (0..count).collect());
        Self { visits: vec![Visit { inherited, synthesized }] }
    }
}

/// One thing that a production does during a visit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Run a [`Task::Compute`].
    Compute(TaskId),
    /// Make the visit with this number, in the child's order.
    Visit(TaskId, usize),
}

/// How a production keeps to one order of its rule.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// The instructions for each visit.
    pub visits: Vec<Vec<Instruction>>,
    /// The order in which it visits each child.
    pub children: BTreeMap<TaskId, Rc<Order>>,
}

/// For each order in which a rule is visited, the plan of each production.
pub type Plans = BTreeMap<Rc<Order>, Vec<Plan>>;

/// This rule's orders passed [`MAX_INSTRUCTIONS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyOrders(pub NonterminalId);

/// The plans of each rule, if `roots` are visited once and given all their attributes.
///
/// # Errors
///
/// If there are too many.
pub fn plan(
    rules: &[Rule],
    needs: &Needs,
    roots: impl IntoIterator<Item = NonterminalId>,
) -> Result<Vec<Plans>, TooManyOrders> {
    let whole = |root: NonterminalId| {
        let Rule { inherited, synthesized, .. } = rules[root.index()];
        (root, Rc::new(Order::whole(inherited, synthesized)))
    };
    let mut pending: Vec<_> = roots.into_iter().map(whole).collect();
    let (mut all, mut instructions) = (vec![Plans::new(); rules.len()], 0);
    while let Some((rule, order)) = pending.pop() {
        let known = &mut all[rule.index()];
        if known.contains_key(&order) {
            continue;
        }
        let mut plans = Vec::new();
        for graph in &rules[rule.index()].productions {
            let plan = Planner::new(rules, needs, graph).plan(&order);
            let child = |(&task, order): (_, &Rc<Order>)| Some((graph.child(task)?, order.clone()));
            pending.extend(plan.children.iter().filter_map(child));
            if !known.is_empty() {
                instructions += plan.visits.iter().map(|visit| 1 + visit.len()).sum::<usize>();
            }
            plans.push(plan);
        }
        if instructions > MAX_INSTRUCTIONS {
            return Err(TooManyOrders(rule));
        }
        known.insert(order, plans);
    }
    Ok(all)
}

/// A production, part of the way through its evaluation.
struct Planner<'a> {
    rules: &'a [Rule],
    needs: &'a Needs,
    graph: &'a DependencyGraph,
    unfinished: Vec<(TaskId, Task)>,
    /// The attributes that have a value, and the arguments that have been handed over.
    known: BTreeSet<Occurrence>,
    children: BTreeMap<TaskId, Order>,
}

impl<'a> Planner<'a> {
    fn new(rules: &'a [Rule], needs: &'a Needs, graph: &'a DependencyGraph) -> Self {
        let unfinished = graph.tasks().collect();
        Self { rules, needs, graph, unfinished, known: BTreeSet::new(), children: BTreeMap::new() }
    }

    /// Each visit does all that it can. That includes what it owes, since there is no cycle.
    fn plan(mut self, order: &Order) -> Plan {
        let mut visits = Vec::new();
        for visit in &order.visits {
            self.known.extend(visit.inherited.iter().copied().map(Occurrence::Inherited));
            let first_ready = || (0..self.unfinished.len()).find_map(|at| self.advance(at));
            visits.push(std::iter::from_fn(first_ready).collect());
        }
        let children = self.children.into_iter().map(|(task, order)| (task, order.into()));
        Plan { visits, children: children.collect() }
    }

    fn is_ready(&self, occurrence: Occurrence) -> bool {
        self.graph.dependencies(occurrence).iter().all(|edge| self.known.contains(&edge.on))
    }

    /// Takes the next step of one of the unfinished tasks, if that is ready.
    fn advance(&mut self, at: usize) -> Option<Instruction> {
        let (task, Task::Visit(child)) = self.unfinished[at] else {
            let (task, _) = self.unfinished[at];
            return self.is_ready(Occurrence::Computed(task)).then(|| {
                self.known.insert(Occurrence::Computed(task));
                self.unfinished.remove(at);
                Instruction::Compute(task)
            });
        };
        let Rule { inherited, synthesized, .. } = self.rules[child.index()];
        let (argument, result) =
            (|it| Occurrence::Argument(task, it), |it| Occurrence::Result(task, it));
        let is_ready: Vec<bool> = (0..inherited).map(|it| self.is_ready(argument(it))).collect();
        let is_due = |&attribute: &usize| {
            !self.known.contains(&result(attribute))
                && self.needs.of(child, attribute).all(|needed| is_ready[needed])
        };
        let synthesized: Vec<usize> = (0..synthesized).filter(is_due).collect();
        // The last visit is made even if it gives nothing, since the child may have work left.
        if !is_ready.contains(&false) {
            self.unfinished.remove(at);
        } else if synthesized.is_empty() {
            return None;
        }
        self.known.extend(synthesized.iter().copied().map(result));
        let is_new = |&it: &usize| is_ready[it] && self.known.insert(argument(it));
        let inherited = (0..inherited).filter(is_new).collect();
        let visits = &mut self.children.entry(task).or_default().visits;
        visits.push(Visit { inherited, synthesized });
        Some(Instruction::Visit(task, visits.len() - 1))
    }
}
