//! The kind `glr`.

use crate::harness::analyse;
use grammar::ErrorKind;

/// The driver, all states as code, some as code, and the two forms of `deferred`.
macro_rules! generalised {
    ($($rest:tt)*) => {
        parsers!([(glr, table) (glr, __compiled_states = 500) (glr, __compiled_states = 5) (glr, deferred) (glr, deferred, __no_walk)] $($rest)*)
    };
}

#[test]
fn it_reads_ahead_and_then_runs_each_action_once() {
    let js = generalised!(+ recover {
        skip r"\s+";
        skip note:r"#[a-z]*" => self.say(note);
        token Name = r"[a-z]+";
        pub Start -> String {
            "(" names:Parameter* % "," ")" "=>" body:Start => self.saw(format!("fn{names:?} {body}")),
            "(" items:Start+ % "," ")" => format!("{}{:?}", items.concat(), span!().range()),
            name:Name => { self.say(format_args!("use:{name}")); name.into() },
        }
        Parameter -> &'input str { name:Name => { self.say(format_args!("bind:{name}")); name } }
    });
    assert_eq!(js.actions("(a, #x b) => c"), r#"bind:a #x bind:b use:c "fn[\"a\", \"b\"] c""#);
    assert_eq!(js.actions("(a, b #y)"), "use:a use:b #y");
    assert_eq!(js.value("((a), b )"), r#""a1..4b0..9""#);
    assert_eq!(
        js.tree("(a)").unwrap(),
        "Start 0..3\n  \"(\" 0..1\n  Start 1..2\n    Name 1..2 \"a\"\n  \")\" 2..3\n"
    );

    let fault = js.fault("(a, b) c");
    assert_eq!((fault.span, fault.expected), (7..8, vec![r#""=>""#, "end of input"]));
    assert_eq!(js.fault("((a)) => b").span, 6..8);

    let mended = js.recover("(a b) => (c,, d)");
    assert_eq!(mended.errors.iter().map(|it| it.span.start).collect::<Vec<_>>(), [3, 12]);
    assert!(mended.value.unwrap().starts_with(r#""fn[\"a\", \"b\"]"#));

    let deep = format!("{}a{}", "((a, b) => ".repeat(1000), ")".repeat(1000));
    assert!((js.all[1].tree)(&deep[1..]).is_err() && (js.all[1].parse)(&deep).value.is_ok());
    for too_deep in
        ["((a) => ".repeat(20_000), format!("{}a{}", "(".repeat(20_000), ")".repeat(20_000))]
    {
        for parser in &js.all {
            assert_eq!((parser.parse)(&too_deep).value.unwrap_err().kind, ErrorKind::TooDeep);
        }
    }
}

#[test]
fn inherited_attributes_pass_where_one_token_cannot_tell() {
    let numbers = generalised!({
        token Digit -> u32 = digit:r"[0-9]" => digit.parse()?;
        pub Start -> u32 { n:Digits[8] "o" => n, n:Digits[10] "d" => n }
        Digits[base: u32] -> u32 {
            Digit,
            rest:Digits[base] d:Digit => rest * base + d,
        }
    });
    assert_eq!(numbers.value("123o"), "83");
    assert_eq!(numbers.value("123d"), "123");
    assert_eq!(numbers.fault("d").expected, ["Digit"]);
}

#[test]
fn a_soft_keyword_is_tried_both_ways() {
    let python = generalised!(+ recover {
        skip " ";
        indent Newline Indent Dedent outside "(" ")";
        token Name = r"[a-z]+";
        soft "match" "print" as Name;
        pub Start { Statement* }
        Statement {
            "match" Expr ":" Newline Indent Statement+ Dedent => self.say("match"),
            "print" Expr Newline => self.say("print"),
            name:Name "=" Expr Newline => self.say(format_args!("set:{name}")),
            Expr Newline => self.say("expression"),
        }
        Expr { Name, Expr "(" Expr ")", "(" Expr ")" }
    });
    assert_eq!(python.actions("match = x\nmatch (match)\n"), "set:match expression");
    assert_eq!(python.actions("match (\nmatch):\n  match = x\nx"), "set:match match expression");
    // It has both trees, and the keyword wins.
    assert_eq!(python.actions("print (x)"), "print");
    assert_eq!(python.fault("match (x) =").expected, [r#""(""#, r#"":""#, "Newline"]);
    let mended = python.recover("match = \nmatch x\n  match = y\n");
    assert_eq!((mended.errors.len(), &*mended.actions), (2, "set:match set:match match"));
}

#[test]
fn a_contextual_token_is_read_where_any_choice_could_take_it() {
    let slashes = generalised!({
        skip " ";
        token Name = r"[a-z]+";
        #[contextual] token Regex = r"/[a-z ]+/";
        pub Start -> &'input str { Label ":" "=" text:Regex => text, Key ":" "=" Name "/" Name "/" Name => "division" }
        Label { Name }
        Key { Name }
    });
    assert_eq!(slashes.value("a := /b /"), r#""/b /""#);
    assert_eq!(slashes.value("a := a /b / c"), r#""division""#);
}

#[test]
fn of_two_trees_the_more_preferred_is_taken() {
    let c = generalised!({
        skip " ";
        token Name = r"[a-z]+";
        pub Start { Statement* }
        Statement { Declaration ";", Product ";" => self.say("product") }
        #[inline]
        Declaration { #[prefer] Name "*" name:Name => self.say(format_args!("pointer:{name}")) }
        Product { Product "*" Name, Name }
    });
    assert_eq!(c.actions("a * b; a * b * c; d;"), "pointer:b product product");
    assert_eq!(c.analysis("glr").diagnostics, []);
    let [(false, text)] = &diagnostics("ielr", r#"pub S { #[prefer] "a" }"#)[..] else {
        panic!("one warning")
    };
    assert!(text.contains("`#[prefer]` has no effect"), "{text}");
}

#[test]
fn an_error_alternative_is_open_on_any_choice() {
    let lists = generalised!(+ recover {
        skip " ";
        pub Start -> Vec<u8> { Item* }
        Item -> u8 { A "," "x" ";" => 1, B "," "y" ";" => 2, B "," error ";" => 3 }
        A { "a" }
        B { "a" }
    });
    assert_eq!(lists.recover("a, x; a, a a; a, y;").value.unwrap(), "[1, 3, 2]");
    assert_eq!(lists.recover("a, y a; a, x;").value.unwrap(), "[3, 1]");
}

#[test]
fn tokens_of_an_external_lexer_wait_with_their_values() {
    #[derive(Debug)]
    enum Tok {
        Word(String),
        Sign(char),
    }
    grammar::grammar! {
        #[parser(glr, recover)]
        #[allow(unused)]
        struct Words;
        type Token = Tok;
        #[missing(String::new())] token Word -> String = Tok::Word(word) => word;
        token "." = Tok::Sign('.');
        token "!" = Tok::Sign('!');
        token "+" = Tok::Sign('+');
        pub Text -> Vec<String> { Sentence* }
        Sentence -> String { all:Low+ "." => all.concat(), all:High+ "!" => all.concat(), "+" Sum "." => "sum".into() }
        Low -> String { Word }
        High -> String { word:Word => word.to_uppercase() }
        Sum { Sum "+" Sum, "!" }
    }
    let lex = |text: &'static str| {
        let token = |c: char| if c.is_alphabetic() { Tok::Word(c.into()) } else { Tok::Sign(c) };
        text.char_indices().map(move |(at, c)| (Ok::<_, ()>(token(c)), at..at + 1))
    };
    assert_eq!(Words.parse_text(lex("abc.de!f.")).unwrap(), ["abc", "DE", "f"]);
    assert_eq!(Words.recover_text(lex("abc.de!!fg!")).value.unwrap(), ["abc", "DE", "", "FG"]);
    assert_eq!(Words.parse_text(lex("ab+")).unwrap_err().span().range(), 2..3);

    let error = Words.parse_text(lex("a.+!+!+!.b.")).unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Ambiguous, 3..8));
    assert_eq!(Words.parse_text(lex("a.+!+!+!.b")).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    let recovered = Words.recover_text(lex("+!+!+!.b"));
    let kinds: Vec<_> = recovered.errors.iter().map(|error| error.kind()).collect();
    assert_eq!(
        (kinds, recovered.value),
        (vec![ErrorKind::Ambiguous, ErrorKind::UnexpectedEnd], None)
    );
}

#[test]
fn an_ambiguity_in_a_prefix_is_not_blamed_on_what_follows() {
    grammar::grammar! {
        #[parser(glr, prefix)]
        #[allow(unused)]
        struct Sums;
        token End = end();
        pub Line { Sum ";" "x" "x", Sum End "!" }
        Sum { Sum "+" Sum, "1" }
    }
    assert_eq!(Sums.prefix_line("1+1;xx?").unwrap(), ((), "?"));
    let error = Sums.prefix_line("1+1+1;xx?").unwrap_err();
    assert_eq!(
        (error.kind(), error.span().range(), error.column()),
        (ErrorKind::Ambiguous, 0..5, 1)
    );
}

/// Whether each diagnostic is an error, and its message with its help.
fn diagnostics(kind: &str, grammar: &str) -> Vec<(bool, String)> {
    let all = analyse(kind, grammar).diagnostics.into_iter();
    all.map(|it| (it.is_error(), format!("{}\n{}", it.message, it.help.join("\n")))).collect()
}

#[test]
fn only_an_ambiguity_is_reported_and_that_is_a_warning() {
    let late = r#"pub S { A "x" "a", B "x" "b" } A { "c" } B { "c" }"#;
    assert_eq!(diagnostics("glr", late), []);
    for kind in ["ielr", "lalr", "ll1"] {
        let [(true, text)] = &diagnostics(kind, late)[..] else { panic!("one error on {kind}") };
        assert!(text.contains("use `#[parser(glr)]`, which reads ahead"), "{text}");
    }

    let sums = r#"pub E { E "+" E, "1" }"#;
    let [(false, text)] = &diagnostics("glr", sums)[..] else { panic!("one warning") };
    assert!(text.contains("ambiguous") && text.contains(r#"`left "+";`"#), "{text}");
    assert!(!diagnostics("ielr", sums)[0].1.contains("glr"));
}

#[test]
fn an_action_that_hides_a_choice_from_precedence_is_a_warning() {
    let hidden = r#"nonassoc "n"; pub S { A "n" "x", "n" { drop(0); } "n" "y" } A { "n" }"#;
    let [(false, text)] = &diagnostics("glr", hidden)[..] else { panic!("one warning") };
    assert!(
        text.contains("keeps precedence from deciding") && text.contains("`deferred`"),
        "{text}"
    );
    assert_eq!(diagnostics("glr, deferred", hidden), []);

    let apart = r#"left "+"; pub S { { drop(0); } E "x", { drop(1); } E "y" } E { E "+" E, "n" }"#;
    assert_eq!(diagnostics("glr", apart), []);
}

#[test]
fn what_cannot_go_with_it_is_an_error() {
    let guarded = r#"token W = r"\w+"; token T = s:W if s.is_empty(); pub S { W, T }"#;
    for (options, grammar, message) in [
        ("glr, expect(shift_reduce = 1)", r#"pub S { "a" }"#, "`expect` does not go with `glr`"),
        ("glr", r#"pub S { A, "a" } A { S }"#, "derives itself"),
        ("glr", guarded, "a guarded token cannot go with `glr`"),
    ] {
        let found = diagnostics(options, grammar);
        assert!(
            found.iter().any(|(is_error, text)| *is_error && text.contains(message)),
            "{found:?}"
        );
    }
}
