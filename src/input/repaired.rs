//! What recovery makes of an input.

use alloc::vec::Vec;
use grammar_tables::lexer::layers::{LayoutKinds, Skipped};
use grammar_tables::{Token, TokenKind};

/// A stream of tokens that the machine accepts, each with the kind that its context chose.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RepairedTokens {
    tokens: Vec<Token>,
    /// For each token its index in the input, or [`Self::INSERTED`].
    origins: Vec<u32>,
    /// The skips with actions between the tokens, in order.
    pub(crate) skipped: Vec<Skipped>,
    /// The tokens of `indent`, if the lexer has it.
    pub(crate) layout: Option<LayoutKinds>,
}

impl RepairedTokens {
    /// No token has this index, since an input has fewer.
    const INSERTED: u32 = u32::MAX;

    /// The tokens, the last of which is the end of the input. An inserted one is empty, at the end
    /// of the token before it. An `error` spans all that it replaces.
    #[inline]
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// Where the token at `index` was among the input's tokens, invalid ones included. These only
    /// ever go up. An inserted token or an `error` has none.
    #[inline]
    pub fn origin(&self, index: usize) -> Option<usize> {
        let origin = self.origins[index];
        (origin != Self::INSERTED).then_some(origin as usize)
    }

    #[inline]
    pub(crate) fn push(&mut self, token: Token, origin: Option<usize>) {
        self.tokens.push(token);
        self.origins.push(origin.map_or(Self::INSERTED, |origin| origin as u32));
    }

    #[inline]
    pub(crate) fn kind_mut(&mut self, index: usize) -> &mut TokenKind {
        &mut self.tokens[index].kind
    }

    /// Takes away all but the first `kept` tokens.
    pub(crate) fn split_off(&mut self, kept: usize) -> Vec<Token> {
        self.origins.truncate(kept);
        self.tokens.drain(kept..).collect()
    }
}
