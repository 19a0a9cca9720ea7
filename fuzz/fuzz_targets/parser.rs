//! Any text, through one grammar on five back ends, which must agree.

#![no_main]

use grammar::{Error, ErrorKind, Span};

fn raw_string(matched: &str, rest: &str) -> Option<usize> {
    let close = format!("\"{}", &matched[1..matched.len() - 1]);
    rest.find(&close).map(|length| length + close.len())
}

/// A value that depends on the order and the grouping of its parts.
fn mix(tag: u64, parts: impl IntoIterator<Item = u64>) -> u64 {
    parts.into_iter().fold(tag, |hash, part| (hash.rotate_left(5) ^ part).wrapping_mul(1_000_003))
}

fn place(span: Span) -> u64 {
    mix(0, [span.start as u64, span.end as u64])
}

/// What every back end must say alike.
#[derive(Debug, PartialEq)]
struct Outcome {
    value: Result<u64, (ErrorKind, Span, Vec<&'static str>, bool, String)>,
    tree: Option<String>,
}

fn check_error(error: &Error, input: &str) {
    assert!(input.get(error.span().range()).is_some(), "{error:?}");
    assert!(error.line() > 0 && error.column() > 0 && error.expected().is_sorted(), "{error:?}");
    assert!(error.render("input", input).contains("input:"));
}

macro_rules! back_end {
    ($name:ident: $($option:ident),*) => {
        /// `None` if the input is nested too deeply, which depends on the kind.
        fn $name(input: &str) -> Option<Outcome> {
            grammar::grammar! {
                #[parser($($option,)* recover, tree, editor, prefix)]
                struct Parser;

                skip r"\s+";
                skip r"//[^\n]*";
                skip nested("/*", "*/");
                token Name = r"[\p{XID_Start}_]\p{XID_Continue}*";
                #[missing(0)] token Num -> u64 = s:r"[0-9]+(\.[0-9]+)?" => s.len() as u64;
                #[extend(raw_string)] token Raw = r##"r#*""##;
                soft "type" as Name;
                #[push(Text)] token Open = "`";
                #[push(Main)] token "{";
                #[pop] token "}";
                mode Text {
                    token Chars = r"[^`$]+";
                    #[push(Main)] token Hole = "${";
                    #[pop] token Close = "`";
                }

                nonassoc "<" "..";
                left "+" "-";
                left "*" "/";
                right Neg;
                right "^";
                greedy "else";

                pub Program -> u64 { all:Statement[0]* => mix(1, all) }

                Statement[depth: u64] -> u64 {
                    "let" "type"? "(" at @ Name ")" "=" e:Expr ";" => mix(2, [depth, place(at), e]),
                    "if"i "(" c:Expr ")" a:Statement[depth] b:("else" Statement[depth])? => {
                        mix(3, [c, a].into_iter().chain(b))
                    }
                    "{" all:Statement[depth + 1]* "}" => mix(4, all),
                    e:Expr ";" => mix(5, [e, place(span!())]),
                    "do" error ";" => 6,
                }

                #[label("an expression")]
                Expr -> u64 {
                    a:Expr op:("<" | ".." | "+" | "-" | "*" | "/" | "^") b:Expr => {
                        mix(op.bytes().map(u64::from).sum(), [a, b])
                    }
                    #[prec(Neg)] "-" e:Expr => mix(7, [e]),
                    "[" all:Expr* %% "," "]" => mix(8, all),
                    Open all:Part* Close => mix(9, all),
                    at @ (Name | Raw) => place(at),
                    "(" Expr ")",
                    Num,
                }

                Part -> u64 { at @ Chars => place(at), Hole e:Expr "}" => e }
            }

            let parsed = Parser.parse_program(input);
            let tree = Parser.tree_program(input);
            let recovered = Parser.recover_program(input);
            let errors = || recovered.errors.iter().chain(parsed.as_ref().err()).chain(tree.as_ref().err());
            errors().for_each(|error| check_error(error, input));
            let (syntax, syntax_errors) = Parser.syntax_program(input);
            assert_eq!(syntax.leaves().map(|leaf| leaf.text()).collect::<String>(), input);
            assert_eq!(syntax_errors.is_empty(), tree.is_ok());
            assert!(Parser.expected_program(input).is_sorted());
            if errors().any(|error| error.kind() == ErrorKind::TooDeep) {
                return None;
            }

            let first = parsed.as_ref().err().map(Error::span);
            assert_eq!(tree.as_ref().err().map(Error::span), first);
            assert_eq!(recovered.errors.first().map(Error::span), first);
            assert!(recovered.errors.is_sorted_by_key(|error| error.span().start));
            if let (Ok(value), Ok(tree)) = (&parsed, &tree) {
                assert_eq!(recovered.value, Some(*value));
                assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), input);
            }
            if let Ok((value, rest)) = Parser.prefix_program(input) {
                assert!(input.ends_with(rest) && parsed.iter().all(|whole| *whole == value));
            } else {
                assert!(parsed.is_err());
            }
            let summary = |e: Error| {
                (e.kind(), e.span(), e.expected().to_vec(), e.is_incomplete(), e.to_string())
            };
            Some(Outcome { value: parsed.map_err(summary), tree: tree.ok().map(|t| t.to_string()) })
        }
    };
}

back_end!(canonical: lr1);
back_end!(ielr: ielr);
back_end!(deferred: lalr, deferred);
back_end!(descent: ll1);
back_end!(pushdown: ll1, table);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = String::from_utf8_lossy(bytes);
    let Some(meaning) = canonical(&input) else { return };
    for (index, back_end) in [ielr, deferred, descent, pushdown].iter().enumerate() {
        if let Some(outcome) = back_end(&input) {
            assert_eq!(outcome, meaning, "back end {index} on {input:?}");
        }
    }
});
