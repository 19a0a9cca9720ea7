//! Any bytes, in both of the textbook notations.

#![no_main]

use grammar_core::conflict::Dialect;
use grammar_tools::read::{self, TextbookNotation};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(read::Decoded { text, .. }) = read::decode(bytes) else { return };
    for notation in [TextbookNotation::Bnf, TextbookNotation::Ebnf] {
        _ = read::raw_rules(&text, notation);
        grammar_fuzz::check_file(read::textbook(&text, notation), &text, Dialect::Textbook);
    }
});
