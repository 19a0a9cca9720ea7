//! Grammars of real languages against Bison's counts. `GRAMMAR_CORPUS` names their directory.

use crate::automata::assert_ielr_decides_as_lr1;
use crate::examples::{assert_example, assert_meets};
use crate::textbook::{Counts, counts};
use grammar_core::conflict::examples_lr;
use grammar_core::lr::Automaton;
use grammar_core::{Grammar, LrKind};
use grammar_tools::read;

fn file(name: &str) -> String {
    let corpus = std::env::var("GRAMMAR_CORPUS").expect("GRAMMAR_CORPUS is set");
    std::fs::read_to_string(format!("{corpus}/yacc/{name}")).unwrap()
}

fn grammar(name: &str) -> Grammar {
    read::yacc(&file(&format!("{name}.y"))).unwrap().grammar
}

/// Three of Bison's columns, less its state after the end of the input.
fn expected(columns: &[&str]) -> Option<Counts> {
    let number = |index: usize| columns[index].parse::<usize>().ok();
    Some((number(0)? - 1, number(1)?, number(2)?))
}

#[test]
#[ignore = "needs the corpus"]
fn counts_are_those_of_bison() {
    for line in file("expected.tsv").lines().skip(1) {
        let columns: Vec<_> = line.split('\t').collect();
        let (name, grammar) = (columns[0], grammar(columns[0]));
        let build = |kind| Automaton::build(&grammar, kind);
        assert_eq!(Some(counts(&build(LrKind::Lalr).unwrap())), expected(&columns[2..]), "{name}");
        let ielr = build(LrKind::Ielr).unwrap();
        assert!(ielr.states().len() * 100 <= expected(&columns[5..]).unwrap().0 * 105, "{name}");
        if name == "postgres" {
            assert!(ielr.conflicts().is_empty() && build(LrKind::Lr1).is_err());
            continue;
        }
        let lr1 = build(LrKind::Lr1).unwrap();
        // Bison does not finish mruby.
        assert_eq!(counts(&lr1), expected(&columns[8..]).unwrap_or((153_960, 0, 0)), "{name}");
        assert_ielr_decides_as_lr1(&grammar, &lr1, &ielr);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_conflict_has_an_example() {
    for grammar in ["awk", "c11", "yara"].map(grammar) {
        for kind in [LrKind::Lalr, LrKind::Ielr, LrKind::Lr1] {
            let automaton = Automaton::build(&grammar, kind).unwrap();
            for (conflict, example) in automaton.conflicts().iter().zip(examples_lr(
                &grammar,
                &automaton,
                automaton.conflicts(),
            )) {
                assert_example(&grammar, example.as_ref().unwrap());
                assert_meets(&grammar, &automaton, conflict, &example.unwrap());
            }
        }
    }
}
