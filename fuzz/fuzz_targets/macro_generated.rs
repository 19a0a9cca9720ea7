//! Well-formed grammars of every kind. With `SHOW` set, each is printed first.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = grammar_fuzz::grammar_from(bytes);
    if std::env::var_os("SHOW").is_some() {
        println!("{text}");
    }
    grammar_fuzz::check_macro(&text);
});
