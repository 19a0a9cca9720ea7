//! Tokens that depend on where the parser is.
//!
//! All that a parser is asked is whether it `admits` a kind: whether that could come next. One with a
//! stack of states tries the token on it, unless its state can tell, and recursive descent looks in a
//! [`ContextSet`]. The lexer asks that of its contextual, `scan` and `end()` tokens, and [`choose`]
//! of a soft keyword.

use grammar_tables::{ParserTables, TokenKind};

/// A soft keyword stays one if it could come next, and is otherwise the token that it falls back to.
#[inline(always)]
pub(crate) fn choose(
    tables: &ParserTables<'_>,
    kind: TokenKind,
    admits: impl FnOnce(TokenKind) -> bool,
) -> TokenKind {
    match tables.vocabulary.fallback(kind) {
        Some(fallback) if !admits(kind) => fallback,
        _ => kind,
    }
}

/// Some of the tokens that depend on context, a bit for each. Recursive descent has no stack to try a
/// token on, so each of its functions is told which of them could come after its rule.
#[derive(Clone, Copy, Debug)]
pub struct ContextSet<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> ContextSet<WORDS> {
    /// None of them.
    pub const EMPTY: Self = Self([0; WORDS]);

    /// These, and those of `later` that are among the `passed`.
    #[inline(always)]
    #[must_use]
    pub fn or_later(mut self, passed: Self, later: Self) -> Self {
        for word in 0..WORDS {
            self.0[word] |= passed.0[word] & later.0[word];
        }
        self
    }

    /// Whether the token with this bit is one of them.
    #[inline(always)]
    pub fn contains(self, bit: usize) -> bool {
        self.0[bit / 64] >> (bit % 64) & 1 == 1
    }
}
