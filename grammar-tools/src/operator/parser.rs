//! The operator-precedence parser.
//!
//! The classical one treats all nonterminals alike, and so accepts more than the language. This one
//! keeps the nonterminals that each reduced phrase can be, so it accepts only sentences, and can
//! put back the unit rules that it passes over.

use super::relations::{Relation, Relations};
use grammar_core::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use std::collections::HashMap;

/// What the parser does in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Push the next token.
    Shift(TerminalId),
    /// Replace the handle, as many symbols as this production has, with its left side.
    Reduce(ProductionId),
    /// The input is a sentence.
    Accept,
    /// It is not.
    Reject,
}

/// One line of a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// How many tokens had been shifted.
    pub position: usize,
    /// How the topmost terminal stood to the next token.
    pub relation: Option<Relation>,
    /// What the parser did then.
    pub action: Move,
}

/// What is wrong with an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The cell for the topmost terminal and the next token is empty.
    Unrelated(TerminalId, TerminalId),
    /// That cell has several relations.
    Conflict(TerminalId, TerminalId),
    /// No production has this handle.
    NoRule(Vec<Symbol>),
    /// The input was used up, but is not a phrase of the start symbol.
    NotStart(NonterminalId),
}

/// Where and why the parser stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The index of the next token; the input's length at its end.
    pub position: usize,
    /// Why.
    pub fault: Fault,
}

impl Rejection {
    /// The reason, as a clause.
    pub fn describe(&self, grammar: &Grammar) -> String {
        let pair =
            |a: TerminalId, b: TerminalId| format!("{} and {}", grammar[a].name, grammar[b].name);
        match &self.fault {
            &Fault::Unrelated(a, b) => format!("no relation holds between {}", pair(a, b)),
            &Fault::Conflict(a, b) => format!("several relations hold between {}", pair(a, b)),
            Fault::NoRule(handle) => {
                let names: Vec<_> = handle.iter().map(|&symbol| grammar.name(symbol)).collect();
                format!("no rule has the handle {}", names.join(" "))
            }
            &Fault::NotStart(start) => format!("the input is not a whole {}", grammar[start].name),
        }
    }
}

/// The record of a parse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    /// Every step; the last accepts or rejects.
    pub steps: Vec<Step>,
    /// The rightmost derivation in reverse, unit rules included.
    pub result: Result<Vec<ProductionId>, Rejection>,
}

impl Trace {
    /// Each step with the stack before it, bottom first and without `$`, and the length of the
    /// handle at its top: 0 unless the step reduces.
    pub fn replay(&self, grammar: &Grammar) -> impl Iterator<Item = (Step, Vec<Symbol>, usize)> {
        let mut stack = Vec::new();
        self.steps.iter().map(move |&step| {
            let (before, mut handle) = (stack.clone(), 0);
            match step.action {
                Move::Shift(token) => stack.push(Symbol::Terminal(token)),
                Move::Reduce(production) => {
                    handle = grammar[production].rhs.len();
                    stack.truncate(stack.len() - handle);
                    stack.push(Symbol::Nonterminal(grammar[production].lhs));
                }
                Move::Accept | Move::Reject => {}
            }
            (step, before, handle)
        })
    }
}

/// Parses `input`, which has no end marker, as a phrase of the entry point `start`.
pub fn parse(
    grammar: &Grammar,
    relations: &Relations,
    start: NonterminalId,
    input: &[TerminalId],
) -> Trace {
    let mut parser = Parser::new(grammar, relations);
    let mut position = 0;
    loop {
        let token = input.get(position).copied().unwrap_or(TerminalId::END);
        let top = parser.terminal_below(parser.stack.len()).1;
        let cell = relations.cell(top, token);
        let outcome = match cell[..] {
            _ if top == TerminalId::END && position == input.len() => parser.finish(start),
            [] => Err(Fault::Unrelated(top, token)),
            [Relation::Greater] => parser.reduce().map(Move::Reduce),
            [_] => {
                parser.stack.push(StackEntry::Token(token));
                Ok(Move::Shift(token))
            }
            _ => Err(Fault::Conflict(top, token)),
        };
        let relation = cell.first().copied().filter(|_| cell.len() == 1);
        let action = *outcome.as_ref().unwrap_or(&Move::Reject);
        parser.steps.push(Step { position, relation, action });
        let result = match outcome {
            Ok(Move::Accept) => Ok(parser.derivation(start)),
            Err(fault) => Err(Rejection { position, fault }),
            Ok(action) => {
                position += usize::from(matches!(action, Move::Shift(_)));
                continue;
            }
        };
        return Trace { steps: parser.steps, result };
    }
}

#[derive(Clone, Copy)]
enum StackEntry {
    Token(TerminalId),
    /// Indexes `Parser::phrases`.
    Phrase(usize),
}

/// A reduced handle.
struct Phrase {
    /// The productions that can derive it, one for each left side; unit rules come last.
    readings: Vec<ProductionId>,
    children: Vec<usize>,
    step: usize,
}

struct Parser<'a> {
    grammar: &'a Grammar,
    relations: &'a Relations,
    /// The productions by their right sides, with `None` for any nonterminal.
    by_shape: HashMap<Vec<Option<TerminalId>>, Vec<ProductionId>>,
    /// For each nonterminal, the unit rules that have it on the right.
    units: Vec<Vec<ProductionId>>,
    stack: Vec<StackEntry>,
    phrases: Vec<Phrase>,
    steps: Vec<Step>,
}

impl<'a> Parser<'a> {
    fn new(grammar: &'a Grammar, relations: &'a Relations) -> Self {
        let mut by_shape = HashMap::<_, Vec<_>>::new();
        let mut units = vec![Vec::new(); grammar.nonterminals().len()];
        for production in grammar.production_ids() {
            let rhs = &grammar[production].rhs;
            if let [Symbol::Nonterminal(only)] = rhs[..] {
                units[only.index()].push(production);
            }
            let shape = rhs.iter().map(|symbol| match *symbol {
                Symbol::Terminal(terminal) => Some(terminal),
                Symbol::Nonterminal(_) => None,
            });
            by_shape.entry(shape.collect()).or_default().push(production);
        }
        Self {
            grammar,
            relations,
            by_shape,
            units,
            stack: Vec::new(),
            phrases: Vec::new(),
            steps: Vec::new(),
        }
    }

    /// The last terminal among the first `height` entries, and the height just above it.
    fn terminal_below(&self, height: usize) -> (usize, TerminalId) {
        let found = (0..height).rev().find_map(|at| match self.stack[at] {
            StackEntry::Token(token) => Some((at + 1, token)),
            StackEntry::Phrase(_) => None,
        });
        found.unwrap_or((0, TerminalId::END))
    }

    fn reading(&self, phrase: usize, lhs: NonterminalId) -> Option<ProductionId> {
        self.phrases[phrase].readings.iter().copied().find(|&p| self.grammar[p].lhs == lhs)
    }

    fn operands(&self, production: ProductionId) -> impl Iterator<Item = NonterminalId> + use<'a> {
        self.grammar[production].rhs.iter().filter_map(|symbol| match *symbol {
            Symbol::Nonterminal(operand) => Some(operand),
            Symbol::Terminal(_) => None,
        })
    }

    fn pop_handle(&mut self) -> Vec<StackEntry> {
        let (mut height, mut token) = self.terminal_below(self.stack.len());
        while height > 0 {
            let above = token;
            (height, token) = self.terminal_below(height - 1);
            if !self.relations.holds(token, Relation::Equal, above) {
                break;
            }
        }
        self.stack.split_off(height)
    }

    fn reduce(&mut self) -> Result<ProductionId, Fault> {
        let (grammar, handle) = (self.grammar, self.pop_handle());
        let (mut shape, mut children) = (Vec::new(), Vec::new());
        for &entry in &handle {
            shape.push(if let StackEntry::Token(token) = entry { Some(token) } else { None });
            children.extend(if let StackEntry::Phrase(child) = entry { Some(child) } else { None });
        }
        let fits = |production: &ProductionId| {
            let mut operands = children.iter().zip(self.operands(*production));
            operands.all(|(&child, operand)| self.reading(child, operand).is_some())
        };
        let candidates = self.by_shape.get(&shape).into_iter().flatten().copied();
        let mut pending: std::collections::VecDeque<_> = candidates.filter(fits).collect();
        let mut readings: Vec<ProductionId> = Vec::new();
        while let Some(production) = pending.pop_front() {
            let lhs = grammar[production].lhs;
            if readings.iter().all(|&known| grammar[known].lhs != lhs) {
                readings.push(production);
                pending.extend(&self.units[lhs.index()]);
            }
        }
        let Some(&first) = readings.first() else {
            let symbol = |entry: &StackEntry| match *entry {
                StackEntry::Token(token) => Symbol::Terminal(token),
                StackEntry::Phrase(at) => {
                    Symbol::Nonterminal(grammar[self.phrases[at].readings[0]].lhs)
                }
            };
            return Err(Fault::NoRule(handle.iter().map(symbol).collect()));
        };
        self.stack.push(StackEntry::Phrase(self.phrases.len()));
        self.phrases.push(Phrase { readings, children, step: self.steps.len() });
        Ok(first)
    }

    fn finish(&self, start: NonterminalId) -> Result<Move, Fault> {
        match self.stack[..] {
            [StackEntry::Phrase(root)] if self.reading(root, start).is_some() => Ok(Move::Accept),
            _ => Err(Fault::NotStart(start)),
        }
    }

    /// Chooses each phrase's reading from the root down, and corrects the steps to match.
    fn derivation(&mut self, start: NonterminalId) -> Vec<ProductionId> {
        let mut derivation = Vec::new();
        let mut pending = vec![(self.phrases.len() - 1, start)];
        while let Some((phrase, lhs)) = pending.pop() {
            let production =
                self.reading(phrase, lhs).expect("checked when its parent was reduced");
            derivation.push(production);
            if let [Symbol::Nonterminal(only)] = self.grammar[production].rhs[..] {
                pending.push((phrase, only));
            } else {
                let Phrase { children, step, .. } = &self.phrases[phrase];
                pending.extend(children.iter().copied().zip(self.operands(production)));
                self.steps[*step].action = Move::Reduce(production);
            }
        }
        derivation.reverse();
        derivation
    }
}
