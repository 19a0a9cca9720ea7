//! Example sentences and their trees.

use super::draw::{self, SketchStep};
use super::spelling;
use crate::grammar::Role;
use crate::{Grammar, ProductionId, Symbol, TerminalId};

/// A node of a [`WitnessTree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WitnessNode {
    /// Its symbol.
    pub symbol: Symbol,
    /// The production that gives a nonterminal its children.
    pub production: Option<ProductionId>,
    /// How many nodes are above it.
    pub depth: usize,
}

/// A parse tree, from an entry point down to terminals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WitnessTree {
    /// The nodes in preorder: the root first, and each node before its children.
    pub nodes: Vec<WitnessNode>,
}

impl WitnessTree {
    /// The indexes in [`Self::nodes`] of the children of the node at `parent`.
    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> + '_ {
        let depth = self.nodes[parent].depth + 1;
        let below =
            (parent + 1..self.nodes.len()).take_while(move |&i| self.nodes[i].depth >= depth);
        below.filter(move |&i| self.nodes[i].depth == depth)
    }

    /// The tree as the author would draw it, with each helper replaced by its children.
    pub fn without_helpers(&self, grammar: &Grammar) -> Self {
        // The depths of the helpers above the node at hand.
        let mut helpers: Vec<usize> = Vec::new();
        let mut nodes = Vec::new();
        for &node in &self.nodes {
            helpers.truncate(helpers.partition_point(|&depth| depth < node.depth));
            match node.symbol {
                Symbol::Nonterminal(n) if grammar[n].role == Role::Helper && node.depth > 0 => {
                    helpers.push(node.depth);
                }
                _ => nodes.push(WitnessNode { depth: node.depth - helpers.len(), ..node }),
            }
        }
        Self { nodes }
    }
}

/// A whole sentence whose parse takes one way of a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// The sentence. It has the token `error` only if the conflict cannot be met without.
    pub sentence: Vec<TerminalId>,
    /// How many of its tokens have been read when the choice comes up.
    pub point: usize,
    /// Its tree.
    pub tree: WitnessTree,
    /// The part of the tree that bears on the choice.
    pub(super) sketch: Vec<SketchStep>,
}

impl Witness {
    /// The sentence, with `•` at the point of decision.
    pub fn text(&self, grammar: &Grammar) -> String {
        let symbols: Vec<_> = self.sentence.iter().map(|&token| Symbol::Terminal(token)).collect();
        spelling::dotted(grammar, &symbols, Some(self.point))
    }

    /// The part of the tree that bears on the choice, as lines of text.
    pub fn drawing(&self, grammar: &Grammar) -> String {
        draw::draw(grammar, &self.sketch)
    }
}

/// A witness for each way of a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// In the order of the ways. They agree up to the token after the point, unless no input
    /// leaves both ways open: that is the mark of a construction that is too weak.
    pub witnesses: [Witness; 2],
    /// Whether they are different trees of one sentence.
    pub ambiguous: bool,
}

impl Example {
    pub(super) fn new(witnesses: [Witness; 2]) -> Self {
        let [a, b] = &witnesses;
        let same_start = a.tree.nodes[0].symbol == b.tree.nodes[0].symbol;
        Self { ambiguous: same_start && a.sentence == b.sentence && a.tree != b.tree, witnesses }
    }

    /// Whether `#[prefer]` leaves the choice between the two trees open. A sentence with `error` is
    /// none that an input has.
    pub(super) fn is_tie(&self, grammar: &Grammar) -> bool {
        let [first, second] = self.witnesses.each_ref().map(|witness| {
            let productions = witness.tree.nodes.iter().filter_map(|node| node.production);
            productions.map(|id| u64::from(grammar[id].preference)).sum::<u64>()
        });
        first == second && grammar.error().is_none_or(|error| !self.sentence().contains(&error))
    }

    /// The sentence of the first witness, and of both if the example is ambiguous.
    pub fn sentence(&self) -> &[TerminalId] {
        &self.witnesses[0].sentence
    }
}
