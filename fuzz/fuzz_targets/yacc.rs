//! Any bytes, as a yacc file.

#![no_main]

use grammar_core::conflict::Dialect;
use grammar_tools::read;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(read::Decoded { text, .. }) = read::decode(bytes) {
        grammar_fuzz::check_file(read::yacc(&text), &text, Dialect::Yacc);
    }
});
