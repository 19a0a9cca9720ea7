use crate::{located, rules, survives_damage};
use grammar_tools::read::TextbookNotation::{self, Bnf, Ebnf};
use grammar_tools::read::{raw_rules, textbook};

/// The rules of a text that must read with no warning.
fn clean(text: &str, notation: TextbookNotation) -> Vec<String> {
    let file = textbook(text, notation).unwrap();
    assert_eq!(file.warnings, [], "{text}");
    rules(&file)
}

fn diagnostics(text: &str, notation: TextbookNotation) -> Vec<String> {
    located(text, &textbook(text, notation).map_or_else(|errors| errors, |file| file.warnings))
}

#[test]
fn every_way_to_write_a_grammar_gives_the_same_rules() {
    let forms = [
        "E -> a E'\nE' -> + a E' | ε\n",
        "E → a E’\nE’ → + a E′ | λ",
        "E ::= a E'\n\n\nE' ::= + a E' |\n",
        "E->a E'\nE'–>+ a E'|ϵ",
        "# sums\n1. E -> a E'  # first\n2) E' -> + a E'\n(3) E' -> ɛ",
        "1 E -> a E'\n2 E' -> + a E'\n3    | epsilon",
        "E\t->\ta\u{a0}E'\nE' -> + a E'\n   | ∈",
        "E -> a\n     E'\nE' -> + a E'\n   -> <empty>",
        "E -> a E'\nE' ->\n+ a E' |\n\"\"",
        "E = a E'\nE' = + a E' | ε",
        "  E -> a E'\n\u{200b} E' -> + a E' ∣ 𝜀",
    ];
    for text in forms {
        assert_eq!(clean(text, Bnf), ["E -> a E'", "E' -> + a E'", "E' -> ε"], "{text}");
        survives_damage(text, |text| textbook(text, Bnf));
    }
}

#[test]
fn punctuation_is_a_terminal_where_it_can_be_nothing_else() {
    for right in
        ["{ S } [ S ] ( S ) ;", "S < S > S <= S", "S || S -> S", "'|' \"#\" ''' '\\'", "{ a"]
    {
        assert_eq!(clean(&format!("S -> {right}"), Bnf), [format!("S -> {right}")]);
    }
    assert_eq!(clean("S -> a[i] {} “x” ‘y’ x", Bnf), ["S -> a [ i ] { } \"x\" 'y' \"x\""]);
    assert_eq!(clean("S -> a\u{200d}b", Bnf), ["S -> a\u{200d}b"]);
    assert_eq!(clean("S -> a\n | a -> S", Bnf), ["S -> a", "S -> a -> S"]);
}

#[test]
fn names_in_angle_brackets_may_hold_spaces_and_touch() {
    let text = "<a list>::=<item>;<a\u{a0} list>|<item>\n⟨item⟩ ::= x";
    let expected = ["<a list> -> <item> ; <a list>", "<a list> -> <item>", "<item> -> x"];
    assert_eq!(clean(text, Bnf), expected);
}

#[test]
fn action_symbols_are_kept_beside_the_grammar() {
    let file = textbook("S -> {go} a {+} {|} S {print it} | {*}", Bnf).unwrap();
    assert_eq!(rules(&file), ["S -> a S", "S -> ε"]);
    let outputs = file.outputs.iter().flatten().map(|o| (o.position, o.word.as_str()));
    let expected = [(0, "go"), (1, "+"), (1, "|"), (2, "print it"), (0, "*")];
    assert_eq!(outputs.collect::<Vec<_>>(), expected);
}

#[test]
fn repetitions_are_helpers_named_by_their_text() {
    let text = "S -> {a | b}+ { c }? {a  |b}* [d]";
    let expected = [
        "S -> {a | b}+ {c}? {a | b}* [d]",
        "{a | b}+ -> a {a | b}*",
        "{a | b}+ -> b {a | b}*",
        "{c}? -> c",
        "{c}? -> ε",
        "{a | b}* -> a {a | b}*",
        "{a | b}* -> b {a | b}*",
        "{a | b}* -> ε",
        "[d] -> d",
        "[d] -> ε",
    ];
    assert_eq!(clean(text, Bnf), expected);
    survives_damage(text, |text| textbook(text, Bnf));
}

#[test]
fn ebnf_in_the_manner_of_wirth_and_of_iso() {
    let expected = [
        r#"list -> "[" [ item { "," item } ] "]""#,
        r#"item -> ( "a" | "b" )"#,
        r#"item -> list"#,
        r#"[ item { "," item } ] -> item { "," item }"#,
        r#"[ item { "," item } ] -> ε"#,
        r#"( "a" | "b" ) -> "a""#,
        r#"( "a" | "b" ) -> "b""#,
        r#"{ "," item } -> "," item { "," item }"#,
        r#"{ "," item } -> ε"#,
    ];
    let forms = [
        r#"list = "[" [item {"," item}] "]". item = ("a"|"b") | list."#,
        "(* lists\n *) list = \"[\", [ item, { \",\", item } ],\n\"]\" ;\nitem = (“a” | “b”)\n | list;",
        "1. list ::= \"[\" [ item { \",\" item } ] \"]\"\n2. item -> ( \"a\" | \"b\" ) | list",
    ];
    for text in forms {
        assert_eq!(clean(text, Ebnf), expected, "{text}");
        survives_damage(text, |text| textbook(text, Ebnf));
    }
    assert_eq!(clean("s = a+", Ebnf), ["s -> a+", "a+ -> a a*", "a* -> a a*", "a* -> ε"]);
}

#[test]
fn slips_and_mistakes_are_named() {
    let cases = [
        (Bnf, "Exercise 3\nS -> a", "Exercise 3: this line has no arrow, and is taken for a title"),
        (Bnf, "S -> aSb | IF", "aSb: `aSb` is read as one terminal"),
        (Bnf, "<s> -> <t>", "<t>: `<t>` has no rule, so it is a terminal"),
        (Bnf, "S -> {S} a", "{S} a: `{S}` is an action symbol, and does not use `S`"),
        (Bnf, "S ->\n | a", "|: the alternative before this `|` is empty"),
        (Bnf, "S -> a\nT b", "T b: this line is not a rule: it has no arrow"),
        (Bnf, "S ? a", "S ? a: there is no rule in this file: no line has an arrow"),
        (Bnf, "a S -> b", "a S: several symbols on the left: this rule is not context-free"),
        (Bnf, "\x1b[32mS -> a", "\x1b: a control character is in the text"),
        (Bnf, "S -> a}*", "}: this `}` closes nothing"),
        (Ebnf, "s = [ ( a ] )", "(: this `(` is never closed"),
        (Ebnf, "s = a - b", "-: expected a symbol, found `-`"),
        (Ebnf, "s = \"a\"..\"z\"", ".: expected a symbol, found `.`"),
    ];
    for (notation, text, diagnostic) in cases {
        assert_eq!(diagnostics(text, notation), [diagnostic]);
    }
}

#[test]
fn deep_nesting_is_refused() {
    let brackets = format!("s = {}a{}", "[".repeat(50_000), "]".repeat(50_000));
    for text in [brackets, format!("s = a{}", "?".repeat(50_000))] {
        assert!(diagnostics(&text, Ebnf)[0].ends_with("past the limit of 64 levels of nesting"));
    }
}

#[test]
fn raw_rules_may_have_several_symbols_on_the_left() {
    let rules = raw_rules("S -> 0 A\n0 A -> A 0 | ε", Bnf).unwrap();
    let sizes: Vec<_> = rules.iter().map(|rule| (rule.left.len(), rule.right.len())).collect();
    assert_eq!(sizes, [(1, 2), (2, 2), (2, 0)]);
    let numbered = raw_rules("1. A b -> b", Bnf).unwrap();
    assert_eq!(numbered[0].left.len(), 2);
}

#[test]
fn other_habits_are_read_as_meant_where_that_is_plain() {
    for text in [
        "S -> A b .\nA -> a | ε .",
        "S -> A b;\nA -> a\n  | ε\n  ;",
        "S -> A b // the start, with A\nA -> a | ε //optional",
        "S -> A b /* start */\nA -> a | ε",
        "S -> A b\nA -> a / ε",
        "S -> A b\nA -> a | lambda",
    ] {
        assert_eq!(clean(text, Bnf), ["S -> A b", "A -> a", "A -> ε"], "{text}");
        survives_damage(text, |text| textbook(text, Bnf));
    }
    assert_eq!(clean("S -> a ; | b ;", Bnf), ["S -> a ;", "S -> b ;"]);
    assert_eq!(clean("E -> E / a\nE -> a", Bnf), ["E -> E / a", "E -> a"]);
    assert_eq!(clean("E -> lambda\nlambda -> a", Bnf), ["E -> lambda", "lambda -> a"]);
}

#[test]
fn and_get_a_warning_where_it_is_not() {
    for (text, warning) in [
        ("L -> S ; L | S ;\nS -> a ;", ";: `;` is read as a terminal"),
        ("E -> E // a | a", "//: `//` is read as a terminal"),
        ("S -> a S / b", "/: `/` is read as a terminal"),
        ("S -> a | b / ε", "/: `/` is read as a terminal"),
        ("S -> a/ε", "a/ε: `a/ε` is read as a terminal"),
        ("E -> lambda x E | lambda", "lambda: `lambda` is read as a terminal"),
        ("S -> L # R\nR -> a", "# R: `#` begins a comment, so this is no part of the rule"),
        ("S -> a S\n  | #", "#: `#` begins a comment, so this is no part of the rule"),
    ] {
        assert_eq!(diagnostics(text, Bnf), [warning]);
    }
}
