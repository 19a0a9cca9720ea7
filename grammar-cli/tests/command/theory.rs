//! `sets`, `classify` and `transform`.

use crate::support::{run, run_among};
use insta::assert_snapshot;
use serde_json::json;

const TWELVE: (&str, &str) = ("g.bnf", "S -> A B c\nA -> b A | ε\nB -> c\n");
const LAYERED: (&str, &str) =
    ("g.bnf", "E -> E + T {+} | T\nT -> T * F {*} | F\nF -> ( E ) | id {id}\n");
const SUMS: (&str, &str) = ("g.y", "%left '+'\n%token NUM\n%%\ne: e '+' e | NUM ;\n");

#[test]
fn sets() {
    assert_snapshot!("sets", run("sets", LAYERED, &[]).shown());
    assert_snapshot!("sets_steps", run("sets", TWELVE, &["--steps"]).shown());
    assert_snapshot!("sets_json", run("sets", TWELVE, &["--steps", "--format", "json"]).shown());
}

#[test]
fn sets_spell_symbols_as_the_file_does() {
    let sets = run("sets", SUMS, &["--format", "json"]).json();
    assert_eq!(sets["nullable"], json!([]));
    assert_eq!(sets["follow"], json!({"e": ["'+'", "$"]}));
    assert_eq!(sets["select"], json!([["NUM"], ["NUM"]]));
}

#[test]
fn classify() {
    assert_snapshot!("classify", run("classify", LAYERED, &[]).shown());
    assert_snapshot!("classify_precedence", run("classify", SUMS, &[]).shown());
    assert_snapshot!("classify_json", run("classify", TWELVE, &["--format", "json"]).shown());
}

#[test]
fn classify_takes_several_symbols_on_the_left() {
    let rules = "S -> a B c | a A\na S b -> a A c B b\nA B -> B A\n";
    assert_snapshot!("classify_unrestricted", run("classify", ("g.bnf", rules), &[]).shown());
    let types = run("classify", ("g.bnf", "A b -> b"), &["--format", "json"]).json();
    assert_eq!(
        types,
        json!({"type": 1, "rules": [{"rule": "A b -> b", "type": 1}], "classes": []})
    );
}

#[test]
fn transform() {
    let untidy = ("g.bnf", "S -> i S e S | i S | S ; | a {, a}* | B\nB -> B b\nC -> c");
    let all = ["--reduce", "--no-left-recursion", "--left-factor", "--no-ebnf"];
    assert_snapshot!("transform", run("transform", untidy, &all).shown());
    assert_snapshot!(
        "transform_precedence",
        run("transform", SUMS, &["--no-left-recursion"]).shown()
    );
    let options = ["--left-factor", "--format", "json"];
    assert_snapshot!(
        "transform_json",
        run("transform", ("g.bnf", "S -> a {x} | a b"), &options).shown()
    );
}

#[test]
fn transformed_rules_read_back_from_standard_input() {
    let result = run("transform", LAYERED, &["--no-left-recursion"]).stdout;
    assert!(result.contains("E' -> + T {+} E' | ε"), "{result}");
    let sets = run_among(&[("-", result.as_bytes())], &["sets", "-", "--format", "json"]).json();
    assert_eq!(sets["ll1"], true);
}

#[test]
fn transform_says_what_it_cannot_do() {
    let prefix = ("g.bnf", "E -> {+} E + n | n\n");
    assert_snapshot!(
        "transform_refused",
        run("transform", prefix, &["--no-left-recursion"]).shown()
    );
    let rules = format!("A -> B {0}\nB -> A {0} | b", "x ".repeat(600));
    let grown = run("transform", ("g.bnf", &rules), &["--no-left-recursion"]);
    assert!(grown.status == 1 && grown.stderr.contains("past the limit"), "{}", grown.stderr);
}

#[test]
fn a_macro_grammar_is_taken_as_it_is_written() {
    let rules = r#"token Id = r"[a-z]+";
        pub Call { Id { self.note(); } Parens<Id>? ("|" Id)* }
        Parens<X> { "(" X+ % "," ")" }"#;
    let file = ("g.grammar", rules);
    assert_snapshot!("transform_macro", run("transform", file, &["--no-ebnf"]).shown());
    assert_eq!(run("sets", file, &["--format", "json"]).json()["first"]["Call"], json!(["Id"]));
}

#[test]
fn classify_takes_a_rule_on_its_own() {
    let types = ["B -> a A", "S -> a B c"].map(|rule| {
        run("classify", ("rule.bnf", rule), &["--format", "json"]).json()["type"].clone()
    });
    assert_eq!(types, [3, 2]);
}
