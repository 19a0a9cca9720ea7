//! The record of a parse, from which trees are built and deferred attributes evaluated.

use super::run::Run;
use super::stack::Stack;
use crate::error::{Error, Report, too_deep};
use crate::input::{Input, Lexer, Rereader};
use crate::recovery::first_error;
use crate::span::{Boundary, Span};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::lexer::TableLexer;
use grammar_tables::machine::{Event, Outcome};
use grammar_tables::productions::PackedProductions;
use grammar_tables::{AlternativeId, ParserTables, ProductionId, Token};

/// A node of a derivation: a token, or one use of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    /// Set for a token, whose index the other bits are. It needs no record.
    const TOKEN: u32 = 1 << 31;

    /// The token's index in the stream that was parsed, if this is a token.
    #[inline]
    pub(crate) fn token_index(self) -> Option<usize> {
        self.0.checked_sub(Self::TOKEN).map(|index| index as usize)
    }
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

#[derive(Clone, Debug)]
struct Record {
    alternative: AlternativeId,
    tokens: Range<u32>,
    /// Where its children end in the list of all children. They start where the last record's end.
    children_end: u32,
}

/// Which productions derive an input. Silent reductions and markers leave no trace in it.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    /// The last is the end of the input.
    pub(crate) tokens: Vec<Token>,
    /// The offsets at which one piece of skipped text ends and another starts.
    pub(crate) trivia_boundaries: Vec<u32>,
    /// By token; empty unless the stream was repaired.
    inserted: Vec<bool>,
    /// In post-order.
    records: Vec<Record>,
    children: Vec<NodeId>,
}

impl Derivation {
    /// The node for the whole input.
    #[inline]
    pub fn root(&self) -> NodeId {
        NodeId(self.records.len() as u32 - 1)
    }

    /// A node's production, unless it is a token.
    #[inline]
    pub fn alternative(&self, node: NodeId) -> Option<AlternativeId> {
        self.records.get(node.0 as usize).map(|record| record.alternative)
    }

    /// A node's token, if it is one.
    #[inline]
    pub fn leaf(&self, node: NodeId) -> Option<Leaf> {
        let index = node.token_index()?;
        let inserted = self.inserted.get(index).is_some_and(|&inserted| inserted);
        Some(Leaf { token: self.tokens[index], index, inserted })
    }

    /// A node's children, in order. A token has none.
    #[inline]
    pub fn children(&self, node: NodeId) -> &[NodeId] {
        let index = node.0 as usize;
        let Some(record) = self.records.get(index) else { return &[] };
        let start = if index == 0 { 0 } else { self.records[index - 1].children_end };
        &self.children[start as usize..record.children_end as usize]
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
        match node.token_index() {
            Some(index) => index as u32..index as u32 + 1,
            None => self.records[node.0 as usize].tokens.clone(),
        }
    }

    /// The gap before the token at `index`.
    #[inline]
    fn boundary(&self, index: u32) -> Boundary {
        let index = index as usize;
        let last_end = if index == 0 { 0 } else { self.tokens[index - 1].end };
        Boundary { last_end, next_start: self.tokens[index].start }
    }

    /// Finds where skipped text falls into pieces, which only a tree shows.
    pub(super) fn find_trivia_boundaries(&mut self, input: Input<'_>) {
        let Input::Text { text, lexer } = input else { return };
        let mut lexer = TableLexer::new(lexer, text);
        for token in &self.tokens {
            if token.start == lexer.offset() + 1 {
                lexer.pass(token.start);
            }
            while lexer.offset() < token.start {
                let end = lexer.next_piece().end;
                self.trivia_boundaries.extend((end < token.start).then_some(end as u32));
            }
            lexer.pass(token.end);
        }
    }
}

/// Builds a derivation from the steps of a parse.
struct Recorder<'t> {
    productions: PackedProductions<'t>,
    derivation: Derivation,
    /// The nodes that have no parent yet.
    orphans: Vec<NodeId>,
}

impl Recorder<'_> {
    #[inline(always)]
    fn shift(&mut self, token: Token) {
        self.orphans.push(NodeId(NodeId::TOKEN | self.derivation.tokens.len() as u32));
        self.derivation.tokens.push(token);
    }

    /// Makes a node of the last few orphans, unless the production is a marker's.
    #[inline(always)]
    fn reduce(&mut self, production: ProductionId) {
        let Some(alternative) = self.productions.alternative_of(production) else { return };
        let Self { derivation, orphans, .. } = self;
        let first = orphans.len() - self.productions.children(alternative);
        let end = derivation.tokens.len() as u32;
        let start = orphans.get(first).map_or(end, |&child| derivation.token_range(child).start);
        // Too few to be worth a call of `memcpy`.
        orphans[first..].iter().for_each(|&child| derivation.children.push(child));
        orphans.truncate(first);
        orphans.push(NodeId(derivation.records.len() as u32));
        let children_end = derivation.children.len() as u32;
        derivation.records.push(Record { alternative, tokens: start..end, children_end });
    }

    /// Every node is a child or an orphan, so this bounds every index.
    #[inline(always)]
    fn is_full(&self) -> bool {
        self.derivation.children.len() + self.orphans.len() >= NodeId::TOKEN as usize
    }
}

/// Parses an input with no actions, and records how.
///
/// # Errors
///
/// The first syntax error, or `TooDeep` or `TooLarge`.
pub fn derive<E>(
    tables: &ParserTables<'_>,
    entry: usize,
    input: Input<'_>,
) -> Result<Derivation, Error<E>> {
    let mut derivation = Run::new(Rereader::new(input)).derive(tables, entry)?;
    derivation.find_trivia_boundaries(input);
    if let Input::Repaired { tokens, .. } = input {
        let indices = 0..tokens.tokens().len();
        derivation.inserted = indices.map(|index| tokens.origin(index).is_none()).collect();
    }
    Ok(derivation)
}

impl<L: Lexer, E> Run<L, E> {
    /// As [`derive`], for a buffered source. It finds no trivia boundaries.
    #[inline(never)]
    pub(super) fn derive(
        &mut self,
        tables: &ParserTables<'_>,
        entry: usize,
    ) -> Result<Derivation, Error<E>> {
        if self.source.input().is_too_large() {
            return Err(Error::new(Report::too_large(self.source.text())));
        }
        let (derivation, orphans) = (Derivation::default(), Vec::new());
        let mut recorder = Recorder { productions: tables.productions, derivation, orphans };
        let stack = &mut Stack::new(tables, entry, ());
        let outcome = self.step_through(
            tables,
            stack,
            |_| false,
            |run, _, event| {
                match event {
                    Event::Shift(_) => {
                        let (kind, start) = (run.source.kind(), run.boundary().next_start);
                        recorder.shift(Token { kind, start, end: run.source.pass(L::ANY_TOKEN)? });
                    }
                    Event::Reduce(_, reduction) => {
                        reduction.production.into_iter().for_each(|id| recorder.reduce(id));
                    }
                }
                (!recorder.is_full()).then_some(())
            },
        );
        let here = self.boundary().next_start;
        if outcome == Outcome::Accepted {
            recorder.derivation.tokens.push(Token::end_of_input(here));
            return Ok(recorder.derivation);
        } else if recorder.is_full() {
            return Err(Error::new(Report::too_large(self.source.text())));
        }
        drop(recorder);
        // Reductions by default may pass the limit before a token that is an error in any case.
        let error = first_error(tables, entry, self.source.input());
        Err(error.map_or_else(|| too_deep(here, self.source.text()), Error::new))
    }
}
