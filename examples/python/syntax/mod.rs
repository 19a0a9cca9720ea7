//! From the text of a Python 3.11 module to its syntax tree.

pub mod ast;
mod build;
mod check;
mod literal;
mod parser;

pub use parser::{concrete_tree, parse, recover};
