//! The subcommands. Each has an `Args`, whose doc comment is its help, and a `run`.

pub mod check;
pub mod convert;
pub mod parse;
pub mod table;
