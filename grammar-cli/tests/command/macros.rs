//! `.rs` and `.grammar` files.

use crate::samples::{KINDS, Sample};
use crate::support::{run, run_among};
use insta::assert_snapshot;
use serde_json::json;

const CALCULATOR: Sample = (
    "calc.rs",
    r#"
// grammar! { in a comment }
fn main() {
    grammar::grammar! {
        #[parser(lalr)]
        struct Calc;

        skip r"\s+";
        #[label("number")] token Num -> f64 = s:r"[0-9]+(\.[0-9]+)?" => s.parse()?;

        left "+" "-";
        left "*";

        pub Expr -> f64 {
            a:Expr op:Additive b:Expr => if op == "+" { a + b } else { a - b },
            a:Expr "*" b:Expr => a * b,
            "sum" "(" terms:Expr* % "," ")" => terms.iter().sum(),
            Num,
        }
        #[inline] Additive -> &'input str { "+", "-" }
        pub Pair -> (f64, f64) { Num ":" Num }
    }
}
"#,
);

const TWO: Sample = (
    "two.rs",
    r#"grammar! { struct Good; token Idle = "i"; pub S { "a" } }
grammar! { struct Bad; pub S { Nmu } token Num = r"[0-9]+"; }
"#,
);

#[test]
fn check_gives_the_macros_diagnostics() {
    assert_snapshot!("clean", run("check", CALCULATOR, &[]).shown());
    assert_snapshot!("two", run("check", TWO, &[]).shown());
    let sums = ("sums.grammar", "pub Sum { Sum \"+\" Sum, \"1\" }\n");
    assert_snapshot!("conflict", run("check", sums, &[]).shown());
    let result = run("check", sums, &["--format", "json"]).json();
    assert_eq!((&result["parser"], &result["shift_reduce"]), (&json!("ielr"), &json!(1)));
    assert_eq!(
        result["conflicts"][0]["example"],
        json!(["\"1\"", "\"+\"", "\"1\"", "\"+\"", "\"1\""])
    );
    assert_eq!(run("parse", sums, &["--input", "1"]).status, 1);
}

#[test]
fn one_of_several_grammars_is_chosen_by_name() {
    assert_eq!(run("check", TWO, &["--grammar", "Good"]).status, 0);
    assert_eq!(run("check", TWO, &["--grammar", "Bad"]).status, 1);
    for options in [&[][..], &["--grammar", "Ugly"]] {
        let run = run("table", TWO, options);
        assert!(run.status == 2 && run.stderr.contains("Good, Bad"), "{}", run.shown());
    }
    let twins = (
        "twins.rs",
        "grammar! { struct G; pub S { \"a\" } }\ngrammar! { struct G; pub S { \"b\" } }",
    );
    assert_eq!(run("parse", twins, &["--grammar", "G:2", "--input", "b"]).status, 0);
    assert_eq!(run("check", ("none.rs", "fn main() {}"), &[]).status, 2);
    assert_eq!(run("check", ("cut.rs", "grammar! { struct G;"), &[]).status, 1);
}

#[test]
fn a_derive_brings_its_options_to_its_file() {
    let derive = "mod a {\n#[derive(Grammar)]\n#[grammar(path = \"src/l.grammar\")]\n#[parser(ll1, strict)]\npub struct L;\n}";
    let files: [(&str, &[u8]); 3] = [
        ("app/Cargo.toml", b""),
        ("app/src/lib.rs", derive.as_bytes()),
        ("app/src/l.grammar", b"pub List { List \"x\", \"x\" }"),
    ];
    let strict = run_among(&files, &["check", "app/src/lib.rs"]);
    assert!(strict.status == 1 && strict.stderr.contains("l.grammar:1:12"), "{}", strict.shown());
    assert!(strict.stdout.ends_with("ll1: 2 rules, 1 conflict\n"));
    assert_eq!(run_among(&files, &["check", "app/src/l.grammar", "--parser", "ll1"]).status, 0);
}

#[test]
fn every_kind_gives_the_tree_as_written_and_the_same_error() {
    let parse = |input, kind| {
        run("parse", CALCULATOR, &["--input", input, "--tree", "--parser", kind]).shown()
    };
    assert_snapshot!("tree", parse("1 - sum(2, 3.5) * 4", "lalr"));
    assert_snapshot!("error", parse("1 +\n* 2", "lalr"));
    for kind in KINDS.into_iter().filter(|&kind| kind != "lr0") {
        for input in ["1 - sum(2, 3.5) * 4", "1 +\n* 2"] {
            assert_eq!(parse(input, kind), parse(input, "lalr"), "{kind}");
        }
    }
    assert_eq!(run("parse", CALCULATOR, &["--input", "1:2", "--start", "Pair"]).status, 0);
    let mended = run("parse", CALCULATOR, &["--input", "1 + * 2", "--recover", "--tree"]);
    assert!(mended.stdout.ends_with("rejected: 1 error\n") && mended.stdout.starts_with("Expr\n"));
}

#[test]
fn soft_keywords_modes_and_markers_work_as_in_a_generated_parser() {
    let text = r#"
        skip " "; token Id = r"[a-z]+"; soft "async" as Id;
        #[push(Text)] token Open = "`";
        mode Text { token Chars = r"[^`]+"; #[pop] token Close = "`"; }
        pub Item { "async" { self.note(); } Id Open Chars Close }"#;
    for kind in KINDS {
        let options = [
            "--input",
            "async async `a b`",
            "--parser",
            kind,
            "--trace",
            "--tree",
            "--derivation",
            "left",
        ];
        let shown = run("parse", ("item.grammar", text), &options).shown();
        assert!(shown.contains("├─ Id \"async\"\n") && shown.contains("Chars \"a b\""), "{shown}");
    }
}

#[test]
fn with_an_external_lexer_input_is_the_names_of_tokens() {
    let text = r#"type Token = Tok; token "+" = Tok::Plus; token Int -> i64 = Tok::Int(n) => n;
        left "+"; pub Sum { Sum "+" Sum, Int }"#;
    for kind in ["ielr", "operator"] {
        let run = run("parse", ("sum.grammar", text), &["--input", "Int + Int", "--parser", kind]);
        assert_eq!(run.shown(), "accepted\n[exit 0]");
    }
}
