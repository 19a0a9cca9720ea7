//! Grammars in several files.

use crate::support::{Run, run_among};
use grammar_tools::Source;
use grammar_tools::load::{self, Notation, View};
use grammar_tools::source::ReadError;
use serde_json::json;
use std::path::Path;

const MAIN: &str =
    r#"include "parts/a.grammar"; include "parts/../parts/b.grammar"; pub S { A B }"#;

/// Runs the command in a crate whose `src/parts/b.grammar` has the text `b`.
fn with_b(b: &str, args: &[&str]) -> Run {
    let files = [
        ("app/Cargo.toml", ""),
        ("app/src/call.rs", r#"grammar! { struct G; include "src/main.grammar"; }"#),
        (
            "app/src/derive.rs",
            r#"#[derive(Grammar)] #[grammar(path = "src/main.grammar")] struct G;"#,
        ),
        ("app/src/main.grammar", MAIN),
        ("app/src/parts/a.grammar", r#"include "b.grammar"; A { "a" }"#),
        ("app/src/parts/b.grammar", b),
    ];
    run_among(&files.map(|(name, text)| (name, text.as_bytes())), args)
}

const ROOTS: [&str; 3] = ["app/src/main.grammar", "app/src/call.rs", "app/src/derive.rs"];

#[test]
fn included_files_are_read_once() {
    for root in ROOTS {
        let run = with_b(r#"B { "b" }"#, &["parse", root, "--input", "ab"]);
        assert_eq!((run.status, &*run.stderr), (0, ""));
    }
}

#[test]
fn an_error_names_its_file_line_and_column() {
    let cycle =
        "cycle: `app/src/parts/a.grammar` includes `app/src/parts/b.grammar`, which includes";
    for root in ROOTS {
        for (b, line, column, message) in [
            ("B {\n  \"b\" C }", 2, 7, "`C`"),
            ("\nB { \"b }", 2, 5, "never closed"),
            ("\n\ninclude \"c.grammar\";", 3, 9, "cannot read app/src/parts/c.grammar"),
            ("include \"a.grammar\";", 1, 9, cycle),
        ] {
            let run = with_b(b, &["check", root]);
            let place = format!("app/src/parts/b.grammar:{line}:{column}");
            assert!(run.stderr.contains(&place) && run.stderr.contains(message), "{}", run.shown());
            assert_eq!(run.status, 1);
            let error = &with_b(b, &["check", root, "--format", "json"]).json()["diagnostics"][0];
            let place = json!([error["file"], error["line"], error["column"]]);
            assert_eq!(place, json!(["app/src/parts/b.grammar", line, column]));
        }
    }
}

#[test]
fn a_caller_of_the_library_supplies_the_texts_or_refuses() {
    let load = |text, read: &mut load::ReadFile<'_>| {
        let source = Source::new("unsaved/main.grammar", text);
        let mut opened = load::open_with(source, Notation::Grammar, None, read).unwrap();
        opened.remove(0).load(None, View::PARSER).map_err(|error| error.to_string())
    };
    let mut asked = Vec::new();
    let loaded = load(MAIN, &mut |path| {
        asked.push(path.to_owned());
        let is_a = path.ends_with("a.grammar");
        Ok(Source::new("part", if is_a { r#"include "b.grammar"; A { "a" }"# } else { "B { () }" }))
    });
    assert_eq!(loaded.unwrap().source.continued.len(), 2);
    assert_eq!(asked, ["unsaved/parts/a.grammar", "unsaved/parts/b.grammar"].map(Path::new));

    let refused = load(MAIN, &mut |_| {
        Err(ReadError::Io { name: "it".into(), cause: std::io::Error::other("refused") })
    });
    assert!(refused.is_err_and(|error| error.ends_with("cannot read it: refused")));

    let deeper = r#"include "deeper/main.grammar";"#;
    let endless = load(deeper, &mut |_| Ok(Source::new("part", deeper)));
    assert!(endless.is_err_and(|error| error.ends_with("deeper than the limit of 64")));
}
