//! Seeded lexer specifications and texts, over so few characters that rules often overlap.

use grammar_core::lexer::{Automaton, Lookahead, ModeId, Outcome, Pattern, Rule, Spec, build};
use grammar_core::{Loc, TerminalId, TokenKind};

const CHARACTERS: [char; 10] = ['a', 'b', 'a', 'b', 'A', ' ', '(', ')', 'é', '語'];
const SETS: [&str; 9] = ["a", "b", "[ab]", "[abA]", "[^a]", "[^)]", " ", "[aé]", r"[^\x00-\x7f]"];

const REPEATS: [&str; 12] =
    ["*", "+", "?", "{1,3}", "*", "+", "?", "{2,}", "*?", "+?", "??", "{1,3}?"];

pub struct Random(pub u64);

/// The function of every rule that has one. It may fail, overshoot or split a character.
pub fn extend(matched: &str, rest: &str) -> Option<usize> {
    (!rest.starts_with('b')).then_some(matched.len() % 3)
}

/// Which contextual tokens could come next at an offset.
pub fn admits(at: usize, kind: TokenKind) -> bool {
    Random((at * 31 + kind.index()) as u64).below(3) > 0
}

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(0x9E37_79B9);
        (self.0 >> 33) as usize % bound
    }

    fn word(&mut self, longest: usize) -> String {
        (0..=self.below(longest)).map(|_| CHARACTERS[self.below(CHARACTERS.len())]).collect()
    }

    /// Words, some of them repeated so that scans run far.
    pub fn text(&mut self) -> String {
        let mut text = String::new();
        for _ in 0..self.below(8) {
            let times = if self.below(6) == 0 { self.below(90) } else { 1 };
            text += &self.word(3).repeat(times);
        }
        text
    }

    fn regex(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 1 } else { 7 }) {
            0 => SETS[self.below(SETS.len())].into(),
            1 => format!("({}|{})", self.regex(depth - 1), self.regex(depth - 1)),
            2 | 3 => {
                format!("({}){}", self.regex(depth - 1), REPEATS[self.below(REPEATS.len())])
            }
            _ => self.regex(depth - 1) + &self.regex(depth - 1),
        }
    }

    fn rule(&mut self, modes: usize, index: usize) -> Rule {
        let pattern = match self.below(12) {
            0..=2 => Pattern::Literal(self.word(3)),
            3 => Pattern::Caseless(self.word(3)),
            4 => Pattern::Nested(self.word(2), self.word(2)),
            5 => Pattern::Regex(format!("{}+", SETS[self.below(SETS.len())])),
            _ => Pattern::Regex(self.regex(3)),
        };
        let outcome = match self.below(8) {
            0 | 1 => Outcome::Skip,
            2 => Outcome::Token(TerminalId(1)),
            _ => Outcome::Token(TerminalId::new(index + 2)),
        };
        let lookaheads = (0..[0, 0, 0, 0, 0, 1, 1, 2][self.below(8)]).map(|_| Lookahead {
            pattern: Pattern::Regex(self.regex(2)),
            is_negated: self.below(2) == 0,
            loc: Loc::new(index, index),
        });
        Rule {
            lookaheads: lookaheads.collect(),
            is_contextual: outcome == Outcome::Token(TerminalId::new(index + 2))
                && self.below(3) == 0,
            modes: (0..=self.below(modes)).map(|_| ModeId::new(self.below(modes))).collect(),
            pop: modes > 1 && self.below(4) == 0,
            push: (modes > 1 && self.below(4) == 0).then(|| ModeId::new(self.below(modes))),
            extend: (self.below(12) == 0).then_some(0),
            ..Rule::new(format!("T{index}"), Loc::new(index, index), pattern, outcome)
        }
    }

    /// Random rules, less those that are refused.
    pub fn lexer(&mut self) -> (Spec, Automaton) {
        let modes = [1, 1, 2][self.below(3)];
        let rules = (0..2 + self.below(6 * modes)).map(|index| self.rule(modes, index)).collect();
        let mut spec = Spec { modes: vec![String::new(); modes], rules, ..Spec::default() };
        loop {
            match build(&spec) {
                Ok(automaton) => return (spec, automaton),
                Err(errors) => spec.rules.retain(|rule| rule.loc != errors[0].loc),
            }
        }
    }
}
