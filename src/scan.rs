//! The parts of a generated lexer that are the same for every grammar.
//!
//! Most are given constants and inlined, so that only the work for one grammar is left.

use crate::lexer::SKIP;
use crate::token::{END, INVALID, Kind, Token};

/// In a first-byte table: skipped text that can be passed a byte at a time. Less is a kind.
const BLANK: u8 = 254;
/// In a first-byte table: something for the eager scanner.
const SCAN: u8 = 255;
/// A byte that UTF-8 never holds.
const NO_BYTE: u8 = 0xff;
const ONES: u64 = u64::MAX / 0xff;
const HIGH_BITS: u64 = 0x80 * ONES;

/// What [`peek`] may assume of a lexer.
#[derive(Clone, Copy)]
pub struct Traits {
    /// Whether some token is one byte long on some first bytes only, and so has no scanner.
    pub sets_end: bool,
    /// Whether all tokens are in the table, so that registers need not be arranged around the rest.
    pub rest_only_skips: bool,
}

/// `Lexicon::peek`, for the usual case of at most one space and then a token that its first byte
/// decides.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn peek(
    bytes: &[u8],
    mut at: usize,
    first_bytes: &[u8; 256],
    Traits { sets_end, rest_only_skips }: Traits,
    next: &mut Token,
    rest: impl FnOnce(usize, &mut Token),
) {
    if first_bytes[b' ' as usize] == BLANK && at < bytes.len() && bytes[at] == b' ' {
        at += 1;
    }
    if at < bytes.len() && first_bytes[bytes[at] as usize] < BLANK {
        (next.kind, next.start) = (first_bytes[bytes[at] as usize] as Kind, at);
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

/// The rest of `peek`, from the first-byte table of the mode and the scanner for what it leaves.
#[inline(always)]
pub fn peek_further<M>(
    input: &str,
    mut at: usize,
    modes: &mut M,
    first_bytes: impl Fn(&M) -> &'static [u8; 256],
    eager: impl Fn(&str, usize, &mut M) -> (Kind, usize),
) -> Token {
    while at < input.len() {
        let (kind, end) = match first_bytes(modes)[input.as_bytes()[at] as usize] {
            SCAN => eager(input, at, modes),
            // Indentation may follow.
            BLANK if first_bytes(modes)[b' ' as usize] == BLANK => {
                (SKIP, spaces(input.as_bytes(), at + 1))
            }
            BLANK => (SKIP, at + 1),
            kind => (kind as Kind, at + 1),
        };
        if kind != SKIP {
            return Token { kind, start: at, end };
        }
        at = end;
    }
    Token { kind: END, start: at, end: at }
}

/// The end of the run of spaces from `at`.
#[inline(always)]
fn spaces(bytes: &[u8], mut at: usize) -> usize {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let others = u64::from_le_bytes(*chunk) ^ (ONES * b' ' as u64);
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}

/// Tells the compiler that this path is rare.
#[cold]
#[inline]
pub(crate) fn unlikely() {}

/// The scanner of a token that `peek` has read whole.
#[inline]
pub fn scanned(_: &str, token: Token) -> Option<usize> {
    Some(token.end)
}

/// The scanner of a token that is always one byte long.
#[inline]
pub fn one_byte(_: &str, token: Token) -> Option<usize> {
    Some(token.start + 1)
}

/// The end of a piece that the tables have lexed, unless it is invalid.
#[inline]
pub fn valid((kind, end): (Kind, usize)) -> Option<usize> {
    (kind != INVALID).then_some(end)
}

/// The byte at `at`, or past the end one that no pattern matches.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn byte(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { NO_BYTE }
}

/// The length of the character beyond ASCII that starts with `lead`.
#[inline]
pub fn width(lead: u8) -> usize {
    lead.leading_ones() as usize
}

/// Whether `text` stands at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn has(bytes: &[u8], at: usize, text: &[u8]) -> bool {
    bytes.get(at..at + text.len()) == Some(text)
}

/// The eight bytes from `at`, the first lowest, with `padding` for those past the end.
#[cfg_attr(not(debug_assertions), inline(always))]
fn word(bytes: &[u8], at: usize, padding: u8) -> u64 {
    #[cold]
    #[inline(never)]
    fn last_word(bytes: &[u8], at: usize, padding: u8) -> u64 {
        let rest = bytes.get(at..).unwrap_or_default();
        rest.iter().rfold(u64::from(padding) * ONES, |word, &byte| word << 8 | u64::from(byte))
    }
    match bytes.get(at..at.wrapping_add(8)).and_then(<[u8]>::first_chunk) {
        Some(chunk) => u64::from_le_bytes(*chunk),
        None => last_word(bytes, at, padding),
    }
}

/// Sets the high bit of each byte whose low seven bits are past an odd number of the `cuts`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn between_cuts(word: u64, cuts: &[u8]) -> u64 {
    let low = word & !HIGH_BITS;
    let (mut inside, mut index) = (0, 0);
    while index < cuts.len() {
        inside ^=
            if cuts[index] == 0 { HIGH_BITS } else { low + (0x80 - cuts[index] as u64) * ONES };
        index += 1;
    }
    inside
}

/// The end of the run from `at` of a set's characters, found eight bytes at a time.
///
/// The set has the ASCII bytes from the first of the `cuts` to before the second, from the third
/// to before the fourth, and so on. If `wide` it has all other characters, but then not all ASCII.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run(bytes: &[u8], mut at: usize, cuts: &[u8], wide: bool) -> usize {
    let outsider = match *cuts {
        _ if !wide => NO_BYTE,
        [0, first_outside, ..] => first_outside,
        _ => 0,
    };
    loop {
        let word = word(bytes, at, outsider);
        let inside = between_cuts(word, cuts);
        let stops = HIGH_BITS & !if wide { inside | word } else { inside & !word };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
}

/// A hash table of ASCII keywords, with linear probing.
///
/// A word's key holds its first seven bytes at the top, and its length, up to 8, at the bottom.
#[derive(Clone, Copy, Debug)]
pub struct Keywords {
    /// A power of two of slots, each two little-endian `u64`s: a key or 0; and from the bottom a
    /// kind in 16 bits, then the start and the end of a range of `tails` in 24 each.
    pub slots: &'static [u8],
    /// The keywords' bytes after the seventh.
    pub tails: &'static [u8],
    /// A key's first slot is the top bits of its product with this.
    pub multiplier: u64,
    /// Whether every keyword is in its first slot.
    pub perfect: bool,
    /// Whether the keywords, which are then in lower case, match in any case.
    pub caseless: bool,
}

impl Keywords {
    const HEAD: usize = 7;
    const SLOT: usize = 16;

    /// The kind of the keyword that `bytes[start..end]` is, which is not empty, or else `other`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn kind(&self, bytes: &[u8], start: usize, end: usize, other: Kind) -> Kind {
        let len = end - start;
        let mut head = word(bytes, start, 0);
        if self.caseless {
            head |= (between_cuts(head, b"A[") & !head & HIGH_BITS) >> 2;
        }
        let key = head << (64 - 8 * len.min(Self::HEAD)) | len.min(Self::HEAD + 1) as u64;
        let slots = self.slots.len() / Self::SLOT;
        let mut slot = (key.wrapping_mul(self.multiplier) >> (64 - slots.ilog2())) as usize;
        loop {
            let stored = word(self.slots, slot * Self::SLOT, 0);
            let value = word(self.slots, slot * Self::SLOT + 8, 0);
            let mut found = stored == key;
            if !self.tails.is_empty() && found & (len > Self::HEAD) {
                let tail = &self.tails[(value >> 16) as usize & 0xff_ffff..(value >> 40) as usize];
                let rest = &bytes[start + Self::HEAD..end];
                found = if self.caseless { rest.eq_ignore_ascii_case(tail) } else { rest == tail };
            }
            if self.perfect || found || stored == 0 {
                return core::hint::select_unpredictable(found, value as Kind, other);
            }
            slot = (slot + 1) % slots;
        }
    }
}
