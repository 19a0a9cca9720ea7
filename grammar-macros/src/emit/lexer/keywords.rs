//! Hash tables that tell a keyword from the word that was just scanned.
//!
//! The runtime's `scan::Keywords` reads them, and says how they are laid out.

use grammar_core::lexer::{Automaton, Outcome, Pattern, RuleId};
use proc_macro2::{Literal, TokenStream};

/// How many of a word's bytes are in its key.
const HEAD: usize = 7;
const SLOT: usize = 16;
/// How many keys may be hashed in the search for a multiplier without collisions, for each size.
const SEARCH_STEPS: usize = 8_000;
/// An odd constant with well-mixed bits. Its powers are the multipliers that are tried.
const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

struct Entry {
    /// In lower case if caseless.
    text: Vec<u8>,
    key: u64,
    kind: u16,
}

/// The tables of the keywords of `host`: the caseless ones, then the exact ones that overrule them.
pub fn tables(automaton: &Automaton, host: RuleId) -> Vec<TokenStream> {
    let (mut caseless, mut exact) = (Vec::new(), Vec::new());
    for keyword in automaton.keywords.iter().filter(|keyword| keyword.host == host) {
        let rule = &automaton.rules[keyword.literal.index()];
        let Outcome::Token(terminal) = rule.outcome else { continue };
        let (entries, text) = match &rule.pattern {
            Pattern::Caseless(text) => (&mut caseless, text.to_ascii_lowercase().into_bytes()),
            Pattern::Literal(text) => (&mut exact, text.clone().into_bytes()),
            _ => continue,
        };
        entries.push(Entry { key: key(&text), text, kind: terminal.0 as u16 });
    }
    let sorts = [(caseless, true), (exact, false)].into_iter().filter(|sort| !sort.0.is_empty());
    sorts.map(|(entries, caseless)| table(&entries, caseless)).collect()
}

fn key(text: &[u8]) -> u64 {
    let head = &text[..text.len().min(HEAD)];
    let mut key = [0; 8];
    key[8 - head.len()..].copy_from_slice(head);
    key[0] = text.len().min(HEAD + 1) as u8;
    u64::from_le_bytes(key)
}

fn home(key: u64, multiplier: u64, slots: usize) -> usize {
    (key.wrapping_mul(multiplier) >> (64 - slots.ilog2())) as usize
}

/// A multiplier that gives every entry a slot of its own.
fn perfect_multiplier(entries: &[Entry], slots: usize) -> Option<u64> {
    let mut taken_by = vec![0; slots];
    let (mut multiplier, mut steps) = (1u64, 0);
    while steps < SEARCH_STEPS {
        multiplier = multiplier.wrapping_mul(GOLDEN);
        let is_perfect = entries.iter().all(|entry| {
            steps += 1;
            let slot = &mut taken_by[home(entry.key, multiplier, slots)];
            std::mem::replace(slot, multiplier) != multiplier
        });
        if is_perfect {
            return Some(multiplier);
        }
    }
    None
}

fn table(entries: &[Entry], caseless: bool) -> TokenStream {
    let least = (2 * entries.len()).next_power_of_two();
    let mut sizes = [least, 2 * least].into_iter();
    let found = sizes.find_map(|size| Some((size, perfect_multiplier(entries, size)?)));
    let (perfect, (size, multiplier)) = (found.is_some(), found.unwrap_or((least, GOLDEN)));

    let (mut slots, mut tails) = (vec![0; size * SLOT], Vec::new());
    for entry in entries {
        let mut slot = home(entry.key, multiplier, size);
        while slots[slot * SLOT] != 0 {
            slot = (slot + 1) % size;
        }
        let start = tails.len() as u64;
        tails.extend(entry.text.iter().skip(HEAD));
        let value = u64::from(entry.kind) | start << 16 | (tails.len() as u64) << 40;
        slots[slot * SLOT..][..8].copy_from_slice(&entry.key.to_le_bytes());
        slots[slot * SLOT + 8..][..8].copy_from_slice(&value.to_le_bytes());
    }
    let (slots, tails) = (Literal::byte_string(&slots), Literal::byte_string(&tails));
    let multiplier = Literal::u64_unsuffixed(multiplier);
    code!(__grammar_scan::Keywords {
        slots: #slots,
        tails: #tails,
        multiplier: #multiplier,
        perfect: #perfect,
        caseless: #caseless,
    })
}
