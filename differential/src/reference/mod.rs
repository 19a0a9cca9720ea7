//! What a grammar means according to the manual. No code is shared with the product.
//!
//! Syntax is decided by a canonical LR(1) parser for the grammar with everything written out. All
//! that it hands on is the choices that it made. Values, spans and trees then come from walking the
//! grammar as written along those choices.

mod automaton;
mod derivation;
mod evaluate;
mod flat;
mod instances;
mod lexer;
mod parser;

pub use automaton::Conflicts;
pub use evaluate::{Event, Meaning};
pub use flat::{Flat, Symbol};

use crate::model::{Grammar, RuleId};
use automaton::Automaton;
use grammar::{ErrorKind, Span};
use instances::Instances;

pub struct Reference {
    instances: Instances,
    automaton: Automaton,
    lexer: lexer::Rules,
}

/// What an input is.
#[derive(Debug)]
pub enum Reading {
    /// A sentence, with a meaning for each of its trees.
    Valid(Vec<Meaning>),
    Invalid(SyntaxError),
    /// It has too many parses to follow.
    Unknown,
}

#[derive(Debug)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    pub span: Span,
    pub expected: Vec<String>,
}

impl Reference {
    /// `None` if the grammar is too large to write out.
    pub fn new(grammar: &Grammar, conflicts: Conflicts) -> Option<Self> {
        let instances = Instances::new(grammar)?;
        let automaton = Automaton::new(Flat::new(&instances)?, &grammar.vocabulary, conflicts);
        Some(Self { instances, automaton, lexer: lexer::Rules::new(grammar) })
    }

    pub fn flat(&self) -> &Flat {
        &self.automaton.flat
    }

    /// Whether precedence or `greedy` has made a choice in some input that was read.
    pub fn has_settled(&self) -> bool {
        self.automaton.has_settled
    }

    pub fn read(&mut self, entry: RuleId, input: &str) -> Reading {
        let grammar = &self.instances.grammar;
        let lexer = self.lexer.read(input);
        match parser::parse(grammar, &mut self.automaton, entry, lexer) {
            parser::Outcome::Accepted { tokens, parses } => {
                let meaning = |choices: &Vec<usize>| {
                    let derivation = derivation::derive(grammar, entry, choices, &tokens);
                    evaluate::evaluate(&self.instances, entry, &derivation, input)
                };
                Reading::Valid(parses.iter().map(meaning).collect())
            }
            parser::Outcome::Rejected(error) => Reading::Invalid(error),
            parser::Outcome::OutOfSteps => Reading::Unknown,
        }
    }
}
