//! Finds the next token by its first byte, where that is enough.

use crate::unlikely;
use grammar_tables::lexer::first_bytes::FirstByte;
use grammar_tables::lexer::words::spaces;
use grammar_tables::{Token, TokenKind};

/// What [`peek`] may assume of a lexer.
#[derive(Clone, Copy)]
pub struct PeekTraits {
    /// Whether some token of one byte may be finished without a scanner, and so needs its true end.
    pub sets_end: bool,
    /// Whether all tokens are in the table, so that registers need not be arranged around the rest.
    pub rest_only_skips: bool,
}

#[inline(always)]
fn skips_spaces(first_bytes: &[u8; 256]) -> bool {
    matches!(FirstByte::of(b' ', first_bytes), FirstByte::Blank)
}

/// [`CompiledLexer::peek`](super::CompiledLexer::peek), for the usual case of at most one space and
/// then a token that its first byte decides. Any other is left to `rest`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn peek(
    bytes: &[u8],
    mut at: usize,
    first_bytes: &[u8; 256],
    PeekTraits { sets_end, rest_only_skips }: PeekTraits,
    next: &mut Token,
    rest: impl FnOnce(usize, &mut Token),
) {
    if skips_spaces(first_bytes) && at < bytes.len() && bytes[at] == b' ' {
        at += 1;
    }
    if at < bytes.len()
        && let FirstByte::Token(kind) = FirstByte::of(bytes[at], first_bytes)
    {
        (next.kind, next.start) = (kind, at);
        if sets_end {
            next.end = at + 1;
        }
        return;
    }
    if rest_only_skips {
        unlikely();
    }
    rest(at, next);
}

/// [`peek`] for a large lexer. Its `eager` scanner is out of line anyway, and is called with no loop around it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn peek_large<S>(
    bytes: &[u8],
    mut at: usize,
    (state, first_bytes): (&mut S, &[u8; 256]),
    next: &mut Token,
    eager: impl FnOnce(usize, &mut S) -> (TokenKind, usize),
    rest: impl FnOnce(usize, &mut S, &mut Token),
) {
    if let Some(&[first, second]) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let is_spaced = skips_spaces(first_bytes) & (first == b' ');
        let start = at + usize::from(is_spaced);
        let (kind, end) = match FirstByte::of(if is_spaced { second } else { first }, first_bytes) {
            FirstByte::Token(kind) => return *next = Token { kind, start, end: start + 1 },
            FirstByte::Undecided => eager(start, state),
            FirstByte::Blank => (TokenKind::SKIP, start),
        };
        if kind != TokenKind::SKIP {
            return *next = Token { kind, start, end };
        }
        at = end;
    }
    rest(at, state, next);
}

/// The rest of `peek`, from the first-byte table of the current mode, and the scanner for what that
/// leaves undecided.
#[inline(always)]
pub fn peek_further<S>(
    bytes: &[u8],
    mut at: usize,
    state: &mut S,
    first_bytes: impl Fn(&S) -> &'static [u8; 256],
    eager: impl Fn(usize, &mut S) -> (TokenKind, usize),
) -> Token {
    while at < bytes.len() {
        let piece = piece(bytes, at, state, &first_bytes, &eager);
        if piece.kind.0 != TokenKind::SKIP.0 {
            return piece;
        }
        at = piece.end;
    }
    Token::end_of_input(at)
}

/// One step of that: the token or the skipped text at `at`, which is before the end of the text.
#[inline(always)]
pub fn piece<S>(
    bytes: &[u8],
    at: usize,
    state: &mut S,
    first_bytes: impl Fn(&S) -> &'static [u8; 256],
    eager: impl FnOnce(usize, &mut S) -> (TokenKind, usize),
) -> Token {
    let (kind, end) = match FirstByte::of(bytes[at], first_bytes(state)) {
        FirstByte::Undecided => eager(at, state),
        // Indentation may follow.
        FirstByte::Blank if skips_spaces(first_bytes(state)) => {
            (TokenKind::SKIP, spaces(bytes, at + 1))
        }
        FirstByte::Blank => (TokenKind::SKIP, at + 1),
        FirstByte::Token(kind) => (kind, at + 1),
    };
    Token { kind, start: at, end }
}
