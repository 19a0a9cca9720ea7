//! What a lexer gives a parser.

use crate::TerminalId;
use crate::record::packed_as;

/// What a piece of the input is: a terminal of the grammar, skipped text, or neither.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenKind(pub u16);

impl TokenKind {
    /// The end of the input.
    pub const END: Self = Self(0);
    /// A line break that `indent` takes. It never reaches a parser.
    pub const LINE_BREAK: Self = Self(u16::MAX - 3);
    /// A place at which a lexer cannot go on until it is told what could come next.
    pub const UNDECIDED: Self = Self(u16::MAX - 2);
    /// One match of a `skip` rule.
    pub const SKIP: Self = Self(u16::MAX - 1);
    /// One character at which no token starts, or an external lexer's error.
    pub const INVALID: Self = Self(u16::MAX);
    /// The most terminals that kinds can tell apart, the end of the input among them.
    pub const MAX_TERMINALS: usize = Self::LINE_BREAK.index();

    /// A match of the `skip` that has the action with this index. These count down towards the
    /// terminals, and never reach a parser.
    #[inline(always)]
    pub const fn skip_with_action(action: u16) -> Self {
        Self((Self::LINE_BREAK.0 - 1).saturating_sub(action))
    }

    /// The position of its terminal in a table.
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<TerminalId> for TokenKind {
    #[inline]
    fn from(terminal: TerminalId) -> Self {
        Self(terminal.0 as u16)
    }
}

impl From<TokenKind> for TerminalId {
    #[inline]
    fn from(kind: TokenKind) -> Self {
        Self(kind.0.into())
    }
}

packed_as!(TokenKind as u16, |kind| kind.0, |number| TokenKind(number));
packed_as!(
    Option<TokenKind> as TokenKind,
    |kind| kind.unwrap_or(TokenKind::INVALID),
    |kind| if kind.0 == TokenKind::INVALID.0 { None } else { Some(kind) },
);

/// A token, and where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset just past its last byte.
    pub end: usize,
}

impl Token {
    /// The end of an input that has `length` bytes.
    #[inline]
    pub const fn end_of_input(length: usize) -> Self {
        Self { kind: TokenKind::END, start: length, end: length }
    }

    /// What a lexer gives that needs context to go on from `at`.
    #[inline]
    pub const fn undecided(at: usize) -> Self {
        Self { kind: TokenKind::UNDECIDED, start: at, end: at }
    }
}
