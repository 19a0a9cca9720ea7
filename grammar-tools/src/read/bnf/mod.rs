//! The reader of textbook notation: text to tokens, tokens to rules, rules to a grammar.

mod habits;
mod lints;
mod lower;
mod parse;
mod scan;
mod survey;

pub use scan::TextbookNotation;
pub(crate) use survey::survey;

use super::{GrammarFile, limits};
use grammar_core::{Diagnostic, Loc};
use parse::{Element, Rule};
use std::collections::HashSet;

/// Reads a context-free grammar in textbook notation.
///
/// The productions are in the order written, and those of helpers come after them. A repetition
/// recurs on the right, so that it suits a top-down parser too.
///
/// ```
/// use grammar_tools::read::{TextbookNotation, textbook};
///
/// let file = textbook("L → id {id} {, id}*", TextbookNotation::Bnf).unwrap();
/// let rules: Vec<_> = file.grammar.production_ids().map(|p| file.grammar.describe(p)).collect();
/// assert_eq!(rules, ["L -> id {, id}*", "{, id}* -> , id {, id}*", "{, id}* -> ε"]);
/// assert_eq!((file.outputs[0][0].position, file.outputs[0][0].word.as_str()), (1, "id"));
/// ```
pub fn textbook(text: &str, notation: TextbookNotation) -> Result<GrammarFile, Vec<Diagnostic>> {
    let read = || {
        let (rules, mut warnings) = written(text, notation)?;
        let file = lower::lower(&rules)?;
        warnings.extend(lints::find(&file, notation));
        warnings.sort_by_key(|warning| warning.loc);
        Ok(GrammarFile { warnings, ..file })
    };
    read().map_err(|error| vec![error])
}

fn written(
    text: &str,
    notation: TextbookNotation,
) -> Result<(Vec<Rule>, Vec<Diagnostic>), Diagnostic> {
    limits::check(text.len(), limits::MAX_TEXTBOOK_BYTES, "bytes", Loc::default())?;
    if let Some(at) = text.find(|c: char| c.is_ascii_control() && !super::is_blank(c)) {
        let error = Diagnostic::error(Loc::new(at, at + 1), "a control character is in the text");
        return Err(error.with_help("remove it; text copied from a terminal may hold colour codes"));
    }
    let mut warnings = Vec::new();
    let mut rules = scan::scan(text, notation, &mut warnings)?;
    if notation == TextbookNotation::Bnf {
        habits::interpret(text, &mut rules, &mut warnings);
    }
    let rules = rules.iter().map(|rule| parse::rule(text, rule, notation, &mut warnings));
    Ok((rules.collect::<Result<_, _>>()?, warnings))
}

/// What looks like a mistake in a text that [`raw_rules`] reads.
pub fn raw_warnings(text: &str, notation: TextbookNotation) -> Vec<Diagnostic> {
    written(text, notation).map(|(_, warnings)| warnings).unwrap_or_default()
}

/// A symbol of a [`RawRule`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RawSymbol {
    /// As the file spells it.
    pub name: String,
    /// Whether it is alone on some left side, or else is written as nonterminals are: in angle
    /// brackets, or as one capital letter with any primes and digits. Among several symbols on
    /// the left, any name that begins with a capital is one.
    pub nonterminal: bool,
}

/// One alternative of a grammar that need not be context-free.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RawRule {
    /// One symbol or more.
    pub left: Vec<RawSymbol>,
    /// Without action symbols. A repetition or a group is one nonterminal, named by its text.
    pub right: Vec<RawSymbol>,
    /// The alternative.
    pub loc: Loc,
}

/// Reads rules that may have several symbols on the left, for Chomsky's classification.
///
/// ```
/// use grammar_tools::read::{TextbookNotation, raw_rules};
///
/// let rules = raw_rules("a S b -> a A c b | ε", TextbookNotation::Bnf).unwrap();
/// let left: Vec<_> = rules[1].left.iter().map(|symbol| symbol.nonterminal).collect();
/// assert_eq!((left, rules[0].right.len()), (vec![false, true, false], 4));
/// ```
pub fn raw_rules(text: &str, notation: TextbookNotation) -> Result<Vec<RawRule>, Vec<Diagnostic>> {
    let (rules, _) = written(text, notation).map_err(|error| vec![error])?;
    let mut defined = HashSet::new();
    for Rule { left, .. } in &rules {
        let names = left.iter().map(|word| word.0.as_str());
        defined
            .extend(names.filter(|name| left.len() == 1 || name.starts_with(char::is_uppercase)));
    }
    let symbol = |name: &str| {
        let marks = |c: char| c == '\'' || c.is_numeric();
        let capital = name.strip_prefix(char::is_uppercase).is_some_and(|r| r.chars().all(marks));
        let nonterminal = defined.contains(name) || capital || scan::angle_name(name).is_some();
        RawSymbol { name: name.into(), nonterminal }
    };
    let element = |element: &Element| match element {
        Element::Symbol(name, _) => Some(symbol(name)),
        Element::Output(_) => None,
        Element::Group(group) => Some(RawSymbol { name: group.name(), nonterminal: true }),
    };
    let mut raw = Vec::new();
    for rule in &rules {
        for alternative in &rule.alternatives {
            let (left, loc) = (rule.left.iter().map(|word| symbol(&word.0)), alternative.loc);
            let right = alternative.elements.iter().filter_map(element).collect();
            raw.push(RawRule { left: left.collect(), right, loc });
            limits::check(raw.len(), limits::MAX_PRODUCTIONS, "rules", loc).map_err(|e| vec![e])?;
        }
    }
    Ok(raw)
}
