//! Remedies that conflict reports offer, pasted in.

use crate::random::Random;
use grammar_core::machine::{Action, Machine, StateId};
use grammar_core::{Diagnostic, FileId, Grammar, Symbol, TerminalId};
use grammar_syntax::plan::Recognizer;
use grammar_syntax::{Analysis, Definition, Examples, rust::tokenize_file};
use std::collections::BTreeSet;

fn analyse(options: &str, items: &str) -> Analysis {
    let text =
        format!("#[allow(unused)] #[parser({options})] struct G; token N = r\"[0-9]\"; {items}");
    let tokens = tokenize_file(&text, FileId::ROOT).unwrap();
    Analysis::new(&Definition::from_macro(&tokens, Default::default()), Examples::Search)
}

/// The only error.
fn error(kind: &str, items: &str) -> Diagnostic {
    let mut errors = analyse(kind, items).diagnostics;
    errors.retain(Diagnostic::is_error);
    assert_eq!(errors.len(), 1, "{errors:#?}");
    errors.remove(0)
}

/// What a message has between backquotes.
fn quoted(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

#[test]
fn the_calculator_gets_the_usual_levels() {
    for kind in ["ielr", "lalr", "ll1"] {
        let help = error(kind, r#"pub E { E "+" E, E "-" E, E "*" E, E "/" E, N }"#).help;
        assert!(quoted(&help[0]).eq([r#"left "+" "-";"#, r#"left "*" "/";"#]), "{help:?}");
    }
    let help = error("ielr", r#"pub E { E ("*" | "+" | "-") E, N }"#).help;
    assert!(quoted(&help[0]).eq([r#"left "+" "-";"#, r#"left "*";"#]), "{help:?}");
}

#[test]
fn a_sign_gets_a_level_of_its_own() {
    let pasted = [
        r#"left "-";"#,
        r#"left "*" "/";"#,
        "right PREFIX;",
        r#"right "^";"#,
        "#[prec(PREFIX)]",
        r#"E -> "-" E"#,
    ];
    for kind in ["ielr", "ll1"] {
        let help = error(kind, r#"pub E { E "^" E, E "*" E, E "/" E, E "-" E, "-" E, N }"#).help;
        assert!(quoted(&help[0]).eq(pasted), "{help:?}");
    }
    grammar::grammar! {
        struct Calc;
        token N -> i32 = s:r"[0-9]" => s.parse()?;
        left "-"; left "*" "/"; right PREFIX; right "^";
        pub E -> i32 {
            a:E "^" b:E => a.pow(b as u32),
            a:E "*" b:E => a * b,
            a:E "/" b:E => a / b,
            a:E "-" b:E => a - b,
            #[prec(PREFIX)] "-" a:E => -a,
            N,
        }
    }
    let values = ["2*3/2", "8/-2*2", "-2^2", "2^3^2"].map(|input| Calc.parse_e(input).unwrap());
    assert_eq!(values, [3, -8, -4, 512]);
}

#[test]
fn new_operators_are_fitted_among_the_declared() {
    let rules =
        r#"left "+"; left "*"; pub E { E "+" E, E "*" E, E "/" E, E "==" E, E "<+>" E, N }"#;
    let expected = concat!(
        r#"declare `left "==";` before the line of "+", and add `"/"` to the line of "*", and "#,
        r#"declare `left "<+>";` after the other precedence lines; one line is one level, and "#,
        r#"later lines bind tighter; the level and the grouping of "<+>" are a guess"#,
    );
    assert_eq!(error("ielr", rules).help, [expected]);
}

#[test]
fn an_operator_that_breaks_with_custom_is_no_guide() {
    let jq = r#"right "|"; right "//"; left "or"; left "<"; left "+";
        pub E { E "|" E, E "//" E, E "or" E, E "<" E, E "+" E, E "*" E, N }"#;
    let help = error("ielr", jq).help;
    assert!(help[0].starts_with(r#"declare `left "*";` after the other"#), "{help:?}");

    let help = error("ielr", r#"left "|"; left "&"; pub E { E "|" E, E "&" E, E "^" E, N }"#).help;
    assert!(help[0].ends_with(r#"of "^" are a guess"#), "{help:?}");
}

#[test]
fn a_remedy_that_loses_a_sentence_shows_it() {
    let generics = r#"nonassoc "<" ">";
        pub E { E "<" E, E ">" E, N ("<" T+ % "," ">")? "(" ")", N }  T { N }"#;
    // With brackets as an operand, `a < b > ()` has two trees.
    for rules in [
        generics.into(),
        generics.replace(", N }", r#", N, "(" ")" }"#).replace("nonassoc", "left"),
    ] {
        let help = error("ielr", &rules).help;
        assert!(help.len() > 1, "{help:?}");
        assert!(help[1..].iter().all(|line| line.ends_with(r#"rejects `N "<" N`"#)), "{help:?}");
    }
    for kind in ["ielr", "ll1"] {
        let help = error(kind, r#"pub S { "if" S ("else" S)?, "[" S "else" "]", N }"#).help;
        let lost = r#"`greedy "else";`; the parser then rejects `"[" "if" N "else" "]"`"#;
        assert!(help[1].ends_with(lost), "{help:?}");
    }
}

#[test]
fn alternatives_that_overlap_are_not_called_the_same() {
    let rules = r#"pub D { N N* % "," ";", N (N "(" ")")* % "," ";" }"#;
    let Diagnostic { message, notes, help, .. } = error("ielr", rules);
    assert!(message.contains("two alternatives overlap"), "{message}");
    assert!(
        notes.contains(&r#"both alternatives match `N ";"`, when both lists are empty"#.into())
    );
    assert!(help.len() == 1 && quoted(&help[0]).eq([r#"(N "(" ")")+ % ",""#]), "{help:?}");
    assert!(!analyse("ielr", &rules.replace(")*", ")+")).has_errors());

    let help = |rules| error("ielr", rules).help;
    assert_eq!(
        help(r#"pub S { N, N "b"? }"#),
        ["remove the other alternative, which adds nothing"]
    );
    assert_eq!(
        help(r#"pub S { N "a"?, N "b"? }"#)[0],
        "change one of them, so that no input matches both"
    );
}

#[test]
fn trees_that_look_alike_are_told_apart() {
    let notes =
        error("ielr", r#"pub E { V, E "+" V }  V { N, "(" E+ % "," ")", "(" E ")" }"#).notes;
    let uses =
        r#"the first tree uses `V -> "(" E ")"`, and the second uses `V -> "(" E+ % "," ")"`"#;
    assert!(notes.contains(&uses.into()), "{notes:#?}");
    let notes = error("ielr", "pub S { N* N+ }").notes.concat();
    assert!(notes.contains("⟨ N ⟩ ⟨ N N ⟩") && notes.contains("⟨ N N ⟩ ⟨ N ⟩"), "{notes}");
}

#[test]
fn inline_brings_an_ambiguity_within_reach_of_greedy() {
    let rules = r#"greedy "("; pub Block { Stat* }  Stat { Call }
        Prefix { N, Call, "(" N ")" }  Call { Prefix "(" N ")" }"#;
    let help = error("ielr", rules).help;
    assert_eq!(help, ["put `#[inline]` on `Prefix`, so that the parser can decide later"]);
    let pasted = analyse("ielr", &rules.replace("Prefix {", "#[inline] Prefix {"));
    assert!(accepts(&pasted, &["N", "\"(\"", "N", "\")\"", "\"(\"", "N", "\")\""]));
}

#[test]
fn one_token_may_not_be_enough() {
    for rules in [
        r#"pub E { "(" T ")" E, "(" E ")", N }  T { N }"#,
        r#"pub E { "(" P+ % "," ")" "=>" E, "(" E+ % "," ")", N }  P { N }"#,
        r#"pub S { T N ";", E ";" }  T { N, T "[" "]" }  E { N, E "[" E "]" }"#,
    ] {
        let help = error("ielr", rules).help;
        assert!(help[0].starts_with("one token of lookahead is not enough"), "{help:?}");
        assert!(help[1].contains("the parser then rejects"), "{help:?}");
        let section = help[0].split('"').nth(1).unwrap();
        assert!(include_str!("../../docs/conflicts.md").contains(&format!("## {section}")));
    }
}

#[test]
fn indirect_left_recursion_is_offered_only_what_works() {
    let help = error("ll1", r#"pub A { B "x", N }  B { A "z" }"#).help;
    assert!(help[0].contains("`#[inline]` on `B`") && help[1].contains("ielr"), "{help:?}");
    let help = error("ll1", r#"pub A { B A, N }  B { A "z", A }"#).help.concat();
    assert!(!help.contains("inline") && !help.contains("ielr"), "{help}");
}

/// Runs the parser of a grammar with no errors on the names of some tokens.
fn accepts(analysis: &Analysis, input: &[&str]) -> bool {
    assert!(!analysis.has_errors(), "{:#?}", analysis.diagnostics);
    let parser = analysis.parser.as_ref().unwrap();
    let grammar = &parser.bnf.grammar;
    let machine: Machine = match &parser.recognizer {
        Recognizer::Lr(automaton) => automaton.machine(grammar),
        Recognizer::Ll(plan) => plan.machine(grammar).0,
    };
    let (mut stack, mut input) = (vec![machine.starts[0]], input);
    let top = |stack: &[StateId]| &machine.states[stack[stack.len() - 1].index()];
    // `expect` can settle a conflict so that the parser reduces for ever.
    for _ in 0..10_000 {
        let token = input.first().map(|name| grammar.symbol(name).and_then(Symbol::terminal));
        let Some(token) = token.unwrap_or(Some(TerminalId::END)) else { return false };
        match top(&stack).action(token) {
            Action::Error | Action::Fork(_) => return false,
            Action::Accept => return true,
            Action::Shift(state) => {
                stack.push(state);
                input = &input[1..];
            }
            Action::Reduce(id) => {
                let reduction = machine.reductions[id.index()];
                stack.truncate(stack.len() - reduction.pop);
                stack.push(top(&stack).goto(reduction.goto).unwrap());
            }
        }
    }
    false
}

/// Every sentence up to a length, as the least fixed point of the productions.
fn sentences(grammar: &Grammar, longest: usize) -> BTreeSet<Vec<&str>> {
    let mut derived = vec![BTreeSet::<Vec<&str>>::new(); grammar.nonterminals().len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for production in grammar.productions() {
            let mut heads = BTreeSet::from([Vec::new()]);
            for &symbol in &production.rhs {
                let token = BTreeSet::from([vec![grammar.name(symbol)]]);
                let tails = symbol.nonterminal().map_or(&token, |rule| &derived[rule.index()]);
                let pairs =
                    heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)));
                let short = pairs.filter(|(head, tail)| head.len() + tail.len() <= longest);
                heads = short.map(|(head, tail)| [&head[..], tail].concat()).collect();
            }
            for sentence in heads {
                has_grown |= derived[production.lhs.index()].insert(sentence);
            }
        }
    }
    derived.swap_remove(grammar.starts()[0].index())
}

fn random_rules(random: &mut Random) -> String {
    const ITEMS: [&str; 14] = [
        "S",
        "S",
        "A",
        "B",
        "N",
        "N",
        r#""+""#,
        r#""*""#,
        r#""a""#,
        r#""a""#,
        r#""a"?"#,
        "N*",
        r#"("+" S)?"#,
        r#"N+ % "a""#,
    ];
    let mut alternative = || {
        let items: Vec<_> =
            (0..1 + random.below(3)).map(|_| ITEMS[random.below(ITEMS.len())]).collect();
        if random.below(8) == 0 {
            format!("S {} S", ITEMS[6 + random.below(3)])
        } else {
            items.join(" ")
        }
    };
    ["pub S", "A", "B"]
        .map(|rule| format!("{rule} {{ {}, {} }}", alternative(), alternative()))
        .join(" ")
}

/// Does what a line of help says, to the letter: the options and the items that result. `None` if
/// it is general advice, or is about one alternative.
fn paste(kind: &str, rules: &str, help: &str) -> Option<(String, String)> {
    let advice = help.split("; the parser").next()?;
    let (mut options, mut lines, mut rules) = (kind.to_string(), String::new(), rules.to_string());
    let mut is_inlining = false;
    for code in quoted(advice) {
        match code {
            "#[inline]" => is_inlining = true,
            "#[parser(..)]" => {}
            "#[parser(ielr)]" => options = "ielr".into(),
            "A" | "B" if is_inlining => {
                rules = rules.replace(&format!("{code} {{"), &format!("#[inline] {code} {{"))
            }
            "S" if is_inlining => rules = format!("#[inline] {rules}"),
            "N" => {}
            _ if code.starts_with("expect(") => options += &format!(", {code}"),
            _ if code.ends_with(';') => lines += code,
            _ => return None,
        }
    }
    quoted(advice).next().map(|_| (options, format!("{lines} {rules}")))
}

fn conflict_count(analysis: &Analysis) -> Option<usize> {
    Some(match &analysis.parser.as_ref()?.recognizer {
        Recognizer::Lr(automaton) => automaton.conflicts().len(),
        Recognizer::Ll(plan) => plan.conflicts().len(),
    })
}

#[test]
fn pasted_help_does_what_it_says() {
    let factor = std::env::var("GRAMMAR_SEEDS").map_or(1, |text| text.parse().unwrap());
    let (mut harmless, mut lossy) = (0, 0);
    for seed in 0..300 * factor {
        let (rules, kind) = (random_rules(&mut Random(seed)), ["ielr", "ll1"][seed as usize % 2]);
        let before = analyse(kind, &rules);
        let Some(conflicts) = conflict_count(&before) else { continue };
        let errors = before.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        for help in errors.flat_map(|error| &error.help).collect::<BTreeSet<_>>() {
            let Some((options, items)) = paste(kind, &rules, help) else { continue };
            let (after, context) = (analyse(&options, &items), format!("{kind}: {rules}\n{help}"));
            if after.has_errors() {
                assert!(conflict_count(&after).is_some_and(|left| left < conflicts), "{context}");
            } else if let Some((_, lost)) = help.split_once("then rejects `") {
                let lost: Vec<_> = lost.trim_end_matches('`').split(' ').collect();
                let written = before.written.as_ref().unwrap();
                assert!(
                    lost.len() > 6 || sentences(written, lost.len()).contains(&lost),
                    "{context}"
                );
                assert!(!accepts(&after, &lost), "{context}");
                lossy += 1;
            } else if !help.contains("reject") {
                for sentence in sentences(before.written.as_ref().unwrap(), 5) {
                    assert!(accepts(&after, &sentence), "{context}\nloses {sentence:?}");
                }
                harmless += 1;
            }
        }
    }
    assert!(harmless > 15 && lossy > 15, "{harmless} {lossy}");
}
