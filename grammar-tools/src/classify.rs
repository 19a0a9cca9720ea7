//! The classes that the grammar of a file is in, whether or not it is context-free.

use crate::load::Opened;
use crate::read::{self, RawRule, RawSymbol};
use crate::textbook::{self, ChomskyType, Verdict};
use grammar_core::Grammar;

/// Where a grammar stands in Chomsky's hierarchy, and among the classes of parsing.
#[derive(Clone, Debug)]
pub struct Classification {
    /// Its rules, in order.
    pub rules: Vec<TypedRule>,
    /// One for each class of context-free grammars. None for another grammar.
    pub verdicts: Vec<Verdict>,
}

/// A rule and its type.
#[derive(Clone, Debug)]
pub struct TypedRule {
    /// As `A -> x y`.
    pub text: String,
    /// The narrowest form that it fits.
    pub chomsky_type: ChomskyType,
}

impl Classification {
    /// Classifies a context-free grammar.
    pub fn new(grammar: &Grammar) -> Self {
        let typed = |production| TypedRule {
            text: grammar.describe(production),
            chomsky_type: ChomskyType::of_production(grammar, production),
        };
        let rules = grammar.production_ids().map(typed).collect();
        Self { rules, verdicts: textbook::classify(grammar) }
    }

    /// Classifies a textbook file that is not a whole context-free grammar: it has several symbols
    /// on some left side, or is one rule, such as `B -> a A`, taken out of its grammar.
    ///
    /// `None` for any other file, and for one with errors. Loading it tells more.
    pub fn beyond_context_free(opened: &Opened) -> Option<Self> {
        let rules = read::raw_rules(&opened.source.text, opened.textbook()?).ok()?;
        let is_excerpt = matches!(&rules[..], [only] if uses_undefined_nonterminal(only));
        if !is_excerpt && rules.iter().all(|rule| rule.left.len() == 1) {
            return None;
        }
        let typed = |rule: &RawRule| TypedRule {
            text: format!("{} -> {}", side(&rule.left), side(&rule.right)),
            chomsky_type: ChomskyType::of_rule(rule),
        };
        Some(Self { rules: rules.iter().map(typed).collect(), verdicts: Vec::new() })
    }

    /// The type of the whole grammar, which is the least among its rules.
    pub fn chomsky_type(&self) -> ChomskyType {
        let types = self.rules.iter().map(|rule| rule.chomsky_type);
        types.min().unwrap_or(ChomskyType::RightLinear)
    }

    /// The first rule that keeps the grammar out of the next narrower type, if there is such a type.
    pub fn why_not_narrower(&self) -> Option<String> {
        let overall = self.chomsky_type();
        let at = self.rules.iter().position(|rule| rule.chomsky_type == overall)?;
        Some(format!("rule {} is not of the form {}", at + 1, overall.narrower()?.form()))
    }
}

fn uses_undefined_nonterminal(rule: &RawRule) -> bool {
    // A group counts as a nonterminal too, but needs no rule.
    let is_name = |symbol: &RawSymbol| symbol.name.starts_with(char::is_uppercase);
    rule.right.iter().any(|s| s.nonterminal && is_name(s) && !rule.left.contains(s))
}

fn side(symbols: &[RawSymbol]) -> String {
    match symbols {
        [] => "ε".into(),
        _ => symbols.iter().map(|symbol| &*symbol.name).collect::<Vec<_>>().join(" "),
    }
}
