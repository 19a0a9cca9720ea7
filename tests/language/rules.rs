//! Items, default values, spans, parameters, inline rules and precedence.

use crate::harness::analyse;
use grammar::ErrorKind;
use std::ops::Range;

#[test]
fn options_and_lists() {
    let parsers = parsers!(back_ends {
        token N -> u8 = s:r"[0-9]" => s.parse()?;
        pub Start -> String {
            "?" x:N? => format!("{x:?}"),
            "*" x:List => format!("{x:?}"),
        }
        List -> Vec<u8> {
            "a" N*, "b" N+, "c" N* % ",", "d" N+ % ("," | ";"), "e" N* %% ",", "f" N+ %% ",",
        }
    });
    assert_eq!([parsers.value("?"), parsers.value("?1")], [r#""None""#, r#""Some(1)""#]);
    for empty in ["*a", "*c", "*e"] {
        assert_eq!(parsers.value(empty), r#""[]""#);
    }
    for two in ["*a12", "*b12", "*c1,2", "*d1;2", "*e1,2", "*e1,2,", "*f1,2", "*f1,2,"] {
        assert_eq!(parsers.value(two), r#""[1, 2]""#);
    }
    for wrong in ["?11", "*b", "*c1,", "*c,", "*d", "*d1,", "*e,", "*e1,,", "*f", "*f,", "*f12"] {
        parsers.fault(wrong);
    }
}

#[test]
fn the_value_of_an_alternative_without_an_action() {
    let parsers = parsers!(back_ends {
        token Id = r"[a-z]";
        pub Start {
            "1" x:One => self.say(x),
            "2" x:Pair => _ = self.saw(x),
            "3" x:Text => self.say(x),
            "4" x:("<" ">") y:() z:("<" Id Id ">") => _ = self.saw((x, y, z)),
            "5" x:Silent* => _ = self.saw(x),
        }
        One -> &'input str { "(" {} Id () ")" }
        Pair -> (Option<&'input str>, &'input str) { "!"? ("+" | "-") ";" }
        Text -> &'input str { "=" }
        Silent { Id Id }
    });
    assert_eq!(parsers.actions("1(a)"), "a");
    assert_eq!(parsers.actions("2!-;"), r#"(Some("!"), "-")"#);
    assert_eq!(parsers.actions("3="), "=");
    assert_eq!(parsers.actions("4<><ab>"), r#"((), (), ("a", "b"))"#);
    assert_eq!(parsers.actions("5abcd"), "[(), ()]");
}

#[test]
fn bindings_and_actions_laid_out_as_match_arms() {
    type Pair = (u8, (u8, u8));
    let parsers = parsers!(back_ends {
        token N -> u8 = s:r"[0-9]" => s.parse()?;
        pub Start -> u8 {
            "a" mut all:N+ => { all.sort_unstable(); all[0] }
            "b" (x, (_, mut z)):Nested => { z += 1; x * z },
            "c" (k, v):(N ":" N) => if k < v { k } else { v }
            "d" n:N => match n { 0 => 1, n => n }
            "e" n:N => [n].iter().fold(1, |a, b| a + b),
            "f" r#type:N _:N => std::collections::BTreeMap::<u8, u8>::new().len() as u8 + r#type,
            => 9
        }
        Nested -> Pair { N (N N) }
    });
    let values = ["a312", "b234", "c5:3", "d0", "e4", "f70", ""].map(|input| parsers.value(input));
    assert_eq!(values, ["1", "10", "3", "1", "5", "7", "9"]);
}

#[test]
fn a_failure_has_the_span_of_its_alternative() {
    let parsers = parsers!(back_ends {
        type Error = String;
        skip " ";
        token N -> u8 = s:r"[0-9]" => s.parse().map_err(|_| "digit")?;
        pub Start -> Vec<u8> { Item* }
        Item -> u8 {
            a:N "/" b:N => a.checked_div(b).ok_or("by zero")?,
            "!" n:N { if n == 0 { return Err("zero".into()); } } ";" => n,
            "-" n:N m:Same[n.checked_sub(1).ok_or("below zero")?] => m,
        }
        Same[n: u8] -> u8 { "." => n }
    });
    assert_eq!(parsers.value("4/2 !1; -1."), "[2, 1, 0]");
    for (input, span, text) in [
        ("1/1  4 / 0  1/1", 5..10, "1:6: by zero"),
        (" ! 0 ;", 1..4, "1:2: zero"),
        (" - 0 .", 1..4, "1:2: below zero"),
    ] {
        let fault = parsers.fault(input);
        assert_eq!((fault.kind, fault.span, &*fault.text), (ErrorKind::Action, span, text));
    }
}

#[test]
fn spans_leave_out_skipped_text() {
    let parsers = parsers!(back_ends {
        skip " ";
        token Id = r"[a-z]";
        token N = r"[0-9]";
        left "+";
        left "*";
        pub Start -> Range<usize> { at @ Sum => at.range(), d:Decl ";" => d }
        Sum { Sum "+" Sum, Sum "*" Sum => _ = self.saw(span!().range()), N }
        Decl -> Range<usize> {
            "pub"? "var" at @ _name:Id { self.saw((at.range(), span!().range())); } Type?
                => span!().range(),
        }
        Type { ":" Id }
    });
    assert_eq!(parsers.actions("1+2*3"), "2..5");
    assert_eq!(parsers.value("  1 + 2  "), "2..7");
    assert_eq!(parsers.value("var x   ;"), "0..5");
    assert_eq!(parsers.value("  var x : t ;"), "2..11");
    assert_eq!(parsers.actions(" pub var x : t ;"), "(9..10, 1..10)");
}

#[test]
fn rules_with_parameters() {
    let parsers = parsers!(back_ends {
        token N -> u8 = s:r"[0-9]" => s.parse()?;
        token Id = r"[a-z]";
        pub Start -> (Vec<(&'input str, u8)>, Option<u8>, u8, u8) {
            Parens<List<Pair<Id, N>, ",">> Parens<N?> OrDefault<N> With<Plus>
        }
        Parens<X> -> X { "(" X ")" }
        Pair<K, V> -> (K, V) { K "=" V }
        List<X, Sep> -> Vec<X> { x:X => vec![x], mut all:List<X, Sep> Sep x:X => { all.push(x); all } }
        OrDefault<X> -> X { X, "_" => X::default() }
        With<Rule> -> Rule { Rule[10] }
        Plus[base: u8] -> u8 { "+" n:N => base + n }
    });
    assert_eq!(parsers.value("(a=1,b=2)()_+3"), r#"([("a", 1), ("b", 2)], None, 0, 13)"#);
}

#[test]
fn options_groups_and_inline_rules_cause_no_conflict() {
    let parsers = parsers!(back_ends {
        pub Start -> String {
            x:"x"? "a" "b" => format!("{x:?}"),
            "a" "c" => "ac".into(),
            y:Maybe "d" "e" => y.to_string(),
            "d" "f" => "df".into(),
            ("g" | "h") "i" => "group".into(),
            "g" "i" "j" => "gij".into(),
        }
        #[inline] Maybe -> u8 { "y" => 1, => 0 }
    });
    let values = ["ab", "ac", "yde", "de", "df", "gi", "gij"].map(|input| parsers.value(input));
    assert_eq!(values.join(" ").replace('"', ""), "None ac 1 0 df group gij");
}

#[test]
fn an_inline_action_that_must_wait_does_so_on_every_kind() {
    let parsers = parsers!([(lr1) (slr) (ll1) (ll1, table) (ielr, deferred) (ll1, deferred)] {
        pub Start { Maybe A "b", A "c" }
        #[inline] Maybe { "x" => self.say("some"), => self.say("none") }
        A { "a" => self.say("a") }
    });
    assert_eq!([parsers.actions("xab"), parsers.actions("ab")], ["some a", "a none"]);
}

#[test]
fn precedence_reaches_through_inline_rules() {
    let parsers = parsers!(back_ends {
        token N -> i64 = s:r"[0-9]" => s.parse()?;
        left "+";
        left "*";
        pub Start -> i64 { Bin<"+">, Bin<"*">, N }
        #[inline] Bin<Op> -> i64 { a:Start op:Op b:Start => if op == "+" { a + b } else { a * b } }
    });
    assert_eq!([parsers.value("1+2*3"), parsers.value("2*3+1")], ["7", "7"]);
}

#[test]
fn seven_options_are_not_written_out() {
    for kind in ["ll1", "slr", "lalr", "ielr", "lr1"] {
        let analysis = analyse(kind, r#"pub S { "a"? "b"? "c"? "d"? "e"? "f"? "g"? "z" }"#);
        assert!(!analysis.has_errors());
        assert_eq!(analysis.parser.unwrap().bnf.grammar.productions().len(), 15, "{kind}");
    }
}

#[test]
fn precedence_lines() {
    let parsers = parsers!([(lr1) (lalr) (ll1) (ll1, table) (ll1, deferred)] {
        skip " ";
        token Id = r"[a-z]";
        right "?" ":";
        left "||";
        nonassoc "<";
        left "-";
        precedence Neg;
        right "^";
        precedence "!";
        pub Start -> String {
            a:Start "?" b:Start ":" c:Start => format!("({a}?{b}:{c})"),
            a:Start op:("||" | "<" | "-" | "^") b:Start => format!("({a}{op}{b})"),
            #[prec(Neg)] "-" a:Start => format!("(-{a})"),
            a:Start "!" => format!("({a}!)"),
            id:Id => id.into(),
        }
    });
    for (input, value) in [
        ("a-b-c", "((a-b)-c)"),
        ("a^b^c", "(a^(b^c))"),
        ("-a^-b!-c", "((-(a^(-(b!))))-c)"),
        ("a<b || c<d", "((a<b)||(c<d))"),
        ("a||b?c?d:e:f?g:h", "((a||b)?(c?d:e):(f?g:h))"),
    ] {
        assert_eq!(parsers.value(input), format!("{value:?}"));
    }
    assert_eq!(parsers.fault("a<b<c").span, 3..4);
    assert_eq!(parsers.fault("a<-b-c<d").span, 6..7);
}

#[test]
fn greedy_gives_else_to_the_nearest_if() {
    let parsers = parsers!(back_ends {
        greedy "e";
        pub Start -> String {
            "i" a:Start => format!("i({a})"),
            "i" a:Start "e" b:Start => format!("i({a},{b})"),
            "a" => "a".into(),
        }
    });
    assert_eq!(parsers.value("iiaea"), r#""i(i(a,a))""#);
}

#[test]
fn expect_resolves_conflicts_as_yacc_does() {
    let parsers = parsers!([
        (lr1, expect(shift_reduce = 1, reduce_reduce = 1))
        (lalr, deferred, expect(reduce_reduce = 1, shift_reduce = 1))
    ] {
        pub Start -> i8 { Difference, "!" First, "!" Second }
        Difference -> i8 { a:Difference "-" b:Difference => a - b, "1" => 1 }
        First -> i8 { "x" => 1 }
        Second -> i8 { "x" => 2 }
    });
    assert_eq!([parsers.value("1-1-1"), parsers.value("!x")], ["1", "1"]);
}

#[test]
fn ielr_splits_the_states_that_lalr_merges() {
    let parsers = parsers!([(lr1) (ielr)] {
        pub Start -> char { P ";", Q ";" }
        P -> char { "p" X, "p" Y "!" }
        Q -> char { "q" Y, "q" X "!" }
        X -> char { "z" => 'x' }
        Y -> char { "z" => 'y' }
    })
    .on_every_kind();
    assert_eq!(["pz;", "pz!;", "qz;", "qz!;"].map(|s| parsers.value(s)).concat(), "'x''y''y''x'");
}

#[test]
fn factoring_and_loops_keep_the_order_of_actions() {
    let parsers = parsers!(back_ends {
        pub Start { Start "," Item => self.say("more"), Item => self.say("first") }
        Item { A "x" => self.say("ax"), A B => self.say("ab"), A => self.say("only") }
        A { "a" => self.say("a") }
        B { "b" => self.say("b") }
    });
    assert_eq!(parsers.actions("ab,a,ax"), "a b ab first a only more a ax more");
    assert!(parsers.analysis("ll1, strict").has_errors());
}

#[test]
fn entry_points_share_one_automaton() {
    let states = |entries: usize| {
        let rule = |n: usize| {
            let (visibility, next) = (if n < entries { "pub" } else { "" }, n + 1);
            format!(r#"{visibility} E{n} {{ E{n} "o{n}" E{next}, E{next} }}"#)
        };
        let rules: String = (0..10).map(rule).collect();
        let analysis = analyse("lalr", &format!(r#"{rules} E10 {{ "x", "(" E0 ")" }}"#));
        analysis.parser.unwrap().machine().states.len()
    };
    assert!(states(10) <= states(1) + 2 * 9, "{} against {}", states(10), states(1));
}

#[test]
fn an_automaton_too_large_for_code_runs_from_tables() {
    let parsers = parsers!([(lr1) (lalr)] {
        token N -> u32 = s:r"[0-9]" => s.parse()?;
        pub Start -> u32 { Row<"a">, Row<"b">, Row<"c">, Row<"d">, Row<"e">, Row<"f"> }
        Row<T> -> u32 {
            T a:Sum "a" b:Sum "b" c:Sum "c" d:Sum "d" e:Sum "e" f:Sum "f" => a + b + c + d + e + f,
        }
        Sum -> u32 { a:Sum "+" b:Product => a + b, Product }
        Product -> u32 { a:Product "*" b:Atom => a * b, Atom }
        Atom -> u32 {
            N,
            "(" Sum ")",
            "[" "." "." "." "." "." "." "." "." "." "." "." "." "." "." "." "." "." "." "." "."
                "." "." "." "." "." "." "." "." "." "." "." "." "." "." "." "." "." "." "." "."
                "]" => span!().start as u32,
        }
    });
    assert!(parsers.analysis("lr1").parser.unwrap().machine().states.len() > 400);
    assert_eq!(parsers.value(&format!("c1a2*(3+4)b[{}]c0d0e1f", ".".repeat(40))), "27");
    assert_eq!(parsers.fault("a1a2c").expected, [r#""*""#, r#""+""#, r#""b""#]);
}

#[test]
fn one_ambiguous_operator_in_a_large_grammar_is_one_report() {
    let statements: String = (0..350).map(|n| format!(r#""k{n}" E "m{n}" E, "#)).collect();
    let analysis = analyse("ielr", &format!(r#"pub S {{ {statements} }} E {{ E "+" E, "x" }}"#));
    assert!(analysis.parser.unwrap().machine().states.len() > 1_400);
    assert_eq!(analysis.diagnostics.len(), 1);
}

#[test]
fn a_small_grammar_that_is_ambiguous_all_over_gets_its_conflicts() {
    let grammar = r#"
        greedy "h" "a";
        pub S { A "c" "h" "x"?, "c" }
        #[inline] A { "g" "n", "d" C, "d" B "x" B }
        B { ("c" | C) C C* % ";" }
        C { "a" "h", S? "f" B?, "j"? }
    "#;
    for kind in ["ielr", "lr1"] {
        assert!(analyse(kind, grammar).diagnostics[0].message.contains("conflict"));
    }
}
