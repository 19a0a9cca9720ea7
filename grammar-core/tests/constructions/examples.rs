//! Every example is a sentence, meets its conflict, and is ambiguous only with two trees.

use crate::earley::recognise;
use crate::random::seeds;
use crate::support::{grammar, show};
use grammar_core::analysis::{cycles, sets};
use grammar_core::conflict::{Example, Options, Report, Witness, explain_ll, explain_lr};
use grammar_core::lr::Automaton;
use grammar_core::{Grammar, LrKind, Sets, Symbol, TerminalId, ll};
use grammar_core::{lr::Conflict, machine::StateId};

fn assert_witness(grammar: &Grammar, witness: &Witness) {
    let (tree, mut leaves) = (&witness.tree, Vec::new());
    for (index, node) in tree.nodes.iter().enumerate() {
        let children: Vec<_> = tree.children(index).map(|child| tree.nodes[child].symbol).collect();
        match node.symbol {
            Symbol::Terminal(token) => leaves.push(token),
            Symbol::Nonterminal(rule) => {
                let production = &grammar[node.production.unwrap()];
                assert_eq!((production.lhs, &production.rhs), (rule, &children));
            }
        }
    }
    assert_eq!(leaves, witness.sentence);
    let Symbol::Nonterminal(start) = tree.nodes[0].symbol else { panic!("a token at the root") };
    assert!(grammar.starts().contains(&start));
    assert_eq!(recognise(grammar, start, &leaves), Ok(()), "{}", show(grammar));
    assert_eq!(witness.drawing(grammar).matches('•').count(), 1, "{}", show(grammar));
}

/// What has been read at the point, and the next token.
fn seen(witness: &Witness) -> (&[TerminalId], TerminalId) {
    let (read, rest) = witness.sentence.split_at(witness.point);
    (read, rest.first().copied().unwrap_or(TerminalId::END))
}

pub fn assert_example(grammar: &Grammar, example: &Example) {
    let [a, b] = &example.witnesses;
    assert_witness(grammar, a);
    assert_witness(grammar, b);
    if example.ambiguous {
        assert!(a.sentence == b.sentence && a.tree != b.tree, "{}", show(grammar));
        assert_eq!(a.tree.nodes[0].symbol, b.tree.nodes[0].symbol);
    }
}

/// Whether the shift-reduce parse that builds a tree is in the conflict's state at the point.
fn visits(grammar: &Grammar, automaton: &Automaton, witness: &Witness, state: StateId) -> bool {
    let nodes = &witness.tree.nodes;
    let is_root = |&start| Symbol::Nonterminal(start) == nodes[0].symbol;
    let mut stack = vec![StateId::new(grammar.starts().iter().position(is_root).unwrap())];
    let (mut open, mut read) = (Vec::<usize>::new(), 0);
    let mut met = witness.point == 0 && stack[0] == state;
    for index in 0..=nodes.len() {
        let depth = nodes.get(index).map_or(0, |node| node.depth);
        for done in open.split_off(depth).into_iter().rev() {
            match nodes[done].production {
                Some(production) => stack.truncate(stack.len() - grammar[production].rhs.len()),
                None => read += 1,
            }
            stack.push(automaton[stack[stack.len() - 1]].transition(nodes[done].symbol).unwrap());
            met |= read == witness.point && stack.last() == Some(&state);
        }
        open.push(index);
    }
    met
}

/// For a construction whose every conflict is real.
pub fn assert_meets(
    grammar: &Grammar,
    automaton: &Automaton,
    conflict: &Conflict,
    example: &Example,
) {
    for witness in &example.witnesses {
        assert_eq!(seen(witness).1, conflict.token, "{}", show(grammar));
        assert!(visits(grammar, automaton, witness, conflict.state), "{}", show(grammar));
    }
}

fn assert_partition(reports: &[Report], conflicts: usize) {
    let mut covered: Vec<_> = reports.iter().flat_map(|report| report.conflicts.clone()).collect();
    covered.sort_unstable();
    assert_eq!(covered, (0..conflicts).collect::<Vec<_>>());
}

#[test]
fn lr_reports_have_true_examples() {
    let (mut ambiguous, mut other) = (0, 0);
    for mut random in seeds(120) {
        let mut grammar = random.grammar();
        if random.below(4) == 0 {
            random.declare(&mut grammar);
        }
        let automaton = Automaton::build(&grammar, LrKind::ALL[random.below(5)]).unwrap();
        let options = Options { full_reports: 2, ..Options::default() };
        let explanation = explain_lr(&grammar, &automaton, &options);
        assert_partition(&explanation.reports, automaton.conflicts().len());
        assert_eq!(explanation.diagnostics(&grammar).len(), explanation.reports.len().min(3));
        for report in explanation.reports.iter().take(2) {
            let example = report.example.as_ref().unwrap_or_else(|| panic!("{}", show(&grammar)));
            assert_example(&grammar, example);
            *if example.ambiguous { &mut ambiguous } else { &mut other } += 1;
            if automaton.kind() == LrKind::Lr1 {
                let [a, b] = example.witnesses.each_ref().map(seen);
                assert_eq!((a, a.1), (b, report.tokens[0]), "{}", show(&grammar));
            }
        }
    }
    assert!(ambiguous > 30 && other > 10, "{ambiguous} and {other}");
}

#[test]
fn ll_reports_have_true_examples() {
    let mut checked = 0;
    for mut random in seeds(100) {
        let grammar = random.grammar();
        let sets = Sets::new(&grammar);
        let reduced =
            [sets::productive(&grammar), sets::reachable(&grammar)].concat().iter().all(|&is| is);
        let strict = random.below(2) == 0
            || cycles::indirect_left_recursion(&grammar, &sets).is_some()
            || cycles::self_derivation(&grammar, &sets).is_some();
        let conflicts = match strict {
            true => ll::Table::new(&grammar, &sets).conflicts().to_vec(),
            false => ll::plan(&grammar, &sets, &()).conflicts().to_vec(),
        };
        let options = Options { strict, full_reports: 2, ..Options::default() };
        let explanation = explain_ll(&grammar, &conflicts, &options);
        assert_partition(&explanation.reports, conflicts.len());
        assert_eq!(explanation.diagnostics(&grammar).len(), explanation.reports.len().min(3));
        for report in explanation.reports.iter().take(2) {
            report.example.iter().for_each(|example| assert_example(&grammar, example));
            if reduced {
                let example =
                    report.example.as_ref().unwrap_or_else(|| panic!("{}", show(&grammar)));
                let [a, b] = example.witnesses.each_ref().map(seen);
                assert_eq!((a, a.1), (b, report.tokens[0]), "{}", show(&grammar));
                checked += 1;
            }
        }
    }
    assert!(checked > 20, "{checked}");
}

#[test]
fn a_conflict_behind_an_enormous_sentence_is_reported_without_it() {
    for leaf in ["x", ""] {
        let doubling: Vec<_> = (1..80).map(|i| format!("N{i} -> N{0} N{0}", i - 1)).collect();
        let text = format!("S -> N79 E ; E -> E + E | y ; {} ; N0 -> {leaf}", doubling.join(" ; "));
        let grammar = grammar(&text);
        let automaton = Automaton::build(&grammar, LrKind::Ielr).unwrap();
        let explanation = explain_lr(&grammar, &automaton, &Options::default());
        assert!(matches!(&explanation.reports[..], [report] if report.example.is_none()));
    }
}

mod each {
    use super::*;
    use crate::textbook::CASES;
    use grammar_core::conflict::{ambiguity, examples_ll, examples_lr};
    use std::collections::BTreeMap;

    #[test]
    fn every_conflict_is_met_in_its_own_state() {
        for mut random in seeds(25) {
            let grammar = random.grammar();
            let automaton = Automaton::build(&grammar, LrKind::ALL[2 + random.below(3)]).unwrap();
            let examples = examples_lr(&grammar, &automaton, automaton.conflicts());
            assert_eq!(examples.len(), automaton.conflicts().len());
            for (conflict, example) in automaton.conflicts().iter().zip(&examples) {
                assert_example(&grammar, example.as_ref().unwrap());
                assert_meets(&grammar, &automaton, conflict, example.as_ref().unwrap());
            }
        }
    }

    /// The length of the shortest sentence with two trees, up to `most`, by counting all trees.
    fn shortest_ambiguous(grammar: &Grammar, most: usize) -> Option<usize> {
        type Trees = BTreeMap<Vec<TerminalId>, u32>;
        let mut known = vec![Trees::new(); grammar.nonterminals().len()];
        loop {
            let mut next = vec![Trees::new(); known.len()];
            for production in grammar.productions() {
                let mut prefixes = vec![(Vec::new(), 1)];
                for &symbol in &production.rhs {
                    let parts = match symbol {
                        Symbol::Terminal(token) => &Trees::from([(vec![token], 1)]),
                        Symbol::Nonterminal(rule) => &known[rule.index()],
                    };
                    let pairs = prefixes.iter().flat_map(|a| parts.iter().map(move |b| (a, b)));
                    let pairs = pairs.filter(|(a, b)| a.0.len() + b.0.len() <= most);
                    prefixes = pairs.map(|(a, b)| ([&a.0[..], b.0].concat(), a.1 * b.1)).collect();
                }
                for (sentence, trees) in prefixes {
                    let count = next[production.lhs.index()].entry(sentence).or_insert(0);
                    *count = (*count + trees).min(2);
                }
            }
            if std::mem::replace(&mut known, next) == known {
                let sentences = grammar.starts().iter().flat_map(|start| &known[start.index()]);
                return sentences.filter(|entry| *entry.1 > 1).map(|entry| entry.0.len()).min();
            }
        }
    }

    #[test]
    fn short_ambiguities_are_found_at_their_length() {
        let (mut cases, mut longer) = (0, 0);
        for mut random in seeds(150) {
            let grammar = random.grammar();
            let Some(shortest) = shortest_ambiguous(&grammar, 4) else { continue };
            cases += 1;
            let example = ambiguity(&grammar).unwrap_or_else(|| panic!("{}", show(&grammar)));
            assert_example(&grammar, &example);
            longer += usize::from(example.sentence().len() > shortest);
        }
        // The search puts off some moves, so once in a while it meets a longer sentence first.
        assert!(cases > 20 && longer * 30 <= cases, "{longer} of {cases}");
    }

    #[test]
    fn every_ll_conflict_has_an_example() {
        let grammar = grammar("E -> E + T | T ; T -> ( E ) | id");
        let conflicts = ll::Table::new(&grammar, &Sets::new(&grammar)).conflicts().to_vec();
        let examples = examples_ll(&grammar, &conflicts, true).into_iter();
        let texts: Vec<_> = examples.map(|e| e.unwrap().witnesses[0].text(&grammar)).collect();
        assert_eq!(texts, ["• ( id ) + id", "• id + id"]);
    }

    #[test]
    fn only_two_textbook_grammars_are_ambiguous() {
        let witness = |&(text, _)| {
            let grammar = grammar(text);
            Some(ambiguity(&grammar)?.witnesses[0].text(&grammar))
        };
        let witnesses: Vec<_> = CASES.iter().filter_map(witness).collect();
        assert_eq!(witnesses, ["i i a • e a", "id + id • + id"]);
    }
}
