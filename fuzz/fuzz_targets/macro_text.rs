//! Any text, as a `grammar!` or, if it has no header, as a `.grammar` file.

#![no_main]

const OPTIONS: [&str; 9] = [
    "ll1",
    "ll1, table, recover",
    "ll1, strict",
    "ll1, deferred",
    "lr0",
    "slr, tree",
    "lalr, deferred, annotate",
    "ielr, recover",
    "lr1",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    if text.contains("struct") || text.contains("impl") {
        grammar_fuzz::check_macro(&text);
    } else {
        grammar_fuzz::check_items(OPTIONS[text.len() % OPTIONS.len()], &text);
    }
});
