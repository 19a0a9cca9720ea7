//! The table lexer.

use crate::random::{Random, admits, extend};
use crate::reference::Reference;
use grammar_core::lexer::{Outcome, Pattern, Rule, Spec, build};
use grammar_core::tables::lexer::{LexerState, LexerTables, TableLexer};
use grammar_core::{Loc, Token, TokenKind};

const END: TokenKind = TokenKind::END;
const INVALID: TokenKind = TokenKind::INVALID;
const SKIP: TokenKind = TokenKind::SKIP;
const INT: TokenKind = TokenKind(1);
const FLOAT: TokenKind = TokenKind(2);
const RANGE: TokenKind = TokenKind(3);
const AND: TokenKind = TokenKind(4);
const SLASH: TokenKind = TokenKind(5);
const STRING: TokenKind = TokenKind(6);
const RAW: TokenKind = TokenKind(7);

fn raw_string(opener: &str, rest: &str) -> Option<usize> {
    let closer = format!("\"{}", &opener[1..opener.len() - 1]);
    Some(rest.find(&closer)? + closer.len())
}

fn with_lexer<T>(input: &str, check: impl FnOnce(TableLexer) -> T) -> T {
    let regex = |source: &str| Pattern::Regex(source.into());
    let rules = [
        (SKIP, regex(r"\s+")),
        (SKIP, Pattern::Nested("(*".into(), "*)".into())),
        (SKIP, regex(r"/\*([^*]|\*+[^*/])*\*+/")),
        (INT, regex("[0-9]+")),
        (FLOAT, regex(r"[0-9]+\.[0-9]+")),
        (RANGE, Pattern::Literal("..".into())),
        (AND, Pattern::Literal("&&".into())),
        (SLASH, Pattern::Literal("/".into())),
        (STRING, regex(r#""([^"\\]|\\.)*""#)),
        (RAW, regex("r#*\"")),
    ];
    let rules = rules.map(|(kind, pattern)| {
        let token = Outcome::Token(kind.into());
        let outcome = if kind == SKIP { Outcome::Skip } else { token };
        let extend = (kind == RAW).then_some(0);
        Rule { extend, ..Rule::new("", Loc::default(), pattern, outcome) }
    });
    let packed = build(&Spec { rules: rules.into(), ..Spec::default() }).unwrap().pack();
    check(TableLexer::new(&LexerTables::new(&packed, &[raw_string]), input))
}

fn until_end(mut next: impl FnMut() -> Token) -> Vec<Token> {
    std::iter::from_fn(|| Some(next()).filter(|token| token.kind != END)).collect()
}

fn tokens(input: &str) -> Vec<(TokenKind, &str)> {
    let tokens = with_lexer(input, |mut lexer| until_end(|| lexer.next_token()));
    tokens.iter().map(|token| (token.kind, &input[token.start..token.end])).collect()
}

/// Lexes as a parser does, which asks again only where a provisional token may not be the one.
fn pieces_in_context(
    spec: &Spec,
    tables: &LexerTables,
    text: &str,
    admits: fn(usize, TokenKind) -> bool,
) -> Vec<Token> {
    let (mut state, mut end) = (LexerState::default(), 0);
    until_end(|| {
        let (start, mut kind);
        (start, (kind, end)) = (end, tables.piece_at(text.into(), end, &mut state));
        let rule = spec.rules.iter().find(|rule| rule.outcome == Outcome::Token(kind.into()));
        if rule
            .is_some_and(|rule| rule.is_contextual && (rule.has_effects() || !admits(start, kind)))
        {
            (kind, end) =
                tables.piece_among(text.into(), start, &mut state, &mut |kind| admits(start, kind));
        }
        Token { kind, start, end }
    })
}

#[test]
fn random_lexers_agree_with_the_reference() {
    for seed in 0..200 {
        let mut random = Random(seed);
        let (spec, automaton) = random.lexer();
        let (packed, reference) = (automaton.pack(), Reference::new(&spec));
        let tables = LexerTables::new(&packed, &[extend]);
        for _ in 0..8 {
            let text = random.text();
            let mut lexer = TableLexer::new(&tables, &text);
            let pieces = until_end(|| lexer.next_piece());
            assert_eq!(pieces, reference.pieces(&text, |_, _| true), "{text:?} with {spec:#?}");
            let pieces = pieces_in_context(&spec, &tables, &text, admits);
            let admits =
                |before: &[Token], kind| admits(before.last().map_or(0, |last| last.end), kind);
            assert_eq!(pieces, reference.pieces(&text, admits), "{text:?} with {spec:#?}");
        }
    }
}

#[test]
fn a_match_falls_back_to_a_shorter_one() {
    assert_eq!(tokens("1..2 1.5"), [(INT, "1"), (RANGE, ".."), (INT, "2"), (FLOAT, "1.5")]);
}

#[test]
fn an_invalid_token_is_one_character() {
    assert_eq!(tokens("語&1"), [(INVALID, "語"), (INVALID, "&"), (INT, "1")]);
}

#[test]
fn pairs_nest_and_functions_extend() {
    assert_eq!(tokens(r##"(* (* *) *) r#"a"b"# 1"##), [(RAW, r##"r#"a"b"#"##), (INT, "1")]);
}

#[test]
fn only_a_leading_byte_order_mark_is_skipped() {
    assert_eq!(tokens("\u{feff}1\u{feff}"), [(INT, "1"), (INVALID, "\u{feff}")]);
    with_lexer("\u{feff} ", |mut lexer| {
        let pieces = [(); 4].map(|()| lexer.next_piece()).map(|p| (p.kind, p.start, p.end));
        assert_eq!(pieces, [(SKIP, 0, 3), (SKIP, 3, 4), (END, 4, 4), (END, 4, 4)]);
    });
}

#[test]
fn a_scan_that_ran_out_tells_what_it_could_become() {
    let cases: [(&str, &[TokenKind]); 11] = [
        ("1", &[INT, FLOAT]),
        ("1.", &[FLOAT]),
        ("1 ", &[]),
        ("&", &[AND]),
        ("&&", &[]),
        ("&1", &[]),
        (" \"abc", &[STRING]),
        ("/* x", &[SKIP]),
        ("(", &[SKIP]),
        ("(* (* *)", &[SKIP]),
        ("r#\"a\"", &[RAW]),
    ];
    for (input, kinds) in cases {
        with_lexer(input, |mut lexer| {
            lexer.next_token();
            assert_eq!(lexer.could_become(), kinds, "{input}");
            assert!(lexer.ran_out() || kinds.is_empty());
        });
    }
}

/// A quadratic lexer would need hours for each of these.
#[test]
fn a_megabyte_of_unclosed_openers_is_lexed() {
    for (opener, kind) in [("/* ", SKIP), ("\"\\", STRING), ("(* ", SKIP), ("(*(**)", SKIP)] {
        let input = opener.repeat(1_000_000 / opener.len());
        with_lexer(&input, |mut lexer| {
            let mut token = lexer.next_token();
            while token.start < input.len() / 2 || !input[token.start..].starts_with(opener) {
                token = lexer.next_token();
            }
            assert_eq!(token.end, token.start + 1);
            assert!(lexer.could_become().contains(&kind), "{opener}");
        });
    }
}

#[test]
fn a_huge_string_and_a_million_comments_are_lexed() {
    let string = format!("\"{}\"", "x".repeat(10_000_000));
    assert!(tokens(&string) == [(STRING, string.as_str())]);
    assert_eq!(tokens(&("/**/".repeat(1_000_000) + "1")), [(INT, "1")]);
}
