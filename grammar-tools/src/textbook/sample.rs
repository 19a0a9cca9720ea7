//! Texts for tokens, drawn by walking the automaton towards a state where the token wins.

use crate::random::Random;
use grammar_core::TerminalId;
use grammar_core::lexer::{Automaton, ClassId, ModeId, Outcome, Pattern, RuleId, StateId};
use std::collections::VecDeque;

/// The most characters that a walk takes at random before it heads for the nearest end.
const MAX_DETOUR: usize = 6;
const UNREACHABLE: u32 = u32::MAX;

/// Draws texts that lex, on their own, as a given terminal.
///
/// For a lexer of bytes, each character of a text stands for the byte with its number.
/// Functions are not run, so the text of a rule with `extend` is only what its pattern matches.
pub(crate) struct Sampler<'a> {
    automaton: &'a Automaton,
    /// The characters to choose from, each with its weight. Every class has one.
    characters: Vec<(char, usize)>,
    predecessors: Vec<Vec<StateId>>,
    /// For each rule drawn so far, how far each state is from one where the rule wins.
    distances: Vec<Vec<u32>>,
}

impl<'a> Sampler<'a> {
    /// Prepares to draw from `automaton`.
    pub fn new(automaton: &'a Automaton) -> Self {
        let (alphabet, dfa) = (automaton.alphabet(), automaton.dfa());
        let weight = |character| match character {
            'a'..='z' => 40,
            '0'..='9' => 20,
            '!'..='~' => 2,
            _ => 0,
        };
        let mut characters: Vec<_> = (' '..='~').map(|c| (c, weight(c))).collect();
        let classes = (0..alphabet.classes()).map(ClassId::new);
        characters.extend(classes.map(|class| (alphabet.example(class), 0)));
        let mut predecessors = vec![Vec::new(); dfa.states()];
        for state in (0..dfa.states()).map(StateId::new) {
            for target in dfa.row(state) {
                if predecessors[target.index()].last() != Some(&state) {
                    predecessors[target.index()].push(state);
                }
            }
        }
        Self {
            automaton,
            characters,
            predecessors,
            distances: vec![Vec::new(); automaton.rules().len()],
        }
    }

    /// A text for `terminal` in `mode`, always the same for one seed, or `None` if no rule gives it.
    /// It is visible ASCII where it can be.
    pub fn token(&mut self, terminal: TerminalId, mode: ModeId, seed: u64) -> Option<String> {
        let mut rules = self.automaton.rules().iter();
        let rule = rules.position(|rule| {
            rule.outcome == Outcome::Token(terminal) && rule.modes.contains(&mode)
        })?;
        let mut random = Random::new(seed);
        let detour = random.below(MAX_DETOUR + 1);
        self.draw(RuleId::new(rule), mode, detour, &mut random)
    }

    /// A text that `mode` skips and that changes nothing else: a space if that will do.
    pub fn separator(&mut self, mode: ModeId) -> Option<String> {
        let rules = &self.automaton.rules();
        let skips = |rule: RuleId| {
            let rule = &rules[rule.index()];
            rule.modes.contains(&mode) && rule.outcome.is_skip() && rule.only_matches()
        };
        let mut blanks = [" ", "\t", "\n"].into_iter();
        if let Some(blank) = blanks.find(|blank| self.winner(mode, blank).is_some_and(skips)) {
            return Some(blank.into());
        }
        let mut skips = (0..rules.len()).map(RuleId::new).filter(|&rule| skips(rule));
        skips.find_map(|rule| self.draw(rule, mode, 0, &mut Random::new(0)))
    }

    fn next(&self, state: StateId, character: char) -> StateId {
        self.automaton.dfa().next(state, self.automaton.alphabet().class(character))
    }

    fn winner(&self, mode: ModeId, text: &str) -> Option<RuleId> {
        self.contenders(mode, text).first().copied()
    }

    fn contenders(&self, mode: ModeId, text: &str) -> &'a [RuleId] {
        let (dfa, characters) = (self.automaton.dfa(), self.automaton.alphabet().characters(text));
        dfa.contenders(characters.into_iter().fold(dfa.start(mode), |state, c| self.next(state, c)))
    }

    fn draw(
        &mut self,
        id: RuleId,
        mode: ModeId,
        detour: usize,
        random: &mut Random,
    ) -> Option<String> {
        let rule = &self.automaton.rules()[id.index()];
        let as_read = |text: &str| self.automaton.alphabet().characters(text).into_iter().collect();
        match &rule.pattern {
            Pattern::Nested(open, close) => {
                let texts = ["x", " ", "", "0", "?"].map(|body| format!("{open}{body}{close}"));
                let text = texts.iter().find(|text| {
                    let closers = text[open.len()..].find(close.as_str());
                    let closes_last = closers == Some(text.len() - open.len() - close.len());
                    closes_last && self.winner(mode, text).is_none_or(|rival| rival > id)
                });
                return text.map(|text| as_read(text));
            }
            Pattern::Literal(text) | Pattern::Caseless(text)
                if self.contenders(mode, text).contains(&id) =>
            {
                return Some(as_read(text));
            }
            _ => self.measure(id, mode),
        }
        let distance = |state: StateId| self.distances[id.index()][state.index()];
        let mut state = self.automaton.dfa().start(mode);
        let mut text = String::new();
        for taken in 0.. {
            let bound = if taken < detour { UNREACHABLE } else { distance(state) };
            let mut options = self.characters.clone();
            options.retain(|&(character, _)| distance(self.next(state, character)) < bound);
            let weights: Vec<_> = options.iter().map(|option| option.1).collect();
            let character = match random.weighted(&weights) {
                Some(at) => options[at].0,
                None if distance(state) == 0 => break,
                None => options.iter().min_by_key(|(c, _)| distance(self.next(state, *c)))?.0,
            };
            text.push(character);
            state = self.next(state, character);
        }
        Some(text)
    }

    /// Aims at the states where a rule wins outright, or if `mode` has none, at those where it wins
    /// once the conditions of others fail.
    fn measure(&mut self, rule: RuleId, mode: ModeId) {
        let dfa = self.automaton.dfa();
        if self.distances[rule.index()].is_empty() {
            self.distances[rule.index()] =
                self.distances_to(|state| dfa.winner(state) == Some(rule));
        }
        if self.distances[rule.index()][dfa.start(mode).index()] == UNREACHABLE {
            self.distances[rule.index()] =
                self.distances_to(|state| dfa.contenders(state).contains(&rule));
        }
    }

    fn distances_to(&self, is_goal: impl Fn(StateId) -> bool) -> Vec<u32> {
        let mut distances = vec![UNREACHABLE; self.predecessors.len()];
        let states = (0..distances.len()).map(StateId::new);
        let mut queue: VecDeque<_> = states.filter(|&state| is_goal(state)).collect();
        queue.iter().for_each(|state| distances[state.index()] = 0);
        while let Some(state) = queue.pop_front() {
            for &predecessor in &self.predecessors[state.index()] {
                if distances[predecessor.index()] == UNREACHABLE {
                    distances[predecessor.index()] = distances[state.index()] + 1;
                    queue.push_back(predecessor);
                }
            }
        }
        distances
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use grammar_core::Loc;
    use grammar_core::lexer::{Rule, Spec, build};

    fn regex(predecessor: &str) -> Pattern {
        Pattern::Regex(predecessor.into())
    }

    fn literal(text: &str) -> Pattern {
        Pattern::Literal(text.into())
    }

    fn nested(open: &str, close: &str) -> Pattern {
        Pattern::Nested(open.into(), close.into())
    }

    /// The patterns give the terminals 1, 2 and so on.
    fn spec(patterns: impl Iterator<Item = Pattern>) -> Spec {
        let rule = |(id, pattern)| {
            Rule::new(
                format!("T{id}"),
                Loc::default(),
                pattern,
                Outcome::Token(TerminalId::new(id)),
            )
        };
        Spec { rules: (1..).zip(patterns).map(rule).collect(), ..Spec::default() }
    }

    fn terminal_of(automaton: &Automaton, text: &str) -> Option<u32> {
        let rule = Sampler::new(automaton).winner(ModeId::MAIN, text)?;
        match automaton.rules()[rule.index()].outcome {
            Outcome::Token(terminal) => Some(terminal.0),
            _ => None,
        }
    }

    #[test]
    fn samples_lex_as_their_terminals() {
        let words = [regex("[a-b]{1,2}"), literal("a"), literal("ab"), regex(r"\p{Greek}+\n")];
        let others = [regex(r#""([^"\\]|\\.)*""#), regex(r"\d+(\.\d+)?"), regex("#[^\n]*\n")];
        let mut spec = spec(words.into_iter().chain(others).chain([nested("(*", "*)")]));
        spec.rules[6].outcome = Outcome::Skip;
        let automaton = build(&spec).unwrap();
        let mut sampler = Sampler::new(&automaton);
        let mut texts = std::collections::BTreeSet::new();
        for (terminal, seed) in
            (1..=6).flat_map(|terminal| (0..30).map(move |seed| (terminal, seed)))
        {
            let text = sampler.token(TerminalId(terminal), ModeId::MAIN, seed).unwrap();
            assert_eq!(terminal_of(&automaton, &text), Some(terminal), "{text:?}");
            assert_eq!(
                sampler.token(TerminalId(terminal), ModeId::MAIN, seed).as_ref(),
                Some(&text)
            );
            texts.insert(text);
        }
        assert!(texts.len() > 40, "{texts:?}");
        assert_eq!(sampler.token(TerminalId(8), ModeId::MAIN, 0).unwrap(), "(*x*)");
        assert_eq!(sampler.token(TerminalId(9), ModeId::MAIN, 0), None);
        assert_eq!(sampler.separator(ModeId::MAIN).unwrap(), "#\n");
    }
}
