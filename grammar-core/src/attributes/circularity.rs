//! The test for strong non-circularity, which its authors call absolute.
//!
//! K. Kennedy and S. K. Warren, "Automatic Generation of Efficient Evaluators for Attribute
//! Grammars", POPL 1976.
//!
//! A rule's synthesized attribute is taken to need an inherited one if it does in any production.
//! A grammar passes if no production has a cycle, with those needs as the edges through its children.

use super::{Dependency, DependencyGraph, Occurrence, Rule, Task};
use crate::{Loc, NonterminalId};
use std::collections::{BTreeMap, BTreeSet};

/// For each synthesized attribute of each rule, the inherited ones that it may need.
#[derive(Clone, Debug)]
pub struct Needs(Vec<Vec<BTreeMap<usize, Witness>>>);

/// How one attribute was first found to need another. It rests only on what was found before.
type Witness = Vec<Link>;

/// A dependency, with the production that has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// The rule.
    pub rule: NonterminalId,
    /// Which of its productions.
    pub production: usize,
    /// The dependency.
    pub dependency: Dependency,
}

/// Dependencies that lead back to where they began, down into children and up again. A way through
/// a child is spelled out only once: after that it is one link, from a result to an argument.
pub type Cycle = Vec<Link>;

impl Needs {
    /// Finds the needs of all rules.
    ///
    /// # Errors
    ///
    /// A cycle for each production that has any.
    pub fn new(rules: &[Rule]) -> Result<Self, Vec<Cycle>> {
        let mut needs =
            Self(rules.iter().map(|rule| vec![BTreeMap::new(); rule.synthesized]).collect());
        let mut callers = vec![Vec::new(); rules.len()];
        for (rule, production, graph) in productions(rules) {
            for child in graph.tasks().filter_map(|(task, _)| graph.child(task)) {
                callers[child.index()].push((rule, production));
            }
        }
        let is_visited = |&(rule, _): &(NonterminalId, usize)| !callers[rule.index()].is_empty();
        let all = productions(rules).map(|(rule, production, _)| (rule, production));
        let mut pending: BTreeSet<_> = all.filter(is_visited).collect();
        while let Some((rule, production)) = pending.pop_first() {
            if needs.extend(rule, production, &rules[rule.index()].productions[production]) {
                pending.extend(callers[rule.index()].iter().copied().filter(is_visited));
            }
        }
        let cycle = |(rule, production, graph)| {
            let link = |dependency| Link { rule, production, dependency };
            Some(needs.spell_out(rules, needs.cycle(rules, graph)?.into_iter().map(link).collect()))
        };
        let cycles: Vec<Cycle> = productions(rules).filter_map(cycle).collect();
        if cycles.is_empty() { Ok(needs) } else { Err(cycles) }
    }

    /// The inherited attributes that a synthesized one may need.
    pub fn of(&self, rule: NonterminalId, synthesized: usize) -> impl Iterator<Item = usize> {
        self.0[rule.index()][synthesized].keys().copied()
    }

    /// The edges from an attribute, those through a child among them.
    fn edges(&self, graph: &DependencyGraph, of: Occurrence) -> Vec<Dependency> {
        if let Occurrence::Result(task, attribute) = of
            && let Some(child) = graph.child(task)
        {
            let arguments = self.of(child, attribute).map(|it| Occurrence::Argument(task, it));
            return arguments.map(|on| Dependency { of, on, loc: Loc::default() }).collect();
        }
        graph.dependencies(of).to_vec()
    }

    /// Adds what one production needs, by a breadth-first search. Tells whether any of it is new.
    fn extend(&mut self, rule: NonterminalId, production: usize, graph: &DependencyGraph) -> bool {
        let mut has_grown = false;
        for attribute in 0..self.0[rule.index()].len() {
            let (mut found, mut next) = (vec![Occurrence::Synthesized(attribute)], 0);
            let mut reached_by = BTreeMap::<Occurrence, Dependency>::new();
            while let Some(&occurrence) = found.get(next) {
                next += 1;
                for edge in self.edges(graph, occurrence) {
                    reached_by.entry(edge.on).or_insert_with(|| {
                        found.push(edge.on);
                        edge
                    });
                }
                let Occurrence::Inherited(needed) = occurrence else { continue };
                self.0[rule.index()][attribute].entry(needed).or_insert_with(|| {
                    has_grown = true;
                    let last = reached_by.get(&occurrence);
                    let back = std::iter::successors(last, |edge| reached_by.get(&edge.of));
                    let mut path: Witness =
                        back.map(|&dependency| Link { rule, production, dependency }).collect();
                    path.reverse();
                    path
                });
            }
        }
        has_grown
    }

    /// The first cycle that a depth-first search from each task finds.
    fn cycle(&self, rules: &[Rule], graph: &DependencyGraph) -> Option<Vec<Dependency>> {
        let defined = |(id, task)| match task {
            Task::Compute => vec![Occurrence::Computed(id)],
            Task::Visit(NonterminalId(child)) => {
                let attributes = 0..rules[child as usize].inherited;
                attributes.map(|attribute| Occurrence::Argument(id, attribute)).collect()
            }
        };
        let mut seen = BTreeSet::new();
        for start in graph.tasks().flat_map(defined) {
            // For the start and each edge of `path`: the edges from there that are yet to be tried.
            let mut untried = vec![self.edges(graph, start).into_iter()];
            let mut path: Vec<Dependency> = Vec::new();
            seen.insert(start);
            while let Some(edges) = untried.last_mut() {
                let Some(edge) = edges.next() else {
                    untried.pop();
                    path.pop();
                    continue;
                };
                path.push(edge);
                if seen.insert(edge.on) {
                    untried.push(self.edges(graph, edge.on).into_iter());
                } else if let Some(first) = path.iter().position(|it| it.of == edge.on) {
                    return Some(path.split_off(first));
                } else {
                    path.pop();
                }
            }
        }
        None
    }

    /// Puts its witness in place of each edge through a child.
    fn spell_out(&self, rules: &[Rule], mut pending: Vec<Link>) -> Cycle {
        let (mut cycle, mut seen) = (Vec::new(), BTreeSet::new());
        pending.reverse();
        while let Some(link @ Link { rule, production, dependency }) = pending.pop() {
            if let Occurrence::Result(task, result) = dependency.of
                && let Occurrence::Argument(_, argument) = dependency.on
                && let Some(child) = rules[rule.index()].productions[production].child(task)
                && seen.insert((child, result, argument))
            {
                pending.extend(self.0[child.index()][result][&argument].iter().rev());
            } else {
                cycle.push(link);
            }
        }
        cycle
    }
}

fn productions(rules: &[Rule]) -> impl Iterator<Item = (NonterminalId, usize, &DependencyGraph)> {
    rules.iter().enumerate().flat_map(|(index, rule)| {
        let graphs = rule.productions.iter().enumerate();
        graphs.map(move |(production, graph)| (NonterminalId::new(index), production, graph))
    })
}
