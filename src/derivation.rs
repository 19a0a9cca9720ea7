//! The record of a parse, from which trees are built and deferred attributes evaluated.

use crate::error::{Error, Report};
use crate::language::Language;
use crate::lexer::Lexer;
use crate::replay::{Input, Reader, Recogniser, first_error};
use crate::shapes::Shapes;
use crate::span::{Boundary, Span};
use crate::tables::Action;
use crate::token::{END, INVALID, Token};
use crate::watchdog::Watchdog;
use alloc::{vec, vec::Vec};
use core::ops::Range;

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
    /// Its index in the stream that was parsed. For a mended stream, that knows its origin.
    pub index: usize,
    /// Whether recovery put it there.
    pub inserted: bool,
}

#[derive(Clone, Debug)]
struct Record {
    production: u32,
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
    pub(crate) seams: Vec<u32>,
    /// By token; empty unless the stream was mended.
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
    pub fn production(&self, node: NodeId) -> Option<u32> {
        self.records.get(node.0 as usize).map(|record| record.production)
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

    /// Makes a node of the last few that have no parent yet, which end before the token `end`.
    #[inline(always)]
    fn reduce(&mut self, production: u32, count: usize, end: u32, orphans: &mut Vec<NodeId>) {
        let first = orphans.len() - count;
        let start = orphans.get(first).map_or(end, |&child| self.token_range(child).start);
        // Too few to be worth a call of `memcpy`.
        orphans[first..].iter().for_each(|&child| self.children.push(child));
        orphans.truncate(first);
        orphans.push(NodeId(self.records.len() as u32));
        let children_end = self.children.len() as u32;
        self.records.push(Record { production, tokens: start..end, children_end });
    }
}

/// Parses an input with no actions, and records how.
///
/// # Errors
///
/// The first syntax error, or `TooDeep` or `TooLarge`.
pub fn derive<E>(
    language: &Language<'_>,
    shapes: &Shapes,
    entry: usize,
    input: Input<'_>,
) -> Result<Derivation, Error<E>> {
    let (mut reader, mut tokens) = (Reader::new(input), Vec::<Token>::new());
    while !input.is_too_large()
        && tokens.last().is_none_or(|last| !matches!(last.kind, END | INVALID))
    {
        tokens.push(reader.next());
    }
    let mut derivation = derive_from(language, shapes, entry, input, tokens)?;
    derivation.find_seams(input);
    Ok(derivation)
}

/// The same for the tokens of `input`, up to its end or an invalid one. It finds no seams.
pub(crate) fn derive_from<E>(
    language: &Language<'_>,
    shapes: &Shapes,
    entry: usize,
    input: Input<'_>,
    tokens: Vec<Token>,
) -> Result<Derivation, Error<E>> {
    let mut derivation = Derivation { tokens, ..Derivation::default() };
    match derivation.record(language, *shapes, entry, input) {
        Ok(()) => Ok(derivation),
        Err(Stop::TooLarge) => Err(Error::new(Report::too_large(input.text()))),
        Err(Stop::TooDeep(token)) => {
            Err(crate::error::too_deep((token.start..token.end).into(), input.text()))
        }
        Err(Stop::Refused) => {
            drop(derivation);
            Err(Error::new(first_error(language, entry, input)))
        }
    }
}

enum Stop {
    TooLarge,
    TooDeep(Token),
    /// For a reason that a replay will find.
    Refused,
}

impl Derivation {
    /// Finds where skipped text falls into pieces, which only a tree shows.
    pub(crate) fn find_seams(&mut self, input: Input<'_>) {
        let Input::Text { text, lexer } = input else { return };
        let mut lexer = Lexer::new(lexer, text);
        for token in &self.tokens {
            if token.start == lexer.offset() + 1 {
                lexer.pass(token.start);
            }
            while lexer.offset() < token.start {
                let end = lexer.next_piece().end;
                self.seams.extend((end < token.start).then_some(end as u32));
            }
            lexer.pass(token.end);
        }
    }

    fn record(
        &mut self,
        language: &Language<'_>,
        shapes: Shapes,
        entry: usize,
        input: Input<'_>,
    ) -> Result<(), Stop> {
        if input.is_too_large() {
            return Err(Stop::TooLarge);
        }
        let tables = &language.tables;
        self.records.reserve(self.tokens.len());
        self.children.reserve(2 * self.tokens.len());
        let mut soft = (!language.soft.is_empty()).then(|| Recogniser::new(language, entry));
        let (mut state, mut depth) = (tables.start(entry), 0u32);
        let (mut stack, mut orphans) = (vec![(state, depth)], Vec::new());
        for index in 0..self.tokens.len() {
            let token = &mut self.tokens[index];
            if let Some(recogniser) = &mut soft {
                token.kind = recogniser.resolve(token.kind);
                recogniser.feed(token.kind);
            }
            let token = *token;
            let (mut watchdog, mut peak) = (Watchdog::default(), 0);
            loop {
                let action = tables.action(state, token.kind);
                match action {
                    Action::Error => return Err(Stop::Refused),
                    Action::Accept => break,
                    Action::Shift(to) => {
                        orphans.push(NodeId(NodeId::TOKEN | index as u32));
                        (state, depth) = (to, depth.saturating_add(1));
                    }
                    Action::Reduce(id) => {
                        let reduction = tables.reduction(id);
                        stack.truncate(stack.len() - reduction.pop);
                        let below = stack[stack.len() - 1];
                        (state, depth) =
                            (tables.goto(below.0, reduction.goto), reduction.depth(below.1));
                        if let Some(production) = reduction.production {
                            self.reduce(
                                production,
                                shapes.production(production).children(),
                                index as u32,
                                &mut orphans,
                            );
                        }
                    }
                }
                stack.push((state, depth));
                peak = peak.max(depth);
                // Every node is a child or an orphan, so this bounds every index.
                if self.children.len() + orphans.len() >= NodeId::TOKEN as usize {
                    return Err(Stop::TooLarge);
                } else if matches!(action, Action::Shift(_)) && token.kind != END {
                    break;
                } else if watchdog.loops(tables, stack.len(), state) {
                    return Err(Stop::Refused);
                }
            }
            if peak > language.max_depth {
                return Err(Stop::TooDeep(token));
            }
        }
        if let Input::Mended { stream, .. } = input {
            self.inserted =
                (0..stream.tokens.len()).map(|at| stream.origin(at).is_none()).collect();
        }
        Ok(())
    }
}
