//! `prefix_*`, which reads the start of an input and gives back the rest.

use crate::harness::{Fault, Log, analyse};
use grammar::ErrorKind;

/// The `Debug` text of a value, the rest, and what the actions said.
type Read = Result<(String, String, String), Fault>;

/// `prefixes!(KINDS { grammar })` gives a function that reads a `Start`, alike on each kind.
macro_rules! prefixes {
    (all $grammar:tt) => {
        prefixes!([(lr1, __compiled_states = 500) (ielr, __compiled_states = 6) (lalr, table) (slr) (ll1) (ll1, table)
            (ielr, deferred) (ielr, deferred, __walk) (glr)] $grammar)
    };
    ([$($kind:tt)+] $grammar:tt) => {{
        let all = [$(prefixes!(@one $kind $grammar)),+];
        move |input: &str| {
            let first = all[0].1(input);
            for (kind, read) in all {
                assert_eq!(read(input), first, "`{kind}` differs on {input:?}");
            }
            first
        }
    }};
    (@one ($($kind:tt)*) { $($grammar:tt)* }) => {{
        #[derive(Default)]
        struct Host(Log);
        grammar::grammar! { #[parser($($kind)*, prefix)] impl Host; $($grammar)* }

        let read: fn(&str) -> Read = |input| {
            let mut host = Host::default();
            match host.prefix_start(input) {
                Ok((value, rest)) => Ok((format!("{value:?}"), rest.into(), host.0.0.join(" "))),
                Err(error) => {
                    let whole = Host::default().parse_start(input).unwrap_err();
                    assert!(matches!(error.kind(), ErrorKind::Ambiguous | ErrorKind::Action) || Fault::new(&error) == Fault::new(&whole));
                    Err(Fault::new(&error))
                }
            }
        };
        (stringify!($($kind)*), read)
    }};
}

#[track_caller]
fn assert_reads(read: &dyn Fn(&str) -> Read, cases: &[(&str, &str, &str)]) {
    for &(input, value, rest) in cases {
        let read = read(input).unwrap();
        assert_eq!((&*read.0, &*read.1), (value, rest), "{input:?}");
    }
}

#[test]
fn it_stops_before_what_cannot_go_on() {
    let read = prefixes!(all {
        skip " ";
        skip comment:r"#[a-z]*" => self.0.say(comment);
        token Num -> u8 = s:r"[0-9]+" => s.parse()?;
        token Text = r"'[a-z]*'";
        pub Start -> (u8, usize) { sum:Sum Text? => (sum, span!().end) }
        Sum -> u8 { a:Sum "+" b:Atom => self.0.saw(a + b), Atom }
        Atom -> u8 { Num, "(" Sum ")" }
    });
    assert_reads(
        &read,
        &[
            ("1 + 2", "(3, 5)", ""),
            ("1 + 2  ", "(3, 5)", "  "),
            ("\u{feff}1 + (2) ) + 3", "(3, 10)", " ) + 3"),
            ("1 999", "(1, 1)", " 999"),
            ("1 }} html", "(1, 1)", " }} html"),
            ("1 'a''b'", "(1, 5)", "'b'"),
            ("1 'open", "(1, 1)", " 'open"),
        ],
    );
    // What is skipped after the last token belongs to the rest.
    assert_eq!(read("#a 1 + #b 2 #c 3").unwrap().2, "#a #b 3");
    assert_eq!(read("1 #c").unwrap().2, "");

    // It never goes back to where the rule was last complete.
    for (input, kind, at) in [
        ("1 +", ErrorKind::UnexpectedEnd, 3),
        ("1 + )", ErrorKind::UnexpectedToken, 4),
        ("(1 }", ErrorKind::InvalidToken, 3),
        ("1 + 999 )", ErrorKind::Action, 4),
        ("", ErrorKind::UnexpectedEnd, 0),
    ] {
        let fault = read(input).unwrap_err();
        assert_eq!((fault.kind, fault.span.start), (kind, at), "{input:?}");
    }
}

#[test]
fn context_chooses_the_tokens_as_it_does_in_a_whole_parse() {
    let read = prefixes!(all {
        skip " ";
        token Name = r"[a-z]+";
        soft "of" as Name;
        #[contextual] token ">>";
        pub Start -> usize { types:Type* % "," => types.len() }
        Type { Name ("<" Type ">")?, "[" "of" Name ">>" "]" }
    });
    assert_reads(
        &read,
        &[("a<b<of>>>>", "1", ">>"), ("[of of >>], of of", "2", " of"), (" > a", "0", " > a")],
    );
}

#[test]
fn an_indented_statement_ends_with_its_last_line() {
    let read = prefixes!(all {
        skip " ";
        indent Newline Indent Dedent;
        pub Start -> usize { "a" Newline => 1, ":" Newline Indent all:Start+ Dedent => all.iter().sum() }
    });
    assert_reads(
        &read,
        &[("a\na\n", "1", "a\n"), (":\n a\n :\n  a\n\na", "2", "\na"), (":\n a", "1", "")],
    );
}

#[test]
fn a_guard_that_fails_ends_it() {
    let read = prefixes!([(lr1, __compiled_states = 500) (ielr) (lalr, table) (ll1) (ll1, table)] {
        skip " ";
        token Name = r"[a-z]+";
        token Type = s:Name if self.0.0.iter().any(|known| known == s);
        pub Start -> usize { Define* types:Type* => types.len() }
        Define { "type" name:Name ";" => self.0.say(name) }
    });
    assert_reads(
        &read,
        &[
            ("type t; t t u t", "2", " u t"),
            ("type t; u", "0", " u"),
            ("type t; t;", "1", ";"),
            ("u", "0", "u"),
        ],
    );
}

#[test]
#[allow(deprecated, reason = "the grammar is ambiguous")]
fn a_look_ahead_sees_the_same_end() {
    let read = prefixes!([(glr) (glr, deferred, __walk)] {
        skip " ";
        token Name = r"[a-z]+";
        soft "match" as Name;
        pub Start -> u8 {
            "(" Name ")" "=>" Name => 0, "(" Atom ")" => 1, "match" Name => 2, Name => 3, "?" Either => 4,
        }
        Atom { Name }
        Either { Name, Atom }
    });
    assert_reads(
        &read,
        &[
            ("(a) => b c", "0", " c"),
            ("(a) b", "1", " b"),
            ("match a b", "2", " b"),
            ("match )", "3", " )"),
        ],
    );
    assert_eq!(read("? a )").unwrap_err().kind, ErrorKind::Ambiguous);
}

#[test]
fn the_rest_of_bytes_is_bytes_and_arguments_follow_the_input() {
    grammar::grammar! {
        #[parser(bytes, prefix)]
        struct Frames;
        pub Frame[base: usize] -> usize { b"\x02" all:b"\xff"* b"\x03" => base + all.len() }
    }
    assert_eq!(Frames.prefix_frame(b"\x02\xff\x03\x02\xfe", 10).unwrap(), (11, &b"\x02\xfe"[..]));
}

#[test]
fn each_statement_costs_only_its_own_length() {
    grammar::grammar! { #[parser(prefix)] struct Words; skip " "; pub Line { r"[a-z]+"* ";" } }
    let (text, mut count) = ("some words; ".repeat(100_000), 0);
    let mut rest = &text[..];
    while let Ok(((), later)) = Words.prefix_line(rest) {
        (rest, count) = (later, count + 1);
    }
    assert_eq!((rest, count), (" ", 100_000));
}

#[test]
fn it_needs_text() {
    let analysis = analyse("prefix", r#"type Token = char; token A = 'a'; pub Start { A }"#);
    assert!(analysis.diagnostics[0].message.contains("`prefix` needs text"));
}
