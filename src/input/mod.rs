//! Where a parser gets its tokens.
//!
//! Every parser reads from a [`TokenSource`], and so is compiled once. The source has a [`Lexer`]
//! behind it, which is the grammar's own or the user's, and after recovery it gives the repaired
//! tokens in that lexer's place.

mod context;
mod excursion;
mod external;
mod layered;
mod lexer_errors;
mod prefix;
mod repaired;
mod reread;
mod source;
mod text;

pub use context::ContextSet;
pub(crate) use context::choose;
pub use external::ExternalLexer;
pub use lexer_errors::LexerErrors;
pub use prefix::PrefixLexer;
pub use repaired::RepairedTokens;
pub use reread::Input;
pub(crate) use reread::Rereader;
pub(crate) use source::TokenSource;
pub use text::TextLexer;

use crate::lexer::Scanner;
use crate::span::Span;
use alloc::vec::Vec;
use grammar_tables::lexer::Text;
use grammar_tables::lexer::layers::{Layers, Skipped};
use grammar_tables::{Token, TokenKind};

/// What finds the tokens of an input.
///
/// A token is read in two steps: [`peek`](Self::peek) finds its kind, and when the parser consumes it,
/// [`finish`](Self::finish) finds its end. A lexer may do all the work in the first.
pub trait Lexer {
    /// What a token carries: its text, or an external lexer's token.
    type Value;

    /// Whether the parser ever asks where the last token ended. If not, that is not kept.
    const TRACKS_SPANS: bool = true;
    /// Whether the parser is ever given repaired tokens. If not, it has no code for them.
    const IS_REPAIRABLE: bool = true;
    /// Whether the parser ever [looks ahead](Self::keep), as `glr` does. If not, it has no code for that.
    const LOOKS_AHEAD: bool;
    /// The scanner for a token of any kind.
    const ANY_TOKEN: Scanner = crate::lexer::scanned;
    /// What is known at compile time to lie over its patterns.
    const LAYERS: &'static Layers<'static> = &Layers::NONE;
    /// Whether [`peek`](Self::peek) may leave a token [undecided](TokenKind::UNDECIDED).
    const NEEDS_CONTEXT: bool = Self::LAYERS.needs_context();

    /// Goes to the start of the input, and gives the offset to peek at first. It may be called again
    /// only after [`buffer`](Self::buffer).
    fn rewind(&mut self) -> usize;

    /// Sets `next` to the first token after `at`, which is where the last one ended.
    fn peek(&mut self, at: usize, next: &mut Token);

    /// Replaces an undecided `next` with the token that is there, given which kinds could come next.
    #[inline(always)]
    fn decide(&mut self, _next: &mut Token, _admits: impl FnMut(TokenKind) -> bool) {}

    /// Whether the input may be taken to end before the token that was peeked at, if that turns out
    /// not to fit.
    #[inline(always)]
    fn may_end_here(&mut self) -> bool {
        false
    }

    /// Takes the first of the skips with actions that have been read, if it ends by `until`.
    #[inline(always)]
    fn take_skipped(&mut self, _until: usize) -> Option<Skipped> {
        None
    }

    /// Puts these in the place of those skips.
    fn replace_skipped(&mut self, _skipped: Vec<Skipped>) {}

    /// The end of the token that was peeked at, or `None` if it turns out to be malformed.
    #[inline(always)]
    fn finish(&self, token: Token, _scanner: Scanner) -> Option<usize> {
        Some(token.end)
    }

    /// Takes the value of that token.
    fn value(&mut self, span: Span) -> Option<Self::Value>;

    /// Before any token is read, makes the input one that can be read more than once.
    #[inline]
    fn buffer(&mut self) {}

    /// Keeps the value of the token that was peeked at, and gives its index for [`value_at`](Self::value_at).
    #[inline]
    fn keep(&mut self) -> usize {
        0
    }

    /// Drops the values that were kept and not taken.
    #[inline]
    fn drop_kept(&mut self) {}

    /// Takes the value of a token that was kept, or of any in a buffered input, given its index and its span.
    fn value_at(&mut self, index: usize, span: Span) -> Option<Self::Value>;

    /// The text, unless the lexer is external.
    fn text(&self) -> Option<Text<'_>>;

    /// The input at least as far as `next`, the token that was peeked at, for errors and recovery.
    fn input(&mut self, next: Token) -> Input<'_>;
}
