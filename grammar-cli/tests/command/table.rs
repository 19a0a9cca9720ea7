use crate::samples::{DANGLING_ELSE, LAYERED, OPERATORS, TWO_CS};
use crate::support::run;
use insta::assert_snapshot;
use serde_json::json;

const PRINT: (&str, &str) = ("print.bnf", "S -> {print} a S | b B\nB -> {print} | c C\nC -> ε\n");

#[test]
fn item_sets_with_action_and_goto() {
    assert_snapshot!("lalr", run("table", TWO_CS, &["--parser", "lalr"]).shown());
    assert_snapshot!("lr_json", run("table", TWO_CS, &["--format", "json"]).shown());
    assert_snapshot!(
        "lr_dot",
        run("table", TWO_CS, &["--parser", "slr", "--format", "dot"]).shown()
    );
}

#[test]
fn lalr_merges_three_pairs_of_ten_canonical_states() {
    let cores = |kind| {
        let table = run("table", TWO_CS, &["--parser", kind, "--format", "json"]).json();
        let states = table["states"].as_array().unwrap().iter();
        let items = states.map(|state| state["items"].as_array().unwrap().iter());
        items
            .map(|items| items.map(|item| item["item"].to_string()).collect())
            .collect::<Vec<String>>()
    };
    let (canonical, merged) = (cores("lr1"), cores("lalr"));
    let pairs = merged.iter().filter(|core| canonical.iter().filter(|c| c == core).count() == 2);
    assert_eq!((canonical.len(), merged.len(), pairs.count()), (10, 7, 3));
}

#[test]
fn a_conflict_shows_in_its_cell() {
    assert_snapshot!(
        "conflict",
        run("table", DANGLING_ELSE, &["--parser", "slr", "--items", "kernel"]).shown()
    );
    let table = run("table", ("s.bnf", "S -> a | a b"), &["--parser", "ll1"]);
    assert!(table.status == 1 && table.stdout.contains("Rep(a), Retain / Rep(b a), Retain"));
}

#[test]
fn the_pushdown_machine() {
    for format in ["text", "json", "dot"] {
        let table = run("table", PRINT, &["--parser", "ll1", "--format", format]);
        assert_snapshot!(format!("pushdown_{format}"), table.shown());
    }
}

#[test]
fn the_choices_of_a_parser_with_loops() {
    let list = ("list.y", "%left '+' %% e: e '+' e | 'n' | 'n' '!';");
    for format in ["text", "json", "dot"] {
        let table = run("table", list, &["--parser", "ll1", "--format", format]);
        assert_snapshot!(format!("choices_{format}"), table.shown());
    }
}

#[test]
fn precedence_relations_and_functions() {
    let sums = ("sums.y", "%token id %left '+' %left '*' %% E: E '+' E | E '*' E | id;");
    assert_snapshot!("operator", run("table", sums, &["--parser", "operator"]).shown());
    assert_snapshot!(
        "operator_dot",
        run("table", sums, &["--parser", "operator", "--format", "dot"]).shown()
    );
    let table = run("table", sums, &["--parser", "operator", "--format", "json"]).json();
    let relations = json!({
        "id": {"'+'": ">", "'*'": ">", "$": ">"},
        "'+'": {"id": "<", "'+'": ">", "'*'": "<", "$": ">"},
        "'*'": {"id": "<", "'+'": ">", "'*'": ">", "$": ">"},
        "$": {"id": "<", "'+'": "<", "'*'": "<"},
    });
    assert_eq!(table["relations"], relations);
    assert_eq!(table["functions"]["f"], json!({"id": 4, "'+'": 2, "'*'": 4, "$": 0}));
    assert_eq!(table["functions"]["g"], json!({"id": 5, "'+'": 1, "'*'": 3, "$": 0}));
    for sample in [LAYERED, OPERATORS] {
        assert_eq!(run("table", sample, &["--parser", "operator"]).status, 0);
    }
}

#[test]
fn what_rules_out_functions_or_relations_is_named() {
    let cyclic = ("cycle.bnf", "S -> A b | c b | c d | a d\nA -> a");
    let table = run("table", cyclic, &["--parser", "operator"]);
    assert!(table.stdout.contains("f(a) > g(b) = f(c) = g(d) = f(a)"));
    assert_snapshot!("not_operator", run("table", TWO_CS, &["--parser", "operator"]).shown());
}

#[test]
fn a_wide_table_is_listed_by_rows() {
    let tokens: Vec<String> = (0..50).map(|number| format!("t{number}")).collect();
    let wide = format!("S -> A {}\nA -> a | ε", tokens.join(" "));
    let lr = run("table", ("wide.bnf", &wide), &[]).stdout;
    assert!(lr.contains("    r3      on t0\n    s1      on a\n    goto 2  on S\n"), "{lr}");
    let ll = run("table", ("wide.bnf", &wide), &["--parser", "ll1"]).stdout;
    assert!(ll.contains("A\n  Pop, Retain     on t0\n  Rep(a), Retain  on a\n"), "{ll}");
}

#[test]
fn grammar_text_stays_text_in_dot() {
    let odd = ("odd.bnf", r#"S -> '"];' a\l </script> &amp;"#);
    for kind in ["ll1", "lalr", "operator"] {
        let graph = run("table", odd, &["--parser", kind, "--format", "dot"]).stdout;
        for escaped in [r#"'\"];'"#, r"a\\l", "&lt;/script&gt;", "&amp;amp;"] {
            assert!(graph.contains(escaped), "{graph}");
        }
    }
}

#[test]
fn the_predictive_table() {
    let sums = ("g.bnf", "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id\n");
    let table = run("table", sums, &["--parser", "ll1", "--predictive"]);
    assert_snapshot!("predictive", table.shown());
    assert_eq!(run("table", sums, &["--predictive"]).shown(), table.shown());
    let rows = &run("table", sums, &["--predictive", "--format", "json"]).json()["rows"];
    assert_eq!(rows[1], json!({"nonterminal": "E'", "cells": {"+": [2], ")": [3], "$": [3]}}));

    let crowded = run("table", ("s.bnf", "S -> a | a b"), &["--predictive"]);
    assert!(crowded.status == 1 && crowded.stdout.contains("S -> a / S -> a b"));
    // In a yacc file, `ll1` shares the prefix.
    let shared = run("table", ("s.y", "%%\ns: 'a' | 'a' 'b';"), &["--predictive"]);
    assert!(
        shared.status == 0 && shared.stdout.contains(" / ") && shared.stderr.contains("shares")
    );
    for misuse in [["--parser", "slr"], ["--format", "dot"]] {
        assert_eq!(run("table", sums, &["--predictive", misuse[0], misuse[1]]).status, 2);
    }
}
