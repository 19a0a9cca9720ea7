//! From a derivation to the nodes of a tree: helpers go, and groups and skipped text come back.

use super::store::{Cell, Symbol};
use crate::derivation::{Derivation, NodeId};
use crate::shapes::{Shape, Shapes};
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// A node of a derivation, or one of the groups of its production.
pub(super) type Owner = (NodeId, Option<u32>);

/// A production whose children are being visited.
struct Frame<'b> {
    node: NodeId,
    shape: Shape,
    children: &'b [NodeId],
    next_child: u32,
    next_group: u32,
    /// The innermost group that is open.
    group: Option<u32>,
}

struct Builder<'b> {
    derivation: &'b Derivation,
    shapes: Shapes,
    cells: Vec<Cell>,
    owners: Option<&'b mut Vec<(Owner, u32)>>,
    /// The innermost node that is open.
    parent: u32,
    /// How much of the text has its leaves.
    covered: u32,
    seams: &'b [u32],
}

/// The nodes, in pre-order. `owners` gets the index of each that is not skipped text.
pub(super) fn cells(
    derivation: &Derivation,
    shapes: Shapes,
    length: usize,
    owners: Option<&mut Vec<(Owner, u32)>>,
) -> Vec<Cell> {
    let (cells, seams) = (Vec::with_capacity(2 * derivation.tokens.len()), &derivation.seams[..]);
    let mut builder = Builder { derivation, shapes, cells, owners, parent: 0, covered: 0, seams };
    let mut frames = vec![];
    let mut current = builder.enter(derivation.root());
    while let Some(frame) = &mut current {
        match builder.next_child(frame) {
            Some(child) => {
                if let Some(inner) = builder.enter(child) {
                    frames.push(core::mem::replace(frame, inner));
                }
            }
            None => current = frames.pop(),
        }
    }
    if builder.cells.is_empty() {
        builder.push(Symbol::Skipped, 0..0);
    }
    builder.skip_to(length as u32);
    let mut cells = builder.cells;
    cells[0].end = cells.len() as u32;
    cells
}

impl<'b> Builder<'b> {
    /// Adds a token, or starts on a production.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, node: NodeId) -> Option<Frame<'b>> {
        if let Some(index) = node.token_index() {
            let token = self.derivation.tokens[index];
            self.skip_to(token.start as u32);
            self.covered = token.end as u32;
            let index = self.push(Symbol::Token(token.kind), token.start as u32..self.covered);
            self.record((node, None), index);
            return None;
        }
        let shape = self.shapes.production(self.derivation.production(node)?);
        if let Some(rule) = shape.rule() {
            self.open(rule, (node, None), self.derivation.token_range(node));
        }
        Some(Frame {
            node,
            shape,
            children: self.derivation.children(node),
            next_child: 0,
            next_group: 0,
            group: None,
        })
    }

    /// Gives the next child. After the last, closes the node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_child(&mut self, frame: &mut Frame<'_>) -> Option<NodeId> {
        if frame.shape.has_groups() {
            self.pass_groups(frame);
        }
        let child = frame.children.get(frame.next_child as usize).copied();
        frame.next_child += 1;
        if child.is_none() && frame.shape.rule().is_some() {
            self.close();
        }
        child
    }

    /// Opens and closes groups up to the next child.
    fn pass_groups(&mut self, frame: &mut Frame<'_>) {
        let (derivation, shape, children, at) =
            (self.derivation, frame.shape, frame.children, frame.next_child);
        loop {
            if let Some(group) = shape.group(frame.next_group)
                && (group.parent, group.start) == (frame.group, at)
            {
                frame.group = Some(frame.next_group);
                frame.next_group += 1;
                let Some(rule) = group.rule else { continue };
                let tokens = match &children[at as usize..group.end as usize] {
                    [] => 0..0,
                    all @ [.., last] => {
                        derivation.token_range(all[0]).start..derivation.token_range(*last).end
                    }
                };
                self.open(rule, (frame.node, frame.group), tokens);
            } else if let Some(group) = frame.group.and_then(|index| shape.group(index))
                && group.end == at
            {
                frame.group = group.parent;
                if group.rule.is_some() {
                    self.close();
                }
            } else {
                break;
            }
        }
    }

    /// Starts a node over some tokens. The text skipped before it goes to its parent, and if it has
    /// no token it stands where the text has got to, which is inside that parent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, rule: u32, owner: Owner, tokens: Range<u32>) {
        let (all, mut span) = (&self.derivation.tokens, self.covered..self.covered);
        if !tokens.is_empty() {
            span = all[tokens.start as usize].start as u32..all[tokens.end as usize - 1].end as u32;
        }
        let (is_root, Range { start, end }) = (self.cells.is_empty(), span);
        if !is_root {
            self.skip_to(start);
        }
        let index = self.push(Symbol::Rule(rule), start..end);
        self.parent = index;
        if is_root {
            self.skip_to(start);
        }
        self.record(owner, index);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record(&mut self, owner: Owner, index: u32) {
        if let Some(owners) = &mut self.owners {
            owners.push((owner, index));
        }
    }

    fn close(&mut self) {
        let end = self.cells.len() as u32;
        let cell = &mut self.cells[self.parent as usize];
        (cell.end, self.parent) = (end, cell.parent);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, symbol: Symbol, span: Range<u32>) -> u32 {
        let index = self.cells.len() as u32;
        self.cells.push(Cell { symbol, parent: self.parent, end: index + 1, span });
        index
    }

    /// Adds a leaf for each piece of the text up to `offset`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_to(&mut self, offset: u32) {
        while self.covered < offset {
            let mut end = offset;
            if let Some((&seam, later)) = self.seams.split_first()
                && seam < offset
            {
                (end, self.seams) = (seam, later);
            }
            self.push(Symbol::Skipped, self.covered..end);
            self.covered = end;
        }
    }
}
