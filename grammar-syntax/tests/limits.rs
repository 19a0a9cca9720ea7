//! A small text must not be able to ask for a vast parser.

use grammar_syntax::{Analysis, Definition, Examples, rust::tokenize_file};

fn analyse(options: &str, rules: &str) -> Analysis {
    let tokens = tokenize_file(
        &format!("#[parser({options})] struct G; {rules}"),
        grammar_core::FileId::ROOT,
    )
    .unwrap();
    Analysis::new(&Definition::from_macro(&tokens, Default::default()), Examples::Skip)
}

#[track_caller]
fn is_refused(options: &str, rules: &str, why: &str) {
    let diagnostics = analyse(options, rules).diagnostics;
    assert!(diagnostics.iter().any(|error| error.message.contains(why)), "{diagnostics:?}");
}

#[test]
fn a_type_that_doubles_with_each_parameter() {
    let rules = |depth| {
        let item = "P<".repeat(depth) + r#""a""# + &">".repeat(depth);
        format!("P<X> -> Pair<X, X> {{ a:X b:X => Pair(a, b) }} pub S {{ {item} }}")
    };
    assert!(!analyse("ielr", &rules(6)).has_errors());
    is_refused("ielr", &rules(30), "the parameters of `P` grow past the limit");
}

#[test]
fn one_round_of_writing_out_cannot_square_the_grammar() {
    let tokens = (0..100).map(|token| format!(r#""{token}","#)).collect::<String>();
    let uses = (0..100).map(|last| format!(r#"I "{last}","#)).collect::<String>();
    let analysis = analyse(
        "ll1",
        &format!("#[inline] I {{ {tokens} }} pub S {{ {uses} {tokens} J }} J {{ I I I }}"),
    );
    assert!(analysis.parser.unwrap().bnf.grammar.productions().len() < 3_000);
}

#[test]
fn lists_inside_lists_in_recursive_descent() {
    let list = r#"("(" "#.repeat(15) + r#""a""# + &r#" ")")+ % ",""#.repeat(15);
    let rules = format!("pub S {{ {list} }}");
    is_refused("ll1", &rules, "passes the limit of 20000 symbols");
    assert!(!analyse("ll1, table", &rules).has_errors());
}

#[test]
fn an_inline_rule_written_out_in_its_own_list() {
    let rules = r#"pub S { A } #[inline] A { "a" "x", "(" (A | "a" "y")+ ")" }"#;
    is_refused("ll1", rules, "contains itself");
    assert!(!analyse("ll1, table", rules).has_errors());
}

#[test]
fn only_the_first_unknown_names_get_a_guess() {
    let rules: String = (0..30).map(|rule| format!("pub Rule{rule} {{ Rulle{rule} }}")).collect();
    let diagnostics = analyse("ielr", &rules).diagnostics;
    let guesses = diagnostics.iter().filter(|error| error.help[0].starts_with("did you mean"));
    assert_eq!((diagnostics.len(), guesses.count()), (30, 20));
}

#[test]
fn writing_out_empty_alternatives_counts_as_growth() {
    let level = |n: usize| format!("#[inline] R{n} {{ R{0} R{0} }}", n + 1);
    let levels: String = (0..12).map(level).collect();
    let rules = format!(r#"{levels} #[inline] R12 {{ "a", () }} pub S {{ R0 "a" }}"#);
    let scheme = analyse("ll1", &rules).parser.unwrap().scheme;
    let productions = scheme.rules.iter().flat_map(|rule| &rule.productions);
    let groups: usize = productions.map(|each| each.groups.len()).sum();
    assert!(groups < 6_000, "{groups} groups");
}
