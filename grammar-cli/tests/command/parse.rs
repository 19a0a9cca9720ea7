use crate::samples::{DANGLING_ELSE, KINDS, LAYERED, OPERATORS, POSTFIX, Sample, TWO_CS};
use crate::support::{Run, run, run_among};
use insta::assert_snapshot;
use serde_json::{Value, json};

fn parse(sample: Sample, input: &str, options: &[&str]) -> Run {
    run("parse", sample, &[&["--input", input], options].concat())
}

fn result(sample: Sample, input: &str, options: &[&str]) -> Value {
    parse(sample, input, &[options, &["--format", "json"]].concat()).json()
}

fn rules_in_trace(sample: Sample, input: &str, kind: &str) -> Value {
    let result = result(sample, input, &["--trace", "--parser", kind]);
    result["trace"]
        .as_array()
        .unwrap()
        .iter()
        .filter_map(|step| step.get("rule").cloned())
        .collect()
}

#[test]
fn shift_reduce_parsers_reduce_in_the_textbook_order() {
    for kind in &KINDS[2..] {
        assert_eq!(rules_in_trace(LAYERED, "id + id * id", kind), json!([6, 4, 2, 6, 4, 6, 3, 1]));
        assert_eq!(rules_in_trace(TWO_CS, "c c d d", kind), json!([3, 2, 2, 3, 1]));
    }
}

#[test]
fn traces() {
    assert_snapshot!("trace_lr", parse(LAYERED, "id + id * id", &["--trace"]).shown());
    assert_snapshot!("trace_ll1", parse(POSTFIX, "a+b", &["--trace", "--parser", "ll1"]).shown());
    assert_snapshot!(
        "trace_loops",
        parse(OPERATORS, "id+id*id", &["--trace", "--parser", "ll1"]).shown()
    );
    assert_snapshot!(
        "trace_operator",
        parse(OPERATORS, "id+id*id", &["--trace", "--parser", "operator"]).shown()
    );
    assert_snapshot!("trace_rejected", parse(LAYERED, "id + )", &["--trace"]).shown());
    assert_snapshot!(
        "trace_invalid",
        parse(TWO_CS, "c x", &["--trace", "--parser", "ll1"]).shown()
    );
}

#[test]
fn trees_and_derivations() {
    assert_snapshot!("tree", parse(POSTFIX, "a*b", &["--tree", "--derivation", "right"]).shown());
    assert_snapshot!("tree_dot", parse(TWO_CS, "d c d", &["--tree", "--format", "dot"]).shown());
    let everything = ["--tree", "--trace", "--derivation", "left", "--format", "json"];
    assert_snapshot!("json", parse(TWO_CS, "d d", &everything).shown());
    let list = ("list.ebnf", r#"list = "[" [ item { "," item } ] "]". item = "x" | list."#);
    assert_snapshot!("tree_without_helpers", parse(list, "[x, [], x]", &["--tree"]).shown());
}

#[test]
fn both_derivations_on_every_kind() {
    let calls = ("calls.bnf", "E -> P ( E ) | v T\nP -> f | ε\nT -> + E | ε");
    for kind in KINDS.into_iter().filter(|&kind| kind != "lr0") {
        let rules = |side| result(calls, "f ( v + v )", &["--parser", kind, "--derivation", side]);
        assert_eq!(rules("left")["derivation"], json!([1, 3, 2, 5, 2, 6]));
        assert_eq!(rules("right")["derivation"], json!([1, 2, 5, 2, 6, 3]));
    }
    let by_relations =
        result(LAYERED, "id + id", &["--parser", "operator", "--derivation", "left"]);
    assert_eq!(by_relations["derivation"], json!([1, 2, 4, 6, 4, 6]));
}

#[test]
fn action_symbols_translate_alike_on_every_kind() {
    let print = ("print.bnf", "S -> {print} a S | b B\nB -> {print}");
    for kind in KINDS {
        let output = |sample, input| result(sample, input, &["--parser", kind])["output"].clone();
        assert_eq!(output(POSTFIX, "a+b*c"), json!(["a", "b", "c", "*", "+"]));
        assert_eq!(output(print, "a a b"), json!(["print", "print", "print"]));
    }
}

#[test]
fn each_classical_mistake_is_mended_by_one_edit() {
    let cases = [
        ("id + * id", "missing operand", json!({"inserted": ["id"], "deleted": []})),
        ("id id", "missing operator", json!({"inserted": ["'+'"], "deleted": []})),
        ("id )", "unexpected ')'", json!({"inserted": [], "deleted": [")"]})),
        ("( id", "missing ')'", json!({"inserted": ["')'"], "deleted": []})),
    ];
    for kind in ["ll1", "lalr", "operator"] {
        for (input, headline, repair) in &cases {
            let result = result(OPERATORS, input, &["--recover", "--tree", "--parser", kind]);
            let [error] = &result["errors"].as_array().unwrap()[..] else { panic!("{result}") };
            assert!(error["message"].as_str().unwrap().starts_with(headline), "{error}");
            assert_eq!((&error["repair"], &result["tree"][0]["name"]), (repair, &json!("E")));
        }
    }
    assert_snapshot!("recover", parse(LAYERED, "( id + * id", &["--recover", "--tree"]).shown());
}

#[test]
fn an_error_alternative_takes_the_bad_input() {
    let lines = ("lines.y", "%token N %% all: | all N ';' | all error ';';");
    let result = result(lines, "N; N N N; N;", &["--recover", "--derivation", "right"]);
    assert_eq!(
        (result["errors"].as_array().unwrap().len(), &result["derivation"]),
        (1, &json!([2, 3, 2, 1]))
    );
}

#[test]
fn a_syntax_error_has_the_exact_expected_set_on_every_kind() {
    let blocks = (
        "blocks.bnf",
        "<block> ::= begin <statements> end
         <statements> ::= <name> = <value> <more>
         <more> ::= ; <statements> | ε
         <value> ::= <name> <rest>
         <rest> ::= + <value> | * <value> | ε
         <name> ::= A | B | C",
    );
    for kind in KINDS {
        assert_eq!(parse(blocks, "begin A = B + C; C = A * B end", &["--parser", kind]).status, 0);
        let result = result(blocks, "begin A = B + C; C = A * B; end", &["--parser", kind]);
        let error = &result["errors"][0];
        assert_eq!((&error["column"], &error["expected"]), (&json!(29), &json!(["A", "B", "C"])));
    }
}

#[test]
fn conflicts_are_settled_as_in_yacc_with_a_warning_or_else_refused() {
    assert_snapshot!("conflict", parse(DANGLING_ELSE, "i i a e a", &["--tree"]).shown());
    for kind in ["ll1", "operator"] {
        let refused = parse(("sum.bnf", "E -> E + E | n"), "n", &["--parser", kind]);
        assert_eq!((refused.status, refused.stdout.as_str()), (1, ""));
    }
}

#[test]
fn a_parser_that_loops_is_stopped() {
    let looping =
        parse(("loop.y", "%start s %% a: a | 'x'; s: a;"), "x", &["--parser", "lr0", "--trace"]);
    assert!(looping.status == 1 && looping.stderr.contains("loops"), "{}", looping.stderr);
    assert!(looping.stdout.contains("the trace ends after"));
}

#[test]
fn terminals_go_by_any_of_their_spellings() {
    let lines = ("lines.y", r#"%token LE "<=" %% s: 'a' LE 'a' '\n';"#);
    for input in ["a <= a\n", "a LE a \r\n", r#"'a' "<=" 'a' '\n'"#] {
        assert_eq!(parse(lines, input, &[]).status, 0, "{input}");
    }
    let minus = ("minus.bnf", "S -> - S | ε");
    for input in ["- -", "–\u{a0}− $", "ε", ""] {
        assert_eq!(parse(minus, input, &[]).status, 0, "{input}");
    }
}

#[test]
fn a_terminal_for_the_end_of_the_input_may_be_left_out() {
    for sample in [("end.bnf", "S -> a $"), ("end.y", "%token END 0 \"$\" %% s: 'a' END;")] {
        let statuses = ["a", "a $", "a $ $", ""].map(|input| parse(sample, input, &[]).status);
        assert_eq!(statuses, [0, 0, 1, 1]);
    }
}

#[test]
fn input_comes_from_a_file_or_standard_input_in_any_encoding() {
    let utf16: Vec<u8> = "\u{feff}c d\r\nd\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files = [(TWO_CS.0, TWO_CS.1.as_bytes()), ("input.txt", &utf16), ("-", &utf16)];
    for place in [&["input.txt"][..], &["-"], &[]] {
        assert_eq!(run_among(&files, &[&["parse", TWO_CS.0], place].concat()).stdout, "accepted\n");
    }
    assert_eq!(run_among(&files, &["parse", "-", "-"]).status, 2);
    assert_eq!(run_among(&files, &["parse", TWO_CS.0, "absent.txt"]).status, 2);
}

#[test]
fn deep_input_needs_no_recursion() {
    let input = format!("{}id{}", "(".repeat(10_000), ")".repeat(10_000));
    let shown = parse(LAYERED, &input, &["--tree", "--derivation", "left"]);
    assert!(shown.status == 0 && shown.stdout.contains("(30003) id\n"));
}

#[test]
fn an_exponential_derivation_of_nothing_is_refused() {
    let rules: String = (0..60).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).collect();
    let refused = run("parse", ("vast.bnf", &(rules + "A60 -> ε")), &["--input", ""]);
    assert!(refused.status == 1 && refused.stderr.contains("over a million steps"));
}

#[test]
fn glr_decides_the_palindromes() {
    let palindromes = ("palindromes.bnf", "S -> a S a | b S b | a | b | ε");
    let parse =
        |input| run("parse", palindromes, &["--parser", "glr", "--input", input, "--trace"]);
    assert_eq!(["a b b a", "a b a", "", "a b"].map(|input| parse(input).status), [0, 0, 0, 1]);
    assert_snapshot!("glr_trace", parse("a b a").shown());
}

#[test]
fn glr_shows_two_trees_of_an_ambiguous_input() {
    let sums = ("sums.bnf", "E -> E + E | n");
    let parse = |input, more: &[&str]| {
        run("parse", sums, &[&["--parser", "glr", "--tree", "--input", input], more].concat())
    };
    assert_snapshot!("glr_trees", parse("n + n + n", &[]).shown());
    let [one, two] = ["n + n", "n + n + n"].map(|input| parse(input, &["--format", "json"]).json());
    assert_eq!(
        (&one["ambiguous"], &two["ambiguous"], &two["accepted"]),
        (&false.into(), &true.into(), &true.into())
    );
    assert!(one["second_tree"].is_null() && two["second_tree"] != two["tree"]);
    assert_snapshot!("glr_check", run("check", sums, &["--parser", "glr"]).shown());

    let sums = (
        "sums.rs",
        r#"grammar! { #[parser(glr)] #[allow(unused)] struct G; pub E { E "+" E, "n" } }"#,
    );
    assert_snapshot!("glr_refused", run("parse", sums, &["--input", "n+n+n"]).shown());
}

#[test]
fn a_trace_on_glr_reads_a_soft_keyword_as_the_parse_did() {
    let rules = r#"skip " "; token N = r"[a-z]+"; soft "go" as N; pub S { "go" N, N "=" N }"#;
    let text = format!("grammar! {{ #[parser(glr)] struct G; {rules} }}");
    let trace = run("parse", ("go.rs", &text), &["--input", "go = x", "--trace"]).stdout;
    assert!(trace.contains("reduce 2") && !trace.contains("reject"), "{trace}");
}
