//! A parser generator: a macro turns tokens, rules and typed Rust actions into a lexer and a parser.
//!
//! Write a grammar in [`grammar!`], or in a file named by [`#[derive(Grammar)]`](derive@Grammar). Each
//! `pub` rule becomes a method, and a grammar that leaves the parser in doubt is a compile error with
//! an example.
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
//! A failed parse gives an [`Error`], and an action can raise its own with [`fail!`] or [`report!`].
//! Options in `#[parser(..)]` add methods that go on after an error, giving [`Recovered`], and methods
//! that give a [`Tree`] of the text.
//!
//! The manual is in this package's `docs` folder: start at `tutorial.md`, and look things up in
//! `language.md`. The crate is `no_std` with `alloc`. Its one feature, `miette`, implements
//! `miette::Diagnostic` for [`Error`].

#![no_std]

extern crate alloc;

mod error;
mod input;
mod lexer;
mod parser;
mod recovery;
mod span;
mod tree;

pub use error::{Error, ErrorKind, LineIndex, Recovered, Repair};
pub use grammar_macros::{Grammar, grammar};
pub use span::Span;
pub use tree::{Attribute, Node, NodeKind, Tree};

/// What generated code and the `grammar` command call. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::error::{
        BoxedCause, Cause, NoCause, OwnCause, Probe, action_failed, too_large, with_cause,
    };
    pub use crate::input::{
        ContextSet, ExternalLexer, Input, Lexer, LexerErrors, RepairedTokens, TextLexer,
    };
    pub use crate::parser::{
        BoxedError, Cloned, Copied, Cursor, Derivation, EntryPoint, Faults, Field, Guard, Handler,
        Handlers, Keeper, Kept, Leaf, Location, Mark, NodeId, NotCloned, NotCopied, NotKept,
        Original, Progress, Recorder, Returns, Run, Stack, ValueStack, Walk, attempt, derive,
        derive_ambiguous, pass_again,
    };
    pub use crate::recovery::{RecoveryResult, TrialStack, diagnose, recover, tokens};
    pub use crate::span::Boundary;
    pub use crate::tree::{Note, Symbol, symbol, tree};
    pub use alloc::vec::Vec;
    pub use grammar_tables::inherited::InheritedLookup;
    pub use grammar_tables::lexer::{LexerState, LexerTables};
    pub use grammar_tables::machine::{CompiledStates, PackedMachine, Stack as States, TargetId};
    pub use grammar_tables::productions::{Attribute, Owner};
    pub use grammar_tables::visits::VisitPlan;
    pub use grammar_tables::{ParserTables, Token, TokenKind};

    /// The parts of a compiled lexer.
    pub mod lexer {
        pub use crate::lexer::*;
    }
}

/// Tells the compiler that this path is rare.
#[cold]
#[inline]
fn unlikely() {}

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
        patterns "../docs/patterns.md"
        context "../docs/context.md"
        attributes "../docs/attributes.md"
        conflicts "../docs/conflicts.md"
        glr "../docs/glr.md"
        errors "../docs/errors.md"
        trees "../docs/trees.md"
        migrating "../docs/migrating.md"
        limits "../docs/limits.md"
        recipes "../docs/recipes.md"
    }
}
