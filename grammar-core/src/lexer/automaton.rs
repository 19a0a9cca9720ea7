//! A finished lexer, and its tables as bytes.

use super::alphabet::Alphabet;
use super::dfa::Dfa;
use super::spec::{Outcome, Pattern, Rule, RuleId};
use crate::TerminalId;

/// The kind of skipped text in the packed tables.
const SKIP: usize = u16::MAX as usize - 1;

/// A lexer, as [`build`](super::build()) makes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Automaton {
    /// How many modes there are.
    pub modes: usize,
    /// The rules, sorted so that the earlier wins a tie.
    pub rules: Vec<Rule>,
    /// The classes that both automata read.
    pub alphabet: Alphabet,
    /// The minimal automaton of the rules.
    pub dfa: Dfa,
    /// The minimal automaton of the rules that are not `keywords`.
    pub outline: Dfa,
    /// The literals that can be looked up once `outline` has matched.
    pub keywords: Vec<Keyword>,
    /// For each literal rule, the rule that its text would match without it.
    pub(super) runners_up: Vec<Option<RuleId>>,
}

/// An ASCII literal whose text one regular expression would match without it. Both are tokens that
/// [only match](Rule::only_matches).
#[derive(Clone, Copy, Debug)]
pub struct Keyword {
    /// The literal's rule.
    pub literal: RuleId,
    /// The regular expression's rule.
    pub host: RuleId,
}

impl Automaton {
    /// The terminal that the whole text of the literal `terminal` would be without that literal.
    pub fn shadowed_by_literal(&self, terminal: TerminalId) -> Option<TerminalId> {
        self.rules.iter().zip(&self.runners_up).find_map(|(rule, runner_up)| {
            match self.rules[(*runner_up)?.index()].outcome {
                Outcome::Token(other) if rule.outcome == Outcome::Token(terminal) => Some(other),
                _ => None,
            }
        })
    }

    /// The tables that the runtime's `LexerTables` reads.
    ///
    /// Numbers are little-endian `u16`s unless marked. An optional one is 0 or its value plus 1.
    ///
    /// | Section | Holds |
    /// |---|---|
    /// | header | the counts of classes, states, modes and rules; the count of wide runs (`u32`) |
    /// | ASCII | the class of each of 128 characters |
    /// | wide runs | each run's first code point (`u32`) and its class |
    /// | starts | each mode's state |
    /// | states | each state's optional winner, then its target for each class |
    /// | rules | each rule's kind, whether it pops, optional pushed mode and optional function |
    /// | nested pairs | to the end: mode, rule, the two texts' lengths (`u32`), the two texts |
    pub fn pack(&self) -> Vec<u8> {
        fn put(bytes: &mut Vec<u8>, number: usize) {
            bytes.push(number as u8);
            bytes.push((number >> 8) as u8);
        }
        let optional = |number: Option<usize>| number.map_or(0, |number| number + 1);
        let (dfa, runs) = (&self.dfa, self.alphabet.wide_runs());
        let mut bytes = Vec::new();
        let out = &mut bytes;
        for count in [dfa.classes, dfa.states(), self.modes, self.rules.len()] {
            put(out, count);
        }
        out.extend((runs.len() as u32).to_le_bytes());
        for character in '\0'..='\x7f' {
            put(out, self.alphabet.class(character).index());
        }
        for (start, class) in runs {
            out.extend(start.to_le_bytes());
            put(out, class.index());
        }
        for start in &dfa.starts {
            put(out, start.index());
        }
        for (winner, row) in dfa.winners.iter().zip(dfa.targets.chunks(dfa.classes)) {
            put(out, optional(winner.map(RuleId::index)));
            for target in row {
                put(out, target.index());
            }
        }
        for rule in &self.rules {
            let kind = match rule.outcome {
                Outcome::Token(terminal) => terminal.index(),
                Outcome::Skip => SKIP,
            };
            let push = optional(rule.push.map(|mode| mode.index()));
            for number in [kind, rule.pop.into(), push, optional(rule.extend)] {
                put(out, number);
            }
        }
        for (id, rule) in self.rules.iter().enumerate() {
            if let Pattern::Nested(open, close) = &rule.pattern {
                put(out, rule.mode.index());
                put(out, id);
                out.extend((open.len() as u32).to_le_bytes());
                out.extend((close.len() as u32).to_le_bytes());
                out.extend(open.bytes().chain(close.bytes()));
            }
        }
        bytes
    }
}
