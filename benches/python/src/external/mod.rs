//! The example's rules over a hand-written lexer, which keeps an f-string as it is written.

mod lexer;
mod scanner;
mod token;

use crate::ast::*;
use crate::build::*;
use crate::check::{self, checked};
use crate::literal;
use token::Token;

include!(concat!(env!("OUT_DIR"), "/external.rs"));

pub fn parse(text: &str) -> Result<Block<'_>, grammar::Error<&'static str>> {
    External.parse_module(lexer::Lexer::new(text))
}
