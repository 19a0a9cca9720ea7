//! The tokens of a derivation, in half the room where their offsets allow.

use alloc::vec::Vec;
use grammar_tables::{Token, TokenKind};

#[derive(Clone, Copy, Debug)]
struct NarrowToken {
    kind: TokenKind,
    start: u32,
    end: u32,
}

impl From<NarrowToken> for Token {
    #[inline(always)]
    fn from(NarrowToken { kind, start, end }: NarrowToken) -> Self {
        Self { kind, start: start as usize, end: end as usize }
    }
}

/// A list of tokens.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tokens {
    narrow: Vec<NarrowToken>,
    /// All from the first whose offsets pass 32 bits, which only an external lexer's can.
    wide: Vec<Token>,
}

impl Tokens {
    #[inline(always)]
    pub fn push(&mut self, token: Token) {
        match (u32::try_from(token.start), u32::try_from(token.end)) {
            (Ok(start), Ok(end)) if self.wide.is_empty() => {
                self.narrow.push(NarrowToken { kind: token.kind, start, end });
            }
            _ => {
                crate::unlikely();
                self.wide.push(token);
            }
        }
    }

    #[inline(always)]
    pub fn at(&self, index: u32) -> Token {
        match self.narrow.get(index as usize) {
            Some(&token) => token.into(),
            None => {
                crate::unlikely();
                self.wide[index as usize - self.narrow.len()]
            }
        }
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Token> {
        self.narrow.iter().map(|&token| token.into()).chain(self.wide.iter().copied())
    }
}
