//! Repairs, and what they are called.

use crate::fixture::{SUMS, lalr, parsers};
use crate::lox::LOX;
use crate::random::Random;
use grammar::__private::{Input, RecoveryResult, Token, TokenKind, recover};
use grammar::ErrorKind;

/// Checks the repaired tokens and the start of each message, on every kind.
fn check(notation: &str, cases: &[(&str, &str, &[&str])]) {
    for parser in parsers(notation) {
        for &(text, repaired, messages) in cases {
            let (errors, tokens) = parser.recover(text);
            assert_eq!(
                (tokens.as_deref(), errors.len()),
                (Some(repaired), messages.len()),
                "{errors:?}"
            );
            for (error, message) in errors.iter().zip(messages) {
                assert!(error.to_string().starts_with(message), "{error}");
            }
        }
    }
}

#[test]
fn the_four_phrase_level_errors() {
    check(
        &SUMS.replace("Num", "Id"),
        &[
            (
                "a + * b",
                "a + <Id> * b",
                &[r#"1:5: missing operand: expected "(" or Id, found "*""#],
            ),
            ("a b", "a <+> b", &["1:3: missing operator: "]),
            ("a )", "a", &[r#"1:3: unexpected ")": expected "*", "+" or end of input"#]),
            ("( a", "( a <)>", &[r#"1:4: missing ")", found end of input"#]),
            ("a + b", "a + b", &[]),
        ],
    );
}

#[test]
fn invalid_characters_that_touch_are_one_error() {
    check(
        "L -> L Num | Num",
        &[
            ("1 @ 2 @ 3", "1 2 3", &["1:3: invalid character `@`", "1:7"]),
            ("1 @é# ? 2", "1 2", &["1:3", "1:7"]),
            ("@", "<Num>", &["1:1: invalid character `@`, read as Num"]),
        ],
    );
    let error = lalr("L -> L Num | Num").recover("1 @é# 2").0.remove(0);
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::InvalidToken, 2..3));
    assert_eq!(error.repair().unwrap().deleted(), [(2..6).into()]);
}

#[test]
fn repairs_are_ranked_by_reach_and_then_by_value() {
    check("S -> x a p q r s | x b p q r t", &[("x p q r t", "x <b> p q r t", &["1:3"])]);
    check("S -> = Num | = nil", &[("=", "= <nil>", &["1:2"])]);
    let mut parser = lalr(SUMS);
    parser.label(&[("E", "expression")]);
    let message = "1:4: missing expression, found end of input";
    assert_eq!(parser.recover("1 +").0[0].to_string(), message);
}

#[test]
fn one_more_edit_may_spare_a_second_error_but_hides_no_bracket() {
    check(
        LOX,
        &[
            ("a ; . f ( ) { }", "a ; <fun> f ( ) { }", &["1:5"]),
            ("print 1 print 2 ; }", "print 1 <;> print 2 ;", &["1:9", "1:19"]),
            ("{ print 1 print 2 ;", "{ print 1 <;> print 2 ; <}>", &["1:11", "1:20"]),
        ],
    );
}

#[test]
fn past_its_budget_recovery_skips_ahead_or_closes_what_is_open() {
    let brackets = format!("print {}1", "(".repeat(500));
    for parser in parsers(LOX) {
        let (errors, repaired) =
            parser.recover(&format!("print 1 {}; print 2 ;", "else ".repeat(11)));
        assert_eq!(repaired.unwrap(), "print 1 ; print 2 ;");
        let repair = errors[0].repair().unwrap();
        assert!(repair.skipped_ahead() && errors[0].to_string().ends_with("skipped 11 tokens"));
        assert_eq!(repair.deleted(), [(8..62).into()]);
        let repaired = parser.recover("f((((((((( 1 ; print 2 ;").1.unwrap();
        assert!(repaired.ends_with(&format!("1{} ; print 2 ;", " <)>".repeat(9))), "{repaired}");
        let (errors, _) = parser.recover(&brackets);
        assert_eq!((errors.len(), errors[0].repair().unwrap().inserted().len()), (1, 501));
        assert!(errors[0].is_incomplete() && errors[0].to_string().contains("and 493 more"));
    }
}

#[test]
fn error_alternatives_work_as_in_yacc() {
    for list in ["L -> L S |", "L -> S L |"] {
        check(
            &format!("{list}\n S -> Id = E ; | error ; | {{ L }}\n E -> Num | ( E ) | ( error )"),
            &[
                ("a = 1 2 3 ; b = 4 ;", "<error a = 1 2 3> ; b = 4 ;", &["1:7: expected \";\""]),
                ("a = ( 1 2 ) ; b = ;", "a = ( <error 1 2> ) ; <error b => ;", &["1:9", "1:19"]),
                ("a = 1 ; ; @ ;", "a = 1 ; <error> ; <error @> ;", &["1:9", "1:11"]),
                ("{ a = = 1", "{ <error a = = 1> <;> <}>", &["1:7"]),
                ("a = (1 1) ) ;", "<error a = (1 1) )> ;", &["1:8"]),
            ],
        );
    }
    check("S -> a b c | ( error )", &[("a c", "a <b> c", &["1:3: missing"])]);
}

#[test]
fn an_error_alternative_reopens_no_rule_that_has_ended() {
    for list in ["L -> L S |", "L -> S L |"] {
        let statements = format!("{list}\n S -> x ; | error ;");
        check(&format!("P -> {{ L }} !\n{statements}"), &[("{ x ; } } !", "{ x ; } !", &["1:9"])]);
        check(&format!("P -> L . !\n{statements}"), &[("x ; . . !", "x ; . !", &["1:7"])]);
    }
    check("L -> L , S | S\n S -> x | error", &[("x , x x", "x , x <,> x", &["1:7"])]);
    check("P -> H x y\n H -> h ; | error ;", &[("h ; x x y", "h ; x y", &["1:7"])]);
}

#[test]
fn an_error_alternative_is_open_while_its_rule_could_go_on() {
    check(
        "P -> S ;\n S -> E | error\n E -> E + x | x",
        &[("x + x x ;", "<error x + x x> ;", &["1:7"])],
    );
    check("P -> E ;\n E -> E + x | x | error", &[("x + + x ;", "<error x +> + x ;", &["1:5"])]);
    check("D -> V | S\n V -> v x ;\n S -> x ; | error ;", &[("v v ;", "<error v v> ;", &["1:3"])]);
}

#[test]
fn a_repaired_stream_knows_where_external_tokens_came_from() {
    let parser = lalr(SUMS);
    let kinds = [parser.kind("Num"), TokenKind::INVALID, TokenKind::INVALID, parser.kind("Num")];
    let tokens: Vec<_> =
        (0..).zip(kinds).map(|(start, kind)| Token { kind, start, end: start + 1 }).collect();
    let recovery: RecoveryResult<()> =
        recover(&parser.tables, 0, Input::External { tokens: &tokens, errors: &[] });
    let stream = recovery.tokens.unwrap();
    assert_eq!([0, 1, 2].map(|index| stream.origin(index)), [Some(0), None, Some(3)]);
}

/// With a cost for each error that grew with the stack, this would take minutes.
#[test]
fn many_errors_on_a_deep_stack() {
    let [.., top_down] = parsers("P -> L | error !\n L -> S L |\n S -> x ; | { L }");
    let [.., no_error] = parsers("L -> S L |\n S -> x ; | { L }");
    let (errors, repaired) = no_error.recover(&"x ; x ; } x ;\n".repeat(8000));
    assert_eq!((errors.len(), errors[7999].line(), errors[7999].column()), (8000, 8000, 9));
    assert!(repaired.is_some());
    assert_eq!(top_down.recover(&("x ; ".repeat(30_000) + "} !")).0.len(), 1);
}

#[test]
fn a_repair_at_two_places_names_both() {
    let error = lalr("L -> [ I ]\n I -> I , Id | Id").recover("[a @ b c]").0.remove(0);
    let repair = r#"deleted 1 token and inserted ","; further on, inserted ",""#;
    assert_eq!(error.repair().unwrap().to_string(), repair);
}

#[test]
fn noise_is_repaired_alike_by_every_kind() {
    let mut random = Random(7);
    let characters: Vec<_> = "(){};,.=+-*!<@ a1".chars().collect();
    let noise: String = (0..400).map(|_| characters[random.below(characters.len())]).collect();
    let [_, bottom_up, top_down] = parsers(LOX).map(|parser| parser.recover(&noise));
    assert!(bottom_up.1.is_some());
    assert_eq!(format!("{bottom_up:?}"), format!("{top_down:?}"));
}
