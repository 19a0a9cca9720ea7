//! A parser generator: attributed LL and LR grammars, checked and compiled by a macro.

#![no_std]

extern crate alloc;

mod language;
mod lexer;
mod scan;
mod source;
mod span;
mod tables;
mod token;
mod watchdog;

pub use span::Span;

/// What generated code and the `grammar` command call. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::language::{Label, Language, Terminal};
    pub use crate::lexer::{Extend, Lexer, LexerTables, Modes, SKIP};
    pub use crate::source::{Lexicon, Source};
    pub use crate::span::Boundary;
    pub use crate::tables::{Action, Reduction, State, Tables};
    pub use crate::token::{END, INVALID, Kind, Token};
    pub use crate::watchdog::Watchdog;

    /// The parts of a generated lexer.
    pub mod scan {
        pub use crate::scan::*;
    }
}
