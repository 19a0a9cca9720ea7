//! The places where one token of lookahead is not enough. The race checks the standard library.

use python::ast::{ExprKind, StmtKind, Text};

fn first(text: &str) -> StmtKind<'_> {
    python::parse(text).unwrap().remove(0).kind
}

#[test]
fn match_and_case_are_keywords_only_in_a_match_statement() {
    assert!(matches!(first("match (a):\n  case [b]: case = match"), StmtKind::Match { .. }));
    assert!(matches!(first("match (a)"), StmtKind::Expr(_)));
    assert!(matches!(first("case [a]: int"), StmtKind::AnnAssign { .. }));
}

#[test]
fn a_bracket_after_with_holds_items_or_an_expression() {
    for (head, count) in [
        ("(a as b, c,)", 2),
        ("(a, b)", 2),
        ("(a, b) as c", 1),
        ("(a).b, (c)", 2),
        ("(*a, b)", 1),
        ("(a for a in b)", 1),
        ("()", 1),
    ] {
        let text = format!("with {head}: pass");
        assert!(
            matches!(first(&text), StmtKind::With { items, .. } if items.len() == count),
            "{head}"
        );
    }
}

#[test]
fn strings_are_decoded_and_joined() {
    let StmtKind::Expr(value) = first(r#"'\x41\101\u00e9\q' r"\n""#) else { panic!() };
    assert!(matches!(value.kind, ExprKind::Text(Text::Str(text)) if text == r"AAé\q\n"));
}

#[test]
fn what_python_forbids_is_refused() {
    for text in [
        "f() = 1",
        "a, b += 1",
        "del *a",
        "for 1 in a: pass",
        "f(a=1, b)",
        "def f(a=1, b): pass",
        "lambda *: 0",
        "a; if b: pass",
        "if a:\n    b\n  c",
        " a",
        "(a",
        "'a",
        "'''a''",
        "'a\\",
        "'\\xg'",
        "b'a' 'b'",
        "01",
        "0x",
        "a € b",
    ] {
        assert!(python::parse(text).is_err(), "{text}");
    }
}

#[cfg(feature = "recover")]
#[test]
fn each_error_is_reported() {
    let recovered = python::recover("a = 1 +\nif a\n  b\nc = 2");
    assert_eq!((recovered.errors.len(), recovered.value.unwrap().len()), (2, 3));
}
