//! Grammar theory on plain data. Nothing here knows Rust syntax.
//!
//! | To | Use |
//! |---|---|
//! | write down a grammar | [`Grammar`] |
//! | find its sets, useless rules and cycles | [`analysis`] |
//! | build a parser | [`ll`], [`lr`] |
//! | explain why that fails | [`conflict`] |
//! | order the computation of its attributes | [`attributes`] |
//! | build a lexer, and run it | [`lexer`] |
//! | run a parser | [`machine`] |
//!
//! The example `derive` goes all the way from a grammar to the parse of a text.
//!
//! The vocabulary, used in every module:
//!
//! - A *terminal* is a kind of token. Terminal 0 is the end of the input.
//! - A *nonterminal* is defined by its *productions*, each a string of *symbols*.
//! - A *helper* is a nonterminal that stands for `x?`, `x*` or a group. A *marker* is one that
//!   derives only the empty string, and stands for an action in the middle of a production.
//! - An *item* is a production with a dot between two of its symbols.
//! - A *machine* is the deterministic pushdown automaton that an LL or LR construction ends in.

pub mod analysis;
pub mod attributes;
pub mod conflict;
mod describe;
pub mod diagnostic;
pub mod grammar;
mod interner;
pub mod lexer;
pub mod ll;
pub mod lr;

pub use analysis::sets::Sets;
pub use describe::describe;
pub use diagnostic::{Diagnostic, FileId, Loc};
pub use grammar::{Grammar, Item, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
pub use grammar_tables as tables;
#[doc(hidden)]
pub use grammar_tables::id;
pub use grammar_tables::machine;
pub use grammar_tables::{Token, TokenKind};
pub use lr::LrKind;
