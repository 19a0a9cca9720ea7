use crate::{named, random::seeds, read};
use grammar_core::lr::Automaton;
use grammar_core::{Grammar, LrKind};
use grammar_tools::read::{TextbookNotation, raw_rules, yacc};
use grammar_tools::textbook::{ChomskyType, Class, Verdict, classify};

fn verdict(grammar: &Grammar, class: Class) -> Verdict {
    classify(grammar).into_iter().find(|verdict| verdict.class == class).unwrap()
}

#[test]
fn each_rule_has_its_chomsky_type() {
    let text = "B -> a A\nS -> a B c\na S b -> a A c B b\nA b -> b\nA B -> B A\nS a B -> c S\nA -> ε\na A a -> a";
    let rules = raw_rules(text, TextbookNotation::Bnf).unwrap();
    let types: Vec<_> = rules.iter().map(|rule| ChomskyType::of_rule(rule).number()).collect();
    assert_eq!(types, [3, 2, 1, 1, 0, 0, 3, 0]);
}

#[test]
fn the_standard_grammars_fall_in_their_classes() {
    let cases = [
        ("simple", "simple, quasi-simple, LL(1), LR(0), SLR(1), LALR(1), LR(1)"),
        ("quasi-simple", "quasi-simple, LL(1), SLR(1), LALR(1), LR(1)"),
        ("twelve-steps", "LL(1), SLR(1), LALR(1), LR(1)"),
        ("expr-ll1", "LL(1), SLR(1), LALR(1), LR(1)"),
        ("expr-left", "left-recursive, SLR(1), LALR(1), LR(1), operator, operator precedence"),
        ("lalr-not-slr", "LALR(1), LR(1), operator, operator precedence"),
        ("lr1-not-lalr", "LR(1), operator, operator precedence"),
        ("matched-else", "SLR(1), LALR(1), LR(1), operator, operator precedence"),
        ("palindromes", "operator"),
    ];
    for (name, classes) in cases {
        let verdicts = classify(&named(name));
        let members = verdicts.iter().filter(|verdict| verdict.member == Some(true));
        let members: Vec<_> = members.map(|verdict| verdict.class.name()).collect();
        assert_eq!(members.join(", "), format!("reduced, {classes}"), "{name}");
    }
}

#[test]
fn reasons_name_the_rules_at_fault() {
    let reason = |text, class| verdict(&read(text).grammar, class).reason;
    assert_eq!(
        reason("S -> A | B\nA -> a\nB -> B b\nC -> c", Class::Reduced),
        "B derives no sentence; C is unreachable",
    );
    assert_eq!(
        reason("A -> O B x\nB -> A y | z\nO -> ε", Class::LeftRecursive),
        "A, by rule 1 (A -> O B x), then rule 2 (B -> A y), and 1 more nonterminal",
    );
    assert_eq!(
        reason("S -> A a\nA -> a | ε", Class::Ll1),
        "rule 2 (A -> a) and rule 3 (A -> ε) are both selected by `a`, which can follow A",
    );
}

#[test]
fn only_a_witness_makes_a_grammar_ambiguous() {
    let ambiguous = |name| verdict(&named(name), Class::Ambiguous);
    assert_eq!(ambiguous("dangling-else").reason, "two trees for `i i a e a`");
    assert_eq!(ambiguous("expr-ambiguous").member, Some(true));
    assert_eq!(ambiguous("matched-else").member, Some(false));
    assert_eq!(ambiguous("palindromes").member, None);
}

#[test]
fn precedence_does_not_change_a_class_but_is_mentioned() {
    let grammar = yacc("%left '+'\n%%\ne: e '+' e | 'n' ;").unwrap().grammar;
    for class in [Class::Lalr, Class::Lr1, Class::OperatorPrecedence] {
        let verdict = verdict(&grammar, class);
        assert_eq!((verdict.member, verdict.settled), (Some(false), true));
    }
}

#[test]
fn lr_verdicts_are_those_of_the_automata_and_every_no_has_a_reason() {
    for mut random in seeds(50) {
        let grammar = random.grammar();
        let verdicts = classify(&grammar);
        assert!(
            verdicts
                .iter()
                .all(|verdict| verdict.member == Some(true) || !verdict.reason.is_empty())
        );
        let kinds = [LrKind::Lr0, LrKind::Slr, LrKind::Lalr, LrKind::Lr1];
        for (verdict, kind) in verdicts[Class::Lr0 as usize..].iter().zip(kinds) {
            let clean = Automaton::build(&grammar, kind).unwrap().conflicts().is_empty();
            assert_eq!(verdict.member, Some(clean), "{kind:?} {grammar:?}");
        }
    }
}
