use super::*;
use crate::{Diagnostic, Loc, TerminalId};

fn regex(source: &str) -> Pattern {
    Pattern::Regex(source.into())
}

fn literal(text: &str) -> Pattern {
    Pattern::Literal(text.into())
}

fn nested(open: &str, close: &str) -> Pattern {
    Pattern::Nested(open.into(), close.into())
}

/// Pattern `n`, counted from 1, is terminal `n`, is called `Tn` and stands at `n`.
fn spec(patterns: impl IntoIterator<Item = Pattern>) -> Spec {
    let rule = |(pattern, n)| {
        Rule::new(format!("T{n}"), Loc::new(n, n + 1), pattern, Outcome::Token(TerminalId::new(n)))
    };
    Spec { rules: patterns.into_iter().zip(1..).map(rule).collect(), ..Spec::default() }
}

fn only_error(patterns: impl IntoIterator<Item = Pattern>) -> Diagnostic {
    let mut errors = build(&spec(patterns)).unwrap_err();
    assert_eq!(errors.len(), 1, "{errors:?}");
    errors.remove(0)
}

fn terminal_of(automaton: &Automaton, text: &str) -> Option<u32> {
    let Automaton { dfa, alphabet, rules, .. } = automaton;
    let state = text.chars().fold(dfa.start(ModeId::MAIN), |s, c| dfa.next(s, alphabet.class(c)));
    match rules[dfa.winner(state)?.index()].outcome {
        Outcome::Token(terminal) => Some(terminal.0),
        _ => None,
    }
}

#[test]
fn a_faulty_pattern_is_refused_at_its_token() {
    let cases = [
        (regex("[a-"), "unclosed character class"),
        (regex(r"\p{Nothing}"), "Unicode property not found"),
        (regex(r"(?-u)\xff"), "invalid UTF-8"),
        (regex("a(?=b)"), "look-around"),
        (regex("^a"), "anchor"),
        (regex(r"a\b"), "word boundary"),
        (regex("a(?&Missing)"), "unknown pattern `Missing`"),
        (Pattern::Bytes(vec![0xff]), "is not UTF-8"),
        (regex("x*"), "matches the empty string"),
        (regex("x|"), "matches the empty string"),
        (literal(""), "matches the empty string"),
        (regex("a[b&&c]"), "matches no text"),
        (nested("", "*/"), "empty opener"),
        (nested("'", "'"), "cannot nest"),
        (regex(&format!("{}a{}", "(".repeat(9999), ")".repeat(9999))), "nested"),
    ];
    for (pattern, reason) in cases {
        let error = only_error([literal("+"), pattern]);
        assert!(error.message.contains(reason), "{error:?}");
        assert_eq!(error.loc.start, 2);
    }
}

#[test]
fn every_faulty_pattern_is_reported_in_order() {
    let errors = build(&spec([regex("("), regex("a"), literal("")])).unwrap_err();
    assert_eq!(errors.iter().map(|error| error.loc.start).collect::<Vec<_>>(), [1, 3]);
}

#[test]
fn a_rule_that_never_wins_is_shown_with_its_rival() {
    let cases = [
        (vec![regex("[a-z]+"), regex("[a-f]+")], "a", 2, 1),
        (vec![regex("if|do"), literal("do"), literal("if")], "do", 1, 2),
        (vec![Pattern::Caseless("+".into()), literal("+")], "+", 1, 2),
        (vec![nested("<", ">"), nested("<", ">")], "<>", 2, 1),
    ];
    for (patterns, text, loser, winner) in cases {
        let error = only_error(patterns);
        let message = format!("T{loser} can never win: {text:?}, for one, is matched by T{winner}");
        assert_eq!(error.message, message);
        assert_eq!((error.loc.start, error.related[0].0.start), (loser, winner));
    }
}

#[test]
fn a_huge_pattern_is_refused_at_its_token() {
    let cases = ["(a|b)*a(a|b){30}", "a{4000000000}", "((a{999}){999}){999}", "(a?b?){5000}c"];
    for source in cases {
        let error = only_error([regex("[0-9]+"), regex(source), regex("[a-z]+")]);
        assert!(error.message.starts_with("T2 takes the lexer past its limit of"), "{error:?}");
    }
}

#[test]
fn a_long_counted_repetition_is_built() {
    let automaton = build(&spec([regex("[a-z]{0,2048}x")])).unwrap();
    assert_eq!(terminal_of(&automaton, &"x".repeat(2049)), Some(1));
    assert_eq!(terminal_of(&automaton, &"x".repeat(2050)), None);
}

#[test]
fn the_automaton_is_minimal() {
    // With the dead state. The first is the dragon book's example.
    for (source, states) in [("(a|b)*abb", 5), ("a+|aa+|a(aa)*", 3), ("ab+c|db+c", 5)] {
        assert_eq!(build(&spec([regex(source)])).unwrap().dfa.states(), states, "{source}");
    }
}

#[test]
fn hundreds_of_caseless_keywords_stand_beside_unicode_words() {
    let word = |n: u64| -> String {
        let bits = (n + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (0..5 + n % 6).map(|at| char::from(b'a' + ((bits >> (5 * at + 9)) % 26) as u8)).collect()
    };
    let words = [regex(r"\p{XID_Start}\p{XID_Continue}*"), regex(r"\w+")];
    let keywords = (0..500).map(|n| Pattern::Caseless(word(n)));
    let automaton = build(&spec(words.into_iter().chain(keywords))).unwrap();
    assert_eq!(terminal_of(&automaton, &word(7).to_uppercase()), Some(10));
    assert_eq!(terminal_of(&automaton, &(word(7) + "é")), Some(1));
    assert_eq!(terminal_of(&automaton, "٣x"), Some(2));
    assert_eq!(automaton.keywords.len(), 500);
    assert!(automaton.outline.states() < 10);
}

#[test]
fn ties_go_to_exact_then_caseless_then_earlier() {
    let patterns = [regex("[a-c]+"), regex(r"\w+"), Pattern::Caseless("bé".into()), literal("Bé")];
    let automaton = build(&spec(patterns)).unwrap();
    let terminals = ["ab", "ad", "bÉ", "Bé"].map(|text| terminal_of(&automaton, text));
    assert_eq!(terminals, [1, 2, 3, 4].map(Some));
}

#[test]
fn a_literal_knows_the_terminal_that_it_shadows() {
    let patterns = [regex("[a-z]+"), literal("async"), literal("a+"), regex("[a-z0-9]+")];
    let automaton = build(&spec(patterns)).unwrap();
    let shadowed = [1, 2, 3].map(|id| automaton.shadowed_by_literal(TerminalId(id)));
    assert_eq!(shadowed, [None, Some(TerminalId(1)), None]);
}
