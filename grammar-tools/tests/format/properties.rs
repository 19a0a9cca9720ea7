use crate::grammars::{gaps, grammar, spaced};
use grammar_core::FileId;
use grammar_syntax::Definition;
use grammar_syntax::rust::tokenize_past_errors;
use grammar_tools::format::{Rustfmt, format_grammar, format_rust};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` give others.
fn config(cases: u32) -> Config {
    let is_set = |name| std::env::var_os(name).is_some();
    let usual = Config::default();
    Config {
        cases: if is_set("PROPTEST_CASES") { usual.cases } else { cases },
        rng_seed: if is_set("PROPTEST_RNG_SEED") { usual.rng_seed } else { RngSeed::Fixed(1) },
        failure_persistence: None,
        ..usual
    }
}

fn comments(text: &str) -> Vec<String> {
    let places = tokenize_past_errors(text, FileId::ROOT).comments;
    places.iter().map(|loc| text[loc.range()].split_whitespace().collect()).collect()
}

/// All that the macro's parser makes of a text, a line for each field, but for the places.
fn meaning(text: &str) -> Vec<String> {
    let mut definition = Definition::default();
    definition.add_file(text, FileId::ROOT);
    assert!(definition.errors.is_empty(), "{:?} in\n{text}", definition.errors);
    let shown = format!("{definition:?}");
    // Whether two marks touch is left out too. Where that matters, the fields around them differ.
    let shown = shown.replace("', true)", "')").replace("', false)", "')");
    let is_place = |field: &&str| field.starts_with("start: ") || field.starts_with("end: ");
    shown.split(", ").filter(|field| !is_place(field)).map(String::from).collect()
}

/// The same without what rustfmt may add to an action: brackets, commas and semicolons.
fn meaning_of_words(text: &str) -> Vec<String> {
    let mut fields = meaning(text);
    let is_layout = |field: &str| {
        ["Group(", "Punct(',')", "Punct(';')", "loc: "].iter().any(|part| field.contains(part))
    };
    fields.retain(|field| !is_layout(field));
    let innermost = |field: &String| field.rsplit("kind: ").next().unwrap_or_default().to_string();
    fields.iter().map(innermost).filter(|field| !field.starts_with("[]")).collect()
}

fn formatted(text: &str, rustfmt: &mut Rustfmt) -> String {
    format_grammar(text, rustfmt).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn comments_and_meaning_stay_and_a_second_run_changes_nothing(tokens in grammar(), gaps in gaps(true)) {
        let text = spaced(&tokens, &gaps);
        let once = formatted(&text, &mut Rustfmt::absent());
        prop_assert_eq!(comments(&once), comments(&text));
        prop_assert_eq!(meaning(&once), meaning(&text));
        prop_assert_eq!(formatted(&once, &mut Rustfmt::absent()), once);
    }

    #[test]
    fn line_ends_and_the_rust_around_a_macro_stay(tokens in grammar(), gaps in gaps(true)) {
        let (before, after) = ("fn  f( ) { // é\n    grammar::grammar! {", "} }  \n\n\n");
        let text = format!("{before} impl G; {}{after}", spaced(&tokens, &gaps));
        let format = |text: &str| format_rust(text, &mut Rustfmt::absent()).unwrap();
        let once = format(&text);
        let end = format!("\n    {after}");
        prop_assert!(once.starts_with(before) && once.ends_with(&end));
        prop_assert_eq!(comments(&once), comments(&text));
        prop_assert_eq!(format(&text.replace('\n', "\r\n")), once.replace('\n', "\r\n"));
    }

    #[test]
    fn a_damaged_grammar_is_refused_or_keeps_its_meaning(
        mut tokens in grammar(),
        gaps in gaps(true),
        [from, to] in any::<[prop::sample::Index; 2]>(),
    ) {
        if !tokens.is_empty() {
            let moved = tokens.remove(from.index(tokens.len()));
            tokens.insert(to.index(tokens.len() + 1), moved);
        }
        let text = spaced(&tokens, &gaps);
        match format_grammar(&text, &mut Rustfmt::absent()) {
            Ok(once) => prop_assert_eq!(meaning(&once), meaning(&text)),
            Err(error) => prop_assert!(!error.to_string().contains("safely"), "{}", text),
        }
    }
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn the_same_holds_through_rustfmt(tokens in grammar(), gaps in gaps(true)) {
        let (text, mut rustfmt) = (spaced(&tokens, &gaps), crate::rustfmt());
        let once = formatted(&text, &mut rustfmt);
        prop_assert_eq!(comments(&once), comments(&text));
        prop_assert_eq!(meaning_of_words(&once), meaning_of_words(&text));
        prop_assert_eq!(&formatted(&once, &mut rustfmt), &once);
    }

    #[test]
    fn the_layout_does_not_depend_on_the_spacing(tokens in grammar(), gaps in gaps(false)) {
        // rustfmt leaves these as they are, or cannot read them as the body of an arm.
        let text = spaced(&tokens, &[" "]);
        prop_assume!(!["vec !", "two", "} + b"].iter().any(|code| text.contains(code)));
        let mut rustfmt = crate::rustfmt();
        let plain = formatted(&text, &mut rustfmt);
        prop_assert_eq!(formatted(&spaced(&tokens, &gaps), &mut rustfmt), plain);
    }
}
