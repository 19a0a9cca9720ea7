//! The hash table by which a compiled lexer tells a keyword from the word that it has just scanned.
//!
//! It has linear probing, but is first tried with multipliers that give each keyword its own slot.

use super::words::{HIGH_BITS, between_cuts, word};
use crate::TokenKind;
use crate::record::{Array, Reader, Writer, record};
use alloc::{vec, vec::Vec};

/// How many of a word's bytes are in its key.
const HEAD: usize = 7;
/// How many keys may be hashed in the search for a multiplier without collisions, for each size.
const SEARCH_STEPS: usize = 8_000;
/// An odd constant with well-mixed bits. Its powers are the multipliers that are tried.
const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

record! {
    struct Slot {
        /// No word has the key 0, which marks an empty slot.
        key: u64,
        kind: TokenKind,
        /// Where the keyword's bytes after its head are among the tails.
        tail_length: u16,
        tail_start: usize,
    }
}

/// Whether keywords match in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// They match as they are spelled.
    Exact,
    /// They are given in lower case, and match in any.
    Any,
}

/// A table of ASCII keywords.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'t> {
    multiplier: u64,
    /// Whether every keyword is in the first slot that is tried for it.
    is_perfect: bool,
    is_caseless: bool,
    /// A power of two of them.
    slots: Array<'t, Slot>,
    tails: Array<'t, u8>,
}

/// The key of a word, from its first eight bytes and its length, which is not 0. The bytes of its
/// head go to the top, which shifts out whatever follows a short word. The lowest byte is the
/// length, or 8 if there is a tail.
#[inline(always)]
fn key(first_bytes: u64, length: usize) -> u64 {
    first_bytes << (64 - 8 * length.min(HEAD)) | length.min(HEAD + 1) as u64
}

/// The first slot to try.
#[inline(always)]
fn home(key: u64, multiplier: u64, slots: usize) -> usize {
    (key.wrapping_mul(multiplier) >> (64 - slots.ilog2())) as usize
}

/// A multiplier that gives every key a slot of its own.
fn perfect_multiplier(keys: &[u64], slots: usize) -> Option<u64> {
    let mut taken_by = vec![0; slots];
    let (mut multiplier, mut steps) = (1u64, 0);
    while steps < SEARCH_STEPS {
        multiplier = multiplier.wrapping_mul(GOLDEN);
        let is_perfect = keys.iter().all(|&key| {
            steps += 1;
            core::mem::replace(&mut taken_by[home(key, multiplier, slots)], multiplier)
                != multiplier
        });
        if is_perfect {
            return Some(multiplier);
        }
    }
    None
}

impl<'t> Keywords<'t> {
    /// Packs one or more keywords, each shorter than 64 KiB.
    pub fn pack(keywords: &[(Vec<u8>, TokenKind)], case: Case) -> Vec<u8> {
        let keys: Vec<u64> =
            keywords.iter().map(|(text, _)| key(word(text, 0, 0), text.len())).collect();
        let least = (2 * keywords.len()).next_power_of_two();
        let mut sizes = [least, 2 * least].into_iter();
        let perfect = sizes.find_map(|size| Some((size, perfect_multiplier(&keys, size)?)));
        let (size, multiplier) = perfect.unwrap_or((least, GOLDEN));

        let empty = Slot { key: 0, kind: TokenKind::INVALID, tail_length: 0, tail_start: 0 };
        let (mut slots, mut tails) = (vec![empty; size], Vec::new());
        for (&(ref text, kind), key) in keywords.iter().zip(keys) {
            let mut at = home(key, multiplier, size);
            while slots[at] != empty {
                at = (at + 1) % size;
            }
            let tail = text.get(HEAD..).unwrap_or_default();
            slots[at] = Slot { key, kind, tail_length: tail.len() as u16, tail_start: tails.len() };
            tails.extend_from_slice(tail);
        }
        let mut writer = Writer::default();
        writer.long_number(multiplier);
        writer.flag(perfect.is_some());
        writer.flag(case == Case::Any);
        writer.array(&slots);
        writer.array(&tails);
        writer.bytes
    }

    /// Reads what [`pack`](Self::pack) wrote.
    pub const fn new(bytes: &'t [u8]) -> Self {
        let mut reader = Reader(bytes);
        Self {
            multiplier: reader.long_number(),
            is_perfect: reader.flag(),
            is_caseless: reader.flag(),
            slots: reader.array(),
            tails: reader.array(),
        }
    }

    /// The kind of the keyword that `bytes[start..end]` is, which is not empty, or else `other`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn kind(&self, bytes: &[u8], start: usize, end: usize, other: TokenKind) -> TokenKind {
        let mut head = word(bytes, start, 0);
        if self.is_caseless {
            // The high bit of each capital letter moves to the bit that makes it small.
            head |= (between_cuts(head, b"A[") & !head & HIGH_BITS) >> 2;
        }
        let key = key(head, end - start);
        let mut at = home(key, self.multiplier, self.slots.len());
        loop {
            let slot = self.slots.at(at);
            let mut found = slot.key == key;
            if !self.tails.is_empty() && found & (end - start > HEAD) {
                let tail = &self.tails.as_bytes()[slot.tail_start..][..slot.tail_length.into()];
                let rest = &bytes[start + HEAD..end];
                // Too short to be worth a call of `memcmp`.
                let is_same =
                    |(a, b): (&u8, &u8)| a == b || self.is_caseless && a.to_ascii_lowercase() == *b;
                found = rest.len() == tail.len() && rest.iter().zip(tail).all(is_same);
            }
            if self.is_perfect || found || slot.key == 0 {
                return core::hint::select_unpredictable(found, slot.kind, other);
            }
            at = (at + 1) % self.slots.len();
        }
    }
}
