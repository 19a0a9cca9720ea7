//! Three parsers for Lox behind one signature. Ours build the example's syntax tree; grmtools only
//! recognises, and gives up on an input after its own limit of half a second.

use crate::ast::Stmt;
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, lrlex_mod};
use lrpar::{LexError, LexParseError, Lexeme, Lexer, lrpar_mod};
use std::ops::Range;
use std::sync::LazyLock;

mod ll1 {
    include!(concat!(env!("OUT_DIR"), "/ll1.rs"));
}
mod ielr {
    include!(concat!(env!("OUT_DIR"), "/ielr.rs"));
}
lrlex_mod!("lox.l");
lrpar_mod!("lox.y");

static LEXER: LazyLock<LRNonStreamingLexerDef<DefaultLexerTypes>> = LazyLock::new(lox_l::lexerdef);

/// What a parser made of one input.
pub struct Outcome {
    pub errors: usize,
    /// The offset of the token at the first error.
    pub first_error: Option<usize>,
    /// Whether every error was repaired by insertions and deletions, with no skipping ahead.
    pub repaired: bool,
}

pub type Parser = (&'static str, fn(&str) -> Outcome);

pub const OURS: [Parser; 2] = [
    ("ll1", |text| outcome(ll1::Parser.recover_program(text))),
    ("ielr", |text| outcome(ielr::Parser.recover_program(text))),
];
pub type Syntax = (&'static str, fn(&str) -> grammar::Tree<'_>);

pub const SYNTAX: [Syntax; 2] = [
    ("ll1", |text| ll1::Parser.syntax_program(text).0),
    ("ielr", |text| ielr::Parser.syntax_program(text).0),
];
pub const GRMTOOLS: Parser = ("grmtools", grmtools);

fn outcome(recovered: grammar::Recovered<Vec<Stmt>>) -> Outcome {
    let errors = &std::hint::black_box(&recovered).errors;
    Outcome {
        errors: errors.len(),
        first_error: errors.first().map(|error| error.span().start),
        repaired: errors.iter().all(|error| error.repair().is_some_and(|r| !r.skipped_ahead())),
    }
}

fn grmtools(text: &str) -> Outcome {
    let errors = lox_y::parse(&LEXER.lexer(text));
    let place_and_success = |error: &LexParseError<_, DefaultLexerTypes>| match error {
        LexParseError::LexError(error) => (error.span().start(), false),
        LexParseError::ParseError(e) => (e.lexeme().span().start(), !e.repairs().is_empty()),
    };
    Outcome {
        errors: errors.len(),
        first_error: errors.first().map(|error| place_and_success(error).0),
        repaired: errors.iter().all(|error| place_and_success(error).1),
    }
}

pub fn is_valid(text: &str) -> bool {
    ielr::Parser.parse_program(text).is_ok()
}

/// Where the tokens of a valid program are.
pub fn tokens(text: &str) -> Vec<Range<usize>> {
    let lexer = LEXER.lexer(text);
    lexer.iter().map(|token| token.unwrap().span()).map(|span| span.start()..span.end()).collect()
}
