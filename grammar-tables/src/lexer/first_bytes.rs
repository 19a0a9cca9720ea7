//! The table by which a compiled lexer starts a token: one byte of meaning for each byte of input.

use crate::TokenKind;

/// What the first byte of a piece of text decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FirstByte {
    /// It is this token or nothing. The kind must [fit](FirstByte::can_name).
    Token(TokenKind),
    /// It is skipped text that can be passed a byte at a time.
    Blank,
    /// Nothing: the automaton must read on.
    Undecided,
}

impl FirstByte {
    const BLANK: u8 = 254;
    const UNDECIDED: u8 = 255;

    /// Whether a kind's number is small enough for the table.
    pub fn can_name(kind: TokenKind) -> bool {
        kind.0 < Self::BLANK.into()
    }

    /// The entry of the table.
    pub fn pack(self) -> u8 {
        match self {
            Self::Token(kind) => kind.0 as u8,
            Self::Blank => Self::BLANK,
            Self::Undecided => Self::UNDECIDED,
        }
    }

    /// What `table` says of `byte`.
    #[inline(always)]
    pub const fn of(byte: u8, table: &[u8; 256]) -> Self {
        match table[byte as usize] {
            kind @ ..Self::BLANK => Self::Token(TokenKind(kind as u16)),
            Self::BLANK => Self::Blank,
            Self::UNDECIDED => Self::Undecided,
        }
    }
}
