//! Puts the values of attributes on a tree, and the dependencies between them.
//!
//! The productions give edges between all attributes of a derivation. Those of hidden nodes, and those
//! that nobody noted, are not shown: an edge through them becomes one between its visible ends.

use super::build::Origin;
use super::store::Value;
use crate::parser::{Derivation, NodeId};
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::{vec, vec::Vec};
use grammar_tables::productions::{Attribute, Edge, Occurrence, Owner, PackedProductions};

/// The most sources that an unseen attribute hands on in its own place. Without this, one that is
/// passed down a list would be traced back from every item; with no limit, one that gathers a list
/// would be copied at every item.
const HANDED_ON: usize = 8;

/// The value that an attribute had.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    /// The node from which `occurrence` is seen.
    pub node: NodeId,
    /// The attribute.
    pub occurrence: Occurrence,
    /// The value, by `Debug`.
    pub value: String,
}

/// The attributes of a derivation, the visible ones numbered first.
#[derive(Default)]
struct Graph {
    numbers: BTreeMap<(Origin, Attribute), u32>,
    sources: Vec<Vec<u32>>,
    visible: usize,
}

/// Of two notes on one attribute, the later counts. This is `inline`, as is all that leads here, so
/// that only crates with trees compile its maps.
#[inline]
pub(super) fn values(
    derivation: &Derivation,
    productions: &PackedProductions<'_>,
    origins: Vec<(Origin, u32)>,
    notes: Vec<Note>,
) -> Vec<Value> {
    let origin = |node: NodeId, owner: Owner| match owner {
        Owner::This => (node, None),
        Owner::Child(index) => (derivation.children(node)[index], None),
        Owner::Group(index) => (node, Some(index)),
    };
    let cells: BTreeMap<Origin, u32> = origins.into_iter().collect();
    let mut shown = BTreeMap::new();
    for Note { node, occurrence: Occurrence { owner, attribute }, value } in notes {
        let origin = origin(node, owner);
        if let Some(&cell) = cells.get(&origin) {
            shown.insert((cell, attribute), (origin, value));
        }
    }
    let (mut graph, mut values) = (Graph { visible: shown.len(), ..Graph::default() }, Vec::new());
    for ((node, attribute), (origin, text)) in shown {
        graph.number(origin, attribute);
        values.push(Value { node, attribute, text, sources: Vec::new() });
    }

    let mut pending = vec![derivation.root()];
    while let Some(node) = pending.pop() {
        let Some(alternative) = derivation.alternative(node) else { continue };
        pending.extend(derivation.children_backwards(node));
        for Edge { from, to } in productions.edges(alternative) {
            let [from, to] =
                [from, to].map(|end| graph.number(origin(node, end.owner), end.attribute));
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
    fn number(&mut self, origin: Origin, attribute: Attribute) -> u32 {
        *self.numbers.entry((origin, attribute)).or_insert_with(|| {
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
