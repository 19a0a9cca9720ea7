use crate::language::{sentences, translations};
use crate::{cases, is_reduced, named, random::seeds, read};
use grammar_core::analysis::sets;
use grammar_core::{Grammar, LrKind, lr::Automaton};
use grammar_tools::read::{Output, TextbookNotation, textbook, yacc};
use grammar_tools::textbook::{Isomorphism, Scheme, TransformError, isomorphism};
use std::collections::HashSet;

fn scheme(text: &str) -> Scheme {
    let file = read(text);
    Scheme::with_outputs(&file.grammar, &file.outputs)
}

fn unrolled(text: &str) -> String {
    scheme(text).without_left_recursion().unwrap().to_string().trim_end().replace('\n', "; ")
}

#[test]
fn reduction_drops_the_unproductive_before_the_unreachable() {
    let reduced = scheme("S -> a | A B\nA -> a\nB -> B b").reduced().unwrap();
    assert_eq!(reduced.to_string(), "S -> a\n");
    assert!(matches!(scheme("S -> S a").reduced(), Err(TransformError::EmptyLanguage { .. })));
}

#[test]
fn the_left_recursive_expressions_become_the_ll1_ones() {
    let result = scheme(cases::rules("expr-left")).without_left_recursion().unwrap();
    assert!(matches!(isomorphism(&result.grammar(), &named("expr-ll1")), Isomorphism::Renaming(_)));
}

#[test]
fn action_symbols_keep_their_place() {
    assert_eq!(unrolled("E -> E + T {+} | T"), "E -> T E'; E' -> + T {+} E' | ε");
    assert_eq!(
        unrolled("A -> B a {1} | {2} c\nB -> A {3} b"),
        "A -> B a {1} | {2} c; B -> {2} c {3} b B'; B' -> a {1} {3} b B' | ε",
    );
    let factored = scheme("S -> a {x} b | a {x} c | a {y} d").left_factored();
    assert_eq!(factored.to_string(), "S -> a S'\nS' -> {x} S'' | {y} d\nS'' -> b | c\n");
}

#[test]
fn an_action_before_the_recursion_is_refused() {
    for text in ["E -> {+} E + n | n", "E -> M E + n | n\nM -> {+}"] {
        let cause = scheme(text).without_left_recursion().unwrap_err();
        let message = grammar_core::Diagnostic::from(cause).message;
        assert_eq!(message, "`{+}` runs before `E` calls itself on the left");
    }
}

#[test]
fn empty_rules_are_split_only_where_they_hide_recursion() {
    assert_eq!(
        unrolled("S -> A a | b\nA -> A c | S d | ε"),
        "S -> A a | b; A -> b d A' | A'; A' -> c A' | a d A' | ε",
    );
    assert_eq!(
        unrolled("S -> O S a | b\nO -> o | ε"),
        "S -> O' S a S' | b S'; S' -> a S' | ε; O' -> o",
    );
    assert_eq!(unrolled("S -> S S | a | ε"), "S -> S' | ε; S' -> a S''; S'' -> S' S'' | ε");
    assert_eq!(unrolled("A -> B | a\nB -> A | b"), "A -> B | a; B -> a | b");
}

#[test]
fn exponential_growth_is_refused() {
    let rules = (1..40).map(|n| format!("A{n} -> A{0} a | A{0} b\n", n - 1));
    let text = format!("A0 -> A39 c | d\n{}", rules.collect::<String>());
    assert_eq!(scheme(&text).without_left_recursion().unwrap_err(), TransformError::TooLarge);
}

#[test]
fn ebnf_becomes_named_rules() {
    let text = r#"<list> ::= "[" [ <item> { "," <item> } ] "]" ; <item> ::= ( "x" | "y" )+ ;"#;
    let file = textbook(text, TextbookNotation::Ebnf).unwrap();
    let printed = Scheme::new(&file.grammar).to_string();
    assert!(
        printed.starts_with("<list> -> \"[\" <item_item_opt> \"]\"\n<item> -> <x_y_list1>\n"),
        "{printed}"
    );
    assert_eq!(sentences(&read(&printed).grammar).len(), sentences(&file.grammar).len());
}

#[test]
fn awkward_names_read_back_as_distinct_symbols() {
    let names = r#"| # ε eps { } {x} [ ] ' " 'a <b c> -> + '+' "+" "if"i if \ $ <empty> 1."#;
    let mut grammar =
        Grammar::from_rules(&[("List<X,Y>", names), ("List<X,Y>", "#"), ("eps", "eps")]);
    grammar.terminal_mut(grammar_core::TerminalId(1)).name = "line\nbreak".into();
    let again = read(&Scheme::new(&grammar).to_string()).grammar;
    assert!(
        matches!(isomorphism(&grammar, &again), Isomorphism::Renaming(_)),
        "{}",
        Scheme::new(&grammar)
    );
}

#[test]
fn a_yacc_file_keeps_its_start_symbol_and_its_mid_rule_actions() {
    let file = yacc("%start s\n%%\nt: 'x' ;\ns: t { f(); } '|' t ;").unwrap();
    assert_eq!(Scheme::new(&file.grammar).to_string(), "s -> t {action1} '|' t\nt -> 'x'\n");
}

/// Each way to rewrite `scheme` that is not refused, checked for what it promises.
fn rewritings(scheme: &Scheme) -> Vec<Scheme> {
    let factored = scheme.clone().left_factored();
    for (_, alternatives) in factored.rules() {
        let heads: HashSet<_> = alternatives.iter().map(|way| way.first()).collect();
        assert_eq!(heads.len(), alternatives.len(), "{factored}");
    }
    let mut results = vec![factored];
    if let Ok(reduced) = scheme.clone().reduced() {
        assert!(is_reduced(&reduced.grammar()), "{reduced}");
        results.push(reduced);
    }
    match scheme.clone().without_left_recursion() {
        Ok(result) => {
            let recursive = result.clone().without_left_recursion().unwrap().to_string();
            assert_eq!(recursive, result.to_string(), "left recursion remains from\n{scheme}");
            results.push(result);
        }
        Err(TransformError::EmptyLanguage { .. }) => {
            assert!(sets::productive(&scheme.grammar()).contains(&false))
        }
        Err(cause) => assert!(scheme.to_string().contains('{'), "{cause:?} for\n{scheme}"),
    }
    results
}

#[test]
fn rewritings_keep_the_language_and_read_back() {
    for mut random in seeds(250) {
        let grammar = random.grammar();
        let (scheme, language) = (Scheme::new(&grammar), sentences(&grammar));
        for result in rewritings(&scheme) {
            assert_eq!(
                sentences(&read(&result.to_string()).grammar),
                language,
                "{scheme}\n{result}"
            );
        }
    }
}

#[test]
fn rewritings_keep_the_translation() {
    for mut random in seeds(150) {
        let grammar = random.grammar();
        let mut outputs = vec![Vec::new(); grammar.productions().len()];
        for word in ["x", "y"] {
            let at = random.below(outputs.len());
            let position = random.below(grammar.productions()[at].rhs.len() + 1);
            outputs[at] = vec![Output { position, word: word.into() }];
        }
        let scheme = Scheme::with_outputs(&grammar, &outputs);
        let before = translations(&read(&scheme.to_string()));
        // An unambiguous grammar has no translation to spare.
        let exact = Automaton::build(&grammar, LrKind::Lr1).unwrap().conflicts().is_empty();
        for result in rewritings(&scheme) {
            let after = translations(&read(&result.to_string()));
            assert!(after.is_subset(&before) && (!exact || after == before), "{scheme}\n{result}");
        }
    }
}
