//! Grammar theory on plain data. Nothing here knows Rust syntax.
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
pub mod conflict;
pub mod diagnostic;
pub mod grammar;
mod id;
mod interner;
pub mod lexer;
pub mod ll;
pub mod lr;
pub mod machine;
pub mod pack;
pub mod sorted; // TO-DROP

pub use analysis::sets::Sets;
pub use analysis::{cycles, sets}; // TO-DROP
pub use diagnostic::{Diagnostic, FileId, Loc};
pub use grammar::{Grammar, Item, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
pub use lr::LrKind;
