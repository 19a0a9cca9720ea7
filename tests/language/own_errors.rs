//! Errors of the user's own: `fail!`, `report!`, `LexerError`, and the places of spans.

use crate::harness::{Mended, analyse};
use grammar::{ErrorKind, LineIndex, Span};
use std::ops::Range;

fn texts(mended: &Mended) -> Vec<&str> {
    mended.errors.iter().map(|fault| &*fault.text).collect()
}

#[test]
fn an_action_says_where_its_error_is() {
    use grammar::report as complain;

    macro_rules! refuse {
        ($span:expr) => {
            grammar::fail!($span, "refused")
        };
    }

    let parsers = parsers!(from_slr + recover {
        skip " ";
        skip r"#+" => grammar::report!(span!(), "comment");
        token Num -> u8 = s:r"[0-9]+" => match s.parse() {
            Ok(number) => number,
            Err(_) => {
                grammar::report!(span!().start + 2..span!().end, "too long");
                0
            }
        };
        pub Start -> Vec<u8> { (Item ";")* }
        Item -> u8 {
            "div" a:Num at @ b:Num => match b { 0 => grammar::fail!(at, "by zero"), _ => a / b },
            "odd" at @ n:Num { if n.is_multiple_of(2) { complain!(at, "even"); } self.say(n); } "!" => n,
            "both" first @ Num second @ Num => {
                grammar::report!(second, "second");
                grammar::report!(first, "first");
                "x".parse()?
            },
            "refuse" at @ Num => refuse!(at),
            "each" all:Num+ at @ "!" => {
                let check = move |&n: &u8| if n == 0 { grammar::fail!(at, "zero") } else { Ok(n) };
                all.iter().map(check).sum::<Result<u8, _>>()?
            },
            "pass" at @ n:Num Twice[if n > 9 { grammar::fail!(at, "large") } else { n }] => n,
            "é" => grammar::fail!(Span { start: 1, end: 99 }, "clamped"),
        }
        Twice[n: u8] { "!" => self.say(2 * n) }
    });
    assert_eq!(parsers.value("div 6 2; odd 1!; each 1 2!; pass 1!;"), "[3, 1, 3, 1]");
    for (input, span, text) in [
        ("div 6 0;", 6..7, "1:7: by zero"),
        ("odd 2!;", 4..5, "1:5: even"),
        ("odd 1000!;", 6..8, "1:7: too long"),
        ("odd ## 1!;", 4..6, "1:5: comment"),
        ("both 1 2;", 7..8, "1:8: second"),
        ("refuse 1;", 7..8, "1:8: refused"),
        ("each 1 0!;", 8..9, "1:9: zero"),
        ("pass 10!;", 5..7, "1:6: large"),
        ("é;", 0..3, "1:1: clamped"),
    ] {
        let fault = parsers.fault(input);
        assert_eq!((fault.kind, fault.span, &*fault.text), (ErrorKind::Action, span, text));
    }

    let mended = parsers.recover("odd 2!; odd 3; odd 300!; #");
    assert_eq!((mended.value.as_deref(), &*mended.actions), (Some("[2, 3, 0]"), "2 3 0"));
    let missing = r#"1:14: missing "!", found ";""#;
    let all = ["1:5: even", missing, "1:20: even", "1:22: too long", "1:26: comment"];
    assert_eq!(texts(&mended), all);

    // A failure still ends the parse, and a `?` after `report!` is about the whole alternative.
    let mended = parsers.recover("both 1 2; odd 2!;");
    assert_eq!(mended.value, None);
    assert_eq!(texts(&mended), ["1:1: invalid digit found in string", "1:6: first", "1:8: second"]);
}

#[test]
fn macros_of_the_users_own_may_have_the_same_names() {
    macro_rules! fail {
        ($message:literal) => {
            return Err($message.into())
        };
    }

    grammar::grammar! { struct Own; pub Start { "a" "b" => fail!("own") } }
    assert_eq!(Own.parse_start("ab").unwrap_err().span().range(), 0..2);
}

#[test]
fn errors_are_equal_if_all_that_they_tell_is() {
    grammar::grammar! {
        #[parser(recover, annotate)]
        struct Digits;
        type Error = u8;
        pub Start { "1" => grammar::report!(span!(), 1u8), "2" => grammar::fail!(span!(), 2u8) }
    }
    let inputs = ["1", "2", "", "3", "4"];
    for one in inputs {
        for other in inputs {
            assert_eq!(Digits.parse_start(one) == Digits.parse_start(other), one == other);
            assert_eq!(Digits.recover_start(one) == Digits.recover_start(other), one == other);
        }
    }
    assert_eq!(Digits.annotate_start("1").unwrap_err(), Digits.parse_start("1").unwrap_err());
}

/// It is not `Debug`.
struct Stray(char);

#[derive(Debug, PartialEq)]
struct Problem(char);

impl From<Stray> for Problem {
    fn from(stray: Stray) -> Self {
        Self(stray.0)
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "stray `{}`", self.0)
    }
}

fn lex(input: &str) -> impl Iterator<Item = (Result<char, Stray>, Range<usize>)> {
    let token = |c| if "1+".contains(c) { Ok(c) } else { Err(Stray(c)) };
    input.char_indices().map(move |(at, c)| (token(c), at..at + 1))
}

#[test]
fn a_lexers_error_is_handed_over() {
    macro_rules! on_kinds {
        ($(($($kind:tt)*))*) => {$({
            grammar::grammar! {
                #[parser($($kind)*, recover)]
                struct Ones;
                type Token = char;
                type LexerError = Stray;
                type Error = Problem;
                token "1" = '1';
                token "+" = '+';
                pub Sum -> usize { ones:"1"+ % "+" => ones.len() }
            }
            assert_eq!(Ones.parse_sum(lex("1+1")), Ok(2));
            assert_eq!(Ones.parse_sum(lex("11?")).unwrap_err().action_error(), None);
            let error = Ones.parse_sum(lex("1+?!")).unwrap_err();
            assert_eq!((error.kind(), error.span().range()), (ErrorKind::InvalidToken, 2..3));
            assert_eq!((error.expected(), &*error.to_string()), (&[r#""1""#][..], "stray `?`"));
            let lines = LineIndex::new("1+?!");
            assert_eq!(lines.render_error(&error, "sum"), error.render("sum", "1+?!"));
            assert_eq!(error.into_action_error(), Ok(Problem('?')));

            let recovered = Ones.recover_sum(lex("1?+1+1+11+1+1!+1"));
            let own: Vec<_> = recovered.errors.iter().map(|error| error.action_error()).collect();
            assert_eq!(own, [Some(&Problem('?')), None, Some(&Problem('!'))]);
        })*};
    }
    on_kinds!((ll1)(ll1, table)(ielr)(ielr, deferred)(ielr, deferred, __walk));

    let analysis = analyse("ielr", r#"type LexerError = (); pub Start { "a" }"#);
    assert!(analysis.diagnostics[0].message.contains("goes with `type Token`"));
}

#[test]
fn a_span_is_shown_as_an_error_is() {
    grammar::grammar! { struct Blank; skip r"[^!?]+"; pub Start { "?" "!" } }
    for input in ["!", "a\r\nb\r\té!", "\u{feff}日本!", &format!("{}!", "é".repeat(999))] {
        let error = Blank.parse_start(input).unwrap_err();
        assert_eq!(error.span().line_column(input), (error.line(), error.column()));
        assert_eq!(error.span().render("f", input, error.message()), error.render("f", input));
    }
    let (error, lines) = (Blank.parse_start("\n!").unwrap_err(), LineIndex::new("\n!"));
    let rendered = lines.starting_at_line(9).render_error(&error, "f");
    assert!(rendered.ends_with("--> f:10:1\n   |\n10 | !\n   | ^"), "{rendered}");
    let (early, late) = (Span::from(1..3), Span::from(7..8));
    assert_eq!([early.to(late), late.to(early)], [Span::from(1..8); 2]);
}

#[test]
fn the_index_agrees_with_counting_at_every_offset() {
    let mixed = format!("\u{feff}{}{}", "a\r\n日\n\r".repeat(150), "é€".repeat(200));
    for input in ["", "\n", &"x".repeat(256), &"\r\nx".repeat(300), &mixed] {
        let lines = LineIndex::new(input);
        for start in (0..input.len() + 3).chain([usize::MAX]) {
            for end in [0, start.saturating_add(2), usize::MAX] {
                let span = Span { start, end };
                assert_eq!(lines.line_column(span), span.line_column(input), "{span:?}");
                assert_eq!(lines.render(span, "f", 1), span.render("f", input, 1), "{span:?}");
            }
        }
    }
}

#[test]
#[cfg(feature = "miette")]
fn a_span_is_one_of_miettes() {
    assert_eq!(miette::SourceSpan::from(Span::from(2..5)), (2, 3).into());
}
