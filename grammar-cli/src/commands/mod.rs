//! The subcommands. Each has an `Args`, whose doc comment is its help, and a `run`.

pub mod check;
pub mod classify;
pub mod convert;
pub mod fmt;
pub mod generate;
pub mod lsp;
pub mod parse;
pub mod play;
pub mod report;
pub mod sets;
pub mod table;
pub mod transform;
