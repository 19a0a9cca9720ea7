//! Errors with their line of source.

use crate::fixture::{SUMS, lalr};
use grammar::__private::action_failed;

/// The source line and the carets for a span, without the margin.
fn excerpt(input: &str, start: usize, end: usize) -> [String; 2] {
    let rendered = action_failed((start..end).into(), "no", Some(input.into())).render("f", input);
    let line = |index| rendered.lines().nth(index).unwrap().split_once("| ").unwrap().1.to_owned();
    [line(3), line(4)]
}

#[test]
fn the_layout() {
    let input = format!("{}1 + * 2\r\n3", "\r\n".repeat(9));
    let expected =
        "error: expected \"(\" or Num, found \"*\"\n  --> sum:10:5\n   |\n10 | 1 + * 2\n   |     ^";
    assert_eq!(lalr(SUMS).error(&input).render("sum", &input), expected);
}

#[test]
fn an_unclosed_bracket_is_shown_where_it_was_opened() {
    let expected = r#"error: expected ")", "*" or "+", found end of input
 --> sum:3:2
  |
3 | 3
  |  ^"#;
    let note = "note: this is not closed\n --> sum:1:5\n  |\n1 | 1 + (\n  |     ^";
    for line_end in ["\n", "\r\n", "\r"] {
        let input = ["1 + (", "(2) *", "3"].join(line_end);
        assert_eq!(lalr(SUMS).error(&input).render("sum", &input), format!("{expected}\n{note}"));
    }
}

#[test]
fn carets_line_up() {
    assert_eq!(excerpt("a\tbc", 2, 4), ["a   bc", "    ^^"]);
    assert_eq!(excerpt("語😀語", 7, 10), ["語😀語", "    ^^"]);
    assert_eq!(excerpt("e\u{301}x", 3, 4), ["e\u{301}x", " ^"]);
    assert_eq!(excerpt("\u{feff}ab", 4, 5), ["ab", " ^"]);
    assert_eq!(excerpt("\x07\u{202e}x", 4, 5), [r"\u{7}\u{202e}x", "             ^"]);
    assert_eq!(excerpt("ab\r\ncd", 1, 6), ["ab", " ^"]);
    assert_eq!(excerpt("ab\r\n", 2, 2), ["ab", "  ^"]);
    assert_eq!(excerpt("ab\r\n", 3, 3), ["ab", "  ^"]);
    assert_eq!(excerpt("ab\n", 3, 3), ["", "^"]);
}

#[test]
fn a_long_line_is_cut_around_the_span() {
    let [source, carets] = excerpt(&format!("{0}X{0}", "é".repeat(9999)), 19_998, 19_999);
    assert!(source.starts_with("...é") && source.ends_with("é...") && source.chars().count() < 130);
    assert_eq!(source.chars().position(|c| c == 'X'), carets.find('^'));
}

#[test]
fn another_text_or_none_does_no_harm() {
    let error = action_failed((4..9).into(), "bad \x1b[2J", None);
    assert!(error.render("f", "ab\ncd").starts_with("error: bad \\u{1b}[2J\n --> f:2:2"));
    assert!(error.render("f", "語語").contains("f:1:2") && error.render("f", "").contains("f:1:1"));
}
