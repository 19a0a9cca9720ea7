//! The unit chains that a machine skips, so that a tree can have their nodes all the same.
//!
//! Where `Sum -> Term` and `Term -> Factor` are skipped, a derivation has a `Factor` in a place for a
//! `Sum`. Only one chain leads from the one to the other, so those two tell which nodes are missing.

use crate::id::packed_ids;
use crate::machine::comb::{Comb, PackedComb};
use crate::productions::RuleId;
use crate::record::{Array, Extent, Reader, Writer, record};
use crate::{AlternativeId, GotoId};
use alloc::vec::Vec;

packed_ids! {
    /// Indexes [`Chains::chains`].
    pub ChainId;
}

record! {
    struct ShapeRecord {
        left: GotoId,
        right: Extent,
    }
}

/// The nonterminals of an alternative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    /// Its own.
    pub left: GotoId,
    /// Those among its children, in order.
    pub right: Vec<GotoId>,
}

/// The skipped chains, as plain data. All is empty if there are none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Chains {
    /// Indexed by [`AlternativeId`].
    pub shapes: Vec<Shape>,
    /// By the nonterminal at the top of a chain: each that can be at its bottom, in order, and the
    /// chain between them.
    pub tops: Vec<Vec<(GotoId, ChainId)>>,
    /// The rules of each chain's nodes, from the top down. None is empty.
    pub chains: Vec<Vec<RuleId>>,
}

/// [`Chains`], as the runtime reads them.
#[derive(Clone, Copy, Debug)]
pub struct PackedChains<'t> {
    shapes: Array<'t, ShapeRecord>,
    right: Array<'t, GotoId>,
    bases: Array<'t, u32>,
    /// A chain's number, plus 1.
    cells: PackedComb<'t>,
    chains: Array<'t, Extent>,
    rules: Array<'t, RuleId>,
    longest: u32,
}

impl Chains {
    pub(crate) fn write(&self, writer: &mut Writer) {
        let (mut shapes, mut right) = (Vec::new(), Vec::new());
        for shape in &self.shapes {
            let children = Extent::append(&mut right, shape.right.iter().copied());
            shapes.push(ShapeRecord { left: shape.left, right: children });
        }
        writer.array(&shapes);
        writer.array(&right);
        let row = |top: &Vec<(GotoId, ChainId)>| {
            top.iter().map(|(end, chain)| [end.0, chain.0 + 1]).collect()
        };
        let comb = Comb::new(&self.tops.iter().map(row).collect::<Vec<_>>());
        writer.array(&comb.bases);
        comb.write(self.tops.len(), writer);
        let mut rules = Vec::new();
        let chains =
            self.chains.iter().map(|chain| Extent::append(&mut rules, chain.iter().copied()));
        writer.array(&chains.collect::<Vec<_>>());
        writer.array(&rules);
        writer.number(self.chains.iter().map(Vec::len).max().unwrap_or(0) as u32);
    }
}

impl<'t> PackedChains<'t> {
    pub(crate) const fn read(reader: &mut Reader<'t>) -> Self {
        Self {
            shapes: reader.array(),
            right: reader.array(),
            bases: reader.array(),
            cells: PackedComb::read(reader),
            chains: reader.array(),
            rules: reader.array(),
            longest: reader.number(),
        }
    }

    /// The most nodes of any chain.
    #[inline]
    pub fn longest(&self) -> usize {
        self.longest as usize
    }

    /// See [`Shape::right`]. There are none if no chain is skipped.
    #[inline(always)]
    pub fn places(&self, id: AlternativeId) -> impl DoubleEndedIterator<Item = GotoId> + use<'t> {
        let shape = self.shapes.get(id.index());
        self.right.slice(shape.map_or(Extent { start: 0, end: 0 }, |shape| shape.right)).iter()
    }

    /// The chain that is missing above a use of `id`, in a place for the nonterminal `top`.
    #[inline(always)]
    pub fn between(&self, top: GotoId, id: AlternativeId) -> Option<ChainId> {
        let bottom = self.shapes.at(id.index()).left;
        self.cells.get_or(self.bases.at(top.index()), bottom.0, 0).checked_sub(1).map(ChainId)
    }

    /// The rules of a chain's nodes, from the top down.
    #[inline(always)]
    pub fn rules(&self, id: ChainId) -> impl ExactSizeIterator<Item = RuleId> + use<'t> {
        self.rules.slice(self.chains.at(id.index())).iter()
    }
}
