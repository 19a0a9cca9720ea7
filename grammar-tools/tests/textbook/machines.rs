use crate::language::sentences;
use crate::random::seeds;
use grammar_core::{Grammar, TerminalId};
use grammar_tools::operator::{self, Relations};
use grammar_tools::textbook::{PushdownAutomaton, Run};

fn accepts(automaton: &PushdownAutomaton, input: &str) -> bool {
    let spaced: String = input.chars().flat_map(|c| [c, ' ']).collect();
    match automaton.run(&spaced, 10_000) {
        Run::Undecided => panic!("undecided on {input}"),
        run => run != Run::Rejected,
    }
}

/// Pushes `w`, turns on `middle`, and pops `w` again.
fn mirror(middle: &'static str) -> PushdownAutomaton<'static> {
    let mut automaton = PushdownAutomaton::new("p", "Z").with_move(("q", "", "Z"), ("q", ""));
    for (top, a, b) in [("Z", "a Z", "b Z"), ("a", "a a", "b a"), ("b", "a b", "b b")] {
        automaton = automaton
            .with_move(("p", "a", top), ("p", a))
            .with_move(("p", "b", top), ("p", b))
            .with_move(("p", middle, top), ("q", top));
    }
    automaton.with_move(("q", "a", "a"), ("q", "")).with_move(("q", "b", "b"), ("q", ""))
}

#[test]
fn two_states_accept_a_word_and_its_mirror_image() {
    let inputs = ["abcba", "c", "abcab", "abba", "abcbaa", ""];
    assert_eq!(
        inputs.map(|input| accepts(&mirror("c"), input)),
        [true, true, false, false, false, false]
    );
    assert_eq!(
        inputs.map(|input| accepts(&mirror(""), input)),
        [false, false, false, true, false, true]
    );
}

#[test]
fn two_states_count_and_a_final_state_can_accept() {
    let automaton = PushdownAutomaton::new("p", "Z")
        .with_move(("p", "a", "Z"), ("p", "X Z"))
        .with_move(("p", "a", "X"), ("p", "X X"))
        .with_move(("p", "b", "X"), ("q", ""))
        .with_move(("q", "b", "X"), ("q", ""))
        .with_move(("q", "", "Z"), ("q", ""));
    let inputs = ["ab", "aaabbb", "aab", "abb", "abab"];
    assert_eq!(inputs.map(|input| accepts(&automaton, input)), [true, true, false, false, false]);
    let automaton = automaton.with_final_states(&["q"]);
    assert_eq!(inputs.map(|input| accepts(&automaton, input)), [true, true, true, false, false]);
}

#[test]
fn endless_pushing_is_bounded() {
    let automaton = PushdownAutomaton::new("p", "Z").with_move(("p", "", "Z"), ("p", "Z Z"));
    assert_eq!(automaton.run("a", 1000), Run::Undecided);
}

fn strings(grammar: &Grammar, length: usize) -> impl Iterator<Item = Vec<TerminalId>> {
    let base = grammar.terminals().len() - 1;
    let digit = move |number: usize, place| TerminalId::new(1 + number / base.pow(place) % base);
    (0..base.pow(length as u32))
        .map(move |number| (0..length as u32).map(|at| digit(number, at)).collect())
}

#[test]
fn the_operator_precedence_parser_accepts_exactly_the_language() {
    let mut tested = 0;
    for grammar in seeds(600).map(|mut random| random.grammar()) {
        let Ok(relations) = Relations::new(&grammar) else { continue };
        if !relations.conflicts().is_empty() {
            continue;
        }
        tested += 1;
        let language = sentences(&grammar);
        for input in (0..=4).flat_map(|length| strings(&grammar, length)) {
            let text: String = input.iter().map(|&token| &*grammar[token].name).collect();
            let trace = operator::parse(&grammar, &relations, grammar.starts()[0], &input);
            assert_eq!(trace.result.is_ok(), language.contains(&text), "{text} in {grammar:?}");
        }
    }
    assert!(tested > 30, "{tested}");
}
