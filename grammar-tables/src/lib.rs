//! The tables that pass from the parser generator to the runtime, and what runs on them.
//!
//! The generator builds plain data, such as a [`Machine`](machine::Machine), and packs it into a
//! string of bytes, which rustc reads in one step. The runtime reads those bytes in place. Each
//! format stands in one file, with its writer beside its reader, as arrays of typed records.
//!
//! Readers trust their bytes. Given others than their writer's, they may panic.

#![no_std]

extern crate alloc;

pub mod chains;
pub mod fields;
mod id;
pub mod inherited;
pub mod lexer;
pub mod machine;
mod parser;
pub mod productions;
mod record;
mod token;
pub mod visits;
pub mod vocabulary;

pub use id::{AlternativeId, GotoId, ProductionId, ReductionId, StateId, TerminalId};
pub use parser::{Description, OwnedTables, PackedParser, ParserTables, RecoveryMachine};
pub use token::{Token, TokenKind};
