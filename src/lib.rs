//! A parser generator: attributed LL and LR grammars, checked and compiled by a macro.

#![no_std]

extern crate alloc;

mod derivation;
mod drive;
mod entry;
mod error;
mod language;
mod lexer;
mod mend;
mod replay;
mod run;
mod scan;
mod shapes;
mod source;
mod span;
mod tables;
mod token;
mod tree;
mod watchdog;

pub use error::{Error, ErrorKind, Recovered, Repair};
pub use grammar_macros::{Grammar, grammar};
pub use span::Span;
pub use tree::{Attribute, Node, NodeKind, Tree};

/// What generated code and the `grammar` command call. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::derivation::{Derivation, Leaf, NodeId, derive};
    pub use crate::drive::{Cells, Driver, Event, Field, Links, Pushdown, States, Walk};
    pub use crate::entry::Entry;
    pub use crate::error::{BoxedCause, Cause, NoCause, OwnCause, Probe, with_cause};
    pub use crate::error::{action_failed, too_deep, too_large};
    pub use crate::language::{Label, Language, Terminal};
    pub use crate::lexer::{Extend, Lexer, LexerTables, Modes, SKIP};
    pub use crate::mend::{Mending, mend};
    pub use crate::replay::{Input, Mended, Recogniser, diagnose};
    pub use crate::run::{BoxedError, Cursor, Run, attempt, pass_again};
    pub use crate::shapes::{Place, Shapes};
    pub use crate::source::{Collected, External, Guided, Lexicon, Scanned, Source, Supply, Text};
    pub use crate::span::Boundary;
    pub use crate::tables::{Action, Reduction, State, Tables};
    pub use crate::token::{END, INVALID, Kind, Token};
    pub use crate::tree::{Note, tree};
    pub use crate::watchdog::Watchdog;
    pub use alloc::vec::Vec;

    /// The parts of a generated lexer.
    pub mod scan {
        pub use crate::scan::*;
    }
}
