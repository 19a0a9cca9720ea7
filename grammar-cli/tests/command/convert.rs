use crate::samples::{POSTFIX, Sample};
use crate::support::run;
use insta::assert_snapshot;
use serde_json::Value;

pub const AWKWARD: Sample = (
    "odd-names.y",
    r#"%token NUM "number" if type a.b a_b a unused
%nonassoc THEN
%nonassoc "else"
%left '-' error
%precedence NEG
%%
self: %empty | self stmt '\n' { puts("*/"); } | self error '\n' ;
stmt: if { enter(); } e stmt %prec THEN {
        leave();
          done();
    }
    | if e stmt "else" stmt | type a.b a_b a 'a' '"' '\\' "-" | token ;
token: {one();} {two();} {three();} ;
e: e '-' e | '-' e %prec NEG | NUM | e '*' e ;
"#,
);

/// The counts that `check` gives.
pub fn counts(file: (&str, &str), options: &[&str]) -> [Value; 5] {
    let result =
        run("check", file, &[options, &["--format", "json", "--no-examples"]].concat()).json();
    ["parser", "rules", "states", "shift_reduce", "reduce_reduce"].map(|key| result[key].clone())
}

#[test]
fn modules() {
    assert_snapshot!("yacc", run("convert", AWKWARD, &[]).shown());
    assert_snapshot!(
        "textbook",
        run("convert", POSTFIX, &["--parser", "ll1", "--name", "Postfix"]).shown()
    );
    let list = ("2 lists.bnf", "<a list> -> E' {, E'}*\nE' -> id");
    assert_snapshot!("json", run("convert", list, &["--format", "json"]).shown());
}

#[test]
fn a_module_has_the_same_automaton_and_no_diagnostic() {
    let ebnf = ("list.ebnf", r#"list = "[" [ list { "," list } ] "]" | ("a" | "b")+ ."#);
    let rust =
        ("sum.grammar", r#"greedy "e"; pub S { "i" S "e" S, "i" S, "a" { self.a(); } "b"? }"#);
    let recursive = ("recursive.y", "%% s: {} s 'x' | 'y';");
    for sample in [AWKWARD, POSTFIX, ebnf, rust, recursive] {
        for kind in ["slr", "lalr", "lr1"] {
            let module = run("convert", sample, &["--parser", kind]).stdout;
            let check = run("check", ("module.rs", &module), &[]);
            assert_eq!((check.status, check.stderr.as_str()), (0, ""), "{module}");
            assert_eq!(
                counts(("module.rs", &module), &[]),
                counts(sample, &["--parser", kind]),
                "{module}"
            );
        }
    }
}

#[test]
fn a_module_reads_the_input_that_its_source_does() {
    let module = run("convert", AWKWARD, &[]).stdout;
    for (input, status) in
        [("type a.b a_b a 'a' \" \\ \"-\"\n", 0), ("if - NUM - NUM else\n", 0), ("if\n", 1)]
    {
        for file in [AWKWARD, ("module.rs", &module)] {
            assert_eq!(
                run("parse", file, &["--input", input]).status,
                status,
                "{input} by {}",
                file.0
            );
        }
    }
}

#[test]
fn what_a_module_cannot_keep_is_a_warning() {
    let scattered = ("scattered.y", "%% s: a | b; a: 'y'; b: 'x'; a: 'x';");
    assert!(run("convert", scattered, &[]).stderr.contains("but loses it in the module"));
    let bare = ("bare.y", "%left '+' %% e: e '+' e %prec NONE | 'n';");
    let converted = run("convert", bare, &[]);
    assert!(converted.stderr.contains("which settles a conflict"));
    assert_eq!(run("check", ("module.rs", &converted.stdout), &[]).status, 0);
    assert_eq!(run("convert", bare, &["--parser", "operator"]).status, 2);
    assert_eq!(run("convert", bare, &["--name", "a b"]).status, 2);
}

#[test]
fn a_module_that_the_macro_would_refuse_is_printed_with_an_error() {
    let run = run("convert", ("cycle.y", "%% s: s | 'a';"), &[]);
    assert!(run.status == 1 && run.stdout.contains("pub s {"));
    assert!(run.stderr.contains("will not compile: `s` derives itself"), "{}", run.stderr);
}

#[test]
fn glr_declarations_are_carried_over_or_warned_of() {
    let rules = "s: e ';' %dprec 1 | d ';' %dprec 2 | t ;\nt: 'a' %dprec 1 | 'b' %dprec 2 | 'c' %dprec 3 %merge <pick> ;";
    let text = format!("%glr-parser\n%expect-rr 1\n%%\n{rules}\ne: 'x' ;\nd: 'x' ;");
    assert_snapshot!("glr", run("convert", ("c.y", &text), &[]).shown());
    let plain = run("convert", ("c.y", &text), &["--parser", "lalr"]);
    assert!(plain.stderr.contains("tries only one way") && !plain.stdout.contains("prefer"));
}
