//! Where a parser gets its tokens.

mod external;
mod mended;
mod text;

pub use external::{Collected, External};
pub use mended::{Replayed, Supply, Values};
pub use text::{Guided, Scanned, Text};

use crate::replay::Input;
use crate::span::{Boundary, Span};
use crate::token::{Kind, Scanner, Token};

/// A grammar's lexer as code.
///
/// Where a first byte admits only one token, `peek` names that token without reading the rest of
/// it. The parser reads the rest when it consumes the token, with that token's own scanner.
pub trait Lexicon {
    /// The stack of lexer modes, or `()`.
    type Modes: Default;

    /// Passes over skipped text from `at`, and sets `next` to the token after it. The token's `end` means
    /// something only to its scanner.
    fn peek(input: &str, at: usize, modes: &mut Self::Modes, next: &mut Token);

    /// The scanner of whichever token `peek` gave: its end, or `None` if it is malformed.
    fn finish(input: &str, token: Token) -> Option<usize>;
}

/// A stream of tokens with one of lookahead.
///
/// Both ways to consume take the token's scanner, which only a source that lexes lazily calls.
/// They give `None` if the token turns out to be malformed.
pub trait Source {
    /// What a token carries: its text, or an external lexer's token.
    type Value;

    /// The kind of the next token.
    fn kind(&self) -> Kind;

    /// The gap before the next token.
    fn boundary(&self) -> Boundary;

    /// Consumes a token whose value nobody reads.
    fn pass(&mut self, scanner: Scanner) -> Option<()>;

    /// Consumes a token, which has no value if recovery inserted it. `move_on` must follow.
    fn take(&mut self, scanner: Scanner) -> Option<(Span, Option<Self::Value>)>;

    /// Finds the token after the one taken. A conversion runs before this, while its text is still
    /// in registers.
    #[inline]
    fn move_on(&mut self, _taken: Span) {}
}

/// A source that can go over its input again, to explain an error.
pub trait Recall {
    /// The text, unless the lexer is external.
    fn text(&self) -> Option<&str>;

    /// Calls `read` with the input, at least as far as the next token.
    fn recall<T>(self, read: impl FnOnce(Input<'_>) -> T) -> T;
}
