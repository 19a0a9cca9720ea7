//! Literals, patterns, modes and soft keywords.

use crate::harness::analyse;
use grammar::ErrorKind;

#[test]
fn the_longest_match_wins_and_then_the_literal_or_the_earlier_pattern() {
    let parsers = parsers!(back_ends {
        skip r"\s+";
        token Float = r"[0-9]+\.[0-9]+";
        token Int = r"[0-9]+";
        token Hex = r"[a-f]+";
        token Ident = r"[\p{XID_Start}_]\p{XID_Continue}*";
        pub Start { Word* }
        Word {
            s:Float => self.say(format!("float:{s}")),
            s:Int => self.say(format!("int:{s}")),
            s:Hex => self.say(format!("hex:{s}")),
            s:Ident => self.say(format!("id:{s}")),
            s:("select"i | "face" | ".." | '.') => self.say(s),
        }
    });
    assert_eq!(parsers.actions("1..2 1.5 1."), "int:1 .. int:2 float:1.5 int:1 .");
    assert_eq!(parsers.actions("face fac faces größe"), "face hex:fac id:faces id:größe");
    assert_eq!(parsers.actions("SeLeCt selects"), "SeLeCt id:selects");
    let fault = parsers.fault("\u{feff}é €x");
    assert_eq!((fault.kind, fault.span), (ErrorKind::InvalidToken, 6..9));
    assert!(fault.text.starts_with("1:3: "), "{}", fault.text);
}

#[test]
fn nothing_is_skipped_but_a_byte_order_mark() {
    let parsers =
        parsers!(back_ends { pub Start -> std::ops::Range<usize> { at @ "a"* => at.range() } });
    assert_eq!(parsers.value("\u{feff}aa"), "3..5");
    assert_eq!(parsers.fault("a a").span, 1..2);
    assert_eq!(parsers.fault("a\u{feff}").span, 1..4);
    parsers.value("\u{feff}");
    parsers.value("");
}

#[test]
fn modes_nested_comments_and_extended_tokens() {
    fn raw_string(matched: &str, rest: &str) -> Option<usize> {
        let close = format!("\"{}", &matched[1..matched.len() - 1]);
        Some(rest.find(&close)? + close.len())
    }
    let parsers = parsers!(back_ends + recover {
        skip " ";
        skip nested("/*", "*/");
        token Id = r"[a-z]+";
        #[extend(raw_string)] token Raw = r##"r#*""##;
        #[push(Text)] token Open = "`";
        #[pop] token "}";
        mode Text {
            token Chars = r"[^`$]+";
            #[push(Main)] token Hole = "${";
            #[pop] token Close = "`";
        }
        pub Start -> String { s:(Id | Raw) => s.into(), Open parts:Part* Close => parts.concat() }
        Part -> String { s:Chars => s.into(), Hole e:Start "}" => format!("<{e}>") }
    });
    assert_eq!(parsers.value("/* /* ` */ */ `a /* ${ `b${c}` } d`"), r#""a /* <b<c>> d""#);
    assert_eq!(parsers.value(r###"r##"a"#b"##"###), format!("{:?}", r###"r##"a"#b"##"###));
    for unfinished in ["`a ${", "`a", "x /* /* */", "r#\"a\""] {
        assert!(parsers.fault(unfinished).is_incomplete, "{unfinished}");
    }
    assert_eq!(parsers.fault("}").kind, ErrorKind::UnexpectedToken);
    assert_eq!(parsers.recover("`a${b c}d`").errors.len(), 1);
}

#[test]
fn a_conversion_runs_even_if_nobody_reads_it() {
    let parsers = parsers!(back_ends {
        skip " ";
        token Byte -> u8 = s:r"[0-9]+" => self.saw(s.parse()?);
        pub Start { Byte { self.say("between") } Byte* => self.say("end") }
    });
    assert_eq!(parsers.actions("1 2 3"), "1 between 2 3 end");
    let fault = parsers.fault("1 256 3");
    assert_eq!((fault.kind, fault.span), (ErrorKind::Action, 2..5));
}

#[test]
fn a_soft_keyword_is_one_only_where_it_could_come_next() {
    let parsers = parsers!(back_ends + recover {
        skip " ";
        token Id = r"[a-z]+";
        soft "async" "union" as Id;
        pub Start { Item* }
        Item {
            "async"? "fn" name:Id => self.say(name),
            "union" name:Id => self.say(format!("u:{name}")),
        }
    });
    assert_eq!(parsers.actions("async fn async union union fn union"), "async u:union union");
    assert_eq!(parsers.fault("async async").expected, [r#""fn""#]);
    assert_eq!(parsers.recover("fn async fn").actions, "async ");
}

#[test]
fn merged_states_do_not_make_a_soft_keyword_hard() {
    let parsers = parsers!([(lr1) (ielr) (lalr) (slr) (ll1) (ll1, table) (lalr, deferred)] {
        skip " ";
        token Id = r"[a-z]+";
        soft "async" as Id;
        pub Start -> bool { "a" X "async", "b" X ";" }
        X -> bool { "x" => false, "x" Id => true }
    });
    assert_eq!(parsers.value("b x async ;"), "true");
    assert_eq!(parsers.value("a x async"), "false");
}

#[test]
fn huge_tokens_and_runs_of_comments() {
    grammar::grammar! {
        struct Texts;
        skip r"//[^\n]*\n";
        skip nested("/*", "*/");
        token Text = r#""([^"\\]|\\.)*""#;
        pub Length -> usize { text:Text => text.len() }
    }
    let text = format!("\"{}\"", "abcdefgh\\n".repeat(1_000_000));
    assert_eq!(Texts.parse_length(&text).unwrap(), 10_000_002);
    assert_eq!(Texts.parse_length(&("//\n/**/".repeat(500_000) + "\"\"")).unwrap(), 2);
}

#[test]
fn a_pattern_that_explodes_is_built_or_refused_by_name() {
    for pattern in ["[a-z]{0,2048}x", "(a|b)*a(a|b){30}"] {
        let analysis = analyse("ielr", &format!("token T = r\"{pattern}\"; pub S {{ T }}"));
        let is_refused = |error: &grammar_core::Diagnostic| format!("{error:?}").contains("limit");
        assert!(analysis.lexer.is_some() || is_refused(&analysis.diagnostics[0]), "{pattern}");
    }
}
