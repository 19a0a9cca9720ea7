//! What the people who write the input are told, and what recovery makes of their mistakes.

use grammar::ErrorKind::InvalidToken;

#[test]
fn an_error_alternative_reopens_no_rule_that_has_ended() {
    let parsers = parsers!(back_ends + recover {
        skip " ";
        token Word = r"[a-z]+";
        pub Start { Function* }
        Function { "fn" Word "{" Line* "}" }
        Line { "say" word:Word ";" => self.say(word), error ";" => self.say("error") }
    });
    let recovered = parsers.recover("fn f { say a; } } fn g { say b; } fn h { say c; }");
    assert_eq!((recovered.actions.as_str(), recovered.errors.len()), ("a b c", 1));

    let parsers = parsers!(back_ends + recover {
        skip " ";
        pub Start { ","+ % Start "t" => self.say("t"), error => self.say("error") }
    });
    assert_eq!(parsers.recover(",t ?").actions, "t");
}

#[test]
fn a_token_that_goes_wrong_halfway_is_named_and_is_one_error() {
    let parsers = parsers!(back_ends + recover {
        skip r"\s+";
        skip nested("/*", "*/");
        #[label("a string")] token Str = r#""([^"\\\n]|\\["\\n]|\\u[0-9]{4})*""#;
        token Char = r"'[a-z]'";
        token Colour = r"#[0-9a-f]{3}";
        token Name = r"[a-z]+";
        pub Start { (Name ":=" (Str | Char | Colour))* }
    });
    for (input, shown, message) in [
        ("a := \"hello you\nb := 'c'", "\"hello you", "1:6: unterminated string"),
        ("a := \"hello", "\"hello", "1:6: unterminated string"),
        (r#"a := "x \q y \z" b := 'c'"#, r#""x \q"#, r"1:6: invalid `\q` in a string"),
        (r#"a := "\u12" b := 'c'"#, r#""\u12""#, r#"1:6: invalid `\u12"` in a string"#),
        ("a := 'bc' b := 'c'", "'bc", "1:6: invalid `c` in Char"),
        ("a := #12 b := 'c'", "#12", "1:6: incomplete Colour `#12`"),
        ("a := 'c' /* b /* c */", "/", "1:10: unterminated comment"),
        ("a : 'c'", ":", r#"1:3: expected ":=", found invalid character `:`"#),
    ] {
        let fault = parsers.fault(input);
        assert_eq!((fault.kind, &input[fault.span], &*fault.text), (InvalidToken, shown, message));
        assert_eq!(parsers.recover(input).errors.len(), 1, "{input}");
    }
    assert_eq!(parsers.fault("a \"b").text, r#"1:3: unterminated string: expected ":=""#);
}

#[test]
fn a_shortened_list_keeps_the_token_that_leads_on() {
    let parsers = parsers!(back_ends {
        skip " ";
        pub Start { "if" "x" (Operator "x")* "then" "x" }
        Operator {
            "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o", "p",
            "+", "-", "*", "/", "%", "<", ">", "=", "!",
        }
    });
    let fault = parsers.fault("if x x");
    assert!(fault.text.starts_with(r#"1:6: expected "then", "a", "#), "{}", fault.text);
    assert!(fault.expected.is_sorted() && fault.expected.len() == 26);
}

#[test]
fn a_repair_reads_as_a_sentence() {
    let parsers = parsers!(back_ends + recover {
        skip " ";
        token N = r"[0-9]+";
        pub Start { "[" N* % "," "]" ";" "=", "=" }
    });
    for (input, message) in [
        ("[1 = 2 3];=", r#"1:4: unexpected "=", read as ","; also missing "," after N `2`"#),
        ("[;=", r#"1:2: missing "]", found ";""#),
        ("[1 =", r#"1:4: missing "]" and ";", found "=""#),
    ] {
        let errors = parsers.recover(input).errors;
        assert_eq!(errors.iter().map(|error| &*error.text).collect::<Vec<_>>(), [message]);
    }
}

#[test]
fn recovery_leaves_a_mode_that_was_left_open() {
    let parsers = parsers!(back_ends + recover {
        skip r"\s+";
        token Key = r"[a-z]+";
        #[push(Header)] token Open = "[";
        mode Header {
            token Title = r"[a-z]+";
            #[pop] token Close = "]";
        }
        pub Start { (Open Title Close | Entry)* }
        Entry { key:Key "=" Key => self.say(key) }
    });
    for first in ["[one", "[", "[one\nx = y\n[two", "x = [ y"] {
        let recovered = parsers.recover(&format!("{first}\na = b\nc = d\n[last]\ne = f"));
        assert!(recovered.actions.ends_with("a c e"), "{recovered:?}");
        assert_eq!(recovered.errors.len(), first.matches('[').count(), "{recovered:?}");
    }
    assert_eq!(parsers.recover(&"[one\na = b\n".repeat(500)).errors.len(), 500);

    let parsers = parsers!(back_ends + recover {
        skip r"\s+";
        #[push(Header)] token Open = "[";
        mode Header { #[pop] token Close = "]"; }
        pub Start { Line* }
        Line { Open Close ";" => self.say("good"), error ";" => self.say("bad") }
    });
    assert_eq!(parsers.recover("[\n; [];").actions, "bad good");
}

#[test]
fn where_only_error_can_follow_the_token_before_is_blamed() {
    let parsers = parsers!(back_ends + recover { pub Start { "a" error, "b" } });
    assert_eq!(parsers.fault("ab").text, r#"1:2: the "a" before this is not allowed there"#);
}

macro_rules! openers {
    ($($name:ident: ($($kind:tt)*))*) => {$(
        #[test]
        fn $name() {
            grammar::grammar! {
                #[parser($($kind)*, recover)]
                struct Blocks;
                skip " ";
                token Id = r"[a-z]";
                pub Block { Statement* }
                Statement {
                    "if" Expr "then" Block ("else" Block)? "end",
                    "function" Id Body,
                    "type" Type ";",
                    "print" Expr ";",
                }
                Body { "(" ")" Block "end" }
                Type { Id, "<" Type ">" }
                Expr { Atom (("<" | ">") Atom)* }
                Atom { Id, "(" Expr ")", "[" Expr* % "," "]" }
            }
            // `^` marks the opener.
            for marked in [
                "print ^[a, [b, c]",
                "print [a, ^(b];",
                "print (^(a;",
                "print ^(a <",
                "^if a then if b then print c; end",
                "^if a then print b; else print",
                "^function f() if a then end",
                "type ^<<a>;",
                "print a < b",
                "print a <",
                "print [a b];",
                "if a then print b; c end",
                "if a then end end",
            ] {
                let input = marked.replace('^', "");
                let first = Blocks.recover_block(&input).errors.remove(0);
                for error in [first, Blocks.parse_block(&input).unwrap_err()] {
                    assert_eq!(error.opener().map(|span| span.start), marked.find('^'), "{marked}");
                }
            }
        }
    )*};
}

openers! {
    descent_shows_what_is_unclosed: (ll1)
    tables_show_what_is_unclosed: (ll1, table)
    states_as_code_show_what_is_unclosed: (lr1)
    a_deferred_parser_shows_what_is_unclosed: (ielr, deferred)
}
