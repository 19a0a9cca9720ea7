//! A parser generator: attributed LL and LR grammars, checked and compiled by a macro.
//!
//! Write a grammar in [`grammar!`], or in a file named by [`#[derive(Grammar)]`](derive@Grammar). Each
//! `pub` rule becomes a method, and a conflict becomes a compile error with an example.
//!
//! ```
//! grammar::grammar! {
//!     #[parser(ll1)]
//!     pub struct Calc;
//!
//!     skip r"\s+";
//!     token Num -> i64 = s:r"[0-9]+" => s.parse()?;
//!
//!     left "+";
//!     left "*";
//!
//!     pub Expr -> i64 {
//!         a:Expr "+" b:Expr => a + b,
//!         a:Expr "*" b:Expr => a * b,
//!         "(" Expr ")",
//!         Num,
//!     }
//! }
//!
//! assert_eq!(Calc.parse_expr("2 * (3 + 4)")?, 14);
//! let error = Calc.parse_expr("2 * * 4").unwrap_err();
//! assert_eq!(error.to_string(), r#"1:5: expected "(" or Num, found "*""#);
//! # Ok::<(), grammar::Error>(())
//! ```
//!
//! The manual is in this package's `docs` folder: start at `tutorial.md`, and look things up in
//! `language.md`. The crate is `no_std` with `alloc`. Its one feature, `miette`, implements
//! `miette::Diagnostic` for [`Error`].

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
    pub use crate::error::{action_failed, too_large};
    pub use crate::language::{Label, Language, Terminal};
    pub use crate::lexer::{Lexer, LexerTables, Modes, SKIP};
    pub use crate::mend::{Mending, mend};
    pub use crate::replay::{Input, Mended, Recogniser, diagnose};
    pub use crate::run::{
        BoxedError, Cloned, Cursor, NotCloned, Original, Run, attempt, pass_again,
    };
    pub use crate::shapes::{Place, Shapes};
    pub use crate::source::{External, Guided, Lexicon, Scanned, Source, Supply, Text};
    pub use crate::span::Boundary;
    pub use crate::tables::{Action, Reduction, State, Tables};
    pub use crate::token::{END, INVALID, Kind, Token};
    pub use crate::tree::{Note, tree};
    pub use alloc::vec::Vec;

    /// The parts of a generated lexer.
    pub mod scan {
        pub use crate::scan::*;
    }
}

/// Runs the Rust snippets of the manual.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => { $(#[doc = include_str!($path)] mod $name {})* };
    }

    pages! {
        readme "../README.md"
        tutorial "../docs/tutorial.md"
        language "../docs/language.md"
        attributes "../docs/attributes.md"
        conflicts "../docs/conflicts.md"
        errors "../docs/errors.md"
        migrating "../docs/migrating.md"
        limits "../docs/limits.md"
    }
}
