//! The type that gets the methods, and the `#[parser(..)]` options.

use crate::rust::{Hygiene, Token};
use grammar_core::{Loc, LrKind};

/// The first item of a grammar, or the struct that derives `Grammar`.
#[derive(Clone, Debug, Default)]
pub struct Header {
    /// Attributes and doc comments other than ours, as written.
    pub attributes: Vec<Token>,
    /// Those of them that set lint levels, which are meant for the actions too.
    pub lint_levels: Vec<Token>,
    /// Those of them that are `#[cfg(..)]`, which are meant for the whole parser.
    pub conditions: Vec<Token>,
    /// `pub struct Name`, if the grammar declares its type.
    pub declaration: Option<Vec<Token>>,
    /// The type's name, without its path or arguments.
    pub name: String,
    /// The type, with its arguments.
    pub self_type: Vec<Token>,
    /// What follows `impl`, `< >` included.
    pub generics: Vec<Token>,
    /// The `where` clause.
    pub where_clause: Vec<Token>,
    /// The `#[parser(..)]` options.
    pub options: Options,
    /// Whether `#[allow(unused)]` turns our warnings off.
    pub allows_unused: bool,
    /// Which of the grammar's names come from the same macro expansion.
    pub hygiene: Hygiene,
    /// Where it is.
    pub loc: Loc,
}

impl Header {
    /// Whether the type itself has the lifetime `'input`.
    pub fn declares_input(&self) -> bool {
        self.generics.windows(2).any(|pair| pair[0].is('\'') && pair[1].is_word("input"))
    }
}

/// Which parser to build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A predictive parser.
    Ll1,
    /// A shift-reduce parser.
    Lr(LrKind),
}

impl Default for Kind {
    fn default() -> Self {
        Self::Lr(LrKind::Ielr)
    }
}

impl Kind {
    /// The spelling in `#[parser(..)]`.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ll1 => "ll1",
            Self::Lr(kind) => kind.name(),
        }
    }
}

/// The contents of `#[parser(..)]`.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The construction.
    pub kind: Kind,
    /// Run from tables, with no rules or states as code.
    pub table: bool,
    /// With `ll1`: no left recursion and no shared prefixes.
    pub strict: bool,
    /// Parse first, evaluate afterwards.
    pub deferred: bool,
    /// Emit `recover_*`.
    pub recover: bool,
    /// Emit `tree_*`.
    pub tree: bool,
    /// Emit `annotate_*`.
    pub annotate: bool,
    /// Emit `prefix_*`.
    pub prefix: bool,
    /// Emit `syntax_*` and `expected_*`.
    pub editor: bool,
    /// Read `&[u8]`, not `&str`.
    pub bytes: bool,
    /// The nesting limit, if not the default.
    pub max_depth: Option<u32>,
    /// For our own tests: how many LR states are compiled, in a debug build too.
    pub compiled_states: Option<u32>,
    /// For our own tests and tools: `deferred` walks a derivation even where one pass would be faster.
    pub walk: bool,
    /// The conflicts to resolve as yacc does.
    pub expect: Option<Expect>,
    /// The path to the runtime, if not `::grammar`.
    pub runtime: Option<Vec<Token>>,
}

impl Options {
    /// Whether some method gives a `Tree`.
    pub fn has_trees(&self) -> bool {
        self.tree || self.annotate || self.editor
    }

    /// Whether some method repairs its input, so that `error` is a token.
    pub fn repairs(&self) -> bool {
        self.recover || self.editor
    }
}

/// `expect(shift_reduce = N, reduce_reduce = M)`
#[derive(Clone, Copy, Debug, Default)]
pub struct Expect {
    /// N.
    pub shift_reduce: usize,
    /// M.
    pub reduce_reduce: usize,
    /// Where it is.
    pub loc: Loc,
}
