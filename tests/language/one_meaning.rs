//! Every kind that accepts a grammar gives it the same meaning.

use crate::harness::analyse;

fn conflicts(kind: &str, grammar: &str) -> bool {
    analyse(kind, grammar).diagnostics.iter().any(|error| error.message.contains("conflict"))
}

#[test]
fn nothing_settles_a_choice_between_two_empty_rules() {
    for grammar in [
        r#"precedence "+"; precedence Tight;
           pub S { S "+", R "k", #[prec(Tight)] () } R { R "+", () }"#,
        r#"greedy "n"; pub S { "a" End, "a" S "n", () } End { () }"#,
    ] {
        for kind in ["lr1", "ll1", "ll1, table", "ll1, deferred"] {
            assert!(conflicts(kind, grammar), "`{kind}` accepts {grammar}");
        }
    }
}

#[test]
fn an_empty_rule_may_precede_a_token_that_only_nests() {
    let parsers = parsers!([(ll1) (ll1, table)] {
        greedy "e";
        left "+";
        pub Start -> String { "i" a:Start b:Else => format!("i({a}{b})"), Sum ";" }
        Else -> String { Nothing "e" s:Start => format!("e{s}"), => String::new() }
        Sum -> String { #[prec("+")] a:Sum Nothing "+" b:Sum => format!("({a}+{b})"), "1" => "1".into() }
        Nothing { () }
    });
    assert_eq!(parsers.value("ii1;e1+1+1;"), r#""i(i(1e((1+1)+1)))""#);
}

#[test]
fn greedy_does_not_overrule_the_precedence_of_an_empty_rule() {
    let grammar = r#"greedy "e"; left "e"; left Tight;
                     pub S { "i" S End, "i" S "e" S, "x" } End { #[prec(Tight)] () }"#;
    assert!(!conflicts("lr1", grammar) && conflicts("ll1", grammar));
}

#[test]
fn a_trailing_separator_ends_nothing_in_the_middle_of_an_alternative() {
    for declarations in [r#"left ","; left "-";"#, r#"greedy "-";"#] {
        for list in [r#"E+ %% ",""#, r#"E* %% ",""#, r#"(E+ %% "," | "x")"#] {
            let grammar = format!(r#"{declarations} pub S {{ {list} "-" }} E {{ "-" E, "n" }}"#);
            assert!(!conflicts("lr1", &grammar) && conflicts("ll1", &grammar), "{grammar}");
        }
    }
}

#[test]
fn a_trailing_separator_has_the_precedence_of_its_alternative() {
    let parsers = parsers!(back_ends {
        left ",";
        left "n";
        left Tight;
        pub Start -> Vec<usize> { Call "n" => vec![], "!" all:Open "n" => vec![all] }
        Call { #[prec(Tight)] "f" "n"+ %% "," }
        Open -> usize { "g" all:("n" "n")+ %% "," => all.len() }
    });
    assert_eq!(parsers.value("fn,n"), "[]");
    assert_eq!(parsers.value("!gnn,nnn"), "[2]");
}

#[test]
fn a_trailing_separator_may_be_empty_on_ll1() {
    let parsers = parsers!([(ll1) (ll1, table) (ll1, deferred)] {
        greedy ",";
        pub Start -> usize { all:"n"+ %% Comma ";" => all.len() }
        Comma { ","? }
    });
    assert_eq!(["n;", "nn,n;", "nn,;"].map(|input| parsers.value(input)), ["1", "3", "2"]);
}

#[test]
fn a_token_after_an_inline_rule_overrules_its_precedence() {
    macro_rules! grouping {
        ($($more:tt)*) => {
            parsers!(back_ends {
                left "+";
                left "*";
                left Tight;
                pub Start -> String {
                    Head "+" b:Start => format!("(-n+{b})"),
                    Not b:Start => format!("(!{b})"),
                    a:Start "*" b:Start => format!("({a}*{b})"),
                    "n" => "n".into(),
                    $($more)*
                }
                #[inline] Head { #[prec(Tight)] "-" "n" }
                #[inline] Not { #[prec(Tight)] "!" }
            })
        };
    }
    for parsers in [grouping!(), grouping!("-" "n" "+" "?" => "?".into())] {
        assert_eq!(parsers.value("-n+n*n"), r#""(-n+(n*n))""#);
        assert_eq!(parsers.value("!n*n"), r#""((!n)*n)""#);
    }
}

#[test]
fn the_action_of_an_inline_rule_waits_with_deferred_too() {
    let parsers = parsers!(bottom_up {
        pub Start { A B, "a" "b" "c" }
        #[inline] A { "a" => self.say("A") }
        B { "b" => self.say("B") }
    });
    assert_eq!(parsers.actions("ab"), "B A");
}

#[test]
fn an_argument_does_not_see_what_a_later_one_changes() {
    let parsers = parsers!(back_ends {
        pub Start -> ((u32, u32), usize) { Count[0] Text["ab".into()] }
        Count[mut n: u32] -> (u32, u32) { Pair[n, { n += 1; n }] }
        Pair[a: u32, b: u32] -> (u32, u32) { "x" => (a, b) }
        Text[mut text: String] -> usize { { text.push('c'); } Both[text, text.len()] }
        Both[text: String, length: usize] -> usize { "y" => text.len() + length }
    });
    assert_eq!(parsers.value("xy"), "((0, 1), 6)");
}

#[test]
fn code_that_fails_in_a_group_has_the_span_of_its_alternative() {
    let parsers = parsers!(back_ends {
        pub Start { "<" Item ">" }
        Item {
            "a" ("b" { "?".parse::<u8>()?; }) "c",
            "d" "d" ("e" ("f" { "?".parse::<u8>()?; })? "g")+,
            "h" ("i" Number["?".parse()?]),
            "j" "j" Inline,
        }
        Number[_n: u8] { "1" }
        #[inline] Inline { "k" ("l" { "?".parse::<u8>()?; })+ }
    });
    let spans = ["<abc>", "<ddegefg>", "<hi1>", "<jjkl>"].map(|input| parsers.fault(input).span);
    assert_eq!(spans, [1..3, 1..7, 1..3, 3..5]);

    // No marker goes before the list, where it would conflict with the other alternative.
    let parsers = parsers!(bottom_up {
        pub Start { "a" ("b" { "?".parse::<u8>()?; } "c")+, "a" "b" "d" }
    });
    assert_eq!(parsers.fault("abc").span, 0..2);
}

#[test]
fn factoring_reaches_into_a_list() {
    let parsers = parsers!(back_ends {
        token N = r"[0-9]";
        pub Start -> String {
            n:N "=" => n.into(),
            all:N+ % "," ":" => all.concat(),
            "[" all:N+ %% ";" "]" => all.concat(),
            "[" n:N "=" "]" => n.into(),
            "(" all:N+ % "," ","? ")" => all.concat(),
            "{" all:N* % "," ","? "}" => all.concat(),
        }
    });
    for (input, value) in [
        ("1=", "1"),
        ("1:", "1"),
        ("1,2:", "12"),
        ("1,2,3,4:", "1234"),
        ("[1;]", "1"),
        ("[1;2;3;]", "123"),
        ("[1=]", "1"),
        ("(1,)", "1"),
        ("(1,2)", "12"),
        ("{,}", ""),
        ("{1,2,}", "12"),
    ] {
        assert_eq!(parsers.value(input), format!("{value:?}"));
    }
    assert_eq!(parsers.fault("(1,,)").span, 3..4);
    assert!(!conflicts("ll1", r#"pub S { "n"+ ":", "n" "n" "!" }"#));
    assert!(conflicts("ll1", r#"pub S { "n"+ ":", ("n" "n")+ "!" }"#));
}

#[test]
fn a_list_that_is_factored_still_shares_its_attributes() {
    let parsers = parsers!(back_ends {
        pub Start { Nest[String::from("deep")] }
        Nest[name: String] { "r" => self.say(name), ("r" "+" | "{" Nest[name] "}")* }
    });
    assert_eq!(parsers.actions("r+{r}{r}"), "deep deep");
}

#[test]
fn every_kind_takes_the_same_error_alternative() {
    let grouped = parsers!(from_slr + recover {
        skip " ";
        pub Start { A error => self.say("error"), (A "+") "p" => self.say("sum") }
        A { "-" }
    });
    assert_eq!(grouped.recover("- + +").errors.len(), 1);

    let shared = parsers!(back_ends + recover {
        pub Start { (), (";" error)+ %% "*" => self.say("list"), ";" => self.say("one") }
    });
    assert_eq!(shared.recover(";?*?*").actions, "list");
}
