//! The parser of `examples/python`, from its own sources, and the same rules over a hand-written lexer.

#[path = "../../../examples/python/syntax/ast.rs"]
pub mod ast;
#[path = "../../../examples/python/syntax/build.rs"]
mod build;
#[path = "../../../examples/python/syntax/check.rs"]
mod check;
#[cfg(feature = "external")]
pub mod external;
pub mod library;
#[path = "../../../examples/python/syntax/literal.rs"]
mod literal;
#[path = "../../../examples/python/syntax/parser.rs"]
mod parser;

use parser::{concrete_tree, parse, recover};
use std::hint::black_box;
use stopwatch::Contestant;

pub const CONTESTANTS: &[Contestant] = &[
    Contestant { name: "parse", accepts: |text| black_box(parse(text)).is_ok() },
    Contestant { name: "recover", accepts: |text| black_box(recover(text)).errors.is_empty() },
    Contestant { name: "tree", accepts: |text| black_box(concrete_tree(text)).is_ok() },
    #[cfg(feature = "external")]
    Contestant { name: "external", accepts: |text| black_box(external::parse(text)).is_ok() },
];
