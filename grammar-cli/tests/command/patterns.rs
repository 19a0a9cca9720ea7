//! Lookahead, contextual tokens, pieces and bytes.

use crate::support::{run, run_among};

const CALLS: (&str, &str) = (
    "g.rs",
    r#"grammar! {
        struct Calls;
        pattern Word = r"[a-z]+";
        #[modes(Main, List)] skip " ";
        #[before("(")] token Call = r"(?&Word)";
        #[modes(Main, List)] token Name = r"(?&Word)";
        #[contextual] token Key = r"[0-9]+";
        #[contextual] token Int = r"[0-9]+";
        token Text = r"<.*?>";
        #[push(List)] token "[";
        mode List { #[pop] token "]"; }
        pub Entry { Key "=" Value }
        Value { Call "(" Value ")" => (), Name => (), Int => (), Text => (), "[" Name* "]" => () }
    }"#,
);

const IMAGE: (&str, &str) = (
    "g.rs",
    r#"grammar! {
        #[parser(bytes)]
        struct Image;
        pub File { b"\x89PNG" (r"(?s-u)\xfe." | "é")* b"\xff" => () }
    }"#,
);

#[test]
fn generated_text_uses_every_token_and_lexes_back() {
    let generated = run("generate", CALLS, &["--cover", "--format", "json"]).json();
    assert_eq!(generated["unused"], serde_json::json!([]));
    for sentence in generated["sentences"].as_array().unwrap() {
        let text = sentence["text"].as_str().unwrap();
        assert_eq!(run("parse", CALLS, &["--input", text]).status, 0, "{text}");
    }
}

#[test]
fn the_report_steps_through_tokens_in_context() {
    let report = run("report", CALLS, &["--input", "1 = f(2)", "--output", "-"]);
    assert!(report.stdout.contains(r#"["accept""#), "{}", report.stderr);
}

#[test]
fn bytes_are_generated_and_parsed() {
    let parse = |input: &[u8], options: &[&str]| {
        let files = [(IMAGE.0, IMAGE.1.as_bytes()), ("input", input)];
        run_among(&files, &[&["parse", IMAGE.0, "input"], options].concat())
    };
    let generated = run("generate", IMAGE, &["--cover", "--format", "json"]).json();
    assert_eq!(generated["unused"], serde_json::json!([]));
    for sentence in generated["sentences"].as_array().unwrap() {
        let bytes: Vec<u8> = serde_json::from_value(sentence["bytes"].clone()).unwrap();
        assert!(sentence["text"].as_str().unwrap().starts_with(r"\x89PNG"));
        assert_eq!(parse(&bytes, &["--tree", "--trace"]).status, 0, "{bytes:?}");
    }
    let rejected = parse(b"\x89PNG\xfe\x00\x80\xff", &["--recover", "--tree"]).shown();
    assert!(
        rejected.contains(r"invalid byte `\x80`") && rejected.contains("input:1:7"),
        "{rejected}"
    );
}
