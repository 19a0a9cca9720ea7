//! The LR constructions, by the names that users write.

/// A way to build a shift-reduce parser, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum LrKind {
    /// No lookahead.
    Lr0,
    /// Lookaheads from FOLLOW sets.
    Slr,
    /// Exact lookaheads on the LR(0) states.
    Lalr,
    /// The decisions of `Lr1`, on about as many states as `Lalr`.
    Ielr,
    /// Knuth's canonical construction.
    Lr1,
    /// The states of `Ielr`, whose conflicts are left for later tokens to decide.
    Glr,
}

impl LrKind {
    /// Every deterministic construction, weakest first.
    pub const ALL: [Self; 5] = [Self::Lr0, Self::Slr, Self::Lalr, Self::Ielr, Self::Lr1];

    /// The spelling in `#[parser(..)]` and `--parser`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Lr1 => "lr1",
            Self::Glr => "glr",
        }
    }
}
