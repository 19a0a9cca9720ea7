//! Tokens that depend on context, indentation or code.

use crate::samples::Sample;
use crate::support::run;

const BLOCKS: Sample = (
    "blocks.rs",
    r##"grammar! {
    struct Blocks;
    skip s:r"[ ]+" => self.count(s);
    indent Newline Indent Dedent outside "(" ")";
    token Name = r"[a-z]+";
    #[contextual] token Regex = r"/[a-z ]+/";
    token End = end();
    pub File { Line+ End }
    Line { Value+ % "/" Newline, "if" Value Newline Indent Line+ Dedent }
    Value { Name, Regex, "(" Value ")" }
}"##,
);

#[test]
fn parse_follows_context_and_indentation_on_every_kind() {
    for kind in ["ielr", "lalr", "ll1"] {
        let parse = |input| run("parse", BLOCKS, &["--parser", kind, "--tree", "--input", input]);
        let parsed = parse("if (\n/a/)\n  a / b / c\nd");
        assert_eq!((parsed.status, parsed.stdout.matches("Regex").count()), (0, 1), "{kind}");
        assert!(parse("if a\n    b\n  c").stderr.contains("matches no block that is open"));
    }
}

#[test]
fn generate_writes_lines_and_blocks() {
    let generated = run("generate", BLOCKS, &["--cover", "--format", "json"]).json();
    assert_eq!(generated["unused"], serde_json::json!([]));
    let texts = generated["sentences"].as_array().unwrap().iter();
    let texts: Vec<&str> = texts.map(|sentence| sentence["text"].as_str().unwrap()).collect();
    assert!(texts.iter().any(|text| text.contains("\n    ")), "{texts:?}");
    for text in texts {
        assert_eq!(run("parse", BLOCKS, &["--input", text]).status, 0, "{text:?}");
    }
}

#[test]
fn parse_says_which_tokens_need_code() {
    let grammar = r#"grammar! {
        struct G;
        token Name = r"[a-z]+";
        token Body = scan(body);
        token Type = s:Name if self.knows(s);
        pub S { Name, Body, Type }
    }"#;
    let parsed = run("parse", ("g.rs", grammar), &["--input", "a"]);
    assert_eq!(parsed.status, 0);
    assert!(parsed.stderr.contains("`scan` functions are not run, so `Body` is never found"));
    assert!(parsed.stderr.contains("guards are not run, so `Type` is never found"));
}
