//! Tokens from logos.

use grammar::{ErrorKind, Span};
use logos::Logos;

#[derive(Logos, Debug, PartialEq)]
#[logos(skip " +")]
enum Tok<'a> {
    #[token("+")]
    Plus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("#")]
    Unknown,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Int(i64),
    #[regex("[a-z]+")]
    Word(&'a str),
    #[regex("'[a-z]*'", |lexer| lexer.slice().to_uppercase())]
    Text(String),
}

macro_rules! on_kind {
    ($name:ident: $($kind:tt)*) => {
        #[test]
        fn $name() {
            grammar::grammar! {
                #[parser($($kind)*, recover)]
                struct Sums;
                type Token = Tok<'input>;
                token "+" = Tok::Plus;
                token "(" = Tok::Open;
                token ")" = Tok::Close;
                token "ten" = Tok::Word("ten");
                #[missing(0)] token Int -> i64 = Tok::Int(n) => n;
                token Word -> &'input str = Tok::Word(word) => word;
                token Text -> String = Tok::Text(text) if text.len() > 2 => text;

                pub Sum -> i64 { a:Sum "+" b:Atom => a + b, Atom }
                Atom -> i64 { Int, "ten" => 10, "(" Sum ")" }
                pub Named -> (&'input str, String, (), Span) { w:Word t:Text p:"+" => (w, t, p, span!()) }
            }
            let lex = |input| Tok::lexer(input).spanned();
            assert_eq!(Sums.parse_sum(lex("1 + (ten + 3)")).unwrap(), 14);
            let named = Sums.parse_named(lex(" a 'b' + ")).unwrap();
            assert_eq!(named, ("a", "'B'".into(), (), Span::from(1..8)));
            assert_eq!(Sums.parse_named(lex("a '' +")).unwrap_err().expected(), ["Text"]);

            for (input, kind, span) in [
                ("1 +   ", ErrorKind::UnexpectedEnd, 3..3),
                ("", ErrorKind::UnexpectedEnd, 0..0),
                ("1 + #", ErrorKind::UnexpectedToken, 4..5),
                ("1 + ? 2", ErrorKind::InvalidToken, 4..5),
                ("1 + ) ?", ErrorKind::UnexpectedToken, 4..5),
            ] {
                let error = Sums.parse_sum(lex(input)).unwrap_err();
                assert_eq!((error.kind(), error.span().range()), (kind, span), "{input}");
                assert_eq!((error.line(), error.column()), (0, 0));
                assert_eq!(error.expected(), [r#""(""#, r#""ten""#, "Int"]);
            }
            let error = Sums.parse_sum([(Err("stray byte"), 2..3)]).unwrap_err();
            assert!(error.to_string().contains("stray byte"), "{error}");

            let recovered = Sums.recover_sum(lex("(1 + ) + ? 2"));
            assert_eq!((recovered.value, recovered.errors.len()), (Some(3), 2));
            let endless = (0..).map(|at| (Ok::<_, ()>(Tok::Open), at..at + 1)).take(100_000);
            assert_eq!(Sums.parse_sum(endless).unwrap_err().kind(), ErrorKind::TooDeep);
        }
    };
}

on_kind!(descent: ll1);
on_kind!(table: ll1, table);
on_kind!(states_as_code: ielr);
on_kind!(deferred: ielr, deferred);
on_kind!(walk: ielr, deferred, __walk);

#[test]
fn a_pattern_binds_as_in_a_match() {
    grammar::grammar! {
        struct Bound;
        type Token = Tok<'input>;
        token Positive -> i64 = Tok::Int(n) if n > 0 => n;
        token Short = Tok::Word(word) if word.len() < 2;
        token Zero = Tok::Int(_);
        token Long -> usize = Tok::Text(ref text) if text.len() > 4 => text.len();
        token Text -> String = Tok::Text(mut text) => { text.push('!'); text };
        pub Start -> (i64, usize, String) { n:Positive Zero Short long:Long text:Text => (n, long, text) }
    }
    let parsed = Bound.parse_start(Tok::lexer("1 0 a 'abc' 'a'").spanned());
    assert_eq!(parsed.unwrap(), (1, 5, "'A'!".into()));
}
