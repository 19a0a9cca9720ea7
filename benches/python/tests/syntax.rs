//! What the hand-written lexer decides. The race checks the standard library.

#![cfg(feature = "external")]

use python::ast::StmtKind;
use python::external::parse;

fn first(text: &str) -> StmtKind<'_> {
    parse(text).unwrap().statements.remove(0).kind
}

#[test]
fn match_and_case_are_keywords_only_in_a_match_statement() {
    assert!(matches!(first("match (a):\n  case [b]: case = match"), StmtKind::Match { .. }));
    assert!(matches!(first("match (a)"), StmtKind::Expr(_)));
    assert!(matches!(first("case [a]: int"), StmtKind::AnnAssign { .. }));
}

#[test]
fn faulty_tokens_and_indentation_are_refused() {
    for text in
        ["if a:\n    b\n  c", " a", "(a", "'a", "'''a''", "'a\\", "01", "0x", "1e_", "a € b"]
    {
        assert!(parse(text).is_err(), "{text}");
    }
}
