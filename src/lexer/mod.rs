//! The parts of a compiled lexer that are the same for every grammar.
//!
//! They work on bytes. Most are given constants and inlined, so that only the work for one grammar
//! is left.

mod bytes;
mod peek;

pub use bytes::{byte, has, run, width};
pub use grammar_tables::lexer::keywords::Keywords;
pub use grammar_tables::lexer::layers::{Layers, scan_state};
pub use grammar_tables::lexer::{ModeId, Slice, Text};
pub use peek::{PeekTraits, peek, peek_further, peek_large, piece};

use grammar_tables::lexer::{LexerState, LexerTables};
use grammar_tables::{Token, TokenKind};

/// A grammar's lexer as code.
///
/// Where a first byte admits only one token, `peek` names that token without reading the rest of
/// it. The parser reads the rest when it consumes the token, with that token's own [`Scanner`].
pub trait CompiledLexer {
    /// What it reads.
    type Text: Slice + ?Sized;
    /// What it keeps between tokens, which may be nothing.
    type State: Default + Modes;

    /// See [`Lexer::TRACKS_SPANS`](crate::input::Lexer::TRACKS_SPANS).
    const TRACKS_SPANS: bool;
    /// See [`Lexer::IS_REPAIRABLE`](crate::input::Lexer::IS_REPAIRABLE).
    const IS_REPAIRABLE: bool;
    /// See [`Lexer::LOOKS_AHEAD`](crate::input::Lexer::LOOKS_AHEAD).
    const LOOKS_AHEAD: bool = false;
    /// What lies over its patterns.
    const LAYERS: &'static Layers<'static> = &Layers::NONE;

    /// The same lexer as tables.
    fn tables() -> &'static LexerTables<'static>;

    /// Passes over skipped text from `at`, and sets `next` to the token after it. The token's `end`
    /// means something only to its scanner.
    fn peek(text: &Self::Text, at: usize, state: &mut Self::State, next: &mut Token);

    /// One step of `peek`: the token or the skip at `at`, which is before the end of the text. Only a
    /// lexer with layers has code for it.
    fn piece(text: &Self::Text, at: usize, _state: &mut Self::State) -> Token {
        Token { kind: TokenKind::INVALID, start: at, end: text.as_bytes().len() }
    }

    /// The scanner of whichever token `peek` gave.
    fn finish(bytes: &[u8], token: Token) -> Option<usize>;
}

/// The state of a compiled lexer.
pub trait Modes {
    /// The stack of modes, if it keeps one.
    fn modes(&mut self) -> Option<&mut LexerState>;
}

impl Modes for () {
    #[inline(always)]
    fn modes(&mut self) -> Option<&mut LexerState> {
        None
    }
}

impl Modes for LexerState {
    #[inline(always)]
    fn modes(&mut self) -> Option<&mut LexerState> {
        Some(self)
    }
}

/// Reads the rest of a token whose kind is known, and gives its end unless it is malformed. It is
/// always a constant, so it is inlined as a closure would be, with no copy of its caller for each.
pub type Scanner = fn(&[u8], Token) -> Option<usize>;

/// The scanner of a token that `peek` has read whole.
#[inline]
pub fn scanned(_: &[u8], token: Token) -> Option<usize> {
    Some(token.end)
}

/// The scanner of a token that is always one byte long.
#[inline]
pub fn one_byte(_: &[u8], token: Token) -> Option<usize> {
    Some(token.start + 1)
}

/// The end of a piece that the tables have lexed, unless it is invalid.
#[inline]
pub fn valid((kind, end): (TokenKind, usize)) -> Option<usize> {
    (kind != TokenKind::INVALID).then_some(end)
}
