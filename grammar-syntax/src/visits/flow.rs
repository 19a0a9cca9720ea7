//! Each alternative's dependency graph and its order of visits, in the user's terms, to be drawn.

use super::labels::{Label, Labels, Place};
use grammar_core::attributes::{Instruction, Needs, Occurrence, Order, Plan, Plans, Task};
use grammar_core::{Loc, NonterminalId};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// How the attributes of one alternative are computed.
#[derive(Clone, Debug)]
pub struct Flow {
    /// The name of its rule.
    pub rule: Rc<str>,
    /// Where it is written.
    pub loc: Loc,
    /// Its attributes, and those of its items. The other fields index these.
    pub attributes: Vec<Label>,
    /// Which of them is computed from which.
    pub edges: Vec<Edge>,
    /// The visits to it, for each order in which its rule is visited.
    pub orders: Vec<Vec<FlowVisit>>,
}

/// A dependency within a [`Flow`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    /// The attribute that is needed.
    pub from: usize,
    /// The one that is computed from it.
    pub to: usize,
    /// Whether that happens inside an item, in some alternative of its rule.
    pub is_through_item: bool,
}

/// One visit to an alternative.
#[derive(Clone, Debug)]
pub struct FlowVisit {
    /// The attributes that it is given.
    pub given: Vec<usize>,
    /// What it does, in order.
    pub work: Vec<Work>,
    /// The attributes that it gives back.
    pub gives: Vec<usize>,
}

/// Something that is done during a [`FlowVisit`].
#[derive(Clone, Debug)]
pub enum Work {
    /// It computes an attribute, or runs an item whole.
    Compute(usize),
    /// It visits an item that has named attributes.
    Visit {
        /// The item.
        item: String,
        /// The arguments that the item is given.
        given: Vec<usize>,
        /// The attributes that it gives back.
        gives: Vec<usize>,
    },
}

pub(super) fn flows(labels: &Labels<'_>, needs: &Needs, plans: &[Plans]) -> Vec<Flow> {
    let mut flows = Vec::new();
    for (index, instance) in labels.symbols.instances.iter().enumerate() {
        for (production, alternative) in instance.alternatives.iter().enumerate() {
            let sketch = Sketch::new(labels, Place { rule: NonterminalId::new(index), production });
            let orders =
                plans[index].iter().map(|(order, plans)| sketch.visits(order, &plans[production]));
            flows.push(Flow {
                rule: instance.name.clone(),
                loc: alternative.loc,
                edges: sketch.edges(needs),
                orders: orders.collect(),
                attributes: sketch.attributes,
            });
        }
    }
    flows
}

/// The part of a dependency graph that is shown.
struct Sketch<'a> {
    labels: &'a Labels<'a>,
    at: Place,
    attributes: Vec<Label>,
    shown: BTreeMap<Occurrence, usize>,
}

impl<'a> Sketch<'a> {
    fn new(labels: &'a Labels<'a>, at: Place) -> Self {
        let (graph, rules) = (labels.graph(at), &labels.graphs.rules);
        let mut all: Vec<_> =
            (0..rules[at.rule.index()].inherited).map(Occurrence::Inherited).collect();
        for (id, task) in graph.tasks() {
            match task {
                Task::Compute => all.push(Occurrence::Computed(id)),
                Task::Visit(child) => {
                    let child = &rules[child.index()];
                    all.extend((0..child.inherited).map(|it| Occurrence::Argument(id, it)));
                    all.extend((0..child.synthesized).map(|it| Occurrence::Result(id, it)));
                }
            }
        }
        all.extend((0..rules[at.rule.index()].synthesized).map(Occurrence::Synthesized));
        let needed: BTreeSet<_> =
            all.iter().flat_map(|&it| graph.dependencies(it)).map(|it| it.on).collect();
        let mut sketch = Self { labels, at, attributes: Vec::new(), shown: BTreeMap::new() };
        for occurrence in all {
            let is_token =
                matches!(occurrence, Occurrence::Computed(task) if labels.is_token(at, task));
            if let Some(label) = labels.of(at, occurrence)
                && (!is_token || needed.contains(&occurrence))
            {
                sketch.shown.insert(occurrence, sketch.attributes.len());
                sketch.attributes.push(label);
            }
        }
        sketch
    }

    /// A path through what is not shown becomes one edge.
    fn edges(&self, needs: &Needs) -> Vec<Edge> {
        let (graph, mut edges) = (self.labels.graph(self.at), BTreeSet::new());
        for (&occurrence, &to) in &self.shown {
            if let Occurrence::Result(task, attribute) = occurrence
                && let Some(child) = graph.child(task)
            {
                let needed: Vec<usize> = needs.of(child, attribute).collect();
                let arguments = self.numbers(&needed, |it| Occurrence::Argument(task, it));
                edges.extend(arguments.into_iter().map(|from| Edge {
                    from,
                    to,
                    is_through_item: true,
                }));
            }
            let (mut pending, mut seen) = (vec![occurrence], BTreeSet::new());
            while let Some(next) = pending.pop() {
                for dependency in graph.dependencies(next).iter().filter(|it| seen.insert(it.on)) {
                    match self.shown.get(&dependency.on) {
                        Some(&from) => _ = edges.insert(Edge { from, to, is_through_item: false }),
                        None => pending.push(dependency.on),
                    }
                }
            }
        }
        edges.into_iter().collect()
    }

    fn numbers(&self, indices: &[usize], occurrence: impl Fn(usize) -> Occurrence) -> Vec<usize> {
        indices.iter().filter_map(|&index| self.shown.get(&occurrence(index)).copied()).collect()
    }

    fn visits(&self, order: &Order, plan: &Plan) -> Vec<FlowVisit> {
        let each = order.visits.iter().zip(&plan.visits).map(|(visit, instructions)| FlowVisit {
            given: self.numbers(&visit.inherited, Occurrence::Inherited),
            work: instructions.iter().filter_map(|&it| self.work(it, plan)).collect(),
            gives: self.numbers(&visit.synthesized, Occurrence::Synthesized),
        });
        each.collect()
    }

    fn work(&self, instruction: Instruction, plan: &Plan) -> Option<Work> {
        match instruction {
            Instruction::Compute(task) => {
                let (graph, computed) = (self.labels.graph(self.at), Occurrence::Computed(task));
                let is_its_result = |&(&it, _): &(&Occurrence, _)| {
                    !matches!(it, Occurrence::Computed(_))
                        && graph.dependencies(it).iter().any(|edge| edge.on == computed)
                };
                let result = || self.shown.iter().find(is_its_result).map(|(_, number)| number);
                self.shown.get(&computed).or_else(result).copied().map(Work::Compute)
            }
            Instruction::Visit(task, number) => {
                let visit = &plan.children[&task].visits[number];
                Some(Work::Visit {
                    item: self.labels.item_name(self.at, task)?,
                    given: self.numbers(&visit.inherited, |it| Occurrence::Argument(task, it)),
                    gives: self.numbers(&visit.synthesized, |it| Occurrence::Result(task, it)),
                })
            }
        }
    }
}
