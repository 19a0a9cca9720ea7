//! `syntax_*` and `expected_*`, and the ways around a tree.

use crate::harness::{Fault, analyse};
use crate::random::Random;
use grammar::{ErrorKind, Node, NodeKind, Tree};

#[derive(Clone, Copy)]
struct Editor {
    kind: &'static str,
    syntax: fn(&str) -> (Tree<'_>, Vec<Fault>),
    expected: fn(&str) -> Vec<&'static str>,
}

struct Editors(Vec<Editor>);

/// `editors!(KINDS { grammar })`, for a grammar with a `pub Start`. Each tree is checked on its way.
macro_rules! editors {
    (all $grammar:tt) => {
        editors!([(lr1) (ielr, __compiled_states = 500) (lalr, table) (ll1) (ll1, table) (ielr, deferred, __walk) (glr)] $grammar)
    };
    ([$($kind:tt)+] $grammar:tt) => { Editors(vec![$(editors!(@one $kind $grammar)),+]) };
    (@one ($($kind:tt)*) { $($grammar:tt)* }) => {{
        grammar::grammar! { #[parser($($kind)*, editor, recover, tree)] struct Host; $($grammar)* }
        Editor {
            kind: stringify!($($kind)*),
            syntax: |input| {
                let (tree, errors) = Host.syntax_start(input);
                let faults: Vec<_> = errors.iter().map(Fault::new).collect();
                if let Ok(sound) = Host.tree_start(input) {
                    assert_eq!((tree.to_string(), faults.len()), (sound.to_string(), 0));
                } else if errors.last().unwrap().kind() != ErrorKind::TooDeep {
                    let recovered = Host.recover_start(input).errors;
                    assert_eq!(faults, recovered.iter().map(Fault::new).collect::<Vec<_>>());
                }
                check(&tree, &errors, input);
                (tree, faults)
            },
            expected: |input| Host.expected_start(input),
        }
    }};
}

/// What holds for every tree.
fn check(tree: &Tree<'_>, errors: &[grammar::Error], input: &str) {
    assert_eq!(tree.leaves().map(Node::text).collect::<String>(), input);
    assert_eq!(tree.root().name(), "Start");
    let repairs: Option<Vec<_>> = errors.iter().map(grammar::Error::repair).collect();
    if let Some(repairs) = repairs.filter(|all| all.iter().all(|it| !it.used_error_alternative())) {
        let of_kind = |kind| tree.leaves().filter(move |leaf| leaf.kind() == kind);
        let inserted = repairs.iter().flat_map(|it| it.inserted()).copied();
        assert!(of_kind(NodeKind::Missing).map(Node::name).eq(inserted), "{input:?}\n{tree}");
        assert!(of_kind(NodeKind::Missing).all(|leaf| leaf.text().is_empty()));
        let deleted = repairs.iter().flat_map(|it| it.deleted()).filter(|it| it.start < it.end);
        assert!(of_kind(NodeKind::Error).map(Node::span).eq(deleted.copied()), "{input:?}\n{tree}");
    }
    for node in tree.nodes() {
        let children: Vec<_> = node.children().collect();
        for (at, child) in children.iter().enumerate() {
            assert_eq!(child.next_sibling(), children.get(at + 1).copied());
            assert_eq!(child.prev_sibling(), at.checked_sub(1).map(|before| children[before]));
        }
    }
    assert_eq!((tree.root().prev_sibling(), tree.root().next_sibling()), (None, None));
    for leaf in tree.leaves() {
        assert!(leaf.span().range().all(|offset| tree.leaf_at(offset) == Some(leaf)));
    }
    assert_eq!([tree.leaf_at(input.len()), tree.leaf_at(usize::MAX)], [None, None]);
}

impl Editors {
    #[track_caller]
    fn agreed<T: PartialEq + std::fmt::Debug>(&self, input: &str, ask: impl Fn(Editor) -> T) -> T {
        let first = ask(self.0[0]);
        for &other in &self.0[1..] {
            assert_eq!(ask(other), first, "`{}` differs on {input:?}", other.kind);
        }
        first
    }

    /// The tree on one line, with `<missing>` tokens and `[dropped]` text.
    #[track_caller]
    fn shape(&self, input: &str) -> String {
        self.agreed(input, |editor| shape((editor.syntax)(input).0.root()))
    }

    #[track_caller]
    fn expected(&self, input: &str) -> String {
        self.agreed(input, |editor| (editor.expected)(input).join(" "))
    }

    /// The texts in the field `name` of the first node of `rule`.
    #[track_caller]
    fn field(&self, input: &str, rule: &str, name: &str) -> String {
        self.agreed(input, |editor| {
            let tree = (editor.syntax)(input).0;
            let node = tree.nodes().find(|node| node.name() == rule).unwrap();
            node.field(name).map(Node::text).collect::<Vec<_>>().join("|")
        })
    }

    /// Checks the trees of texts that are made of these pieces.
    fn survive(&self, pieces: &[&str]) {
        let mut random = Random(7);
        for _ in 0..150 {
            let input: String =
                (0..random.below(14)).map(|_| pieces[random.below(pieces.len())]).collect();
            self.shape(&input);
            self.expected(&input);
        }
    }
}

fn shape(node: Node<'_, '_>) -> String {
    let shown = node.children().filter(|child| child.kind() != NodeKind::Skipped);
    match node.kind() {
        NodeKind::Rule => {
            format!("{}({})", node.name(), shown.map(shape).collect::<Vec<_>>().join(" "))
        }
        NodeKind::Missing => format!("<{}>", node.name().trim_matches('"')),
        NodeKind::Error => format!("[{}]", node.text()),
        _ => node.text().into(),
    }
}

fn statements() -> Editors {
    editors!(all {
        skip " ";
        skip r"#[a-z]*";
        token Name = r"[a-z]+";
        #[missing(0)]
        token Num -> u8 = s:r"[0-9]+" => s.len() as u8;
        token Text = r"'[a-z ]*'";
        pub Start { Do* }
        Do { "let" Name "=" Sum ";", "{" Do* "}" }
        Sum { Atom+ % "+" }
        #[inline]
        Atom { Num, Text, "(" Sum ")" }
    })
}

#[test]
fn repairs_show_in_the_tree() {
    let editors = statements();
    for (input, shape) in [
        ("", "Start()"),
        ("let a = 1 let b = 2;", "Start(Do(let a = Sum(Atom(1)) <;>) Do(let b = Sum(Atom(2)) ;))"),
        ("let = 1 é@ ;", "Start(Do(let <Name> = Sum(Atom(1)) [é@] ;))"),
        ("#a } #b", "Start([}])"),
        ("{ let a = (", "Start(Do({ Do(let a = Sum(Atom(( Sum(Atom(<Num>)) <)>)) <;>) <}>))"),
    ] {
        assert_eq!(editors.shape(input), shape);
    }
    let (tree, _) = (editors.0[0].syntax)("{#a @#b ");
    let printed = "Start 0..1\n  Do 0..1\n    \"{\" 0..1\n    \"}\" 1..1 missing\n  skip 1..3 \"#a\"\n  \
        skip 3..4 \" \"\n  error 4..5 \"@\"\n  skip 5..7 \"#b\"\n  skip 7..8 \" \"\n";
    assert_eq!(tree.to_string(), printed);
    editors.survive(&[
        "let ", "a", "=", "1", "+", ";", "{", "}", "(", ")", " ", "#", "'", "é", "\u{feff}",
    ]);
}

#[test]
fn what_could_come_next_is_listed() {
    let editors = statements();
    for (input, expected) in [
        ("", r#""let" "{" end of input"#),
        ("let ", "Name"),
        ("{ let a = (1", r#"")" "+""#),
        ("{ let a = 1; #note", r#""let" "{" "}""#),
        ("let = 1 let b =", r#""(" Num Text"#),
        ("let a @", r#""=""#),
        // Nothing need be closed for a repair to count, however much is open.
        ("{{{{{{{{{{ let a = 1 let", "Name"),
    ] {
        assert_eq!(editors.expected(input), expected, "{input:?}");
    }
    assert_eq!(editors.expected(&"{".repeat(100_000)), "");
}

#[test]
fn nesting_past_the_limit_keeps_what_came_before() {
    let input = "let a = 1; let b = ".to_owned() + &"(".repeat(100_000);
    for editor in statements().0 {
        let (tree, faults) = (editor.syntax)(&input);
        assert_eq!(faults.iter().map(|it| it.kind).collect::<Vec<_>>(), [ErrorKind::TooDeep]);
        assert_eq!(shape(tree.root().children().next().unwrap()), "Do(let a = Sum(Atom(1)) ;)");
        let last = tree.leaves().next_back().unwrap();
        assert_eq!((last.kind(), last.span().start), (NodeKind::Error, faults[0].span.start));
    }
}

#[test]
fn a_megabyte_of_noise_has_a_tree() {
    grammar::grammar! {
        #[parser(editor)]
        struct Noise;
        skip " ";
        pub Start { ("let" r"[a-z]+" "=" Start ";" | "(" Start ")" | r"'[^'\n]*'")* }
    }
    let mut random = Random(1);
    let input: String = (0..1 << 20).map(|_| char::from(random.below(128) as u8)).collect();
    let (tree, errors) = Noise.syntax_start(&input);
    assert_eq!(tree.leaves().map(Node::text).collect::<String>(), input);
    assert!(!errors.is_empty() && tree.nodes().count() < 4 * input.len());
}

#[test]
fn a_text_that_cannot_be_completed_is_dropped() {
    let editors = editors!([(ielr) (lalr, table)] {
        skip "\n";
        nonassoc "<";
        pub Start { Line* }
        Line { "a" ";", "b" Dead "<" }
        Dead { #[prec("<")] "c", "c" "<" "d" }
    });
    assert_eq!(editors.shape("a;\na;\na;bc<\na;"), "Start(Line(a ;) Line(a ;) [a;bc<\na;])");

    let editors = editors!([(ielr)] {
        nonassoc "<";
        pub Start { Dead "<" }
        Dead { #[prec("<")] "c", "c" "<" "d" }
    });
    assert_eq!([editors.shape("c<"), editors.shape("")], ["Start([c<])", "Start([])"]);
}

#[test]
fn an_error_alternative_holds_the_text_that_it_dropped() {
    let editors = editors!(all {
        skip " ";
        pub Start { Line* }
        Line { "say" r"[0-9]" ";", _at @ error ";" }
    });
    assert_eq!(
        editors.shape("say 1; say say 2; say 3;"),
        "Start(Line(say 1 ;) Line([say say 2] ;) Line(say 3 ;))"
    );
    assert_eq!(editors.field("say say;", "Line", "_at"), "say say");
    assert_eq!(editors.expected("say say 2"), r#"";""#);
    assert_eq!(editors.expected("say ; say"), r#"r"[0-9]""#);
    editors.survive(&["say", " ", "1", ";", "@"]);

    grammar::grammar! { #[parser(editor)] struct Alone; pub Start { "a" ";", error ";" } }
    assert_eq!(shape(Alone.syntax_start("aa;").0.root()), "Start([aa] ;)");
}

#[test]
fn the_tokens_that_end_an_input_are_not_made_up() {
    let editors = editors!(all {
        skip " ";
        skip r"#[a-z]*";
        indent Newline Indent Dedent outside "(" ")";
        token End = end();
        pub Start { Line* End }
        Line { Call Newline, "if" Call ":" Newline Indent Line+ Dedent }
        Call { "a" ("(" Call ")")? }
    });
    for (input, expected) in [
        ("a", r#""(" Newline"#),
        ("a\n", r#""a" "if" End"#),
        ("if a:", "Newline"),
        ("if a:\n", "Indent"),
        ("if a:\n a\n", r#""a" "if" Dedent"#),
        ("if a\n if a:\n  a(", r#""a""#),
    ] {
        assert_eq!(editors.expected(input), expected, "{input:?}");
    }
    editors.survive(&["if ", "a", ":", "\n", "\n ", "\n  ", " ", "(", ")", "#", "@"]);
}

#[test]
fn modes_and_context_do_not_lose_text() {
    let editors = editors!(all {
        skip " ";
        token Name = r"[a-z]+";
        soft "do" as Name;
        #[contextual] token Regex = r"/[a-z ]*/";
        #[push(Text)] token Open = "'";
        #[pop] token "}";
        mode Text { token Chars = r"[^'{]+"; #[push(Main)] token "{"; #[pop] token Close = "'"; }
        pub Start { Regex "do" Value* % "/" }
        Value { Name, Open (Chars | "{" Value "}")* Close }
    });
    editors.survive(&["/", "do", " ", "a", "'", "{", "}", "é", "//"]);
}

#[test]
fn a_field_is_what_its_binding_matched() {
    let editors = editors!(all {
        skip " ";
        token Name = r"[a-z]";
        #[allow(unused_variables)]
        pub Start { "fn" name:Name "(" all:Param* %% "," ")" at @ result:("->" Type)? (a, b):Pair => () }
        #[allow(unused_variables)]
        Param { name:Name ":" ty:Type => () }
        #[inline]
        #[allow(unused_variables)]
        Type { inner:Path => (), "[" inner:Types "]" => () }
        Types { Type+ }
        #[allow(unused_variables)]
        Path { only:Word => () }
        Word { Name }
        Pair -> (u8, u8) { "!"? => (1, 2) }
    });
    let input = "fn f (a: b, c @: [d e],) -> g";
    for (rule, name, texts) in [
        ("Start", "name", "f"),
        ("Start", "all", "a: b|,|c @: [d e]|,"),
        ("Start", "result", "->|g"),
        ("Start", "at", "->|g"),
        ("Start", "b", ""),
        ("Start", "ty", ""),
        ("Param", "name", "a"),
        ("Param", "ty", "b"),
        ("Type", "inner", "b"),
        ("Path", "only", "b"),
        ("Word", "only", ""),
    ] {
        assert_eq!(editors.field(input, rule, name), texts, "{name} of {rule}");
    }
    assert_eq!(editors.field("fn f() -> [a b] !", "Type", "inner"), "a b");
    assert_eq!(editors.field("fn f() !", "Start", "a"), "!");
    let tree = (editors.0[0].syntax)("fn ()").0;
    assert!(tree.root().field("name").map(Node::kind).eq([NodeKind::Missing]));
}

#[test]
fn annotated_trees_and_named_attributes_have_fields() {
    grammar::grammar! {
        #[parser(deferred, annotate, editor, prefix)]
        struct Bits;
        pub Start -> u8 { all:Ones[all.length] => all.value }
        Ones[scale: u8] -> { length: u8, value: u8 } {
            "1" => { length: 1, value: scale },
            rest:Ones[scale] "1" => { length: rest.length + 1, value: rest.value + scale },
        }
    }
    assert_eq!(Bits.prefix_start("111.").unwrap(), (9, "."));
    for tree in [Bits.annotate_start("111").unwrap().1, Bits.syntax_start("111.").0] {
        let all = tree.root().field("all").next().unwrap();
        assert!(all.field("rest").map(Node::text).eq(["11"]));
    }
}

#[test]
#[allow(deprecated, reason = "the grammar is ambiguous")]
fn an_ambiguous_input_has_one_of_its_trees() {
    let editors = editors!([(glr)] { pub Start { Start "+" Start, "1" } });
    let (tree, faults) = (editors.0[0].syntax)("1+1+1");
    assert_eq!((faults[0].kind, tree.nodes().count()), (ErrorKind::Ambiguous, 10));
    editors.survive(&["1", "+", "@"]);
}

#[test]
fn no_action_runs_and_some_grammars_are_refused() {
    grammar::grammar! { #[parser(editor)] struct Idle; pub Start[n: u8] { "a" => panic!("{n}") } }
    assert_eq!(
        (Idle.syntax_start("").1.len(), Idle.expected_start("a")),
        (1, vec!["end of input"])
    );

    for (options, grammar, message) in [
        ("editor", "type Token = char; token A = 'a'; pub S { A }", "`editor` needs text"),
        ("editor, bytes", r#"pub S { "a" }"#, "`editor` cannot go with `bytes`"),
        (
            "editor",
            r#"token A = r"a"; token B = A if true; pub S { A B }"#,
            "cannot go with `editor`",
        ),
    ] {
        let first = &analyse(options, grammar).diagnostics[0].message;
        assert!(first.contains(message), "{first}");
    }
}
