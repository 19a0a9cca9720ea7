//! Runs the automaton, with a stack of its own for each way through a conflict.

use super::SyntaxError;
use super::automaton::{Automaton, Lookahead, StateId};
use super::flat::{Step, Symbol};
use super::lexer::{Found, Reader};
use crate::model::{Grammar, RuleId, TokenId};
use grammar::{ErrorKind, Span};
use std::rc::Rc;

/// The most reductions for one input. An ambiguous grammar can need any number.
const STEPS: usize = 1_500;

pub enum Outcome {
    /// Each parse is its choices, in the order in which a walk over the grammar meets them.
    Accepted {
        tokens: Vec<Span>,
        parses: Vec<Vec<usize>>,
    },
    Rejected(SyntaxError),
    OutOfSteps,
}

/// The top of a stack.
struct Cell {
    state: StateId,
    choices: Vec<usize>,
    below: Option<Rc<Cell>>,
}

struct Parser<'a> {
    automaton: &'a mut Automaton,
    entry: RuleId,
    stacks: Vec<Rc<Cell>>,
    steps: usize,
}

pub fn parse(
    grammar: &Grammar,
    automaton: &mut Automaton,
    entry: RuleId,
    reader: Reader<'_>,
) -> Outcome {
    let bottom = Cell { state: automaton.start(entry), choices: Vec::new(), below: None };
    let parser = Parser { automaton, entry, stacks: vec![Rc::new(bottom)], steps: STEPS };
    parser.run(grammar, reader).unwrap_or(Outcome::OutOfSteps)
}

impl Parser<'_> {
    fn run(mut self, grammar: &Grammar, mut reader: Reader<'_>) -> Option<Outcome> {
        let mut tokens = Vec::new();
        loop {
            let (found, span) = reader.next();
            let (stacks, kind) = match found {
                Found::Token(token) => {
                    let mut stacks = self.take(Some(token))?;
                    if let (true, Some(other)) = (stacks.is_empty(), grammar[token].soft_as) {
                        stacks = self.take(Some(other))?;
                    }
                    (stacks, ErrorKind::UnexpectedToken)
                }
                Found::End => (self.take(None)?, ErrorKind::UnexpectedEnd),
                Found::Stranger => (Vec::new(), ErrorKind::UnexpectedToken),
                Found::Invalid => (Vec::new(), ErrorKind::InvalidToken),
            };
            if stacks.is_empty() {
                let expected = self.expected(grammar)?;
                return Some(Outcome::Rejected(SyntaxError { kind, span, expected }));
            } else if found == Found::End {
                let parses = stacks.iter().map(|top| top.choices.clone()).collect();
                return Some(Outcome::Accepted { tokens, parses });
            }
            tokens.push(span);
            self.stacks = stacks;
        }
    }

    fn expected(&mut self, grammar: &Grammar) -> Option<Vec<String>> {
        let tokens = (0..grammar.vocabulary.tokens.len()).map(|token| Some(TokenId(token)));
        let mut expected = Vec::new();
        for lookahead in tokens.chain([None]) {
            if !self.take(lookahead)?.is_empty() {
                expected.push(lookahead.map_or("end of input".into(), |it| grammar[it].label()));
            }
        }
        expected.sort();
        Some(expected)
    }

    /// The stacks after `lookahead`. At the end of the input, each is a finished parse.
    fn take(&mut self, lookahead: Lookahead) -> Option<Vec<Rc<Cell>>> {
        let (mut pending, mut taken) = (self.stacks.clone(), Vec::new());
        while let Some(top) = pending.pop() {
            let moves = self.automaton.moves(top.state, lookahead);
            if let Some(state) = moves.shift {
                taken.push(Rc::new(Cell { state, choices: Vec::new(), below: Some(top.clone()) }));
            }
            for production in moves.reductions {
                self.steps = self.steps.checked_sub(1)?;
                let (below, choices) = self.pop(&top, production);
                let head = self.automaton.flat.productions[production].head;
                if lookahead.is_none() && head == self.entry.0 && below.below.is_none() {
                    let choices = choices.clone();
                    taken.push(Rc::new(Cell { state: below.state, choices, below: None }));
                }
                let state = self.automaton.successor(below.state, Symbol::Nonterminal(head));
                let cell = |state| Rc::new(Cell { state, choices, below: Some(below) });
                pending.extend(state.map(cell));
            }
        }
        Some(taken)
    }

    /// The stack below a production's symbols, and all the choices inside the production.
    fn pop(&self, mut top: &Rc<Cell>, production: usize) -> (Rc<Cell>, Vec<usize>) {
        let mut backwards = Vec::new();
        for step in self.automaton.flat.productions[production].body.steps.iter().rev() {
            match step {
                Step::Choice(choice) => backwards.push(*choice),
                Step::Symbol => {
                    backwards.extend(top.choices.iter().rev());
                    top = top.below.as_ref().expect("the handle is on the stack");
                }
            }
        }
        backwards.reverse();
        (top.clone(), backwards)
    }
}
