//! From a derivation to the nodes of a tree: helpers go, and groups and skipped text come back.

use super::store::{Cell, Symbol};
use crate::parser::{Derivation, NodeId};
use alloc::{vec, vec::Vec};
use core::ops::Range;
use grammar_tables::AlternativeId;
use grammar_tables::productions::{PackedProductions, RuleId};

/// A node of a derivation, or one of the groups of its production.
pub(super) type Origin = (NodeId, Option<usize>);

/// A production whose children are being visited.
struct Frame<'b> {
    node: NodeId,
    alternative: AlternativeId,
    children: &'b [NodeId],
    next_child: usize,
    next_group: usize,
    /// The innermost group that is open.
    group: Option<usize>,
}

struct Builder<'b> {
    derivation: &'b Derivation,
    productions: &'b PackedProductions<'b>,
    cells: Vec<Cell>,
    origins: Option<&'b mut Vec<(Origin, u32)>>,
    /// The innermost node that is open.
    parent: u32,
    /// How much of the text has its leaves.
    covered: u32,
    trivia_boundaries: &'b [u32],
}

/// The nodes, in pre-order. `origins` gets the index of each that is not skipped text.
pub(super) fn cells(
    derivation: &Derivation,
    productions: &PackedProductions<'_>,
    length: usize,
    origins: Option<&mut Vec<(Origin, u32)>>,
) -> Vec<Cell> {
    let (cells, trivia_boundaries) =
        (Vec::with_capacity(2 * derivation.tokens.len()), &derivation.trivia_boundaries[..]);
    let mut builder = Builder {
        derivation,
        productions,
        cells,
        origins,
        parent: 0,
        covered: 0,
        trivia_boundaries,
    };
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
        let alternative = self.derivation.alternative(node)?;
        if let Some(rule) = self.productions.rule(alternative) {
            self.open(rule, (node, None), self.derivation.token_range(node));
        }
        Some(Frame {
            node,
            alternative,
            children: self.derivation.children(node),
            next_child: 0,
            next_group: 0,
            group: None,
        })
    }

    /// Gives the next child. After the last, closes the node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_child(&mut self, frame: &mut Frame<'_>) -> Option<NodeId> {
        if self.productions.group(frame.alternative, 0).is_some() {
            self.pass_groups(frame);
        }
        let child = frame.children.get(frame.next_child).copied();
        frame.next_child += 1;
        if child.is_none() && self.productions.rule(frame.alternative).is_some() {
            self.close();
        }
        child
    }

    /// Opens and closes groups up to the next child.
    fn pass_groups(&mut self, frame: &mut Frame<'_>) {
        let (derivation, productions) = (self.derivation, self.productions);
        let Frame { alternative, children, next_child: at, .. } = *frame;
        loop {
            if let Some(group) = productions.group(alternative, frame.next_group)
                && (group.parent, group.start) == (frame.group, at)
            {
                frame.group = Some(frame.next_group);
                frame.next_group += 1;
                let Some(rule) = group.rule else { continue };
                let tokens = match &children[at..group.end] {
                    [] => 0..0,
                    all @ [.., last] => {
                        derivation.token_range(all[0]).start..derivation.token_range(*last).end
                    }
                };
                self.open(rule, (frame.node, frame.group), tokens);
            } else if let Some(group) =
                frame.group.and_then(|index| productions.group(alternative, index))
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
    fn open(&mut self, rule: RuleId, origin: Origin, tokens: Range<u32>) {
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
        self.record(origin, index);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record(&mut self, origin: Origin, index: u32) {
        if let Some(origins) = &mut self.origins {
            origins.push((origin, index));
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
            if let Some((&boundary, later)) = self.trivia_boundaries.split_first()
                && boundary < offset
            {
                (end, self.trivia_boundaries) = (boundary, later);
            }
            self.push(Symbol::Skipped, self.covered..end);
            self.covered = end;
        }
    }
}
