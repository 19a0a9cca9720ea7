//! Rewritings that keep a grammar's language, and its translation.

mod left_factor;
mod left_recursion;
mod names;

use crate::read::Output;
use grammar_core::analysis::sets;
use grammar_core::grammar::Role;
use grammar_core::{Diagnostic, Grammar, Loc, NonterminalId, Symbol, TerminalId};
use names::Names;
use std::collections::HashMap;
use std::fmt;

/// A rule that would be wider than this is printed with an alternative on each line.
const LINE_WIDTH: usize = 80;

/// A translation scheme: plain BNF rules, with action symbols among their symbols.
///
/// Making one turns EBNF into BNF: each option, list and group becomes a rule with a name of its
/// own. It displays in textbook notation, which [`read::textbook`](crate::read::textbook) reads
/// back. That notation has no precedence, so none is kept.
///
/// ```
/// use grammar_tools::read::{TextbookNotation, textbook};
/// use grammar_tools::textbook::Scheme;
///
/// let file = textbook("E -> E + n {+} | n {sign}?", TextbookNotation::Bnf).unwrap();
/// let scheme = Scheme::with_outputs(&file.grammar, &file.outputs);
/// assert_eq!(
///     scheme.without_left_recursion().unwrap().to_string(),
///     "E -> n sign_opt E'\nE' -> + n {+} E' | ε\nsign_opt -> sign | ε\n",
/// );
/// ```
#[derive(Clone, Debug)]
pub struct Scheme {
    /// By the terminal's id in the grammar that this was made from.
    terminals: Vec<String>,
    words: Vec<String>,
    rules: Vec<Rule>,
    starts: Vec<usize>,
    names: Names,
}

#[derive(Clone, Debug)]
struct Rule {
    name: String,
    loc: Loc,
    /// The rule that the current rewriting made it from, which it is printed after; else itself.
    family: usize,
    alternatives: Vec<Alternative>,
}

type Alternative = Vec<Element>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Element {
    Terminal(TerminalId),
    Rule(usize),
    Action(usize),
}

impl Element {
    fn is_action(self) -> bool {
        matches!(self, Self::Action(_))
    }
}

/// Why a rewriting cannot be done.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TransformError {
    /// A start symbol derives no sentence, so nothing would be left of it.
    #[error("`{rule}` derives no sentence, so no rule would be left")]
    EmptyLanguage {
        /// The start symbol.
        rule: String,
        /// Its definition.
        loc: Loc,
    },
    /// An action symbol runs before a left-recursive call. It would have to run, before any token
    /// is read, as often as the recursion will turn out to be deep.
    #[error("`{action}` runs before `{rule}` calls itself on the left")]
    ActionBeforeRecursion {
        /// The recursive rule.
        rule: String,
        /// The action symbol, with its braces.
        action: String,
        /// The rule's definition.
        loc: Loc,
    },
    /// The rewriting would make more than [`Scheme::MAX_GROWTH`] symbols.
    #[error("the grammar would grow past {} symbols", Scheme::MAX_GROWTH)]
    TooLarge,
}

impl From<TransformError> for Diagnostic {
    fn from(cause: TransformError) -> Self {
        let message = cause.to_string();
        match cause {
            TransformError::EmptyLanguage { loc, .. } => Self::error(loc, message),
            TransformError::ActionBeforeRecursion { loc, .. } => Self::error(loc, message)
                .with_note("without left recursion, nothing could know how often to run it")
                .with_help("move the action symbol to the right of the recursive call"),
            TransformError::TooLarge => Self::error(Loc::default(), message)
                .with_note("each rule of a left-recursive cycle is copied into the later ones")
                .with_help(
                    "put the rules of the cycle in another order, or left-factor them first",
                ),
        }
    }
}

impl Scheme {
    /// The most symbols that the removal of left recursion, which can be exponential, may make.
    pub const MAX_GROWTH: usize = 500_000;

    /// The rules of `grammar`. Its markers become the action symbols `{action1}`, `{action2}`, ...
    pub fn new(grammar: &Grammar) -> Self {
        Self::with_outputs(grammar, &[])
    }

    /// The same, with the action symbols of each production.
    pub fn with_outputs(grammar: &Grammar, outputs: &[Vec<Output>]) -> Self {
        let (mut words, mut numbers) = (Vec::new(), HashMap::new());
        let mut action = |word: String| {
            Element::Action(*numbers.entry(word).or_insert_with_key(|word| {
                words.push(word.clone());
                words.len() - 1
            }))
        };
        let mut markers = 1..;
        let elements =
            grammar.nonterminals().iter().enumerate().map(|(at, rule)| match rule.role {
                Role::Marker => action(format!("action{}", markers.next().unwrap_or(0))),
                _ => Element::Rule(at),
            });
        let elements: Vec<_> = elements.collect();

        let (names, rule_names, terminals) = Names::choose(grammar);
        let rules = grammar.nonterminals().iter().zip(rule_names).enumerate();
        let mut rules: Vec<_> = rules
            .map(|(family, (rule, name))| Rule {
                name,
                loc: rule.loc,
                family,
                alternatives: vec![],
            })
            .collect();
        for (at, production) in grammar.productions().iter().enumerate() {
            let symbols = production.rhs.iter().map(|&symbol| match symbol {
                Symbol::Terminal(terminal) => Element::Terminal(terminal),
                Symbol::Nonterminal(rule) => elements[rule.index()],
            });
            let mut alternative: Alternative = symbols.collect();
            for output in outputs.get(at).into_iter().flatten().rev() {
                alternative.insert(output.position, action(output.word.clone()));
            }
            rules[production.lhs.index()].alternatives.push(alternative);
        }
        let starts = grammar.starts().iter().map(|start| start.index()).collect();
        let mut scheme = Self { terminals, words, rules, starts, names };
        scheme.retain(&elements.iter().map(|element| !element.is_action()).collect::<Vec<_>>());
        scheme
    }

    /// The grammar, without action symbols or unused terminals, its productions as displayed.
    pub fn grammar(&self) -> Grammar {
        let mut grammar = Grammar::default();
        for rule in &self.rules {
            grammar.add_nonterminal(&rule.name, Role::Rule, rule.loc);
        }
        grammar.set_starts(self.starts.iter().map(|&start| NonterminalId::new(start)));
        let mut terminals = vec![None; self.terminals.len()];
        for (lhs, rule) in self.rules.iter().enumerate() {
            for alternative in &rule.alternatives {
                let symbol = |element: &Element| match *element {
                    Element::Terminal(old) => {
                        let add = || grammar.add_terminal(&self.terminals[old.index()], rule.loc);
                        Some(Symbol::Terminal(*terminals[old.index()].get_or_insert_with(add)))
                    }
                    Element::Rule(rule) => Some(Symbol::Nonterminal(NonterminalId::new(rule))),
                    Element::Action(_) => None,
                };
                let rhs = alternative.iter().filter_map(symbol).collect();
                grammar.add_production(NonterminalId::new(lhs), rhs, rule.loc);
            }
        }
        grammar
    }

    /// Drops what derives no sentence, and then what the start symbols do not reach.
    ///
    /// ```
    /// use grammar_core::Grammar;
    /// use grammar_tools::textbook::Scheme;
    ///
    /// let rules = [("S", "A"), ("S", "B"), ("A", "a"), ("B", "B b"), ("C", "c")];
    /// let reduced = Scheme::new(&Grammar::from_rules(&rules)).reduced().unwrap();
    /// assert_eq!(reduced.to_string(), "S -> A\nA -> a\n");
    /// ```
    pub fn reduced(mut self) -> Result<Self, TransformError> {
        self.drop_unproductive()?;
        self.retain(&sets::reachable(&self.grammar()));
        Ok(self)
    }

    fn drop_unproductive(&mut self) -> Result<(), TransformError> {
        let productive = sets::productive(&self.grammar());
        if let Some(&start) = self.starts.iter().find(|&&start| !productive[start]) {
            let Rule { name, loc, .. } = &self.rules[start];
            return Err(TransformError::EmptyLanguage { rule: name.clone(), loc: *loc });
        }
        self.retain(&productive);
        Ok(())
    }

    /// Ends a rewriting: drops the other rules and the alternatives that use them, and puts the
    /// rest in order, the start symbol first.
    fn retain(&mut self, keep: &[bool]) {
        let mut rules: Vec<_> =
            self.rules.drain(..).enumerate().filter(|rule| keep[rule.0]).collect();
        rules.sort_by_key(|(_, rule)| (Some(&rule.family) != self.starts.first(), rule.family));
        let mut moved_to = vec![None; keep.len()];
        rules.iter().enumerate().for_each(|(new, rule)| moved_to[rule.0] = Some(new));
        let moved = |element: &Element| match *element {
            Element::Rule(old) => moved_to[old].map(Element::Rule),
            other => Some(other),
        };
        for (family, (_, rule)) in rules.into_iter().enumerate() {
            let alternatives =
                rule.alternatives.iter().filter_map(|a| a.iter().map(moved).collect());
            self.rules.push(Rule { family, alternatives: alternatives.collect(), ..rule });
        }
        self.starts = self.starts.iter().filter_map(|&start| moved_to[start]).collect();
    }

    /// Adds a rule with no alternatives, named `A'` after `A`.
    fn add_variant(&mut self, of: usize) -> usize {
        let Rule { family, loc, .. } = self.rules[of];
        let name = self.names.primed(&self.rules[family].name);
        self.rules.push(Rule { name, loc, family, alternatives: Vec::new() });
        self.rules.len() - 1
    }

    fn spell(&self, element: Element) -> String {
        match element {
            Element::Terminal(terminal) => self.terminals[terminal.index()].clone(),
            Element::Rule(rule) => self.rules[rule].name.clone(),
            Element::Action(word) => format!("{{{}}}", self.words[word]),
        }
    }

    /// Each rule's name and alternatives, with every symbol spelled as it is displayed.
    pub fn rules(&self) -> impl Iterator<Item = (&str, Vec<Vec<String>>)> {
        self.rules.iter().map(|rule| {
            let spell =
                |way: &Alternative| way.iter().map(|&element| self.spell(element)).collect();
            (rule.name.as_str(), rule.alternatives.iter().map(spell).collect())
        })
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, alternatives) in self.rules() {
            let join = |way: &Vec<String>| if way.is_empty() { "ε".into() } else { way.join(" ") };
            let mut ways: Vec<String> = alternatives.iter().map(join).collect();
            if ways.is_empty() {
                // With no rule at all it would read back as a terminal.
                ways.push(name.into());
            }
            let indent = name.chars().count() + 1;
            let width = indent + ways.iter().map(|way| way.chars().count() + 3).sum::<usize>();
            let bar =
                if width > LINE_WIDTH { format!("\n{:indent$} | ", "") } else { " | ".into() };
            writeln!(f, "{name} -> {}", ways.join(&bar))?;
        }
        Ok(())
    }
}
