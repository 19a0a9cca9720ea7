//! The tree of an input that has syntax errors: that of its repaired tokens, with what the repairs
//! put in and took out marked as such.

use super::store::{Cell, PackedSymbol, Store, Symbol};
use super::{Tree, tree};
use crate::error::{Error, Repair};
use crate::input::Input;
use crate::parser::{Derivation, NodeId, derive};
use crate::recovery::{RecoveryResult, recover};
use crate::span::Span;
use alloc::{vec, vec::Vec};
use core::{iter, mem};
use grammar_tables::lexer::{LexerTables, TableLexer};
use grammar_tables::productions::RuleId;
use grammar_tables::{ParserTables, Token};

/// A text that a `pub` rule has refused.
pub(crate) struct Broken<'a, 'input> {
    /// The tables that find the repairs.
    pub tables: &'a ParserTables<'a>,
    /// The tables that record a tree.
    pub deriving: &'a ParserTables<'a>,
    pub lexer: &'a LexerTables<'a>,
    pub entry: usize,
    /// The name of the rule.
    pub rule: &'a str,
    pub text: &'input str,
}

impl<'input> Broken<'_, 'input> {
    /// A tree of the whole text, and the errors that recovery finds.
    pub fn tree<E>(&self) -> (Tree<'input>, Vec<Error<E>>) {
        let recovery = recover(self.tables, self.entry, self.input(self.text.len()));
        let tree = self.tree_up_to(self.text.len(), &recovery).unwrap_or_else(|| {
            self.salvage(recovery.errors.last().map_or(0, |last| last.span().start))
        });
        (tree, recovery.errors)
    }

    fn input(&self, end: usize) -> Input<'_> {
        Input::Text { text: self.text[..end].into(), lexer: self.lexer }
    }

    /// Where recovery gave up at the offset `stop`: the text before that is completed, and the rest is
    /// dropped. If there is no way to complete it, less is tried. Halving keeps the work linear.
    fn salvage(&self, stop: usize) -> Tree<'input> {
        let line_start = |at: usize| {
            let line_break = self.text.as_bytes()[..at].iter().rposition(|&byte| byte == b'\n');
            line_break.map_or(0, |at| at + 1)
        };
        let halves =
            iter::successors(Some(line_start(stop)), |&at| (at > 0).then(|| line_start(at / 2)));
        // What completes the deepest construct may itself pass the limit, by a little.
        let tables = &without_limit(self.tables);
        let completed =
            |end| self.tree_up_to(end, &recover::<()>(tables, self.entry, self.input(end)));
        let is_too_large = self.input(self.text.len()).is_too_large();
        let mut ends = iter::once(stop).chain(halves).filter(|_| !is_too_large);
        ends.find_map(completed).unwrap_or_else(|| self.one_error())
    }

    /// The tree for what recovery has made of the text up to `end`, unless it gave up.
    fn tree_up_to<E>(&self, end: usize, recovery: &RecoveryResult<E>) -> Option<Tree<'input>> {
        let input =
            Input::Repaired { tokens: recovery.tokens.as_ref()?, text: Some(self.text.into()) };
        let mut derivation = derive::<()>(&without_limit(self.deriving), self.entry, input).ok()?;
        let repairs = recovery.errors.iter().filter_map(Error::repair);
        let mut dropped: Vec<Span> = repairs.flat_map(Repair::deleted).copied().collect();
        dropped.push(Span { start: end, end: self.text.len() });
        dropped.retain(|span| span.start < span.end);
        dropped.sort();

        put_in_order(&mut derivation, self.text.len());
        derivation.trivia_boundaries = self.trivia_boundaries(&derivation, &dropped);
        let mut tree = tree(self.deriving, &derivation, self.text, Vec::new());
        self.mark(&mut tree.store.cells, &derivation, &dropped);
        Some(tree)
    }

    /// The offsets at which the text between two tokens falls into skipped and dropped pieces.
    fn trivia_boundaries(&self, derivation: &Derivation, dropped: &[Span]) -> Vec<u32> {
        let (mut lexer, mut dropped) = (TableLexer::new(self.lexer, self.text), Dropped(dropped));
        let mut boundaries = Vec::new();
        // A repair may have left the lexer in another mode than it is in here. So that this costs no
        // more than a wrong boundary, it sees no further than what it is to pass.
        for token in derivation.tokens.iter().filter(|&token| !derivation.is_hollow(token)) {
            while lexer.offset() < token.start {
                match dropped.next_from(lexer.offset()) {
                    Some(span) if span.start <= lexer.offset() => {
                        lexer.jump_to(span.end.min(token.start));
                    }
                    later => {
                        let limit = later.map_or(token.start, |span| span.start.min(token.start));
                        lexer.replace_text(&self.text[..limit]);
                        lexer.pass_skipped(limit);
                    }
                }
                boundaries.extend((lexer.offset() < token.start).then_some(lexer.offset() as u32));
            }
            lexer.replace_text(&self.text[..token.end]);
            if token.start == token.end { lexer.insert(token.kind) } else { lexer.pass(token) }
        }
        boundaries
    }

    /// Tells the leaves that were inserted or dropped from the others.
    fn mark(&self, cells: &mut [Cell], derivation: &Derivation, dropped: &[Span]) {
        let (error, mut dropped) = (self.tables.vocabulary.error(), Dropped(dropped));
        let mut tokens = (0..).filter_map(|index| derivation.leaf(NodeId::Token(index)));
        for cell in cells {
            let offset = cell.offset as usize;
            let symbol = match cell.symbol.get() {
                Symbol::Token(kind) => match tokens.next() {
                    _ if Some(kind) == error => Symbol::Error,
                    Some(token) if token.inserted => Symbol::Missing(kind),
                    _ => continue,
                },
                Symbol::Skipped
                    if dropped.next_from(offset).is_some_and(|it| it.start <= offset) =>
                {
                    Symbol::Error
                }
                _ => continue,
            };
            cell.symbol = PackedSymbol::new(symbol).in_field(cell.symbol.field());
        }
    }

    /// The rule's node, with all the text dropped.
    fn one_error(&self) -> Tree<'input> {
        let mut names = self.deriving.productions.rule_names();
        let rule = RuleId::new(names.position(|names| names[0] == self.rule).unwrap_or_default());
        let cell =
            |symbol| Cell { symbol: PackedSymbol::new(symbol), parent: 0, end: 2, offset: 0 };
        let cells = vec![cell(Symbol::Rule(rule)), cell(Symbol::Error)];
        Tree { text: self.text, store: Store { cells, ..Store::empty(self.deriving) } }
    }
}

fn without_limit<'t>(tables: &ParserTables<'t>) -> ParserTables<'t> {
    ParserTables { max_depth: u32::MAX, ..*tables }
}

/// Moves the end of the input to that of the text, and back each token that lies past the start of
/// the next. One that is inserted at the very start does, if a token is then found in what was skipped.
fn put_in_order(derivation: &mut Derivation, length: usize) {
    let mut tokens: Vec<Token> = mem::take(&mut derivation.tokens).iter().collect();
    tokens.pop();
    let mut next_start = length;
    for token in tokens.iter_mut().rev() {
        (token.start, token.end) = (token.start.min(next_start), token.end.min(next_start));
        next_start = token.start;
    }
    tokens.push(Token::end_of_input(length));
    tokens.into_iter().for_each(|token| derivation.tokens.push(token));
}

/// The spans of dropped text, sorted, less those that have been passed.
struct Dropped<'a>(&'a [Span]);

impl Dropped<'_> {
    /// The first that ends after `offset`, which must never go down.
    fn next_from(&mut self, offset: usize) -> Option<Span> {
        while self.0.first()?.end <= offset {
            self.0 = &self.0[1..];
        }
        self.0.first().copied()
    }
}
