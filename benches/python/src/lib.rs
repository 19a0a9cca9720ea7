//! A parser for Python 3.11: `python.grammar` over a hand-written lexer.

pub mod ast;
mod check;
pub mod lexer;
pub mod library;
mod literal;
mod parser;

pub use check::Invalid;
pub use parser::parse;
#[cfg(feature = "recover")]
pub use parser::recover;

use std::hint::black_box;
use stopwatch::Contestant;

pub const CONTESTANTS: &[Contestant] = &[
    Contestant { name: "parse", accepts: |text| black_box(parse(text)).is_ok() },
    #[cfg(feature = "recover")]
    Contestant { name: "recover", accepts: |text| black_box(recover(text)).errors.is_empty() },
    Contestant {
        name: "lexer",
        accepts: |text| lexer::Lexer::new(text).all(|token| black_box(token).0.is_ok()),
    },
];
