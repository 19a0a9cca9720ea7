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

pub mod conflict;
pub mod cycles;
pub mod diagnostic;
pub mod grammar;
mod id;
pub mod kind;
pub mod lexer;
pub mod ll;
pub mod lr;
pub mod machine;
pub mod pack;
pub mod sets;
pub mod sorted;
mod terminal_set;

pub use diagnostic::{Diagnostic, Loc};
pub use grammar::{Grammar, Item, NonterminalId, ProductionId, Symbol, TerminalId};
pub use kind::LrKind;
pub use sets::Sets;
pub use terminal_set::TerminalSet;
