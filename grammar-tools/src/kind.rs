//! The kinds of parser.

use grammar_core::LrKind;

/// A parsing method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Top-down, with one token of lookahead.
    Ll1,
    /// Shift-reduce, on the tables of an LR construction.
    Lr(LrKind),
    /// Shift-reduce, on precedence relations between terminals. The macro has no such kind.
    Operator,
}

impl Kind {
    /// Every kind.
    pub const ALL: [Self; 8] = {
        use {Kind::*, LrKind::*};
        [Ll1, Lr(Lr0), Lr(Slr), Lr(Lalr), Lr(Ielr), Lr(Lr1), Lr(Glr), Operator]
    };

    /// What `#[parser(..)]` and `--parser` call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ll1 => "ll1",
            Self::Lr(kind) => kind.name(),
            Self::Operator => "operator",
        }
    }
}
