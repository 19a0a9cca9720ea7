//! `glr` on random grammars, against Earley's recogniser and a count of every tree.

#[path = "../../grammar-core/tests/constructions/earley.rs"]
mod earley;

use crate::fixture::{Parser, grammar};
use crate::random::Random;
use grammar::__private::{self as runtime, Derivation, NodeId};
use grammar::{Error, ErrorKind};
use grammar_core::analysis::{cycles, sets};
use grammar_core::{Grammar, LrKind, ProductionId, Sets, Symbol, TerminalId, lr};
use std::collections::BTreeMap;
use std::ops::Range;

fn glr(notation: &str) -> Parser {
    Parser::bottom_up(&grammar(notation), LrKind::Glr)
}

/// Up to four rules over three tokens, with many empty alternatives. One with no cycle has preferences.
fn random_grammar(random: &mut Random) -> Grammar {
    let rules = &["S", "A", "B", "C"][..1 + random.below(4)];
    let mut notation = String::new();
    for rule in rules {
        for _ in 0..1 + random.below(3) {
            notation += &format!("{rule} ->");
            for _ in 0..random.below(4) {
                let symbols = if random.below(2) == 0 { rules } else { &["a", "b", "c"] };
                notation += &format!(" {}", symbols[random.below(symbols.len())]);
            }
            notation += "\n";
        }
    }
    let mut grammar = grammar(&notation);
    if !is_cyclic(&grammar) {
        grammar
            .production_ids()
            .for_each(|id| grammar.set_preference(id, (random.below(5) == 0).into()));
    }
    grammar
}

fn is_cyclic(grammar: &Grammar) -> bool {
    cycles::self_derivation(grammar, &Sets::new(grammar)).is_some()
}

/// The trees of a symbol over some tokens: the most preference that one has, and whether two have it.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Best {
    preference: u32,
    is_tied: bool,
}

impl Best {
    fn or(self, other: Self) -> Self {
        match self.preference.cmp(&other.preference) {
            std::cmp::Ordering::Less => other,
            std::cmp::Ordering::Equal => Self { is_tied: true, ..self },
            std::cmp::Ordering::Greater => self,
        }
    }
}

struct Census<'a> {
    grammar: &'a Grammar,
    input: &'a [TerminalId],
    /// By a rule, and the start and the end of its tokens.
    found: BTreeMap<(usize, usize, usize), Best>,
}

impl Census<'_> {
    /// Works from the shortest stretches up, each until nothing changes. No cycle may have a preference.
    fn of(grammar: &Grammar, input: &[TerminalId]) -> Option<Best> {
        let mut census = Census { grammar, input, found: BTreeMap::new() };
        for length in 0..=input.len() {
            for start in 0..=input.len() - length {
                while census.improve(start..start + length) {}
            }
        }
        census.found.get(&(grammar.starts()[0].index(), 0, input.len())).copied()
    }

    fn improve(&mut self, tokens: Range<usize>) -> bool {
        let mut has_changed = false;
        for (index, rule) in self.grammar.nonterminals().iter().enumerate() {
            let alternative = |&id: &ProductionId| {
                let best = self.sequence(&self.grammar[id].rhs, tokens.clone())?;
                Some(Best { preference: best.preference + self.grammar[id].preference, ..best })
            };
            if let Some(best) = rule.productions.iter().filter_map(alternative).reduce(Best::or) {
                has_changed |=
                    self.found.insert((index, tokens.start, tokens.end), best) != Some(best);
            }
        }
        has_changed
    }

    fn sequence(&self, symbols: &[Symbol], Range { start, end }: Range<usize>) -> Option<Best> {
        let plain = Best { preference: 0, is_tied: false };
        let Some((&first, rest)) = symbols.split_first() else {
            return (start == end).then_some(plain);
        };
        let split = |middle| {
            let first = match first {
                Symbol::Terminal(token) => {
                    (self.input[start..middle] == [token]).then_some(plain)?
                }
                Symbol::Nonterminal(rule) => *self.found.get(&(rule.index(), start, middle))?,
            };
            let rest = self.sequence(rest, middle..end)?;
            Some(Best {
                preference: first.preference + rest.preference,
                is_tied: first.is_tied || rest.is_tied,
            })
        };
        (start..=end).filter_map(split).reduce(Best::or)
    }
}

/// Checks that a derivation is one of the grammar's, and gives its productions in preorder.
fn productions(grammar: &Grammar, derivation: &Derivation) -> Vec<ProductionId> {
    let production = |node| derivation.alternative(node).map(|id| ProductionId(id.0));
    let symbol = |&node: &NodeId| match derivation.leaf(node) {
        Some(leaf) => Symbol::Terminal(leaf.token.kind.into()),
        None => Symbol::Nonterminal(grammar[production(node).unwrap()].lhs),
    };
    let (mut all, mut pending) = (Vec::new(), vec![derivation.root()]);
    while let Some(node) = pending.pop() {
        let Some(id) = production(node) else { continue };
        assert_eq!(
            derivation.children(node).iter().map(symbol).collect::<Vec<_>>(),
            grammar[id].rhs
        );
        all.push(id);
        pending.extend(derivation.children_backwards(node));
    }
    all
}

/// Every string of the grammar's tokens up to a length, less those that go on after an error.
fn inputs(grammar: &Grammar, longest: usize) -> Vec<Vec<TerminalId>> {
    let (mut all, mut next) = (vec![Vec::new()], 0);
    while let Some(input) = all.get(next).cloned() {
        next += 1;
        let error = earley::recognise(grammar, grammar.starts()[0], &input).err();
        if input.len() < longest && error.is_none_or(|at| at == input.len()) {
            all.extend(grammar.terminal_ids().skip(1).map(|token| [&input[..], &[token]].concat()));
        }
    }
    all
}

fn expected(grammar: &Grammar, before: &[TerminalId]) -> Vec<String> {
    let recognise = |input: &[TerminalId]| earley::recognise(grammar, grammar.starts()[0], input);
    let fits = |&token: &TerminalId| recognise(&[before, &[token]].concat()) != Err(before.len());
    let tokens = grammar.terminal_ids().skip(1).filter(fits);
    let mut names: Vec<_> = tokens.map(|token| format!("{:?}", grammar[token].name)).collect();
    names.sort();
    names.extend(recognise(before).is_ok().then(|| "end of input".into()));
    names
}

#[derive(Debug, Default)]
struct Tally {
    accepted: usize,
    ambiguous: usize,
    rejected: usize,
}

fn check(parser: &Parser, input: &[TerminalId], tally: &mut Tally) {
    let grammar = &parser.grammar;
    let text: String = input.iter().map(|&token| &*grammar[token].name).collect();
    let rules: Vec<_> = grammar.production_ids().map(|id| grammar.describe(id)).collect();
    let case = format!("{text:?} in {rules:?}");
    let derived = parser.derive(&text);
    if let Err(at) = earley::recognise(grammar, grammar.starts()[0], input) {
        let error = derived.expect_err(&case);
        assert_eq!(error.span().start, at, "{case}");
        assert_eq!(error.expected(), expected(grammar, &input[..at]), "{case}");
        let (errors, repaired) = parser.recover(&text);
        assert!(repaired.is_some() && errors.iter().any(|it| it.span() == error.span()), "{case}");
        tally.rejected += 1;
        return;
    }
    let best = Census::of(grammar, input).unwrap();
    let both: Result<_, Error> = runtime::derive_ambiguous(&parser.tables, 0, parser.input(&text));
    let (first, second) = both.expect(&case);
    let first = productions(grammar, &first);
    assert_eq!(
        first.iter().map(|&id| grammar[id].preference).sum::<u32>(),
        best.preference,
        "{case}"
    );
    assert_eq!(second.is_some(), best.is_tied, "{case}");
    assert_ne!(second.map(|second| productions(grammar, &second)), Some(first), "{case}");
    assert_eq!(
        derived.err().map(|error| error.kind()),
        best.is_tied.then_some(ErrorKind::Ambiguous),
        "{case}"
    );
    *(if best.is_tied { &mut tally.ambiguous } else { &mut tally.accepted }) += 1;
}

#[test]
fn it_agrees_with_earley_on_random_grammars() {
    let (mut random, mut tally) = (Random(15), Tally::default());
    for _ in 0..1200 {
        let grammar = random_grammar(&mut random);
        if !sets::productive(&grammar)[0] {
            continue;
        }
        let parser = Parser::bottom_up(&grammar, LrKind::Glr);
        inputs(&grammar, 5).iter().for_each(|input| check(&parser, input, &mut tally));
    }
    assert!(tally.accepted.min(tally.ambiguous).min(tally.rejected) > 1000, "{tally:?}");
}

#[test]
fn skipping_unit_chains_changes_no_verdict() {
    let mut random = Random(16);
    for _ in 0..600 {
        let grammar = random_grammar(&mut random);
        if !sets::productive(&grammar)[0] || is_cyclic(&grammar) {
            continue;
        }
        let plain = Parser::bottom_up(&grammar, LrKind::Glr);
        let mut short = plain.clone();
        short.change(|description| description.machine = lr::recognizer(&description.machine));
        for input in inputs(&grammar, 5) {
            let text: String = input.iter().map(|&token| &*grammar[token].name).collect();
            let [one, other] = [&plain, &short].map(|parser| parser.error(&text).to_string());
            assert_eq!(one, other, "{text:?} in {grammar:?}");
        }
    }
}

#[test]
fn hidden_left_recursion_and_empty_tails_are_followed() {
    let hidden = glr("S -> A S b | x\n A ->");
    assert_eq!(
        productions(&hidden.grammar, &hidden.derive("xbb").unwrap()),
        [0, 2, 0, 2, 1].map(ProductionId)
    );
    assert_eq!(hidden.error("b").expected(), [r#""x""#]);
    // Tomita's own algorithm loses this one.
    let tails = glr("S -> a S B B | b\n B ->");
    assert!(tails.derive("aab").is_ok());
}

#[test]
fn an_ambiguity_is_shown_where_the_trees_differ() {
    let sums = glr("P -> _L\n _L -> S | _L S\n S -> Id = E ;\n E -> E + E | Num");
    let text = "a = 1; b = 1 + 2 + 3; c = 4;";
    assert_eq!(&text[sums.error(text).span().range()], "1 + 2 + 3");
    assert_eq!(sums.error("b = 1 + 2 + 3; c = ;").kind(), ErrorKind::UnexpectedToken);

    let calls = glr("P -> _L\n _L -> S | _L S\n S -> Id ; | Id | Id ( Id ) | ( Id )");
    let text = "a; b; f (x) c;";
    assert_eq!(&text[calls.error(text).span().range()], "f (x)");
}

#[test]
fn a_long_look_ahead_needs_no_recursion() {
    let palindromes = glr("S -> a S a | b S b | a | b |");
    let half = "ab".repeat(150);
    assert!(palindromes.derive(&format!("{half}a{}", "ba".repeat(150))).is_ok());

    let lists = glr("S -> A x | B y\n A -> C | A C\n B -> D | B D\n C -> a\n D -> a");
    assert!(lists.derive(&("a".repeat(100_000) + "y")).is_ok());
}

#[test]
fn too_many_choices_are_an_error() {
    let error = glr("E -> E E E | E E | a").derive(&"a".repeat(5000)).unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::TooLarge, 2));
    assert_eq!(
        error.message().to_string(),
        "the input can be read in too many ways here to try them all"
    );
}
