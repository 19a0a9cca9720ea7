//! Runs the automaton, with a stack of its own for each way through a conflict.

use super::automaton::{Automaton, Lookahead, StateId};
use super::flat::{Step, Symbol};
use super::lexer::{Found, Reader, Skipped};
use super::{Manner, SyntaxError};
use crate::model::{Grammar, Pattern, RuleId, Token, TokenId};
use grammar::{ErrorKind, Span};
use std::rc::Rc;

/// The most reductions for one input. An ambiguous grammar can need any number.
const STEPS: usize = 3_000;

pub enum Outcome {
    Accepted { tokens: Vec<Span>, skipped: Vec<Skipped>, parses: Vec<Parse> },
    Rejected(SyntaxError),
    OutOfSteps,
}

pub struct Parse {
    /// In the order in which a walk over the grammar meets them.
    pub choices: Vec<usize>,
    /// For each token, whether it is a soft keyword that was read as another.
    pub fallbacks: Vec<bool>,
}

/// The top of a stack.
struct Cell {
    state: StateId,
    choices: Vec<usize>,
    below: Option<Rc<Cell>>,
}

#[derive(Clone)]
struct Stack {
    top: Rc<Cell>,
    fallbacks: Vec<bool>,
}

struct Parser<'a> {
    automaton: &'a mut Automaton,
    entry: RuleId,
    manner: Manner,
    stacks: Vec<Stack>,
    steps: usize,
}

pub fn parse(
    grammar: &Grammar,
    automaton: &mut Automaton,
    entry: RuleId,
    reader: Reader<'_>,
    manner: Manner,
) -> Outcome {
    let top = Rc::new(Cell { state: automaton.start(entry), choices: Vec::new(), below: None });
    let stacks = vec![Stack { top, fallbacks: Vec::new() }];
    let mut parser = Parser { automaton, entry, manner, stacks, steps: STEPS };
    parser.run(grammar, reader).filter(|_| parser.steps > 0).unwrap_or(Outcome::OutOfSteps)
}

impl Parser<'_> {
    fn run(&mut self, grammar: &Grammar, mut reader: Reader<'_>) -> Option<Outcome> {
        let mut tokens = Vec::new();
        loop {
            let (found, span) = reader.next(&mut |token| self.admits(token));
            let (mut stacks, kind) = match found {
                Found::Token(token) => {
                    let is_made_up = span.start == reader.length();
                    let kind = if is_made_up {
                        ErrorKind::UnexpectedEnd
                    } else {
                        ErrorKind::UnexpectedToken
                    };
                    (self.take_token(grammar, &reader, token, span)?, kind)
                }
                Found::End => (self.take(None, false)?, ErrorKind::UnexpectedEnd),
                Found::Stranger => (Vec::new(), ErrorKind::UnexpectedToken),
                Found::Invalid => (Vec::new(), ErrorKind::InvalidToken),
            };
            let stops = stacks.is_empty() && self.manner.is_prefix;
            if stops {
                stacks = self.take(None, false)?;
            }
            if stacks.is_empty() {
                let expected = self.expected(grammar)?;
                let makes_up = |token: &Token| token.is_hollow() || token.pattern == Pattern::End;
                let is_plain_end =
                    found == Found::End && !grammar.vocabulary.tokens.iter().any(makes_up);
                return Some(Outcome::Rejected(SyntaxError { kind, span, expected, is_plain_end }));
            } else if found == Found::End || stops {
                let parse =
                    |Stack { top, fallbacks }| Parse { choices: top.choices.clone(), fallbacks };
                // What follows a prefix is not read, skips and all.
                let last = tokens.last().map_or(0, |last: &Span| last.start);
                let mut skipped = reader.skipped;
                skipped.retain(|it| !self.manner.is_prefix || it.span.end <= last);
                return Some(Outcome::Accepted {
                    tokens,
                    skipped,
                    parses: stacks.into_iter().map(parse).collect(),
                });
            }
            tokens.push(span);
            self.stacks = stacks;
        }
    }

    fn admits(&mut self, token: TokenId) -> bool {
        self.take(Some(token), false).is_some_and(|stacks| !stacks.is_empty())
    }

    /// The stacks after a token, as whatever a soft keyword or a guard makes of it.
    fn take_token(
        &mut self,
        grammar: &Grammar,
        reader: &Reader<'_>,
        token: TokenId,
        span: Span,
    ) -> Option<Vec<Stack>> {
        let tries_both = self.manner.is_generalised;
        let mut take_guarded = |token, is_fallback| {
            let guarded = reader.guarded(token, span).filter(|&it| self.admits(it));
            self.take(guarded.or(Some(token)), is_fallback)
        };
        let mut stacks = take_guarded(token, false)?;
        if let Some(other) = grammar[token].soft_as.filter(|_| tries_both || stacks.is_empty()) {
            stacks.extend(take_guarded(other, true)?);
        }
        Some(stacks)
    }

    fn expected(&mut self, grammar: &Grammar) -> Option<Vec<String>> {
        let tokens = (0..grammar.vocabulary.tokens.len()).map(|token| Some(TokenId(token)));
        let mut expected = Vec::new();
        for lookahead in tokens.chain([None]) {
            if !self.take(lookahead, false)?.is_empty() {
                expected.push(lookahead.map_or("end of input".into(), |it| grammar[it].label()));
            }
        }
        expected.sort();
        Some(expected)
    }

    /// The stacks after `lookahead`. At the end of the input, each is a finished parse.
    fn take(&mut self, lookahead: Lookahead, is_fallback: bool) -> Option<Vec<Stack>> {
        let (mut pending, mut taken) = (self.stacks.clone(), Vec::new());
        while let Some(Stack { top, fallbacks }) = pending.pop() {
            let moves = self.automaton.moves(top.state, lookahead);
            if let Some(state) = moves.shift {
                let top = Rc::new(Cell { state, choices: Vec::new(), below: Some(top.clone()) });
                taken.push(Stack { top, fallbacks: [&fallbacks[..], &[is_fallback]].concat() });
            }
            for production in moves.reductions {
                self.steps = self.steps.checked_sub(1)?;
                let (below, choices) = self.pop(&top, production);
                let head = self.automaton.flat.productions[production].head;
                if lookahead.is_none() && head == self.entry.0 && below.below.is_none() {
                    let top =
                        Rc::new(Cell { state: below.state, choices: choices.clone(), below: None });
                    taken.push(Stack { top, fallbacks: fallbacks.clone() });
                }
                let state = self.automaton.successor(below.state, Symbol::Nonterminal(head));
                let cell = |state| Rc::new(Cell { state, choices, below: Some(below) });
                pending
                    .extend(state.map(cell).map(|top| Stack { top, fallbacks: fallbacks.clone() }));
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
