//! The tests and loops that a compiled scanner is made of.

use grammar_tables::lexer::words::{HIGH_BITS, between_cuts, word};

/// A byte that UTF-8 never holds.
const NO_BYTE: u8 = 0xff;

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
