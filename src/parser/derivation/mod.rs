//! The record of a parse, from which trees are built and deferred attributes evaluated.
//!
//! It is two flat lists: the tokens, and the productions in the order of their completion. A node's
//! children are not stored, since the lists tell them, from the last to the first.

mod record;
mod tokens;

pub use record::{Recorder, derive, derive_ambiguous};

use crate::input::Input;
use crate::span::{Boundary, Span};
use alloc::vec::Vec;
use core::iter;
use core::ops::Range;
use grammar_tables::lexer::layers::LayoutKinds;
use grammar_tables::lexer::{KnownText, TableLexer};
use grammar_tables::{AlternativeId, Token};
use tokens::Tokens;

/// A node of a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NodeId {
    /// The token with this index in the stream that was parsed.
    Token(u32),
    /// One use of a production.
    Production(RecordId),
}

grammar_tables::id! {
    /// Numbers the uses of productions in post-order.
    pub RecordId
}

/// A token of a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leaf {
    /// Its kind, with soft keywords resolved, and its span.
    pub token: Token,
    /// Its index in the stream that was parsed. For a repaired stream, that knows its origin.
    pub index: usize,
    /// Whether recovery put it there.
    pub inserted: bool,
}

/// One use of a production.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub alternative: AlternativeId,
    /// The first record of its subtree, of which it is itself the last.
    pub first: RecordId,
    pub tokens: Range<u32>,
}

/// Which productions derive an input. Silent reductions and markers leave no trace in it.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    /// The last is the end of the input.
    pub(crate) tokens: Tokens,
    /// The offsets at which one piece of skipped text ends and another starts.
    pub(crate) trivia_boundaries: Vec<u32>,
    /// By token; empty unless the stream was repaired.
    inserted: Vec<bool>,
    pub(crate) records: Vec<Record>,
    /// The tokens of `indent`, if the lexer has it.
    layout: Option<LayoutKinds>,
}

impl Derivation {
    /// The node for the whole input. It is a token if only silent reductions were made.
    #[inline]
    pub fn root(&self) -> NodeId {
        let last = self.records.len().checked_sub(1);
        last.map_or(NodeId::Token(0), |last| NodeId::Production(RecordId::new(last)))
    }

    /// The production of each node, in the order of completion.
    pub fn alternatives(&self) -> impl DoubleEndedIterator<Item = AlternativeId> {
        self.records.iter().map(|record| record.alternative)
    }

    /// A node's production, unless it is a token.
    #[inline]
    pub fn alternative(&self, node: NodeId) -> Option<AlternativeId> {
        let NodeId::Production(id) = node else { return None };
        Some(self.records[id.index()].alternative)
    }

    /// A node's token, if it is one.
    #[inline]
    pub fn leaf(&self, node: NodeId) -> Option<Leaf> {
        let NodeId::Token(index) = node else { return None };
        let inserted = self.inserted.get(index as usize).is_some_and(|&inserted| inserted);
        Some(Leaf { token: self.tokens.at(index), index: index as usize, inserted })
    }

    /// A node's children, in order. A token has none.
    pub fn children(&self, node: NodeId) -> Vec<NodeId> {
        let mut children: Vec<NodeId> = self.children_backwards(node).collect();
        children.reverse();
        children
    }

    /// A node's children, from the last to the first.
    #[inline]
    pub fn children_backwards(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        // What is left of the subtree. Its last record is a child if no token comes after that.
        let (mut records, mut tokens) = match node {
            NodeId::Token(_) => (0..0, 0..0),
            NodeId::Production(id) => {
                let record = &self.records[id.index()];
                (record.first.0..id.0, record.tokens.clone())
            }
        };
        iter::from_fn(move || {
            if let Some(id) = records.clone().next_back().map(RecordId)
                && let record = &self.records[id.index()]
                && record.tokens.end == tokens.end
            {
                (records.end, tokens.end) = (record.first.0, record.tokens.start);
                return Some(NodeId::Production(id));
            }
            tokens.next_back().map(NodeId::Token)
        })
    }

    /// The gap before a node's first token. For an empty node, that is where it stands.
    #[inline]
    pub fn before(&self, node: NodeId) -> Boundary {
        self.boundary(self.token_range(node).start)
    }

    /// The gap after a node's last token. For an empty node, that is where it stands.
    #[inline]
    pub fn after(&self, node: NodeId) -> Boundary {
        self.boundary(self.token_range(node).end)
    }

    /// From a node's first token to its last.
    #[inline]
    pub fn span(&self, node: NodeId) -> Span {
        self.before(node).until(self.after(node))
    }

    /// The indices of a node's tokens.
    #[inline]
    pub(crate) fn token_range(&self, node: NodeId) -> Range<u32> {
        match node {
            NodeId::Token(index) => index..index + 1,
            NodeId::Production(id) => self.records[id.index()].tokens.clone(),
        }
    }

    /// The gap before the token at `index`.
    #[inline]
    fn boundary(&self, index: u32) -> Boundary {
        let last =
            (0..index).rev().map(|index| self.tokens.at(index)).find(|&it| !self.is_hollow(it));
        let last_end = last.map_or(0, |last| last.end);
        Boundary { last_end, next_start: self.tokens.at(index).start }
    }

    /// Whether a token is an `Indent` or a `Dedent`, and so no part of any span.
    #[inline(always)]
    pub(crate) fn is_hollow(&self, token: Token) -> bool {
        self.layout.is_some_and(|layout| layout.is_hollow(token.kind))
    }

    /// Finds where skipped text falls into pieces, which only a tree shows.
    pub(super) fn find_trivia_boundaries(&mut self, input: Input<'_>) {
        let Input::Text { text, lexer } = input else { return };
        let mut text = KnownText::new(TableLexer::new(lexer, text));
        for token in self.tokens.iter() {
            text.pass(token, |boundary| self.trivia_boundaries.push(boundary as u32));
        }
    }
}
