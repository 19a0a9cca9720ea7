//! The text of a generated sentence, for a grammar with a lexer.

use super::generate::Sentence;
use super::sample::Sampler;
use crate::random::Random;
use grammar_core::lexer::{Automaton, ModeId, Outcome, RuleId, StateId};
use grammar_core::tables::lexer::layers::LayerDescription;

/// What each block adds to the indentation.
const INDENTATION: &str = "    ";

/// Spells sentences, with real text for the tokens that have patterns.
///
/// Where a mode skips nothing, two tokens may run together, so lex the text to be sure of it.
///
/// ```
/// use grammar_core::lexer::{Outcome, Pattern, Rule, Spec, build};
/// use grammar_tools::textbook::{Generator, Speller};
/// use grammar_core::{Grammar, Loc, TerminalId};
///
/// let grammar = Grammar::from_rules(&[("Pair", "Number Number")]);
/// let mut spec = Spec::default();
/// for (regex, outcome) in [("[0-9]+", Outcome::Token(TerminalId(1))), (" +", Outcome::Skip)] {
///     spec.rules.push(Rule::new(regex, Loc::default(), Pattern::Regex(regex.into()), outcome));
/// }
/// let sentence = Generator::new(&grammar, grammar.starts()[0], 1, 2).unwrap().sentence();
/// let text = Speller::new(&build(&spec).unwrap()).text(&sentence).unwrap();
/// assert_eq!(text.split(' ').filter(|number| number.parse::<u64>().is_ok()).count(), 2);
/// ```
pub struct Speller<'a> {
    automaton: &'a Automaton,
    sampler: Sampler<'a>,
    /// By mode.
    separators: Vec<String>,
    layers: LayerDescription,
}

impl<'a> Speller<'a> {
    /// Prepares to write for this lexer.
    pub fn new(automaton: &'a Automaton) -> Self {
        let mut sampler = Sampler::new(automaton);
        let separator = |mode| sampler.separator(ModeId::new(mode)).unwrap_or_default();
        let mut separators: Vec<_> = (0..automaton.modes()).map(separator).collect();
        // A grammar that skips only comments is meant to be written without gaps.
        separators.iter_mut().filter(|gap| !gap.trim().is_empty()).for_each(String::clear);
        Self { automaton, sampler, separators, layers: LayerDescription::default() }
    }

    /// Also writes the tokens of `indent` and `end()`. A `scan` token has no text.
    #[must_use]
    pub fn with_layers(self, layers: LayerDescription) -> Self {
        Self { layers, ..self }
    }

    /// The input that a lexer of bytes reads as the [text](Self::text).
    pub fn bytes(&mut self, sentence: &Sentence) -> Option<Vec<u8>> {
        Some(self.automaton.alphabet().encode(&self.text(sentence)?))
    }

    /// Whether the lookaheads of a rule can hold if its match is followed by `gap`.
    fn allows_gap(&self, rule: RuleId, gap: &str) -> bool {
        let (dfa, alphabet) = (self.automaton.lookahead_dfa(), self.automaton.alphabet());
        self.automaton.lookaheads().filter(|lookahead| lookahead.rule == rule).all(|lookahead| {
            let mut state = lookahead.start;
            let is_found = gap.chars().any(|character| {
                state = dfa.next(state, alphabet.class(character));
                dfa.winner(state).is_some()
            });
            if lookahead.is_negated { !is_found } else { is_found || state != StateId::DEAD }
        })
    }

    /// The text, or `None` if a token has none in the mode where it stands.
    pub fn text(&mut self, sentence: &Sentence) -> Option<String> {
        let (mut text, mut random) = (String::new(), Random::new(sentence.seed));
        let (mut mode, mut outer) = (ModeId::MAIN, Vec::new());
        let (mut depth, mut starts_line) = (0usize, true);
        let mut previous = None;
        for &token in &sentence.tokens {
            let kind = token.into();
            if let Some(layout) = self.layers.layout.filter(|it| it.is_hollow(kind)) {
                depth = if kind == layout.indent { depth + 1 } else { depth.checked_sub(1)? };
                continue;
            } else if self.layers.layout.is_some_and(|layout| layout.newline == kind) {
                text.push('\n');
                starts_line = true;
                continue;
            } else if self.layers.end == Some(kind) {
                continue;
            }
            let mut rules = (0..).map(RuleId).zip(self.automaton.rules());
            let (id, rule) = rules.find(|(_, rule)| {
                rule.modes.contains(&mode) && rule.outcome == Outcome::Token(token)
            })?;
            if std::mem::take(&mut starts_line) {
                text += &INDENTATION.repeat(depth);
            } else if previous
                .is_none_or(|rule| self.allows_gap(rule, &self.separators[mode.index()]))
            {
                text += &self.separators[mode.index()];
            }
            previous = Some(id);
            text += &self.sampler.token(token, mode, random.next())?;
            match rule.push {
                Some(other) if rule.pop => mode = other,
                Some(inner) => outer.push(std::mem::replace(&mut mode, inner)),
                None if rule.pop => mode = outer.pop().unwrap_or(mode),
                None => {}
            }
        }
        Some(text)
    }
}
