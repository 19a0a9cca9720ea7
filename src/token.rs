//! A token: a small integer and two offsets.

/// A terminal's number in its grammar.
pub type Kind = u16;

/// The end of the input.
pub const END: Kind = 0;

/// One character at which no token starts, or an external lexer's error.
pub const INVALID: Kind = Kind::MAX;

/// A token, and where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// Which terminal it is.
    pub kind: Kind,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset just past its last byte.
    pub end: usize,
}

/// Reads the rest of a token whose kind is known, and gives its end unless it is malformed. It is
/// always a constant, so it is inlined as a closure would be, with no copy of its caller for each.
pub type Scanner = fn(&str, Token) -> Option<usize>;
