//! The one-state pushdown translator of an LL(1) grammar: Lewis, Rosenkrantz and Stearns,
//! *Compiler Design Theory*, 1976, chapter 8.

use crate::read::Output;
use grammar_core::{Grammar, NonterminalId, ProductionId, Sets, Symbol, TerminalId, ll};
use std::collections::BTreeSet;
use std::ops::ControlFlow;

/// What a pushdown translator keeps on its stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum StackSymbol<'a> {
    /// A symbol still to be found in the input.
    Symbol(Symbol),
    /// An action symbol, by its word.
    Output(&'a str),
    /// The bottom marker.
    Bottom,
}

impl StackSymbol<'_> {
    /// As the grammar spells it, or `▽` for the bottom marker.
    pub fn name(self, grammar: &Grammar) -> String {
        match self {
            Self::Symbol(symbol) => grammar.name(symbol).into(),
            Self::Output(word) => format!("{{{word}}}"),
            Self::Bottom => "▽".into(),
        }
    }
}

/// What a cell of the table says. An empty cell rejects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Replace the top with the reversed right side, which may be empty, and retain the token.
    Replace(ProductionId),
    /// Pop, and advance past the token.
    Advance,
    /// Put out the word on top, pop, and retain the token.
    Out,
    /// The input is a sentence.
    Accept,
}

/// One line of a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PushdownStep<'a, 's> {
    /// The stack before the move, bottom first.
    pub stack: &'s [StackSymbol<'a>],
    /// How many tokens have been passed.
    pub position: usize,
    /// `None` rejects.
    pub action: Option<Move>,
}

/// A table whose rows are stack symbols and whose columns are tokens.
///
/// ```
/// use grammar_tools::interpret::{Move, Pushdown};
/// use grammar_core::{Grammar, TerminalId};
/// use std::ops::ControlFlow::Continue;
///
/// let grammar = Grammar::from_rules(&[("S", "a S b"), ("S", "")]);
/// let mut moves = Vec::new();
/// let input = [TerminalId(1), TerminalId(2)];
/// let machine = Pushdown::new(&grammar, &[]);
/// machine.run(grammar.starts()[0], &input, |step| Continue(moves.push(step.action)));
/// assert_eq!((moves.len(), moves[4]), (5, Some(Move::Accept)));
/// ```
#[derive(Clone, Debug)]
pub struct Pushdown<'a> {
    grammar: &'a Grammar,
    outputs: &'a [Vec<Output>],
    table: ll::Table,
}

impl<'a> Pushdown<'a> {
    /// The machine of a grammar, given the action symbols of each production that has any.
    pub fn new(grammar: &'a Grammar, outputs: &'a [Vec<Output>]) -> Self {
        Self { grammar, outputs, table: ll::Table::new(grammar, &Sets::new(grammar)) }
    }

    /// The cells with several moves. The machine runs only if there is none.
    pub fn conflicts(&self) -> &[ll::Conflict] {
        self.table.conflicts()
    }

    /// The nonterminals, then the terminals and action symbols that rules push, then the bottom.
    pub fn rows(&self) -> Vec<StackSymbol<'a>> {
        let rules = self.grammar.nonterminal_ids().map(Symbol::Nonterminal);
        let pushed = self.grammar.production_ids().flat_map(|id| self.replacement(id));
        let others: BTreeSet<_> = pushed
            .filter(|row| !matches!(row, StackSymbol::Symbol(Symbol::Nonterminal(_))))
            .collect();
        rules.map(StackSymbol::Symbol).chain(others).chain([StackSymbol::Bottom]).collect()
    }

    /// The moves in one cell.
    pub fn cell(&self, row: StackSymbol<'_>, token: TerminalId) -> Vec<Move> {
        match row {
            StackSymbol::Symbol(Symbol::Nonterminal(rule)) => {
                self.table.cell(self.grammar, rule, token).into_iter().map(Move::Replace).collect()
            }
            StackSymbol::Symbol(Symbol::Terminal(own)) if own == token => vec![Move::Advance],
            StackSymbol::Output(_) => vec![Move::Out],
            StackSymbol::Bottom if token == TerminalId::END => vec![Move::Accept],
            _ => Vec::new(),
        }
    }

    /// What [`Move::Replace`] pushes: the right side with its action symbols, reversed.
    pub(crate) fn replacement(&self, production: ProductionId) -> Vec<StackSymbol<'a>> {
        let rhs = &self.grammar[production].rhs;
        let mut symbols: Vec<_> = rhs.iter().map(|&symbol| StackSymbol::Symbol(symbol)).collect();
        for output in self.outputs.get(production.index()).into_iter().flatten().rev() {
            symbols.insert(output.position, StackSymbol::Output(&output.word));
        }
        symbols.reverse();
        symbols
    }

    /// A move from the row `top`, as textbooks write it.
    pub fn describe(&self, top: StackSymbol<'_>, action: Move) -> String {
        match (action, top) {
            (Move::Replace(production), _) => {
                let pushed = self.replacement(production).into_iter();
                match pushed.map(|symbol| symbol.name(self.grammar)).collect::<Vec<_>>().join(" ") {
                    nothing if nothing.is_empty() => "Pop, Retain".into(),
                    names => format!("Rep({names}), Retain"),
                }
            }
            (Move::Out, StackSymbol::Output(word)) => format!("Out({word}), Pop, Retain"),
            (Move::Accept, _) => "Accept".into(),
            (Move::Advance | Move::Out, _) => "Pop, Advance".into(),
        }
    }

    /// Shows `visit` each step on `input`, which has no end marker. The last accepts or rejects,
    /// and so does the first cell with several moves.
    pub fn run(
        &self,
        start: NonterminalId,
        input: &[TerminalId],
        mut visit: impl FnMut(PushdownStep<'a, '_>) -> ControlFlow<()>,
    ) {
        let mut stack = vec![StackSymbol::Bottom, StackSymbol::Symbol(Symbol::Nonterminal(start))];
        let mut position = 0;
        while let Some(&top) = stack.last() {
            let cell = self.cell(top, input.get(position).copied().unwrap_or(TerminalId::END));
            let action = if let [only] = cell[..] { Some(only) } else { None };
            if visit(PushdownStep { stack: &stack, position, action }).is_break() {
                return;
            }
            stack.pop();
            match action {
                Some(Move::Replace(production)) => stack.extend(self.replacement(production)),
                Some(Move::Advance) => position += 1,
                Some(Move::Out) => {}
                Some(Move::Accept) | None => return,
            }
        }
    }
}
