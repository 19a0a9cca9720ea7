//! Nesting ends in `TooDeep`, never in an overflow, and lists are not nesting.

use crate::harness::Parsers;
use grammar::ErrorKind::TooDeep;

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[track_caller]
fn is_too_deep(parsers: &Parsers, input: &str) {
    for parser in &parsers.all {
        let kind = parser.kind;
        assert_eq!((parser.parse)(input).value.unwrap_err().kind, TooDeep, "parse, `{kind}`");
        assert_eq!((parser.tree)(input).unwrap_err().kind, TooDeep, "tree, `{kind}`");
        if let Some(mended) = parser.recover.map(|recover| recover(input)) {
            let last = mended.errors.last().map(|error| error.kind);
            assert_eq!((mended.value, last), (None, Some(TooDeep)), "recover, `{kind}`");
        }
    }
}

#[test]
fn brackets_and_prefix_and_right_associative_operators() {
    on_a_small_stack(|| {
        let parsers = parsers!([(lr1) (slr) (ll1) (ll1, table) (ielr, deferred) (ll1, deferred)] + recover {
            right "^";
            precedence "-";
            pub Start -> u32 {
                "(" Start ")",
                "[" all:Start* % "," "]" => all.len() as u32,
                "-" a:Start => a + 1,
                a:Start "^" b:Start => a + b,
                "1" => 1,
            }
        });
        for opening in ["(", "[1,", "-", "1^"] {
            is_too_deep(&parsers, &(opening.repeat(1_000_000) + "1"));
        }
        for parser in parsers.all.iter().filter(|parser| !parser.kind.starts_with("ll1")) {
            assert_eq!((parser.parse)(&("-".repeat(9_990) + "1")).value.unwrap(), "9991");
        }
    });
}

#[test]
fn large_values_in_frames() {
    on_a_small_stack(|| {
        let parsers = parsers!([(ll1)] {
            pub Start -> u64 { big:Big[[1; 512]] => big[0] }
            Big[outer: [u64; 512]] -> [u64; 512] { "(" Big[outer] ")", "1" => outer }
        });
        assert_eq!(parsers.value("((1))"), "1");
        is_too_deep(&parsers, &"(".repeat(1_000_000));
    });
}

#[test]
fn annotate_is_limited_too() {
    grammar::grammar! {
        #[parser(ll1, annotate)]
        struct Nest;
        pub Depth -> u32 { "(" n:Depth ")" => n + 1, => 0 }
    }
    on_a_small_stack(|| {
        assert_eq!(Nest.annotate_depth(&"(".repeat(1_000_000)).unwrap_err().kind(), TooDeep);
        assert_eq!(Nest.annotate_depth(&("(".repeat(500) + &")".repeat(500))).unwrap().0, 500);
    });
}

#[test]
fn max_depth_lowers_the_limit_and_lists_do_not_count() {
    let parsers = parsers!([
        (lr1, max_depth = 20) (ll1, max_depth = 20) (ll1, table, max_depth = 20)
        (ielr, deferred, max_depth = 20)
    ] + recover {
        pub Start -> usize { "(" Start ")", "*" all:"x"* % "," => all.len(), Left }
        Left -> usize { n:Left "x" => n + 1, "l" => 0 }
    });
    assert_eq!(parsers.value("(((l)))"), "0");
    assert_eq!(parsers.value(&format!("*x{}", ",x".repeat(999))), "1000");
    assert_eq!(parsers.value(&format!("l{}", "x".repeat(1000))), "1000");
    let nest = |levels| format!("{}l{}", "(".repeat(levels), ")".repeat(levels));
    for parser in &parsers.all {
        assert_eq!((parser.parse)(&nest(22)).value.unwrap_err().kind, TooDeep, "{}", parser.kind);
    }
    is_too_deep(&parsers, &nest(1000));
}

#[test]
fn max_depth_raises_the_limit() {
    let parsers = parsers!([
        (lr1, max_depth = 100_000) (ll1, table, max_depth = 100_000)
        (lr1, deferred, max_depth = 100_000)
    ] {
        pub Start -> u32 { "-" n:Start => n + 1, "0" => 0 }
    });
    for parser in parsers.all {
        assert_eq!((parser.parse)(&("-".repeat(30_000) + "0")).value.unwrap(), "30000");
    }
}

#[test]
fn tail_recursion_is_not_nesting_on_ll1() {
    on_a_small_stack(|| {
        let parsers = parsers!([(ll1) (ll1, table) (ll1, deferred)] + recover {
            pub Start -> u32 { "s" Own[0], "m" Even[0], "u" Unit => 0, "o" Optional => 0 }
            Own[n: u32] -> u32 { "x" total:Own[n + 1] => total, => n }
            Even[n: u32] -> u32 { "x" Odd[n + 1], => n }
            Odd[n: u32] -> u32 { "x" Even[n + 1] }
            Unit { "x" Unit, () }
            Optional { "x" Optional? }
        });
        for (first, value) in [("s", "30000"), ("m", "30000"), ("u", "0"), ("o", "0")] {
            let input = first.to_owned() + &"x".repeat(30_000);
            for parser in &parsers.all {
                assert_eq!((parser.parse)(&input).value.unwrap(), value, "{}", parser.kind);
                assert_eq!(parser.recover.unwrap()(&input).value.unwrap(), value);
            }
        }
    });
}

#[test]
fn two_hundred_levels_of_a_language_like_lox() {
    #[derive(Debug)]
    enum Ast<'a> {
        Leaf(&'a str),
        Node(&'a str, Vec<Ast<'a>>, grammar::Span),
    }
    impl Ast<'_> {
        fn depth(&self) -> usize {
            match self {
                Self::Leaf(text) => text.len(),
                Self::Node(op, parts, at) => {
                    assert!(op.len() <= at.range().len());
                    1 + parts.iter().map(Self::depth).max().unwrap_or(0)
                }
            }
        }
    }
    on_a_small_stack(|| {
        let parsers = parsers!(back_ends + recover {
            token Id = r"[a-z]";
            greedy "else";
            pub Start -> usize { s:Declaration => s.depth() }
            Declaration -> Ast<'input> { "var" Id "=" e:Expr ";" => e, Stmt }
            Stmt -> Ast<'input> {
                Expr ";",
                "{" all:Declaration* "}" => Ast::Node("{", all, span!()),
                "if" "(" c:Expr ")" a:Stmt b:("else" Stmt)?
                    => Ast::Node("if", [c, a].into_iter().chain(b).collect(), span!()),
            }
            Expr -> Ast<'input> { a:Or "=" b:Expr => Ast::Node("=", vec![a, b], span!()), Or }
            Level<Op, Next> -> Ast<'input> {
                a:Level<Op, Next> op:Op b:Next => Ast::Node(op, vec![a, b], span!()),
                Next,
            }
            Or -> Ast<'input> { Level<"or", Level<"and", Level<("==" | "!="), Comparison>>> }
            Comparison -> Ast<'input> { Level<("<" | ">"), Level<("+" | "-"), Level<("*" | "/"), Unary>>> }
            Unary -> Ast<'input> { op:("!" | "-") a:Unary => Ast::Node(op, vec![a], span!()), Call }
            Call -> Ast<'input> {
                f:Call "(" mut all:Expr* % "," ")" => { all.push(f); Ast::Node("(", all, span!()) }
                id:Id => Ast::Leaf(id),
                "(" e:Expr ")" => Ast::Node("(", vec![e], span!()),
            }
        });
        for (open, inside, close) in [("(", "x", ")"), ("f(", "x", ")"), ("{", "x;", "}")] {
            let end = if open == "{" { "" } else { ";" };
            let input = [&open.repeat(200), inside, &close.repeat(200), end].concat();
            assert_eq!(parsers.value(&input), "201");
            assert_eq!(parsers.recover(&input).value.unwrap(), "201");
            is_too_deep(&parsers, &open.repeat(100_000));
        }
    });
}

#[test]
fn a_grammar_that_expect_lets_loop_ends_in_an_error() {
    let parsers = parsers!([
        (lalr, expect(reduce_reduce = 2)) (lalr, deferred, expect(reduce_reduce = 2))
    ] + recover {
        pub Start { Before Start "y", Instead "x" }
        Before { () }
        Instead { () }
    });
    for parser in parsers.all {
        assert!((parser.parse)("xy").value.is_err());
        assert!((parser.tree)("xy").is_err());
        assert!(!parser.recover.unwrap()("xy").errors.is_empty());
    }
}
