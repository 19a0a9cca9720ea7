//! `#[contextual]` tokens.

use crate::random::Random;
use grammar::ErrorKind;

/// `count` seeded texts, each of fewer than `longest` of the `pieces`.
pub fn texts(pieces: &[&str], count: usize, longest: usize) -> Vec<String> {
    let mut random = Random(14);
    let text = |_| (0..random.below(longest)).map(|_| pieces[random.below(pieces.len())]).collect();
    (0..count).map(text).collect()
}

#[test]
fn a_slash_begins_a_regex_only_where_one_could_come() {
    let parsers = parsers!(from_slr + recover {
        skip " ";
        token Name = r"[a-z]+";
        #[contextual] token Regex = r"/[^/]+/";
        left "/";
        pub Start -> Vec<String> { (Value ";")* }
        Value -> String {
            a:Value "/" b:Value => format!("({a} by {b})"),
            "(" Value ")",
            name:Name => name.into(),
            regex:Regex => regex.into(),
        }
    });
    assert_eq!(parsers.value("a / b / c;"), r#"["((a by b) by c)"]"#);
    assert_eq!(parsers.value("/a;/ / /b/;(a)/b/c;"), r#"["(/a;/ by /b/)", "((a by b) by c)"]"#);
    // Only in the context that each repair leaves is the rest a regex.
    for input in ["a; ) / ? /; b;", "(a; / ? /; b;"] {
        let mended = parsers.recover(input);
        assert_eq!(
            (mended.value.as_deref(), mended.errors.len()),
            (Some(r#"["a", "/ ? /", "b"]"#), 1)
        );
    }
    for input in texts(&["a", "/", "/", " ", ";", "(", ")", "?"], 300, 12) {
        assert_eq!(parsers.parse(&input).value.is_ok(), parsers.recover(&input).errors.is_empty());
    }
}

#[test]
fn the_stack_decides_where_the_state_cannot() {
    let parsers = parsers!(from_slr {
        skip " ";
        token Name = r"[a-z]+";
        #[contextual] token ">>";
        pub Start -> String {
            "type" Type,
            "shift" a:Type ">>" b:Type => format!("{a} by {b}"),
        }
        Type -> String {
            name:Name inner:("<" Type ">")? => format!("{name}[{}]", inner.unwrap_or_default()),
        }
    });
    assert_eq!(parsers.value("type a<b<c<d>>>"), r#""a[b[c[d[]]]]""#);
    assert_eq!(parsers.value("shift a<b<c>>>>d"), r#""a[b[c[]]] by d[]""#);
    assert_eq!(parsers.value("shift a>>b"), r#""a[] by b[]""#);
    assert_eq!(parsers.fault("type a>>b").text, r#"1:7: expected "<" or end of input, found ">""#);
}

#[test]
fn a_line_break_ends_a_statement_only_where_one_can_end() {
    let parsers = parsers!(back_ends + recover {
        skip " ";
        skip "\n";
        token Name = r"[a-z]+";
        #[contextual] token Break = "\n";
        pub Start { Statement* }
        Statement { Sum Break => { self.saw(span!().range()); } }
        Sum { Operand+ % "+" => { self.saw(span!().range()); } }
        Operand { Name, "(" Sum ")" }
    });
    assert_eq!(parsers.actions("\n\na +\n b\n\n(\nc\n)\n"), "2..8 2..9 12..13 10..15 10..16");
    for input in texts(&["a", "\n", "\n", " ", "+", "(", ")"], 300, 12) {
        assert_eq!(parsers.parse(&input).value.is_ok(), parsers.recover(&input).errors.is_empty());
    }
}

#[test]
fn a_token_that_cannot_come_is_named_if_nothing_else_matches() {
    let parsers = parsers!(back_ends {
        #[contextual] token Key = r"[a-z0-9]+";
        #[contextual] token Number = r"[0-9]+";
        #[contextual] token "true";
        pub Start -> Vec<(&'input str, &'input str)> { (Key "=" Value)* % ";" }
        Value -> &'input str { Number, "true" }
    });
    assert_eq!(parsers.value("12=12;true=true"), r#"[("12", "12"), ("true", "true")]"#);
    let fault = parsers.fault("a=bc");
    assert_eq!((fault.kind, fault.span), (ErrorKind::UnexpectedToken, 2..4));
    assert!(fault.text.ends_with("found Key `bc`"), "{}", fault.text);
}

#[test]
fn contextual_tokens_go_with_modes_soft_keywords_and_indentation() {
    let parsers = parsers!(back_ends + recover {
        skip " ";
        indent Newline Indent Dedent outside "(" ")";
        token Name = r"[a-z]+";
        soft "do" as Name;
        #[contextual] #[push(Raw)] token Open = "/";
        token Divide = r"/|÷";
        mode Raw {
            token Text = r"[^/]+";
            #[pop] token Close = "/";
        }
        pub Start -> String { all:Line+ => all.join(";") }
        Line -> String {
            "do" Newline Indent inner:Start Dedent => format!("{{{inner}}}"),
            all:Value+ % Divide Newline => all.join("|"),
        }
        Value -> &'input str { Name, Open text:Text Close => text, "(" Value ")" }
    });
    assert_eq!(parsers.value("do\n  / a\n/ / do\n/b/ / (\n/c/)"), r#""{ a\n|do};b|c""#);
    for input in texts(&["do", "a", "\n", "\n ", " ", "/", "(", ")"], 300, 12) {
        assert_eq!(parsers.parse(&input).value.is_ok(), parsers.recover(&input).errors.is_empty());
    }
}

#[test]
fn a_repair_opens_no_string_that_would_swallow_later_lines() {
    let parsers = parsers!([(ielr) (ll1)] + recover {
        skip " ";
        indent Newline Indent Dedent;
        token Name = r"[a-z]";
        #[push(Quoted)] token Open = "`";
        mode Quoted {
            token Text = r"[^`]";
            #[pop] token Close = "`";
        }
        pub Start { (Name "=" (Name | Open Text* Close) Newline)* }
    });
    let places =
        |input| parsers.recover(input).errors.iter().map(|it| it.span.start).collect::<Vec<_>>();
    assert_eq!(places("a = = b\nc = d\ne = f\ng h\n"), [4, 22]);
    assert_eq!(places("a = = b = = c`\n"), [4]);
}
