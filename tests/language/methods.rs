//! Errors, recovery and trees, as the generated methods give them.

use crate::harness::Parsers;
use grammar::ErrorKind;

fn sums() -> Parsers {
    parsers!(back_ends + recover {
        skip r"\s+";
        #[missing(100)] token Num -> u32 = s:r"[0-9]+" => s.parse()?;
        pub Start -> u32 { a:Start "+" b:Atom => a + b, Atom }
        Atom -> u32 { Num, "(" Start ")" }
    })
}

#[test]
fn an_error_tells_its_place_and_what_could_come_next() {
    let parsers = sums();
    assert_eq!(parsers.fault("1 + + 2").text, r#"1:5: expected "(" or Num, found "+""#);
    assert!(parsers.fault("1 +\r\n2\n )").text.starts_with("3:2: "));
    assert_eq!(parsers.fault("1 2").expected, [r#""+""#, "end of input"]);
    let (open, wrong) = (parsers.fault("(1+"), parsers.fault("(1+)"));
    assert_eq!((open.kind, open.is_incomplete), (ErrorKind::UnexpectedEnd, true));
    assert_eq!((wrong.kind, wrong.is_incomplete), (ErrorKind::UnexpectedToken, false));
}

#[test]
fn expected_tokens_do_not_come_from_other_contexts() {
    let parsers = parsers!([(lr1) (lalr) (lr0) (ll1) (ll1, table)] {
        token Id = r"[a-z]";
        pub Start { Word ";", "(" Word ")" }
        Word { Id }
    });
    assert_eq!(parsers.fault("x").expected, [r#"";""#]);
    assert_eq!(parsers.fault("x)").expected, [r#"";""#]);
}

#[test]
fn labels_stand_for_the_tokens_that_they_cover() {
    let parsers = parsers!(back_ends {
        #[label("a name")] token Id = r"[a-z]";
        pub Start { "=" Expr, "." Id }
        #[label("expression")] Expr { Id, "-" Expr, "(" Expr ")" }
    });
    let fault = parsers.fault("=)");
    assert_eq!(fault.text, r#"1:2: expected expression, found ")""#);
    assert_eq!(fault.expected, [r#""(""#, r#""-""#, "Id"]);
    assert_eq!(parsers.fault(".-").text, r#"1:2: expected a name, found "-""#);
}

#[test]
fn an_inserted_token_has_its_missing_value() {
    let recovered = sums().recover("(1 + ) + (2");
    assert_eq!(recovered.value.unwrap(), "103");
    assert_eq!(recovered.errors.iter().map(|error| error.span.start).collect::<Vec<_>>(), [5, 11]);
}

#[test]
fn an_inserted_token_is_empty_or_leaves_no_value() {
    let parsers = parsers!(back_ends + recover {
        skip " ";
        token Num -> u8 = s:r"[0-9]+" => s.parse()?;
        token Id = r"[a-z]+";
        pub Start -> (Vec<u8>, Vec<(&'input str, u8)>) { Num* ("<" Id "=" Num ">")* }
    });
    let recovered = parsers.recover("1 @ 2 @ 3");
    assert_eq!((recovered.value.unwrap().as_str(), recovered.errors.len()), ("([1, 2, 3], [])", 2));
    assert_eq!(parsers.recover("<=1>").value.unwrap(), r#"([], [("", 1)])"#);
    let recovered = parsers.recover("<a=> <b 2>");
    assert_eq!((recovered.value, recovered.errors.len()), (None, 2));
    let kinds: Vec<_> = parsers.recover("@ 999 @").errors.iter().map(|error| error.kind).collect();
    assert_eq!(kinds, [ErrorKind::InvalidToken, ErrorKind::Action, ErrorKind::InvalidToken]);
}

#[test]
fn an_error_alternative_is_used_where_it_is_open() {
    let parsers = parsers!(back_ends + recover {
        skip " ";
        token Id = r"[a-z]+";
        pub Start { "{" Stmt* "}" }
        Stmt { a:Id "=" Id ";" => self.say(a), at @ error ";" => _ = self.saw(at.range()) }
    });
    let recovered = parsers.recover("{ a = b; c = = = d; e = f; }");
    assert_eq!((recovered.actions.as_str(), recovered.errors.len()), ("a 9..18 e", 1));
    assert_eq!(parsers.recover("a = b; }").actions, "a");
    assert_eq!(parsers.fault("{ ; }").expected, [r#""}""#, "Id"]);
}

fn noise(bytes: usize) -> String {
    let mut random = crate::random::Random(3);
    (0..bytes).map(|_| ["1", "+", "(", ")", "@", " "][random.below(6)]).collect()
}

#[test]
fn recovery_gets_through_noise() {
    for parser in sums().all {
        assert!(parser.recover.unwrap()(&noise(3_000)).errors.len() > 100, "{}", parser.kind);
    }
}

#[test]
#[ignore = "slow in a debug build"]
fn recovery_gets_through_a_megabyte_of_noise() {
    let errors = sums().all[0].recover.unwrap()(&noise(1 << 20)).errors;
    let last = errors.last().unwrap();
    assert!(last.span.start > 1_040_000 || last.kind == ErrorKind::TooDeep, "{last:?}");
}

#[test]
fn a_tree_has_the_rules_as_written_and_runs_no_action() {
    let parsers = parsers!(back_ends {
        skip " ";
        pub Start { Start "," Item, Item }
        Item { Sign "x" "x"+ => unreachable!(), "x" "!" }
        #[inline] Sign { "-"? }
    });
    let expected = r#"Start 0..8
  Start 0..3
    Item 0..3
      Sign 0..1
        "-" 0..1
      "x" 1..2
      "x" 2..3
"#;
    let tree = parsers.tree("-xx, x ! ").unwrap();
    assert!(tree.starts_with(expected), "{tree}");
}

#[test]
fn an_annotated_tree_shows_values_and_where_they_come_from() {
    macro_rules! annotated {
        ($($kind:tt)*) => {{
            grammar::grammar! {
                #[parser($($kind)*, annotate)]
                struct Sum;
                token N -> u8 = s:r"[0-9]" => s.parse()?;
                pub Total -> u8 { n:N rest:Rest[n] => rest }
                Rest[left: u8] -> u8 { "+" n:N rest:Rest[left + n] => rest, => left }
            }
            Sum.annotate_total("1+2").unwrap()
        }};
    }
    let (value, tree) = annotated!(lr1);
    let last = tree.nodes().rfind(|node| node.name() == "Rest").unwrap();
    assert_eq!((value, last.inherited("left"), last.synthesized()), (3, Some("3"), Some("3")));
    let left = last.attributes().find(|attribute| attribute.name() == Some("left")).unwrap();
    assert_eq!(left.sources().map(|source| source.value()).collect::<Vec<_>>(), ["1", "2"]);
    for (_, other) in [annotated!(ll1), annotated!(ll1, table), annotated!(slr, deferred, __walk)] {
        assert_eq!(other.to_dot(), tree.to_dot());
    }
}

#[test]
fn a_tree_has_the_nodes_of_unit_chains_that_its_parser_skips() {
    grammar::grammar! {
        #[parser(tree, expect(reduce_reduce = 1))]
        struct Chains;
        skip " ";
        pub Start { first:Sum "," rest:(Sum | Either) => _ = (first, rest) }
        Sum { Term, Sum "+" Term }
        Term { (Bound | Atom) }
        Bound { inner:Minus => _ = &inner }
        Minus { "-" Atom }
        Atom { Name }
        Name { "a" }
        // Two chains lead from `Either` to `Mark`, and the conflict goes to the earlier rule.
        Either { Late, Early }
        Early { Mark }
        Late { Mark }
        Mark { "!" }
    }
    let names = |node: grammar::Node<'_, '_>| {
        node.descendants().map(|it| it.name()).collect::<Vec<_>>().join(" ")
    };
    let tree = Chains.tree_start("-a , !").unwrap();
    let [first, rest] = ["first", "rest"].map(|name| tree.root().field(name).next().unwrap());
    assert_eq!(names(first), r#"Sum Term Bound Minus "-" Atom Name "a""#);
    assert_eq!(names(rest), r#"Either Early Mark "!""#);
    assert!(first.descendants().take(4).all(|node| node.text() == "-a"));
    let fields = |name| {
        tree.nodes().flat_map(|node| node.field(name)).map(|it| it.name()).collect::<Vec<_>>()
    };
    assert_eq!([fields("first"), fields("inner")], [["Sum"], ["Minus"]]);
}
