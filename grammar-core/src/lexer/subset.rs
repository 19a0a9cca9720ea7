//! The subset construction.
//!
//! Rabin and Scott, "Finite Automata and Their Decision Problems", IBM Journal 3(2), 1959. Most
//! classes leave a state alike, so they are grouped first and each group's closure is taken once.
//!
//! The nodes of a lazy pattern are kept in the order of preference, and those after its `Accept` are
//! dropped. Its longest match is then the one that a backtracking matcher would find first.

use super::alphabet::ClassId;
use super::dfa::{Dfa, StateId};
use super::nfa::{Nfa, Node};
use super::spec::{Rule, RuleId};
use std::collections::{HashMap, HashSet};

/// The most states before minimisation.
const MAX_STATES: usize = 20_000;
/// The most entries of the transition table.
const MAX_CELLS: usize = 2_000_000;
/// The most visits to nodes, which bounds the time where states are few but large.
const MAX_STEPS: usize = 6_000_000;

/// A limit that was passed, and the rule that did most to pass it.
pub(super) struct TooLarge {
    pub limit: usize,
    pub unit: &'static str,
    pub rule: RuleId,
}

/// An automaton that still knows which rules lose in each state.
pub(super) struct Subsets {
    pub dfa: Dfa,
    /// The rules that match in each state, best first.
    pub matches: Vec<Vec<RuleId>>,
    /// The last transition of a shortest path to each state but the starts.
    reached_by: Vec<Option<(StateId, ClassId)>>,
}

impl Subsets {
    /// A shortest text that leads to `state`.
    pub fn path_to(&self, mut state: StateId) -> Vec<ClassId> {
        let mut classes = Vec::new();
        while let Some((from, class)) = self.reached_by[state.index()] {
            classes.push(class);
            state = from;
        }
        classes.reverse();
        classes
    }
}

/// Builds the automaton that starts, in each mode, at that mode's `entries`.
pub(super) fn determinize(
    rules: &[Rule],
    nfa: &Nfa,
    members: &[Vec<ClassId>],
    classes: usize,
    entries: Vec<Vec<u32>>,
) -> Result<Subsets, TooLarge> {
    let dfa = Dfa { classes, targets: Vec::new(), contenders: Vec::new(), starts: Vec::new() };
    let mut builder = Builder {
        rules,
        nodes: &nfa.nodes,
        places: &nfa.places,
        members,
        built: Subsets { dfa, matches: Vec::new(), reached_by: Vec::new() },
        subsets: Vec::new(),
        ids: HashMap::new(),
        visited: vec![0; nfa.nodes.len()],
        closures: 0,
        steps: 0,
    };
    builder.state(Vec::new(), None);
    for entries in entries {
        let start = builder.state(entries, None);
        builder.built.dfa.starts.push(start);
    }
    let mut done = 0;
    while done < builder.subsets.len() {
        builder.add_row(StateId::new(done))?;
        done += 1;
    }
    Ok(builder.built)
}

struct Builder<'a> {
    rules: &'a [Rule],
    nodes: &'a [Node],
    places: &'a [u32],
    members: &'a [Vec<ClassId>],
    built: Subsets,
    /// The `Read` and `Accept` nodes of each state, sorted by their places.
    subsets: Vec<Vec<u32>>,
    ids: HashMap<Vec<u32>, StateId>,
    /// The number of the last closure that reached each node.
    visited: Vec<usize>,
    closures: usize,
    steps: usize,
}

/// The classes that lead from one state to the same NFA nodes. Groups form a tree, in which each
/// leads to `node` and to all the nodes of its `parent`. The root, group 0, leads to none.
#[derive(Clone, Copy, Default)]
struct Group {
    parent: usize,
    node: u32,
    /// The group that was last split off from this one.
    latest_child: usize,
    target: Option<StateId>,
}

impl Builder<'_> {
    /// The state for the closure of `pending`, whose last node is the preferred one.
    fn state(&mut self, mut pending: Vec<u32>, reached_by: Option<(StateId, ClassId)>) -> StateId {
        self.closures += 1;
        let mut subset = Vec::new();
        while let Some(node) = pending.pop() {
            self.steps += 4;
            if self.visited[node as usize] != self.closures {
                self.visited[node as usize] = self.closures;
                match &self.nodes[node as usize] {
                    Node::Fork(next) => pending.extend_from_slice(next),
                    _ => subset.push(node),
                }
            }
        }
        subset.sort_by_key(|&node| self.places[node as usize]);
        let mut accepted = u32::MAX;
        subset.retain(|&node| {
            let is_cut_off = self.places[node as usize] == accepted;
            if let Node::Accept(_) = self.nodes[node as usize] {
                accepted = node;
            }
            !is_cut_off
        });
        if let Some(&known) = self.ids.get(&subset) {
            return known;
        }
        let mut matches = Vec::new();
        for &node in &subset {
            if let Node::Accept(rule) = self.nodes[node as usize] {
                matches.push(rule);
            }
        }
        let id = StateId::new(self.subsets.len());
        let sure = matches.iter().position(|rule| !self.rules[rule.index()].is_conditional());
        self.built.dfa.contenders.push(matches[..sure.map_or(matches.len(), |at| at + 1)].to_vec());
        self.built.matches.push(matches);
        self.built.reached_by.push(reached_by);
        self.ids.insert(subset.clone(), id);
        self.subsets.push(subset);
        id
    }

    fn add_row(&mut self, state: StateId) -> Result<(), TooLarge> {
        let mut groups = vec![Group { target: Some(StateId::DEAD), ..Group::default() }];
        let mut group_of = vec![0; self.built.dfa.classes];
        for &node in &self.subsets[state.index()] {
            let Node::Read(set, next) = self.nodes[node as usize] else { continue };
            let first_new = groups.len();
            self.steps += self.members[set.index()].len();
            self.check_limits()?;
            for class in &self.members[set.index()] {
                let group = &mut group_of[class.index()];
                let parent = *group;
                *group = groups[parent].latest_child;
                if *group < first_new {
                    *group = groups.len();
                    groups[parent].latest_child = *group;
                    groups.push(Group { parent, node: next, latest_child: 0, target: None });
                }
            }
        }
        for (class, &group) in group_of.iter().enumerate() {
            let target = match groups[group].target {
                Some(target) => target,
                None => {
                    let (mut nodes, mut link) = (Vec::new(), group);
                    while link != 0 {
                        nodes.push(groups[link].node);
                        link = groups[link].parent;
                    }
                    let target = self.state(nodes, Some((state, ClassId::new(class))));
                    self.check_limits()?;
                    *groups[group].target.insert(target)
                }
            };
            self.built.dfa.targets.push(target);
        }
        Ok(())
    }

    fn check_limits(&self) -> Result<(), TooLarge> {
        let (limit, unit) = match self.subsets.len() {
            states if states > MAX_STATES => (MAX_STATES, "states"),
            states if states * self.built.dfa.classes > MAX_CELLS => (MAX_CELLS, "transitions"),
            _ if self.steps > MAX_STEPS => (MAX_STEPS, "steps of construction"),
            _ => return Ok(()),
        };
        Err(TooLarge { limit, unit, rule: self.culprit() })
    }

    /// The rule to blame for passing a limit: the one whose NFA nodes occur in the most different
    /// combinations among the latest states.
    fn culprit(&self) -> RuleId {
        let mut owners = Vec::new();
        let mut owner = RuleId(0);
        for node in self.nodes {
            if let Node::Accept(rule) = node {
                owner = *rule;
            }
            owners.push(owner);
        }
        let mut variety = vec![0; owner.index() + 1];
        let mut seen = HashSet::new();
        for subset in self.subsets.iter().rev().take(200) {
            for part in subset.chunk_by(|&a, &b| owners[a as usize] == owners[b as usize]) {
                if seen.insert(part) {
                    variety[owners[part[0] as usize].index()] += part.len();
                }
            }
        }
        RuleId::new((0..variety.len()).max_by_key(|&rule| variety[rule]).unwrap_or(0))
    }
}
