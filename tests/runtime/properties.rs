//! Random grammars and inputs, against a plain run of the unpacked machine.

use crate::fixture::{Parser, grammar};
use crate::random::Random;
use grammar::Error;
use grammar_core::analysis::sets;
use grammar_core::lr::skip_unit_chains;
use grammar_core::machine::Action;
use grammar_core::{Grammar, LrKind, TerminalId, lr};

fn random_grammar(random: &mut Random, symbols: &[&str]) -> Grammar {
    loop {
        let mut notation = String::new();
        for rule in ["S", "A", "B"] {
            for _ in 0..=random.below(3) {
                let rhs: Vec<_> =
                    (0..random.below(4)).map(|_| symbols[random.below(symbols.len())]).collect();
                notation += &format!("{rule} -> {}\n", rhs.join(" "));
            }
        }
        let grammar = grammar(&notation);
        let is_reduced =
            [sets::productive(&grammar), sets::reachable(&grammar)].concat().iter().all(|&is| is);
        if is_reduced && grammar.terminals().len() > 2 {
            return grammar;
        }
    }
}

fn random_input(random: &mut Random, grammar: &Grammar) -> (Vec<TerminalId>, String) {
    let real: Vec<_> =
        grammar.terminal_ids().skip(1).filter(|&t| Some(t) != grammar.error()).collect();
    let tokens: Vec<_> = (0..random.below(12)).map(|_| real[random.below(real.len())]).collect();
    let text = tokens.iter().map(|&token| &*grammar[token].name).collect();
    (tokens, text)
}

/// How many of the tokens the machine takes.
fn taken(parser: &Parser, tokens: &[TerminalId]) -> usize {
    let machine = &parser.description.machine;
    let (mut stack, mut at) = (vec![machine.starts[0]], 0);
    while let Some(&token) = tokens.get(at) {
        match machine.states[stack[stack.len() - 1].index()].action(token) {
            Action::Error | Action::Fork(_) => break,
            Action::Accept => at += 1,
            Action::Shift(state) => {
                stack.push(state);
                at += 1;
            }
            Action::Reduce(id) => {
                let reduction = machine.reductions[id.index()];
                stack.truncate(stack.len() - reduction.pop);
                stack.push(
                    machine.states[stack[stack.len() - 1].index()].goto(reduction.goto).unwrap(),
                );
            }
        }
    }
    at
}

/// Every parser that the grammar has no conflict on.
fn all_parsers(grammar: &Grammar) -> Vec<Parser> {
    let suits =
        |&kind: &LrKind| lr::Automaton::build(grammar, kind).unwrap().conflicts().is_empty();
    let mut parsers: Vec<_> = LrKind::ALL
        .into_iter()
        .filter(suits)
        .map(|kind| Parser::bottom_up(grammar, kind))
        .collect();
    if !parsers.is_empty() {
        parsers.extend(Parser::top_down(grammar));
    }
    parsers
}

#[test]
fn expected_sets_are_what_trying_every_token_gives() {
    let (mut random, mut checked) = (Random(1), 0);
    while checked < 4000 {
        let grammar = random_grammar(&mut random, &["S", "A", "B", "a", "b", "c", "d"]);
        for parser in all_parsers(&grammar) {
            for _ in 0..20 {
                let (mut tokens, text) = random_input(&mut random, &grammar);
                tokens.push(TerminalId::END);
                let good = taken(&parser, &tokens);
                assert_eq!(parser.derive(&text).is_ok(), good == tokens.len());
                if good < tokens.len() {
                    let fits = |&next: &TerminalId| {
                        taken(&parser, &[&tokens[..good], &[next]].concat()) > good
                    };
                    let names = grammar
                        .terminal_ids()
                        .filter(fits)
                        .map(|t| parser.tables.vocabulary.terminal(t.into()).name);
                    let mut names: Vec<_> = names.collect();
                    names.sort_unstable();
                    let error = parser.error(&text);
                    assert_eq!((error.span().start, error.expected()), (good, &names[..]));
                    checked += 1;
                }
            }
        }
    }
}

#[test]
fn every_kind_repairs_an_input_into_the_same_sentence() {
    let mut random = Random(2);
    for round in 0..1500 {
        let last = if round % 5 == 0 { "d" } else { "error" };
        let grammar = random_grammar(&mut random, &["S", "A", "B", "a", "b", "c", last]);
        let mut parsers = all_parsers(&grammar);
        if let Some(mut shortened) = parsers.first().cloned() {
            shortened.change(|all| all.machine = skip_unit_chains(&all.machine, &|_| true).machine);
            parsers.push(shortened);
        }
        let Some((first, others)) = parsers.split_first() else { continue };
        for _ in 0..8 {
            let text = random_input(&mut random, &grammar).1;
            let repaired = first.recover(&text);
            let rules: Vec<_> = grammar.production_ids().map(|p| grammar.describe(p)).collect();
            assert!(repaired.1.is_some() || grammar.error().is_some(), "{rules:?} {text}");
            let openers = |errors: &[Error]| errors.iter().map(Error::opener).collect::<Vec<_>>();
            for other in others {
                assert_eq!(
                    openers(&other.recover(&text).0),
                    openers(&repaired.0),
                    "{rules:?} {text}"
                );
                assert_eq!(
                    format!("{:?}", other.recover(&text)),
                    format!("{repaired:?}"),
                    "{rules:?} {text}"
                );
            }
        }
    }
}

/// The fixture checks that whatever is repaired is accepted.
#[test]
fn machines_with_forced_conflicts_always_finish() {
    let mut random = Random(3);
    for _ in 0..200 {
        let grammar = random_grammar(&mut random, &["S", "A", "B", "a", "b", "c", "error"]);
        let parser = Parser::bottom_up(&grammar, LrKind::ALL[random.below(5)]);
        for _ in 0..4 {
            let text = random_input(&mut random, &grammar).1;
            assert_eq!(parser.recover(&text).0.is_empty(), parser.derive(&text).is_ok());
        }
    }
}
