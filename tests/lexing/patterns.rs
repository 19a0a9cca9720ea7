//! Pieces, lazy repetition, lookahead and shared modes, as a grammar writes them.

use grammar::{ErrorKind, grammar};

grammar! {
    #[parser(recover)]
    struct Script;

    pattern Digit = r"[0-9]";
    pattern Digits = r"(?x) (?&Digit) ( _? (?&Digit) )*  # ends in a comment";
    pattern Point = ".";
    pattern Exponent = "e"i;
    pattern Gap = r" *";

    #[modes(Main, List)] skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    #[modes(Main, List)] token Int = r"(?&Digits)";
    #[not_before(".")] #[not_before(r"[a-z]")]
    token Float = r"(?&Digits)(?&Point)(?&Digits)?((?&Exponent)(?&Digits))?";
    #[before(r"(?x) (?&Gap) \(")] token Call = r"[a-z]+";
    #[modes(Main, List)] token Name = r"[a-z]+";
    token Text = r"(?s)'''.*?'''";
    token Signs = r"[(?&Digit)]=";
    #[label("a tag")] #[not_before("#")] token Tag = r"#[a-z]+#";
    #[push(List)] token "[";
    mode List { #[pop] token "]"; }

    pub All -> Vec<String> { Any* }
    Any -> String {
        s:Int => format!("int {s}"),
        s:Float => format!("float {s}"),
        s:Call => format!("call {s}"),
        s:Name => format!("name {s}"),
        s:(Text | Signs | Tag) => s.to_owned(),
        s:(".." | "." | "(" | "[" | "]" | "if") => s.to_owned(),
    }
}

/// The tokens, on which the code and the tables must agree.
fn tokens(text: &str) -> String {
    let tokens = Script.parse_all(text).unwrap();
    let repaired = Script.recover_all(&format!("{text} $"));
    assert_eq!((repaired.value.as_ref(), repaired.errors.len()), (Some(&tokens), 1));
    tokens.join(", ")
}

#[test]
fn pieces_stand_for_their_patterns() {
    assert_eq!(tokens("1_000 2.5E1_0 3."), "int 1_000, float 2.5E1_0, float 3.");
    assert_eq!(tokens("&= ?="), "&=, ?=");
}

#[test]
fn a_lazy_pattern_ends_at_its_first_closer() {
    assert_eq!(tokens("/* a */ 1 /* b **/ '''a\n''' ''''''"), "int 1, '''a\n''', ''''''");
}

#[test]
fn a_failed_lookahead_leaves_the_text_to_other_tokens() {
    assert_eq!(tokens("1..2 1.max"), "int 1, .., int 2, int 1, ., name max");
    assert_eq!(tokens("f( g  ( h i"), "call f, (, call g, (, name h, name i");
    // `1.2` is not tried, since only the longest match of a token counts.
    assert_eq!(tokens("1.25x"), "int 1, ., int 25, name x");
}

#[test]
fn a_token_that_only_its_lookahead_stops_is_named() {
    let error = Script.parse_all("1 #ab##").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidToken);
    assert_eq!(error.to_string(), "1:3: a tag cannot stand before `#`");
}

#[test]
fn a_token_can_belong_to_several_modes() {
    assert_eq!(tokens("if [ if 1 ] 1.5"), "if, [, name if, int 1, ], float 1.5");
    assert!(Script.parse_all("[ 1.5 ]").is_err());
}

grammar! {
    #[parser(ll1)]
    struct Futile;

    #[before("!")] token Run = r"a+";
    #[before(r"b*!")] token First = r"b";
    #[before("!")] token Group = nested("(", ")");
    token Other = r"[ab()]";

    pub Count -> usize { all:(Run | First | Group | Other)* => all.len() }
}

grammar! {
    struct Unadmitted;

    #[contextual] token Unwanted = r"c+";
    #[contextual] token Block = nested("{", "}");
    token Other = r"[c{}]";

    pub Count -> usize { all:Other* => all.len(), "#" Unwanted Block => 0 }
}

/// A quadratic lexer would need hours for each of these.
#[test]
fn matches_that_never_count_are_not_read_again() {
    const LENGTH: usize = 300_000;
    let nest = |open: &str, close: &str| open.repeat(LENGTH / 2) + &close.repeat(LENGTH / 2);
    for text in ["a".repeat(LENGTH), "b".repeat(LENGTH), nest("(", ")")] {
        assert_eq!(Futile.parse_count(&text).unwrap(), LENGTH);
    }
    for text in ["c".repeat(LENGTH), nest("{", "}"), "{".repeat(LENGTH)] {
        assert_eq!(Unadmitted.parse_count(&text).unwrap(), LENGTH);
    }
}

grammar! {
    struct Ties;

    skip " ";
    #[contextual] token Key = r"[a-z0-9]+";
    #[contextual] token Int = r"[0-9]+";
    #[contextual] token "true";
    #[not_before("=")] token Shout = "ON";
    token Upper = r"ON|[A-Z]!";
    token Word = r"[A-Za-z]+";

    pub Entry -> &'static str {
        Key "=" Int => "int",
        Key "=" "true" => "true",
        Key "=" Word => "word",
        Shout => "shout",
        "on"i "=" => "on",
        Upper => "upper",
    }
}

#[test]
fn a_tie_goes_to_the_best_token_that_counts() {
    let texts = ["1 = 1", "true = true", "a = b", "ON", "ON=", "On="];
    let entries = texts.map(|text| Ties.parse_entry(text).unwrap());
    assert_eq!(entries, ["int", "true", "word", "shout", "on", "on"]);
}
