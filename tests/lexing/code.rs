//! The lexer as code, which `parse_*` runs, against the tables, which give the tokens of a repaired
//! input and the place of an error.

use crate::random::Random;
use grammar::{ErrorKind, Recovered, Span, grammar};

type Tokens = Vec<(&'static str, Span)>;

/// A parser of any sequence of the listed tokens.
macro_rules! tokenizer {
    ($name:ident [$($token:tt)*] $($declarations:tt)*) => {
        grammar! {
            #[parser(ll1, recover)]
            struct $name;

            $($declarations)*

            pub All -> Tokens { Any* }
            // No text has the mark, so each must be repaired.
            pub Marked -> Tokens { "¤" All }
            Any -> (&'static str, Span) { $(at @ $token => (stringify!($token), at),)* }
        }
    };
}

tokenizer! {
    Script [
        "if" "return" "continue" "current_date" "current_time" "." ".." "..=" "/" "*" "&&" "<" "<="
        "<<=" "(" "→" Select Ident Int Float Str Raw
    ]
    skip r"\s+";
    skip r"//[^\n]*";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    skip nested("(*", "*)");
    token Select = "select"i;
    token Ident = r"[\p{XID_Start}_]\p{XID_Continue}*";
    token Int = r"[0-9]+";
    token Float = r"[0-9]+\.[0-9]+(e-?[0-9]+)?";
    token Str = r#""([^"\\\n]|\\[n"\\]|\\u[0-9a-f]{4})*""#;
    #[extend(raw_string)] token Raw = r##"r#+""##;
}

tokenizer! {
    Template ["true" Num Open Chars Hole Close End]
    skip r"[ \n]+";
    token Num = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?";
    #[push(Text)] token Open = "`";
    #[pop] token End = "}";
    mode Text {
        token Chars = r"[^`$]+";
        #[push(Main)] token Hole = "${";
        #[pop] token Close = "`";
    }
}

// Cycles with several entries, and more of them than are written as code.
tokenizer! {
    Knots ["a" "b" Third Sixth Pairs]
    skip " ";
    token Third = r"(a|b)*a(a|b){2}";
    token Sixth = r"<(a|b)*a(a|b){5}";
    token Pairs = r">(a(ba)*|b(ab)*[^ab])+>";
}

fn raw_string(opener: &str, rest: &str) -> Option<usize> {
    let closer = format!("\"{}", &opener[1..opener.len() - 1]);
    Some(rest.find(&closer)? + closer.len())
}

/// Compares the two lexers on texts made of `fragments`, which `|` separates.
fn compare(
    fragments: &str,
    code: impl Fn(&str) -> Result<Tokens, grammar::Error>,
    tables: impl Fn(&str) -> Recovered<Tokens>,
) {
    let fragments: Vec<_> = fragments.split('|').collect();
    let (mut random, mut valid) = (Random(1), 0);
    for _ in 0..4000 {
        let text: String =
            (0..random.below(12)).map(|_| fragments[random.below(fragments.len())]).collect();
        match code(&text) {
            Ok(tokens) => {
                let Recovered { value, errors } = tables(&text);
                assert_eq!((value, errors.len()), (Some(tokens), 1), "{text:?}");
                assert_eq!(errors[0].repair().unwrap().inserted(), [r#""¤""#]);
                valid += 1;
            }
            // It is of another kind if the tables find no fault.
            Err(error) => assert_eq!(error.kind(), ErrorKind::InvalidToken, "{text:?}: {error}"),
        }
    }
    assert!((400..3900).contains(&valid), "{valid} texts were valid");
}

#[test]
fn keywords_numbers_strings_and_comments_agree() {
    let fragments = "if|return|continue|current_|date|time|SeLeCt|x|é| | |\n|\u{a0}|1|.|.|e|<|=|\
                     &&|/|*|(|*)|→|\"|\"a long string\"|\"\\u00e9\\n語\"|r#\"|\"#";
    compare(fragments, |text| Script.parse_all(text), |text| Script.recover_marked(text));
}

#[test]
fn modes_agree() {
    let fragments = "`|`|${|}|true|tru|-|0|17|.5| |\n      |語";
    compare(fragments, |text| Template.parse_all(text), |text| Template.recover_marked(text));
}

#[test]
fn tangled_cycles_agree() {
    let fragments = "a|b|ab|ba|aab|abba| |<ab|>a|>|bé";
    compare(fragments, |text| Knots.parse_all(text), |text| Knots.recover_marked(text));
}

#[test]
fn a_huge_string_and_a_million_comments_are_lexed() {
    let string = format!("\"{}\"", "x".repeat(10_000_000));
    assert_eq!(Script.parse_all(&string).unwrap(), [("Str", Span::from(0..string.len()))]);
    assert_eq!(Script.parse_all(&"/**/".repeat(1_000_000)).unwrap(), []);
}

/// Each opener falls back to `/` and `*`, which a quadratic lexer would need hours to find out.
#[test]
fn unclosed_comments_that_parse_are_lexed() {
    assert_eq!(Script.parse_all(&"/* ".repeat(200_000)).unwrap().len(), 400_000);
}
