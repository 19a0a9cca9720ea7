//! A finished lexer, and its tables as bytes.

use super::alphabet::Alphabet;
use super::dfa::{Dfa, StateId};
use super::spec::{Outcome, Pattern, Rule, RuleId, Unit};
use crate::{Diagnostic, TerminalId};
use grammar_tables::lexer::{
    self as tables, ConditionsDescription, LexerDescription, NestedPair, WideRun,
};

/// A lexer, as [`build`](super::build()) makes it.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(super) modes: usize,
    pub(super) rules: Vec<Rule>,
    pub(super) alphabet: Alphabet,
    pub(super) dfa: Dfa,
    pub(super) outline: Dfa,
    /// It has a start for each lookahead of each rule.
    pub(super) lookaheads: Dfa,
    pub(super) keywords: Vec<Keyword>,
    /// For each literal rule, the rule that its text would match without it.
    pub(super) runners_up: Vec<Option<RuleId>>,
    pub(super) warnings: Vec<Diagnostic>,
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
    /// How many modes there are.
    pub fn modes(&self) -> usize {
        self.modes
    }

    /// The rules, sorted so that the earlier wins a tie.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The classes that both automata read.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The minimal automaton of the rules.
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// The minimal automaton of the rules that are not [keywords](Self::keywords).
    pub fn outline(&self) -> &Dfa {
        &self.outline
    }

    /// The literals that can be looked up once the [outline](Self::outline) has matched.
    pub fn keywords(&self) -> &[Keyword] {
        &self.keywords
    }

    /// The automaton of all lookaheads. A text begins with one if it passes a state with a winner.
    pub fn lookahead_dfa(&self) -> &Dfa {
        &self.lookaheads
    }

    /// The lookaheads of all rules, and where that automaton starts for each.
    pub fn lookaheads(&self) -> impl Iterator<Item = tables::Lookahead> {
        let rules = (0..).map(RuleId).zip(&self.rules);
        let all = rules
            .flat_map(|(id, rule)| rule.lookaheads.iter().map(move |each| (id, each.is_negated)));
        all.zip(&self.lookaheads.starts).map(|((rule, is_negated), &start)| tables::Lookahead {
            rule,
            start,
            is_negated,
        })
    }

    /// Unused pieces, and where one rule takes text that another was plainly meant to have.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The terminal that the whole text of the literal `terminal` would be without that literal.
    pub fn shadowed_by_literal(&self, terminal: TerminalId) -> Option<TerminalId> {
        self.rules.iter().zip(&self.runners_up).find_map(|(rule, runner_up)| {
            match self.rules[(*runner_up)?.index()].outcome {
                Outcome::Token(other) if rule.outcome == Outcome::Token(terminal) => Some(other),
                _ => None,
            }
        })
    }

    /// The bytes for [`LexerTables::new`](tables::LexerTables::new).
    pub fn pack(&self) -> Vec<u8> {
        let (mut rules, mut pairs) = (Vec::new(), Vec::new());
        for (id, rule) in self.rules.iter().enumerate() {
            let kind = rule.outcome.kind();
            let Rule { is_contextual, pop, push, extend, .. } = *rule;
            rules.push(tables::Rule { kind, is_contextual, pop, push, extend });
            if let Pattern::Nested(open, close) = &rule.pattern {
                let (open, close) = (open.as_bytes(), close.as_bytes());
                let pair = |&mode| NestedPair { mode, rule: RuleId::new(id), open, close };
                pairs.extend(rule.modes.iter().map(pair));
            }
        }
        let (mut conditions, mut winners) = (self.lookahead_conditions(), Vec::new());
        for contenders in &self.dfa.contenders {
            let sure = contenders.last().filter(|rule| !self.rules[rule.index()].is_conditional());
            conditions.groups.push(&contenders[..contenders.len() - usize::from(sure.is_some())]);
            winners.push(sure.copied());
        }
        let wide_runs = self.alphabet.wide_runs().iter();
        let description = LexerDescription {
            ascii: std::array::from_fn(|byte| self.alphabet.class(char::from(byte as u8))),
            wide_runs: wide_runs.map(|&(start, class)| WideRun { start, class }).collect(),
            starts: &self.dfa.starts,
            winners: &winners,
            targets: &self.dfa.targets,
            rules,
            pairs,
            conditions,
            reads_bytes: self.alphabet.unit() == Unit::Byte,
        };
        description.pack()
    }

    fn lookahead_conditions(&self) -> ConditionsDescription<'_> {
        let dfa = &self.lookaheads;
        if dfa.starts.is_empty() {
            return ConditionsDescription::default();
        }
        ConditionsDescription {
            groups: Vec::new(),
            lookaheads: self.lookaheads().collect(),
            accepts: (0..dfa.states())
                .map(|state| dfa.winner(StateId::new(state)).is_some())
                .collect(),
            targets: &dfa.targets,
        }
    }
}
