use crate::{named, random::seeds, read};
use grammar_core::{NonterminalId, Symbol, TerminalId};
use grammar_tools::textbook::{Isomorphism, isomorphism};

#[test]
fn a_shuffled_grammar_is_isomorphic_and_the_renaming_shows_it() {
    for mut random in seeds(300) {
        let left = random.grammar();
        let (rules, tokens) = (left.nonterminals().len(), left.terminals().len() - 1);
        let turn = random.below(60);
        let rule = |old: NonterminalId| NonterminalId::new((old.index() + turn) % rules);
        let mut right = left.without_productions();
        right.set_starts(left.starts().iter().copied().map(rule));
        for production in left.productions().iter().rev() {
            let rhs = production.rhs.iter().map(|&symbol| match symbol {
                Symbol::Nonterminal(old) => Symbol::Nonterminal(rule(old)),
                Symbol::Terminal(old) => {
                    Symbol::Terminal(TerminalId::new(1 + (old.index() + turn) % tokens))
                }
            });
            right.add_production(rule(production.lhs), rhs.collect(), production.loc);
        }
        let Isomorphism::Renaming(renaming) = isomorphism(&left, &right) else {
            panic!("{left:?}")
        };
        let new = |old: Symbol| renaming.iter().find(|pair| pair.0 == old).unwrap().1;
        for old in left.productions() {
            let renamed =
                (new(Symbol::Nonterminal(old.lhs)), &old.rhs.iter().copied().map(new).collect());
            assert!(
                right.productions().iter().any(|p| (Symbol::Nonterminal(p.lhs), &p.rhs) == renamed)
            );
        }
    }
}

#[test]
fn symbols_that_all_look_alike_are_told_apart_by_guessing() {
    let ring = read("S -> a b | b c | c d | d e | e f | f a").grammar;
    let other_ring = read("S -> a b | c d | e f | b e | f c | d a").grammar;
    let triangles = read("S -> a b | b c | c a | d e | e f | f d").grammar;
    assert!(matches!(isomorphism(&ring, &other_ring), Isomorphism::Renaming(_)));
    assert_eq!(isomorphism(&ring, &triangles), Isomorphism::Different);
}

#[test]
fn the_start_symbol_matters() {
    let (left, right) = (read("A -> a B\nB -> b | A A"), read("B -> b | A A\nA -> a B"));
    assert_eq!(isomorphism(&left.grammar, &right.grammar), Isomorphism::Different);
    assert_eq!(isomorphism(&named("expr-left"), &named("expr-ll1")), Isomorphism::Different);
}
