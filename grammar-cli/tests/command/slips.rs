//! Easy mistakes, and the points on which Bison is the judge.

use crate::support::{Run, run, run_among};

fn check_derive(second: &str, options: &[&str]) -> Run {
    let derives = r#"
        #[derive(Parser)] #[grammar = "old.pest"] struct Old;
        #[derive(Grammar)] #[grammar(path = "a.grammar")] #[grammar(path = "b.grammar")] struct New;"#;
    let files = [
        ("Cargo.toml", ""),
        ("lib.rs", derives),
        ("a.grammar", "skip \" \"; pub S { T }"),
        ("b.grammar", second),
    ];
    run_among(
        &files.map(|(name, text)| (name, text.as_bytes())),
        &[&["check", "lib.rs"], options].concat(),
    )
}

#[test]
fn a_derive_may_name_several_files_and_stand_beside_one_of_pest() {
    assert_eq!(check_derive("T { \"t\" }", &[]).status, 0);
    let twice = "T { \"t\" }\nS { T }";
    let shown = check_derive(twice, &[]).stderr;
    assert!(shown.contains("b.grammar:2:1") && shown.contains("a.grammar:1:15"), "{shown}");
    let error = &check_derive(twice, &["--format", "json"]).json()["diagnostics"][0];
    assert!(error["file"] == "b.grammar" && error["line"] == 2, "{error}");
    assert_eq!(error["related"][0]["file"], "a.grammar");
}

#[test]
fn a_grammar_that_skips_nothing_is_told_of_skip() {
    let file = ("g.grammar", r#"pub S { "a" "b" }"#);
    let checked = run("check", file, &[]);
    assert!(checked.status == 0 && checked.stderr.contains("no `skip`"));
    assert!(run("parse", file, &["--input", "a b"]).stderr.contains("no `skip`"));
    assert!(!run("parse", file, &["--input", "a?"]).stderr.contains("skip"));
    assert_eq!(run("check", ("g.grammar", r#"pub S { "a" " " "b" }"#), &[]).stderr, "");
}

#[test]
fn a_suggested_command_keeps_the_kind_and_clr_is_lr1() {
    let file = ("g.bnf", "E -> E + a | a");
    let refused = run("parse", file, &["--parser", "ll1", "--input", "a"]);
    assert!(refused.stderr.contains("`grammar check --parser ll1`"));
    assert_eq!(
        run("check", file, &["--parser", "clr", "--format", "json"]).json()["parser"],
        "lr1"
    );
}

#[test]
fn expect_is_judged_as_bison_judges_it() {
    let (plain, twice) = ("%%\ns: 'a';", "%%\ns: 'a' | 'a';");
    let unreachable = "%left 'a'\n%%\ns: o 'a'; o: 'a' d | %empty %prec 'a'; d: %empty | %empty;";
    for (declarations, rules, status) in [
        ("%expect-rr 1", plain, 0),
        ("%expect-rr 1", twice, 0),
        ("%expect 0 %expect-rr 1", twice, 1),
        ("%expect-rr 1 %glr-parser", plain, 1),
        ("%expect 0 %expect-rr 1 %glr-parser", twice, 0),
        ("%expect 0", unreachable, 0),
        ("%expect 0 %define lr.keep-unreachable-state", unreachable, 1),
        ("%code {#define A 1}\n%printer { #error \"unused\" } <*>", plain, 0),
    ] {
        let text = format!("{declarations}\n{rules}");
        assert_eq!(run("check", ("g.y", &text), &[]).status, status, "{text}");
    }
    assert_eq!(
        run("check", ("g.y", unreachable), &["--format", "json"]).json()["reduce_reduce"],
        1
    );
}

#[test]
fn a_converted_module_needs_no_end_marker_in_its_input() {
    let words = "%token WORD\n%%\nunit: words YYEOF;\nwords: WORD | words WORD;";
    let module = run("convert", ("g.y", words), &[]);
    assert_eq!(module.stderr, "");
    assert_eq!(run("parse", ("g.rs", &module.stdout), &["--input", "WORD WORD"]).status, 0);
    let lines = "%token WORD\n%%\nline: WORD end;\nend: ';' | YYEOF;";
    let module = run("convert", ("g.y", lines), &[]);
    assert!(module.stdout.contains("token YYEOF = end();") && module.stderr.is_empty());
    for (input, status) in [("WORD", 0), ("WORD ;", 0), ("WORD YYEOF", 1)] {
        assert_eq!(run("parse", ("g.rs", &module.stdout), &["--input", input]).status, status);
    }
}

#[test]
fn every_command_warns_of_a_doubtful_textbook_file() {
    for command in ["check", "sets", "classify", "table", "transform", "generate", "convert"] {
        let warnings = run(command, ("g.bnf", "S -> L # R\nL -> a\nR -> b"), &[]).stderr;
        assert!(warnings.contains("`#` begins a comment"), "{command}");
    }
    let unrestricted = run("classify", ("g.bnf", "S -> a S\na S -> b # S"), &[]);
    assert!(unrestricted.stderr.contains("`#` begins a comment"));
}
