//! The first error of an input.

use crate::fixture::{SUMS, lalr, parsers};
use grammar::__private::*;
use grammar::{Error, ErrorKind, Span};
use std::error::Error as _;
use std::num::ParseIntError;

#[test]
fn every_kind_says_the_same() {
    for parser in parsers(SUMS) {
        for (text, kind, span, message) in [
            ("1 + * 2", ErrorKind::UnexpectedToken, 4..5, r#"1:5: expected "(" or Num, found "*""#),
            (
                "(1 ",
                ErrorKind::UnexpectedEnd,
                3..3,
                r#"1:4: expected ")", "*" or "+", found end of input"#,
            ),
            (
                "1\r\n 23",
                ErrorKind::UnexpectedToken,
                4..6,
                r#"2:2: expected "*", "+" or end of input, found Num `23`"#,
            ),
            (
                "\u{feff}éé",
                ErrorKind::InvalidToken,
                3..5,
                r#"1:1: expected "(" or Num, found invalid character `é`"#,
            ),
            (
                "(\x1b",
                ErrorKind::InvalidToken,
                1..2,
                r#"1:2: expected "(" or Num, found invalid character `\u{1b}`"#,
            ),
        ] {
            let error = parser.error(text);
            assert_eq!(
                (error.kind(), error.span().range(), &*error.to_string()),
                (kind, span, message)
            );
            assert_eq!(parser.derive(text).unwrap_err().to_string(), message);
        }
    }
}

#[test]
fn merged_states_and_defaults_do_not_blur_what_is_expected() {
    for parser in parsers("S -> W ; | ( W ) | error !\n W -> Id") {
        assert_eq!(parser.error("x").expected(), [r#"";""#]);
        assert_eq!(parser.error("").expected(), [r#""(""#, "Id"]);
    }
    for parser in parsers("left +\n nonassoc <\n E -> E + E | E < E | Id") {
        let error = parser.error("a<b<c");
        assert_eq!((error.span().start, error.expected()), (3, &[r#""+""#, "end of input"][..]));
    }
}

#[test]
fn incomplete_means_that_more_input_could_complete_it() {
    for parser in parsers("left + &&\n E -> E + E | E && E | ( E ) | Num | Str") {
        for text in ["", "(1+", "1 + \"abc", "1 &", "1.", "1 /"] {
            assert!(parser.error(text).is_incomplete(), "{text}");
        }
        assert_eq!(parser.error("1 + \"abc").to_string(), "1:5: unterminated Str");
        let message = parser.error("1 &").to_string();
        assert!(message.ends_with("; the input ends in the middle of a token"), "{message}");
        for text in ["(1+)", "1 \"abc", "1 + &", "1 & ", "1. ", "1 2", ") \"abc"] {
            assert!(!parser.error(text).is_incomplete(), "{text}");
        }
    }
}

#[test]
fn labels_stand_for_whole_sets() {
    for mut parser in
        parsers("S -> E ; | let Id = E ;\n E -> A | - E\n A -> Id | Num | ( E ) | [ ]")
    {
        parser.label(&[("A", "atom"), ("E", "expression"), ("Id", "name")]);
        assert_eq!(
            parser.error(";").to_string(),
            r#"1:1: expected "let" or expression, found ";""#
        );
        assert_eq!(parser.error("let 1").to_string(), "1:5: expected name, found Num `1`");
        assert_eq!(parser.error("[ x").to_string(), r#"1:3: expected "]", found name `x`"#);
        assert_eq!(parser.error("let 1").expected(), ["Id"]);
    }
}

#[test]
fn a_soft_keyword_is_one_exactly_where_it_can_come_next() {
    for mut parser in parsers("S -> a X async | b Y ;\n X -> x | x Id\n Y -> X") {
        let (keyword, name) = (parser.kind("async"), parser.kind("Id"));
        parser.change(|all| all.vocabulary.terminals[keyword.index()].fallback = Some(name.into()));
        for (text, leaf) in [("b x async ;", "Id"), ("a x async", "\"async\"")] {
            let tree = parser.tree(text).unwrap();
            assert_eq!(tree.leaves().find(|leaf| leaf.text() == "async").unwrap().name(), leaf);
        }
        assert_eq!(parser.recover("b x async").1.unwrap(), "b x async <;>");
        let mut stack = TrialStack::new(&parser.tables, 0);
        assert!(["b", "x"].iter().all(|name| stack.feed(parser.kind(name)).is_success()));
        assert!(!stack.feed(keyword).is_success());
        assert_eq!(stack.choose_next(keyword), name);
    }
}

#[test]
fn external_tokens_have_no_line() {
    let parser = lalr(SUMS);
    let token = |kind, start| Token { kind, start, end: start + 2 };
    let tokens =
        [token(parser.kind("Num"), 0), token(parser.kind("+"), 3), token(TokenKind::INVALID, 6)];
    let errors = [(2, "Stray".to_owned())];
    let error = |tokens| -> Error {
        diagnose(&parser.tables, 0, Input::External { tokens, errors: &errors })
    };
    assert_eq!(error(&tokens).to_string(), r#"expected "(" or Num, found invalid token (Stray)"#);
    let cut = error(&tokens[..2]);
    assert_eq!(
        (cut.kind(), cut.span().range(), cut.line(), cut.column()),
        (ErrorKind::UnexpectedEnd, 5..5, 0, 0)
    );
}

#[test]
fn nesting_is_limited_and_tail_calls_are_not_nesting() {
    let brackets = "(".repeat(20_000);
    for parser in parsers(SUMS) {
        let error = parser.error(&brackets);
        assert_eq!(error.kind(), ErrorKind::TooDeep);
        assert_eq!(parser.derive(&brackets).unwrap_err().span(), error.span());
        let (errors, repaired) = parser.recover(&brackets);
        assert_eq!((errors.len(), errors[0].kind(), repaired), (1, ErrorKind::TooDeep, None));
    }
    let [.., top_down] = parsers("L -> x L |");
    assert!(top_down.derive(&"x".repeat(20_000)).is_ok());
}

#[test]
fn a_machine_that_loops_ends_in_an_error() {
    for notation in ["S -> C\n B -> A\n A -> B | x\n C -> A", "S -> A S x | B\n A ->\n B ->"] {
        let mut parser = lalr(notation);
        parser.change(|all| all.max_depth = u32::MAX);
        let error = parser.derive("x").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooDeep, "{notation}");
        assert!(error.to_string().contains("loops"));
        assert_eq!(parser.recover("x").1, None);
    }
}

#[test]
fn diagnosing_a_sentence_is_an_error_and_no_panic() {
    assert!(lalr(SUMS).error("1").to_string().contains("its grammar allows it"));
}

#[test]
#[allow(clippy::needless_borrow, reason = "a probe is written alike for every type")]
fn an_action_error_can_be_read_taken_and_boxed() {
    type Boxed = Box<dyn std::error::Error + Send + Sync>;
    let failure = || "x".parse::<u8>().unwrap_err();
    let error: Error = action_failed(Span::from(3..4), failure().into(), Some("é\nx".into()));
    let error = with_cause(error, (&&&Probe::<Boxed>::NEW).cause());
    assert_eq!(error.to_string(), "2:1: invalid digit found in string");
    assert!(error.source().unwrap().is::<ParseIntError>());
    let propagate = || -> Result<(), Boxed> { Err(error)? };
    assert!(propagate().unwrap_err().is::<Error>());

    let error = action_failed(Span::default(), failure(), None);
    let error = with_cause(error, (&&&Probe::<ParseIntError>::NEW).cause());
    assert_eq!(error.into_action_error().unwrap(), failure());
    let error = with_cause(too_large::<&str>(None), (&&&Probe::<&str>::NEW).cause());
    assert_eq!(error.into_action_error().unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(size_of::<Result<(), Error>>(), size_of::<usize>());
}

#[cfg(feature = "miette")]
#[test]
fn an_error_is_a_miette_diagnostic() {
    let report = miette::Report::new(lalr(SUMS).recover("1 + * 2").0.remove(0));
    assert_eq!(report.labels().unwrap().next().unwrap().inner(), &(4..5).into());
    assert_eq!(report.help().unwrap().to_string(), "inserted Num");
    let report = miette::Report::new(lalr(SUMS).error("1 + (2"));
    let labels: Vec<_> = report.labels().unwrap().map(|label| label.offset()).collect();
    assert_eq!(labels, [6, 4]);
}
