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
mod lines;
mod parser;

pub use automaton::Conflicts;
pub use evaluate::{Event, Meaning};
pub use flat::{Flat, Symbol};

use crate::model::{Grammar, RuleId, TokenId};
use automaton::Automaton;
use grammar::{ErrorKind, Span};
use instances::Instances;
use std::cmp::Reverse;

pub struct Reference {
    instances: Instances,
    automaton: Automaton,
    /// The tokens that exist.
    tokens: Vec<TokenId>,
}

/// How an input is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Manner {
    /// As `glr` does: a soft keyword both ways, and only the best of the trees.
    pub is_generalised: bool,
    /// Only as far as it will go.
    pub is_prefix: bool,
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
    /// Whether it is at the end of the input, where the lexer makes up no token.
    pub is_plain_end: bool,
}

impl Reference {
    /// `None` if the grammar is too large to write out.
    pub fn new(grammar: &Grammar, conflicts: Conflicts) -> Option<Self> {
        let instances = Instances::new(grammar)?;
        let automaton = Automaton::new(Flat::new(&instances)?, &grammar.vocabulary, conflicts);
        Some(Self { instances, automaton, tokens: grammar.tokens() })
    }

    pub fn flat(&self) -> &Flat {
        &self.automaton.flat
    }

    /// Whether precedence or `greedy` has made a choice in some input that was read.
    pub fn has_settled(&self) -> bool {
        self.automaton.has_settled
    }

    pub fn read(&mut self, entry: RuleId, input: &str, manner: Manner) -> Reading {
        let grammar = &self.instances.grammar;
        let reader = lexer::Reader::new(grammar, &self.tokens, input);
        match parser::parse(grammar, &mut self.automaton, entry, reader, manner) {
            parser::Outcome::Accepted { tokens, skipped, parses } => {
                let ranked = |parse: parser::Parse| {
                    let (derivation, preference) =
                        derivation::derive(grammar, entry, &parse.choices, &tokens);
                    ((parse.fallbacks, Reverse(preference)), derivation)
                };
                let mut trees: Vec<_> = parses.into_iter().map(ranked).collect();
                let best = trees.iter().map(|(rank, _)| rank.clone()).min();
                trees.retain(|(rank, _)| !manner.is_generalised || Some(rank) == best.as_ref());
                let meaning = |(_, root): &(_, _)| {
                    evaluate::evaluate(&self.instances, entry, root, &skipped, input)
                };
                Reading::Valid(trees.iter().map(meaning).collect())
            }
            parser::Outcome::Rejected(error) => Reading::Invalid(error),
            parser::Outcome::OutOfSteps => Reading::Unknown,
        }
    }
}
