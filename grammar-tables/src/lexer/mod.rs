//! A lexer's tables, and the lexer that walks them.
//!
//! It serves errors, recovery and the command, and reads the rare tokens that a compiled lexer has
//! no code for. [`first_bytes`] and [`keywords`] are the tables that a compiled lexer has itself.

mod conditions;
mod cursor;
pub mod first_bytes;
mod format;
pub mod keywords;
pub mod layers;
mod memo;
mod pairs;
mod scan;
mod shared_stack;
mod state;
mod text;
pub mod words;

pub use conditions::{Admits, ConditionsDescription, Lookahead};
pub use cursor::{Bookmark, Flaw, KnownText, Malformed, TableLexer};
pub use format::{Extend, LexerDescription, LexerTables, NestedPair, Rule, WideRun};
pub use state::LexerState;
pub use text::{Slice, Text};

crate::id::packed_ids! {
    /// A mode of a lexer.
    pub ModeId;
    /// A rule of a lexer. Of two matches of one length, the lower wins.
    pub RuleId;
    /// A state of a lexer's automaton.
    pub DfaStateId;
    /// A class of characters that no pattern tells apart: a column of the transition table.
    pub ClassId;
}

impl ModeId {
    /// The outermost mode.
    pub const MAIN: Self = Self(0);
}

impl DfaStateId {
    /// The state from which nothing matches.
    pub const DEAD: Self = Self(0);
}

/// What a text may begin with, and a lexer skips there.
pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
