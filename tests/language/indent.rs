//! `indent`: the tokens of lines and blocks.

use crate::harness::Parsers;
use grammar::ErrorKind;
use std::sync::LazyLock;

static BLOCKS: LazyLock<Parsers> = LazyLock::new(|| {
    parsers!(back_ends + recover {
        skip r"[ \t]+";
        skip r"#[^\r\n]*";
        skip r"\\\r?\n";
        indent Newline Indent Dedent outside "(" ")";
        token Name = r"[a-z]+";
        #[push(Quote)] token "<";
        mode Quote {
            token Text = r"[^>]+";
            #[pop] token ">";
        }

        pub Start -> String { all:Statement* => all.join(" ") }
        Statement -> String {
            value:Value Newline => value,
            "if" value:Value ":" Newline body:Block => {
                self.say(format_args!("{:?}", span!().range()));
                format!("{value}{{{}}}", body.join(" "))
            },
        }
        Block -> Vec<String> { Indent Statement+ Dedent }
        Value -> String {
            name:Name => name.into(),
            "(" all:Value* ")" => format!("({})", all.join(",")),
            "<" text:Text ">" => text.into(),
        }
    })
});

#[test]
fn blocks_open_and_close_with_every_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        let input = "if a:\n  b\n  if c:\n  \td\ne\nif f:\n if g:\n  h".replace('\n', end);
        assert_eq!(BLOCKS.value(&input), r#""a{b c{d}} e f{g{h}}""#);
    }
    assert_eq!(BLOCKS.value("\u{feff}if a:\n b\n"), r#""a{b}""#);
}

#[test]
fn lines_with_no_token_count_for_nothing() {
    assert_eq!(BLOCKS.value(""), r#""""#);
    assert_eq!(BLOCKS.value("  \n # x"), r#""""#);
    assert_eq!(BLOCKS.value("\n\na\n\n"), r#""a""#);
    assert_eq!(BLOCKS.value("if a: # x\n\n      # y\n  b\n# z\n  c\n     "), r#""a{b c}""#);
}

#[test]
fn brackets_modes_and_joining_skips_hide_line_breaks() {
    assert_eq!(BLOCKS.value("if (a\nb\n     (\n)):\n  c\n"), r#""(a,b,()){c}""#);
    assert_eq!(BLOCKS.value("if a:\n  <x\ny>\n<z>\n"), r#""a{x\ny} z""#);
    assert_eq!(BLOCKS.value("if \\\na:\n  b\n\\\n  c\n  \\\nd\n"), r#""a{b c d}""#);
    assert_eq!(BLOCKS.value("if a:\n  b\n    \x0c  c\n\x0cd"), r#""a{b c} d""#);
}

#[test]
fn a_block_adds_nothing_to_a_span() {
    assert_eq!(BLOCKS.actions("if a:\n  if b:\n    c\n\n# x\n  \nd"), "8..20 0..20");
    let tree = BLOCKS.tree("if a:\n  b\n\n# x\nc").unwrap();
    assert_eq!(tree.matches("Indent").count() + tree.matches("Dedent").count(), 2);

    grammar::grammar! {
        #[parser(tree)]
        struct Spans;
        skip " ";
        indent Newline Indent Dedent;
        pub Start -> [usize; 4] { a:Opens "b" Newline b:Closes => [a.0, a.1, b.0, b.1] }
        Opens -> (usize, usize) { "a" Newline Indent => (span!().start, span!().end) }
        Closes -> (usize, usize) { Dedent "c" Newline => (span!().start, span!().end) }
    }
    let input = "a\n\n  b\n\nc";
    assert_eq!(Spans.parse_start(input).unwrap(), [0, 2, 8, 9]);
    let tree = Spans.tree_start(input).unwrap();
    let rules = tree.root().children().filter(|node| node.kind() == grammar::NodeKind::Rule);
    assert_eq!(rules.map(|node| node.span().range()).collect::<Vec<_>>(), [0..2, 8..9]);
}

#[test]
fn wrong_indentation_is_an_invalid_token_that_says_why() {
    let fault = BLOCKS.fault("if a:\n    b\n  c\n");
    assert_eq!(fault.kind, ErrorKind::InvalidToken);
    assert_eq!(fault.text, "3:3: this line's indentation matches no block that is open");
    let fault = BLOCKS.fault("if a:\n\tb\n        c\n");
    assert_eq!((fault.kind, fault.span), (ErrorKind::InvalidToken, 17..17));
    assert!(fault.text.contains("tabs and spaces"), "{}", fault.text);
    let fault = BLOCKS.fault("a\n  b\n");
    assert_eq!((fault.kind, fault.span), (ErrorKind::UnexpectedToken, 4..4));
    assert!(fault.text.ends_with("found Indent"), "{}", fault.text);
}

#[test]
fn an_error_at_a_token_made_up_at_the_end_asks_for_more() {
    for input in ["if a:", "if a:\n", "if a", "if a:\n  if b:\n", "(a\n", "if a:\n  "] {
        let fault = BLOCKS.fault(input);
        assert_eq!(
            (fault.kind, fault.is_incomplete),
            (ErrorKind::UnexpectedEnd, true),
            "{input:?}"
        );
        assert!(fault.text.ends_with("found end of input"), "{}", fault.text);
    }
    let fault = BLOCKS.fault("if a\n");
    assert_eq!((fault.kind, fault.span), (ErrorKind::UnexpectedToken, 4..5));
}

#[test]
fn one_mistake_is_one_error_and_the_lines_after_it_survive() {
    for (input, value) in [
        ("if a\n  b\nc\n", "a{b} c"),
        ("a\n  b\n  c\nd\n", "a b c d"),
        ("if a:\n    b\n  c\nd\n", "a{b c} d"),
        ("(a\nif b:\n  c\n", "(a) b{c}"),
        ("if a: (\n  b\nc\n", "a{b} c"),
        ("if a:\n  (b", "a{(b)}"),
        ("if a:\n  if b:\nc\nd\ne\nf\ng\nh\n", "a{b{}} c d e f g h"),
        ("if a: <\n  b\nc\n", "a{b} c"),
    ] {
        let mended = BLOCKS.recover(input);
        assert_eq!(mended.value, Some(format!("{value:?}")), "{input:?}: {:?}", mended.errors);
        assert_eq!(mended.errors.len(), 1, "{input:?}: {:?}", mended.errors);
    }
}

#[test]
fn every_kind_agrees_on_any_text_and_recovery_always_gives_a_value() {
    let pieces =
        ["if ", "a", ":", "\n", "\n", "\n  ", "\n\t", " ", "(", ")", "<", ">", "#", "\\\n", "?"];
    for input in crate::context::texts(&pieces, 400, 14) {
        let (parsed, mended) = (BLOCKS.parse(&input), BLOCKS.recover(&input));
        assert_eq!(parsed.value.is_ok(), mended.errors.is_empty(), "{input:?}");
        assert!(mended.value.is_some(), "{input:?}");
        assert!(mended.errors.is_sorted_by_key(|error| error.span.start), "{input:?}");
    }
}

#[test]
fn a_thousand_blocks_close_before_one_long_token() {
    let opened: String = (0..1000).map(|depth| format!("{}if a:\n", " ".repeat(depth))).collect();
    let input = format!("{opened}{}b\n{}", " ".repeat(1000), "c".repeat(1 << 20));
    let value = (BLOCKS.all[0].parse)(&input).value.unwrap();
    assert_eq!((value.matches('}').count(), value.matches('c').count()), (1000, 1 << 20));
}

#[test]
fn the_new_words_are_still_names() {
    grammar::grammar! {
        struct Words;
        token scan = "s";
        token end = "e";
        pub indent -> usize { outside scan end => 3 }
        outside { "o" }
    }
    assert_eq!(Words.parse_indent("ose").unwrap(), 3);
}

#[test]
fn annotate_and_error_alternatives_see_the_same_lines() {
    #[derive(Default)]
    struct Notes(Vec<usize>);

    grammar::grammar! {
        #[parser(annotate, recover)]
        impl Notes;
        skip " ";
        skip "#" => self.0.push(span!().start);
        indent Newline Indent Dedent outside "(" ")";
        pub Lines -> Vec<u8> { all:Line+ => all.concat() }
        Line -> Vec<u8> {
            "a" Newline => vec![1],
            "b" Newline Indent Lines Dedent,
            error Newline => vec![0],
        }
    }
    let (mut notes, input) = (Notes::default(), "b #\n  a\n#");
    let (value, tree) = notes.annotate_lines(input).unwrap();
    assert_eq!((value, &notes.0[..]), (vec![1], &[2, 8][..]));
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), input);

    let recovered = notes.recover_lines("b\n  a (\n) #\n  a\na\n  a\na");
    assert_eq!(recovered.value, Some(vec![0, 1, 1, 0, 1]));
    assert_eq!((recovered.errors.len(), &notes.0[2..]), (2, &[10][..]));
}

#[test]
fn a_skip_may_begin_as_a_token_does_at_the_start_of_a_line() {
    let parsers = parsers!(back_ends + recover {
        skip " ";
        skip r"--[^\n]*";
        skip nested("(*", "*)");
        indent Newline Indent Dedent;
        token Sign = r"[-(a]";
        pub Start -> String { all:Line+ => all.join(" ") }
        Line -> String {
            sign:Sign Newline inner:(Indent Start Dedent)? => format!("{sign}{{{}}}", inner.unwrap_or_default()),
        }
    });
    let input = "a\n    -- x\n  -\n(* y *)\n   (\n -- z\n  (* y *) a\n-";
    assert_eq!(parsers.value(input), r#""a{-{({}} a{}} -{}""#);
}
