//! The textbook algorithms, held against worked examples and plain definitions.

mod cases;
mod classes;
mod generation;
mod isomorphic;
mod language;
mod machines;
#[allow(dead_code, reason = "shared with the tests of the LR constructions")]
#[path = "../../../grammar-core/tests/constructions/random.rs"]
mod random;
mod sets;
#[allow(dead_code, reason = "shared with the tests of the LR constructions")]
#[path = "../../../grammar-core/tests/constructions/support.rs"]
mod support;
mod transformations;

use grammar_core::Grammar;
use grammar_core::analysis::sets::{productive, reachable};
use grammar_tools::read::{GrammarFile, TextbookNotation, textbook};

fn read(text: &str) -> GrammarFile {
    textbook(text, TextbookNotation::Bnf).unwrap_or_else(|errors| panic!("{errors:?} in\n{text}"))
}

fn is_reduced(grammar: &Grammar) -> bool {
    ![productive(grammar), reachable(grammar)].concat().contains(&false)
}

fn named(name: &str) -> Grammar {
    read(cases::rules(name)).grammar
}
