//! What the automata accept, and what they expose.

use crate::earley::recognise;
use crate::random::seeds;
use crate::support::{Run, grammar, run, show, tokens};
use grammar_core::grammar::Resolution;
use grammar_core::lr::Automaton;
use grammar_core::machine::{Action, StateId};
use grammar_core::{Grammar, LrKind, NonterminalId, ProductionId, Symbol, TerminalId};
use std::collections::BTreeSet;

fn build(grammar: &Grammar, kind: LrKind) -> Automaton {
    Automaton::build(grammar, kind).unwrap()
}

fn parse(grammar: &Grammar, kind: LrKind, input: &str) -> Run {
    run(&build(grammar, kind).machine(grammar), 0, &tokens(grammar, input))
}

/// Each canonical state with each state of `merged` that the same symbols lead to.
fn pairs(grammar: &Grammar, lr1: &Automaton, merged: &Automaton) -> BTreeSet<(StateId, StateId)> {
    let mut pending: Vec<_> =
        lr1.state_ids().take(grammar.starts().len()).map(|s| (s, s)).collect();
    let mut pairs = BTreeSet::new();
    while let Some((exact, other)) = pending.pop() {
        if pairs.insert((exact, other)) {
            assert_eq!(lr1[exact].kernel(), merged[other].kernel());
            let both = lr1[exact].transitions().zip(merged[other].transitions());
            pending.extend(both.map(|(a, b)| (a.1, b.1)));
        }
    }
    pairs
}

#[test]
fn every_machine_agrees_with_earley() {
    let mut deterministic = 0;
    for mut random in seeds(400) {
        let grammar = random.grammar();
        let automata = LrKind::ALL.map(|kind| build(&grammar, kind));
        let clean = automata.each_ref().map(|automaton| automaton.conflicts().is_empty());
        assert!(clean.is_sorted() && clean[3] == clean[4], "{}", show(&grammar));
        deterministic += usize::from(clean[4]);
        let machines = automata.map(|automaton| automaton.machine(&grammar));
        for _ in 0..12 {
            let entry = random.below(grammar.starts().len());
            let input = random.input(&grammar, grammar.starts()[entry]);
            let truth = recognise(&grammar, grammar.starts()[entry], &input);
            for (machine, clean) in machines.iter().zip(clean) {
                let agrees = match run(machine, entry, &input) {
                    Run::Accepted(_) => truth.is_ok(),
                    Run::Rejected(at) if clean => truth == Err(at),
                    Run::Rejected(at) | Run::Stuck(at) => {
                        !clean && at <= truth.err().unwrap_or(input.len())
                    }
                };
                assert!(agrees, "{input:?} in {}", show(&grammar));
            }
        }
    }
    assert!(deterministic > 100);
}

#[test]
fn lalr_lookaheads_are_the_canonical_ones_merged() {
    for mut random in seeds(300) {
        let grammar = random.grammar();
        let (lr1, lalr) = (build(&grammar, LrKind::Lr1), build(&grammar, LrKind::Lalr));
        let facts = |automaton: &Automaton, state, core| {
            let mut facts = Vec::new();
            for item in automaton.closure(state) {
                let lookahead = automaton.lookahead(&grammar, state, item).unwrap();
                facts.extend(lookahead.iter().map(|token| (core, item, token)));
            }
            facts
        };
        let pairs = pairs(&grammar, &lr1, &lalr);
        let merged: BTreeSet<_> =
            pairs.iter().flat_map(|&(s, core)| facts(&lr1, s, core)).collect();
        let direct: BTreeSet<_> = lalr.state_ids().flat_map(|s| facts(&lalr, s, s)).collect();
        assert_eq!(merged, direct, "{}", show(&grammar));
    }
}

/// Wherever `lr1` has an action `ielr` has the same, and each of its conflicts is one of `lr1`.
pub fn assert_ielr_decides_as_lr1(grammar: &Grammar, lr1: &Automaton, ielr: &Automaton) {
    let pairs = pairs(grammar, lr1, ielr);
    for &(exact, merged) in &pairs {
        let row = ielr.actions(merged);
        for (token, action) in lr1.actions(exact) {
            let ours = row[row.binary_search_by_key(&token, |entry| entry.0).unwrap()].1;
            let same =
                matches!((ours, action), (Action::Shift(_), Action::Shift(_))) || ours == action;
            assert!(same, "{}", show(grammar));
        }
    }
    let real: BTreeSet<_> = lr1.conflicts().iter().map(|c| (c.state, c.token)).collect();
    for conflict in ielr.conflicts() {
        let mut parts = pairs.iter().filter(|pair| pair.1 == conflict.state);
        assert!(parts.any(|pair| real.contains(&(pair.0, conflict.token))), "{}", show(grammar));
    }
}

#[test]
fn ielr_decides_as_lr1_does_with_precedence_too() {
    let mut split = 0;
    for mut random in seeds(800) {
        let mut grammar = random.grammar();
        if random.below(4) > 0 {
            random.declare(&mut grammar);
        }
        let [lalr, ielr, lr1] =
            [LrKind::Lalr, LrKind::Ielr, LrKind::Lr1].map(|k| build(&grammar, k));
        assert!([&lalr, &ielr, &lr1].map(|a| a.states().len()).is_sorted(), "{}", show(&grammar));
        split += usize::from(ielr.states().len() > lalr.states().len());
        assert_ielr_decides_as_lr1(&grammar, &lr1, &ielr);
        let machines = [ielr.machine(&grammar), lr1.machine(&grammar)];
        for _ in 0..4 {
            let input = random.input(&grammar, grammar.starts()[0]);
            let [ours, theirs] = machines.each_ref().map(|machine| match run(machine, 0, &input) {
                Run::Stuck(at) => Run::Rejected(at),
                other => other,
            });
            assert_eq!(ours, theirs, "{input:?} in {}", show(&grammar));
        }
    }
    assert!(split > 20);
}

#[test]
fn ielr_keeps_a_sentence_that_lalr_loses_to_precedence() {
    let grammar = grammar("S -> a A a | b A b ; A -> a | a a ; left a");
    assert_eq!(parse(&grammar, LrKind::Lalr, "b a a b"), Run::Rejected(2));
    assert!(matches!(parse(&grammar, LrKind::Ielr, "b a a b"), Run::Accepted(_)));
}

#[test]
fn reductions_come_in_the_textbook_order() {
    let grammar = grammar("E -> E + T | T ; T -> T * F | F ; F -> ( E ) | id");
    let order = [6, 4, 2, 6, 4, 6, 3, 1].map(|number| ProductionId(number - 1));
    assert_eq!(parse(&grammar, LrKind::Slr, "id + id * id"), Run::Accepted(order.into()));
}

#[test]
fn nonassoc_overrides_the_default_reduction() {
    let grammar = grammar("E -> E < E | E or E | x ; left or ; nonassoc <");
    for kind in LrKind::ALL {
        assert_eq!(parse(&grammar, kind, "x < x < x"), Run::Rejected(3));
        assert!(matches!(parse(&grammar, kind, "x < x or x < x"), Run::Accepted(_)));
    }
}

#[test]
fn settled_choices_are_listed_apart_from_conflicts() {
    let grammar = grammar("S -> i S | i S e S | E ; E -> E + E | x ; left + ; greedy e");
    let automaton = build(&grammar, LrKind::Lalr);
    assert_eq!(automaton.conflicts(), []);
    let settled = automaton.settled().iter();
    let settled: Vec<_> =
        settled.map(|s| (&*grammar[s.token].name, s.production.0, s.resolution)).collect();
    assert_eq!(settled, [("e", 0, Resolution::Shift), ("+", 3, Resolution::Reduce)]);
}

#[test]
fn a_state_that_shifts_error_has_no_default_reduction() {
    let mut grammar = grammar("S -> a L b ; L -> error | x |");
    let defaults = |grammar: &Grammar| {
        let automaton = build(grammar, LrKind::Lalr);
        let after_a = automaton.states()[0].transition(grammar.symbol("a").unwrap()).unwrap();
        automaton.machine(grammar).states[after_a.index()].default != Action::Error
    };
    assert!(defaults(&grammar));
    grammar.set_error(tokens(&grammar, "error")[0]);
    assert!(!defaults(&grammar));
}

#[test]
fn entry_points_share_their_states() {
    let mut grammar = grammar("E -> E + T | T ; T -> T * F | F ; F -> ( E ) | id");
    grammar.set_starts(grammar.nonterminal_ids());
    let automaton = build(&grammar, LrKind::Ielr);
    assert_eq!(automaton.states().len(), 12 + 2 * 2);
    let (machine, input) = (automaton.machine(&grammar), tokens(&grammar, "id * id + id"));
    assert!(matches!(run(&machine, 0, &input), Run::Accepted(_)));
    assert_eq!(
        [1, 2].map(|entry| run(&machine, entry, &input)),
        [Run::Rejected(3), Run::Rejected(1)]
    );
}

#[test]
fn accepting_counts_as_a_shift() {
    let automaton = build(&grammar("S -> S | a"), LrKind::Lalr);
    let [conflict] = automaton.conflicts() else { panic!("one conflict") };
    assert!(conflict.shift && conflict.token == TerminalId::END);
}

#[test]
fn a_long_chain_of_rules_needs_no_deep_stack() {
    let mut grammar = grammar("S -> a");
    let mut last = NonterminalId(0);
    for _ in 0..10_000 {
        let next = grammar.add_nonterminal("N", grammar[last].role, grammar[last].loc);
        let rhs = vec![Symbol::Terminal(TerminalId(1)), Symbol::Nonterminal(last)];
        grammar.add_production(next, rhs, grammar[last].loc);
        last = next;
    }
    grammar.set_starts([last]);
    assert_eq!(build(&grammar, LrKind::Ielr).states().len(), 20_003);
}

#[test]
fn too_many_canonical_states_are_refused_naming_ielr() {
    // A long right side, in each of many contexts.
    let contexts: Vec<_> = (0..100).map(|i| format!("t{i} L t{i}")).collect();
    let grammar = grammar(&format!("S -> {} ; L -> {}", contexts.join(" | "), "x ".repeat(2100)));
    let refusal = Automaton::build(&grammar, LrKind::Lr1).unwrap_err().to_string();
    assert!(refusal.contains("200000 states") && refusal.contains("`ielr`"), "{refusal}");
    assert_eq!(build(&grammar, LrKind::Ielr).states().len(), 2402);
}
