//! The translations of compiler courses, each on every kind that accepts its grammar.

use crate::harness::analyse;
use grammar::ErrorKind;
use grammar_syntax::plan::Backend;

#[test]
fn infix_to_postfix() {
    let parsers = parsers!(from_slr {
        token Id = r"[a-z]";
        pub Start { Term Elist }
        Elist { "+" Term { self.say('+') } Elist, () }
        Term { Factor Tlist }
        Tlist { "*" Factor { self.say('*') } Tlist, () }
        Factor { "(" Start ")", id:Id { self.say(id) } }
    })
    .on_every_kind();
    assert_eq!(parsers.actions("a+b*c"), "a b c * +");
    assert_eq!(parsers.actions("(a+b)*c+d"), "a b + c * d +");
}

#[test]
fn an_action_before_any_token() {
    let parsers = parsers!(from_slr {
        skip " ";
        pub Start { { self.say("print") } "a" Start, "b" B }
        B { { self.say("print") } }
    })
    .on_every_kind();
    assert_eq!(parsers.actions("a a b"), "print print print");
}

#[test]
fn prefix_expressions() {
    let parsers = parsers!(from_lr0 {
        skip " ";
        token Const -> i64 = s:r"[0-9]+" => s.parse()?;
        pub Start -> i64 { "+" a:Start b:Start => a + b, "*" a:Start b:Start => a * b, Const }
    });
    assert_eq!(parsers.value("+ * 3 4 + 5 6"), "23");
}

#[test]
fn desk_calculator() {
    let parsers = parsers!(from_slr {
        token Num -> i64 = s:r"[0-9]+" => s.parse()?;
        pub Start -> i64 { a:Start "+" b:Term => a + b, Term }
        Term -> i64 { a:Term "*" b:Factor => a * b, Factor }
        Factor -> i64 { "(" Start ")", Num }
    })
    .on_every_kind();
    assert_eq!(parsers.value("5*6+7"), "37");
}

#[test]
fn an_inherited_left_operand() {
    let parsers = parsers!(from_slr {
        token Num -> i64 = s:r"[0-9]+" => s.parse()?;
        pub Start -> i64 { t:Term e:Elist[t] => e }
        Elist[left: i64] -> i64 {
            "+" t:Term e:Elist[left + t] => e,
            "-" t:Term e:Elist[left - t] => e,
            => left,
        }
        Term -> i64 { f:Factor t:Tlist[f] => t }
        Tlist[left: i64] -> i64 {
            "*" f:Factor t:Tlist[left * f] => t,
            "/" f:Factor t:Tlist[left / f] => t,
            => left,
        }
        Factor -> i64 { "(" Start ")", Num }
    })
    .on_every_kind();
    assert_eq!(parsers.value("2-3-4"), "-5");
    assert_eq!(parsers.value("64/4/(5-3)-1"), "7");
}

#[test]
fn syntax_tree() {
    enum Node<'a> {
        Leaf(&'a str),
        Branch(Box<Self>, &'a str, Box<Self>),
    }
    impl std::fmt::Debug for Node<'_> {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            match self {
                Self::Leaf(text) => f.write_str(text),
                Self::Branch(left, op, right) => write!(f, "({left:?}{op}{right:?})"),
            }
        }
    }
    let parsers = parsers!(from_slr {
        token Atom = r"[a-z0-9]";
        pub Start -> Node<'input> {
            a:Start op:("+" | "-") b:Term => Node::Branch(a.into(), op, b.into()),
            Term,
        }
        Term -> Node<'input> { a:Term op:"*" b:Leaf => Node::Branch(a.into(), op, b.into()), Leaf }
        Leaf -> Node<'input> { text:Atom => Node::Leaf(text) }
    })
    .on_every_kind();
    assert_eq!(parsers.value("x*y-5+z"), "(((x*y)-5)+z)");
}

#[test]
fn signed_binary() {
    let parsers = parsers!(from_slr {
        pub Start -> i64 { sign:Sign bits:Bits => sign * bits }
        Sign -> i64 { "+" => 1, "-" => -1 }
        Bits -> i64 { high:Bits low:Bit => 2 * high + low, Bit }
        Bit -> i64 { "0" => 0, "1" => 1 }
    })
    .on_every_kind();
    assert_eq!(parsers.value("+101"), "5");
}

#[test]
fn binary_by_position() {
    let parsers = parsers!([
        (lr1, deferred) (ielr, deferred) (lalr, deferred) (slr, deferred)
        (ll1, deferred) (ll1, table, deferred)
    ] {
        pub Start -> i64 { sign:Sign bits:Bits[0] => sign * bits }
        Sign -> i64 { "+" => 1, "-" => -1 }
        Bits[pos: u32] -> i64 { high:Bits[pos + 1] low:Bit[pos] => high + low, Bit[pos] }
        Bit[pos: u32] -> i64 { "0" => 0, "1" => 1 << pos }
    })
    .on_every_kind();
    assert_eq!(parsers.value("-101"), "-5");
    assert_eq!(parsers.value("+1101000"), "104");
}

#[test]
fn right_recursive_binary() {
    let parsers = parsers!(from_slr {
        pub Start -> i64 { sign:Sign (value, _):Bits => sign * value }
        Sign -> i64 { "+" => 1, "-" => -1 }
        Bits -> (i64, u32) {
            high:Bit (low, length):Bits => ((high << length) + low, length + 1),
            only:Bit => (only, 1),
        }
        Bit -> i64 { "0" => 0, "1" => 1 }
    })
    .on_every_kind();
    assert_eq!(parsers.value("-110"), "-6");
}

#[test]
fn twos_complement() {
    let parsers = parsers!(from_lr0 {
        pub Start -> i64 { high:Start low:Bit => 2 * high + low, sign:Bit => -sign }
        Bit -> i64 { "0" => 0, "1" => 1 }
    })
    .on_every_kind();
    assert_eq!(parsers.value("1011"), "-5");
    assert_eq!(parsers.value("0101"), "5");
}

#[test]
fn a_type_inherited_through_left_recursion() {
    let parsers = parsers!(from_lr0 {
        skip " ";
        token Id = r"[a-z]+";
        pub Start { ty:Type Names[ty] ";" }
        Type -> String { "int" => "int".into(), "double" => "double".into() }
        Names[ty: String] {
            Names[ty] "," id:Id => self.say(format!("{id}:{ty}")),
            id:Id => self.say(format!("{id}:{ty}")),
        }
    });
    assert_eq!(parsers.actions("double a, b;"), "a:double b:double");
}

#[test]
fn a_marker_that_only_deferred_can_place() {
    let parsers = parsers!([
        (lr1, deferred) (ielr, deferred) (lalr, deferred) (slr, deferred) (lr0, deferred)
    ] {
        pub Start { A, B }
        A { "a" { self.say("action") } "b" "a" }
        B { "a" "b" "b" }
    })
    .on_every_kind();
    assert_eq!(parsers.actions("aba"), "action");
    assert_eq!(parsers.actions("abb"), "");
    for kind in ["lr0", "slr", "lalr", "ielr", "lr1"] {
        let errors = parsers.analysis(kind).diagnostics;
        assert!(errors[0].help.concat().contains("`deferred`"), "{errors:?}");
    }
}

#[test]
fn deferred_walks_only_where_one_pass_could_differ() {
    let backend = |kind: &str, grammar: &str| {
        let analysis = analyse(&format!("{kind}, deferred"), grammar);
        assert!(!analysis.has_errors(), "{:?}", analysis.diagnostics);
        match analysis.parser.unwrap().backend.unwrap() {
            Backend::Descent(_) => "descent",
            Backend::Ascent(_) => "ascent",
            Backend::Table(_) => "table",
            Backend::Deferred(_) => "walk",
        }
    };
    let on_each = |grammar| ["ielr", "lalr", "ll1"].map(|kind| backend(kind, grammar));

    let synthesized = r#"pub S -> u8 { "(" S ")", "x" => 1 }"#;
    assert_eq!(on_each(synthesized), ["ascent", "ascent", "table"]);
    assert_eq!(backend("ielr, table", synthesized), "table");
    assert_eq!(backend("ielr, __walk", synthesized), "walk");
    let passed_on = r#"pub S[n: u8] -> u8 { "(" S[n] ")", "x" => n }"#;
    assert_eq!(on_each(passed_on), ["ascent", "ascent", "table"]);
    assert_eq!(on_each(r#"pub S { "(" { act(); } S ")", "x" }"#), ["ascent", "walk", "walk"]);
    let borrows = r#"pub S[n: &u8] { "(" { act(); } S[n] ")", "x" }"#;
    assert_eq!(on_each(borrows), ["ascent", "walk", "descent"]);
    assert_eq!(
        on_each(r#"pub S { A[n] n:B }  A[n: u8] { "a" }  B -> u8 { "b" => 1 }"#),
        ["walk"; 3]
    );

    let marker_conflicts = r#"pub S { "a" { act(); } "b" "a", "a" "b" "b" }"#;
    assert_eq!(backend("ielr", marker_conflicts), "walk");
    let expecting = "ielr, expect(shift_reduce = 1)";
    assert_eq!(backend(expecting, r#"pub S { "i" S, "i" S "e" S, "x" }"#), "ascent");
    assert_eq!(backend(expecting, r#"pub S { "i" S, "i" S "e" { act(); } S, "x" }"#), "walk");
    assert!(analyse(&format!("{expecting}, deferred"), marker_conflicts).has_errors());
}

#[test]
fn deferred_in_one_pass_runs_no_action_on_bad_input_and_nests_as_deep() {
    let parsers = parsers!([
        (ielr, deferred) (ielr, deferred, __no_walk) (ll1, deferred) (ll1, deferred, __no_walk)
    ] + recover {
        token Digit -> u32 = s:r"[0-9]" => self.saw(s.parse()?);
        pub Start -> u32 { "-" n:Start => n + 1, n:Digit ";" => self.saw(n + 1) }
    });
    assert_eq!(parsers.actions("-3;"), "3 4");
    assert_eq!(parsers.fault("-3;;").span, 3..4);
    assert_eq!(parsers.recover("-3").actions, "3 4");
    assert_eq!(parsers.value(&format!("{}0;", "-".repeat(4_000))), "4001");
    for parser in &parsers.all {
        let parsed = (parser.parse)(&format!("{}0;", "-".repeat(20_000)));
        assert_eq!((parsed.value.unwrap_err().kind, &*parsed.actions), (ErrorKind::TooDeep, ""));
    }
}

#[test]
fn a_circular_definition_is_refused() {
    for kind in ["ll1", "ll1, table", "lr0", "slr", "lalr", "ielr", "lr1"] {
        let grammar = r#"pub A -> u8 { b:B[b + 1] => b }  B[i: u8] -> u8 { "b" => i }"#;
        let errors = analyse(&format!("{kind}, deferred"), grammar).diagnostics;
        assert!(errors[0].message.starts_with("circular definition"), "{errors:?}");
        assert!(analyse(kind, grammar).has_errors());
    }
}

#[test]
fn jumping_code() {
    let parsers = parsers!(from_slr {
        skip " ";
        token Id = r"[a-z]";
        pub Start -> String { code:Stmt[0] => format!("{code}L0:") }
        Stmt[next: usize] -> String {
            "if" { let (yes, no): (usize, usize) = (10 * next + 1, 10 * next + 2); }
            test:Cond[yes, no] "then" one:Stmt[next] "else" other:Stmt[next]
                => format!("{test}L{yes}: {one}goto L{next}; L{no}: {other}"),
            id:Id => format!("{id}; "),
        }
        Cond[yes: usize, no: usize] -> String {
            id:Id "and" rest:Cond[yes, no] => format!("unless {id} goto L{no}; {rest}"),
            id:Id => format!("unless {id} goto L{no}; goto L{yes}; "),
        }
    })
    .on_every_kind();
    assert_eq!(
        parsers.value("if a and b then s else t"),
        r#""unless a goto L2; unless b goto L2; goto L1; L1: s; goto L0; L2: t; L0:""#
    );
}

#[test]
fn begin_and_end() {
    let parsers = parsers!(from_slr {
        skip " ";
        pub Start { "begin" Stmts "end" }
        Stmts { Stmt StmtTail }
        StmtTail { ";" Stmts, () }
        Stmt { Var "=" Var ExprTail }
        Var { "A", "B", "C" }
        ExprTail { "+" Var ExprTail, "*" Var ExprTail, () }
    })
    .on_every_kind();
    assert_eq!(parsers.value("begin A = B + C; C = A * B end"), "()");
    let fault = parsers.fault("begin A = B + C; C = A * B; end");
    assert_eq!((fault.span, fault.expected), (28..31, vec![r#""A""#, r#""B""#, r#""C""#]));
}

#[test]
fn a_subset_of_scheme() {
    let parsers = parsers!(from_slr {
        skip r"\s+";
        token Ident = r"[a-z]+";
        token Number = r"[0-9]+";
        token Text = r#""[^"]*""#;
        pub Start { "(" Define "(" MoreDefines }
        MoreDefines { Define "(" MoreDefines, name:Ident Stmts ")" => self.say(name) }
        Define { "define" "(" name:Ident Params ")" Stmt Stmts ")" => self.say(name) }
        Stmts { Stmt Stmts, () }
        Stmt { Number, Text, "#t", "#f", Ident, "(" Action ")" }
        Params { Ident Params, () }
        Action { Ident Stmts, "display" Stmt, "newline" }
    })
    .on_every_kind();
    let program = r#"(define (f x) (display "x") (newline)) (define (main) (f #t) 1) (main)"#;
    assert_eq!(parsers.actions(program), "f main main");
    assert_eq!(parsers.fault("(define (f) 1)").expected, [r#""(""#]);
}
