//! Which states become code, and in what order.
//!
//! A state with one predecessor is written inside it. The others are *heads*, reached by `break`
//! or `continue`. As in Ramsey, "Beyond Relooper", ICFP 2022, a cycle becomes a loop and a join the
//! end of a labelled block; a cycle with several entries is written once for each.

use super::graph::{Edges, Graph};
use grammar_core::lexer::StateId;
use std::collections::BTreeMap;

/// The most states of one scanner. Those furthest from its start are left to the tables.
const MAX_STATES: usize = 300;
/// The most heads of one scanner, each of which nests the code one block deeper.
const MAX_HEADS: usize = 32;

/// A set of heads, a bit for each.
pub type Heads = u64;

/// Where a state's code stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// In its predecessor.
    Inline,
    /// After the block, or in the loop, of the head with this number.
    Head(usize),
    /// Nowhere.
    Tables,
}

pub struct Layout {
    states: BTreeMap<StateId, (Edges, Place)>,
    pub heads: Vec<StateId>,
    /// The heads that each head's own code jumps to.
    jumps: Vec<Heads>,
}

impl Layout {
    /// Lays out what can be reached by `root`.
    pub fn new(graph: &Graph, root: &Edges) -> Self {
        let mut this = Self { states: BTreeMap::new(), heads: Vec::new(), jumps: Vec::new() };
        let mut queue = std::collections::VecDeque::from([(StateId::DEAD, root.targets())]);
        while let Some((source, targets)) = queue.pop_front() {
            for target in targets.into_iter().filter(|&target| target != source) {
                let full = this.states.len() == MAX_STATES;
                match this.states.get_mut(&target) {
                    Some((edges, place @ Place::Inline)) if !edges.is_empty() => {
                        *place = Place::Tables;
                        if this.heads.len() < MAX_HEADS {
                            *place = Place::Head(this.heads.len());
                            this.heads.push(target);
                        }
                    }
                    None if !full => {
                        let edges = graph.edges(target);
                        queue.push_back((target, edges.targets()));
                        this.states.insert(target, (edges, Place::Inline));
                    }
                    _ => {}
                }
            }
        }
        this.jumps = this.heads.iter().map(|&head| this.jumps_from(head)).collect();
        this
    }

    pub fn place(&self, state: StateId) -> Place {
        self.states.get(&state).map_or(Place::Tables, |entry| entry.1)
    }

    /// The edges of a state that has a place in the code.
    pub fn edges(&self, state: StateId) -> &Edges {
        &self.states[&state].0
    }

    pub fn all_heads(&self) -> Heads {
        (1 << self.heads.len()) - 1
    }

    /// Whether a longer match is ever tried after a shorter one.
    pub fn reads_past_a_match(&self, graph: &Graph) -> bool {
        let mut states = self.states.iter();
        states.any(|(state, (edges, _))| graph.dfa.winner(*state).is_some() && !edges.is_empty())
    }

    fn jumps_from(&self, head: StateId) -> Heads {
        let (mut jumps, mut pending) = (0, vec![head]);
        while let Some(state) = pending.pop() {
            for target in self.edges(state).targets().into_iter().filter(|&next| next != state) {
                match self.place(target) {
                    Place::Inline => pending.push(target),
                    Place::Head(number) => jumps |= 1 << number,
                    Place::Tables => {}
                }
            }
        }
        jumps
    }

    /// The heads of `region`, each with the heads of the cycle that it is on within that region.
    /// A cycle comes before those that it jumps to.
    pub fn cycles(&self, region: Heads) -> Vec<(usize, Heads)> {
        let heads: Vec<_> = (0..self.heads.len()).filter(|head| region >> head & 1 == 1).collect();
        let mut reach = self.jumps.clone();
        for &head in &heads {
            reach[head] = reach[head] & region | 1 << head;
        }
        for &via in &heads {
            for &head in &heads {
                if reach[head] >> via & 1 == 1 {
                    reach[head] |= reach[via];
                }
            }
        }
        let cycle = |head: usize| {
            let alike = heads.iter().filter(|&&other| reach[other] == reach[head]);
            (head, alike.fold(0, |set, other| set | 1 << other))
        };
        let mut cycles: Vec<_> = heads.iter().map(|&head| cycle(head)).collect();
        cycles.sort_by_key(|&(head, _)| reach[head].count_zeros());
        cycles
    }
}
