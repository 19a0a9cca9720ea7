//! Puts the values of attributes on a tree, and the dependencies between them.
//!
//! The shapes give edges between all attributes of a derivation. Those of hidden nodes, and those
//! that nobody noted, are not shown: an edge through them becomes one between its visible ends.

use super::build::Owner;
use super::store::Value;
use crate::derivation::{Derivation, NodeId};
use crate::shapes::{Place, Shapes};
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::{vec, vec::Vec};

/// The most sources that an unseen attribute hands on in its own place. Without this, one that is
/// passed down a list would be traced back from every item; with no limit, one that gathers a list
/// would be copied at every item.
const HANDED_ON: usize = 8;

/// The value that an attribute had.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    /// The node from which `place` is seen.
    pub node: NodeId,
    /// What the attribute belongs to.
    pub place: Place,
    /// 0 for the synthesized value, and `k + 1` for inherited attribute `k`.
    pub slot: u32,
    /// The value, by `Debug`.
    pub value: String,
}

/// The attributes of a derivation, the visible ones numbered first.
#[derive(Default)]
struct Graph {
    numbers: BTreeMap<(Owner, u32), u32>,
    sources: Vec<Vec<u32>>,
    visible: usize,
}

/// Of two notes on one attribute, the later counts. This is `inline`, as is all that leads here, so
/// that only crates with trees compile its maps.
#[inline]
pub(super) fn values(
    derivation: &Derivation,
    shapes: Shapes,
    owners: Vec<(Owner, u32)>,
    notes: Vec<Note>,
) -> Vec<Value> {
    let owner = |node: NodeId, place: Place| match place {
        Place::This => (node, None),
        Place::Child(index) => (derivation.children(node)[index as usize], None),
        Place::Group(index) => (node, Some(index)),
    };
    let cells: BTreeMap<Owner, u32> = owners.into_iter().collect();
    let mut shown = BTreeMap::new();
    for Note { node, place, slot, value } in notes {
        let owner = owner(node, place);
        if let Some(&cell) = cells.get(&owner) {
            shown.insert((cell, slot.wrapping_sub(1)), (owner, slot, value));
        }
    }
    let (mut graph, mut values) = (Graph { visible: shown.len(), ..Graph::default() }, Vec::new());
    for ((node, _), (owner, slot, text)) in shown {
        graph.number(owner, slot);
        values.push(Value { node, slot, text, sources: Vec::new() });
    }

    let mut pending = vec![derivation.root()];
    while let Some(node) = pending.pop() {
        let Some(production) = derivation.production(node) else { continue };
        pending.extend_from_slice(derivation.children(node));
        for edge in shapes.production(production).edges() {
            let [from, to] = edge.map(|(place, slot)| graph.number(owner(node, place), slot));
            graph.sources[to as usize].push(from);
        }
    }

    graph.shorten();
    let mut seen_by = vec![usize::MAX; graph.sources.len()];
    for (index, value) in values.iter_mut().enumerate() {
        let mut pending = graph.sources[index].clone();
        while let Some(source) = pending.pop() {
            if core::mem::replace(&mut seen_by[source as usize], index) == index {
                continue;
            } else if (source as usize) < graph.visible {
                value.sources.push(source);
            } else {
                pending.extend_from_slice(&graph.sources[source as usize]);
            }
        }
        value.sources.sort_unstable();
    }
    values
}

impl Graph {
    #[inline]
    fn number(&mut self, owner: Owner, slot: u32) -> u32 {
        *self.numbers.entry((owner, slot)).or_insert_with(|| {
            self.sources.push(Vec::new());
            self.sources.len() as u32 - 1
        })
    }

    /// Replaces each unseen source that has few of its own by those, sources first.
    #[inline]
    fn shorten(&mut self) {
        let mut entered = vec![false; self.sources.len()];
        let mut pending: Vec<_> = (0..self.visible).map(|index| (index, false)).collect();
        while let Some((index, is_ready)) = pending.pop() {
            if is_ready {
                let mut sources = Vec::new();
                for &source in &self.sources[index] {
                    match &self.sources[source as usize] {
                        few if source as usize >= self.visible && few.len() <= HANDED_ON => {
                            sources.extend_from_slice(few);
                        }
                        _ => sources.push(source),
                    }
                }
                sources.sort_unstable();
                sources.dedup();
                self.sources[index] = sources;
            } else if !core::mem::replace(&mut entered[index], true) {
                pending.push((index, true));
                let sources = self.sources[index].iter().map(|&source| (source as usize, false));
                pending.extend(sources.filter(|source| source.0 >= self.visible));
            }
        }
    }
}
