//! Reading a text eight bytes at a time, in a machine word.

/// A word with 1 in each byte.
pub const ONES: u64 = u64::MAX / 0xff;
/// A word with the high bit of each byte.
pub const HIGH_BITS: u64 = 0x80 * ONES;

/// The eight bytes from `at`, the first lowest, with `padding` for those past the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn word(bytes: &[u8], at: usize, padding: u8) -> u64 {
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

/// The end of the run of spaces from `at`, or a place within it near the end of the text.
#[inline(always)]
pub fn spaces(bytes: &[u8], mut at: usize) -> usize {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let others = u64::from_le_bytes(*chunk) ^ (ONES * b' ' as u64);
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}

/// Sets the high bit of each byte whose low seven bits are in a set, and leaves the other bits
/// meaningless.
///
/// The set has the values from the first of the `cuts` to before the second, from the third to
/// before the fourth, and so on.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn between_cuts(word: u64, cuts: &[u8]) -> u64 {
    let low = word & !HIGH_BITS;
    let (mut inside, mut index) = (0, 0);
    while index < cuts.len() {
        // The sum carries into the high bit exactly where the byte is at or past the cut.
        inside ^=
            if cuts[index] == 0 { HIGH_BITS } else { low + (0x80 - cuts[index] as u64) * ONES };
        index += 1;
    }
    inside
}
