use crate::samples::{DANGLING_ELSE, LAYERED, OPERATORS, Sample, TWO_CS};
use crate::support::run;
use insta::assert_snapshot;
use serde_json::{Value, json};

const SUMS: Sample = ("sums.bnf", "E -> E + E | E * E | ( E ) | id\n");

fn result(sample: (&str, &str), options: &[&str]) -> Value {
    run("check", sample, &[options, &["--format", "json"]].concat()).json()
}

fn counts(sample: Sample, kind: &str) -> [u64; 3] {
    let result = result(sample, &["--parser", kind]);
    ["states", "shift_reduce", "reduce_reduce"].map(|key| result[key].as_u64().unwrap())
}

#[test]
fn a_clean_grammar() {
    assert_snapshot!("clean", run("check", LAYERED, &[]).shown());
    assert_snapshot!(
        "clean_json",
        run("check", LAYERED, &["--parser", "lalr", "--format", "json"]).shown()
    );
}

#[test]
fn conflicts_of_each_family() {
    assert_snapshot!("lr", run("check", DANGLING_ELSE, &[]).shown());
    assert_snapshot!("ll1", run("check", LAYERED, &["--parser", "ll1", "--no-examples"]).shown());
    assert_snapshot!("operator", run("check", SUMS, &["--parser", "operator"]).shown());
}

#[test]
fn each_construction_has_its_own_counts() {
    let assignment = ("l-value.bnf", "S -> L = R | R\nL -> * R | id\nR -> L");
    assert_eq!([counts(assignment, "slr"), counts(assignment, "lalr")], [[10, 1, 0], [10, 0, 0]]);
    let crossed = ("crossed.bnf", "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c");
    assert_eq!([counts(crossed, "lalr"), counts(crossed, "ielr")], [[13, 0, 2], [14, 0, 0]]);
    assert_eq!([counts(TWO_CS, "lr0"), counts(TWO_CS, "lr1")], [[7, 0, 0], [10, 0, 0]]);
}

#[test]
fn a_grammar_is_called_ambiguous_only_with_a_witness() {
    let conflicts = |sample| result(sample, &[])["conflicts"].as_array().unwrap().clone();
    let [dangling] = &conflicts(DANGLING_ELSE)[..] else { panic!() };
    assert_eq!((&dangling["token"], &dangling["ambiguous"]), (&json!("e"), &json!(true)));
    assert_eq!(dangling["example"], json!(["i", "i", "a", "e", "a"]));
    let witness = json!(["id", "+", "id", "*", "id"]);
    assert!(conflicts(SUMS).iter().any(|c| c["example"] == witness && c["ambiguous"] == true));
    let matched = ("matched.bnf", "S -> M | U\nM -> i M e M | a\nU -> i S | i M e U");
    assert_eq!(conflicts(matched), [] as [Value; 0]);
    let palindromes = conflicts(("palindromes.bnf", "S -> 0 S 0 | 1 S 1 | 0 | 1"));
    assert!(!palindromes.is_empty());
    assert!(palindromes.iter().all(|c| c["ambiguous"] == false && c["example"].is_array()));
    let unsought = &result(DANGLING_ELSE, &["--no-examples"])["conflicts"][0];
    assert_eq!((&unsought["ambiguous"], &unsought["example"]), (&json!(false), &Value::Null));
}

#[test]
fn the_default_kind_is_the_files_else_its_notations() {
    let asks = ("asks.y", "%define lr.type canonical-lr %% s: 'a';");
    let kinds = [LAYERED, OPERATORS, asks].map(|sample| result(sample, &[])["parser"].clone());
    assert_eq!(kinds, ["ielr", "lalr", "lr1"]);
}

#[test]
fn expect_must_be_exact() {
    let check = |count: usize| {
        let text = format!("%expect {count}\n%%\ns: 'i' s 'e' s | 'i' s | 'a';\n");
        run("check", ("else.y", &text), &["--no-examples"])
    };
    assert_snapshot!("expected", check(1).shown());
    for wrong in [0, 2] {
        assert!(
            check(wrong).status == 1 && check(wrong).stderr.contains("expected, but `lalr` has 1")
        );
    }
}

#[test]
fn mistakes_and_useless_rules() {
    let mistaken = ("mistaken.y", "%frobnicate\n%%\ns: NUM | t;\n");
    assert_snapshot!("mistakes", run("check", mistaken, &[]).shown());
    assert_snapshot!("mistakes_json", run("check", mistaken, &["--format", "json"]).shown());
    let useless = ("useless.bnf", "S -> A | B\nA -> a\nB -> B b\nC -> c\n");
    assert_snapshot!("useless", run("check", useless, &[]).shown());
    let indirect = ("indirect.y", "%%\na: b 'x' | 'y';\nb: a 'z';\n");
    assert_snapshot!("indirect", run("check", indirect, &["--parser", "ll1"]).shown());
}

#[test]
fn many_causes_give_a_few_reports_unless_all_are_asked_for() {
    let starts: Vec<String> = (0..8).map(|n| format!("k{n} A{n}")).collect();
    let rules: String = (0..8).map(|n| format!("\nA{n} -> A{n} A{n} | x{n}")).collect();
    let text = format!("S -> {}{rules}", starts.join(" | "));
    let errors =
        |options| result(("many.bnf", &text), options)["diagnostics"].as_array().unwrap().len();
    assert_eq!((errors(&[]), errors(&["--all"])), (6, 8));
}
