//! Warns of what reads without error, but probably not as its author meant.

use super::scan::{TextbookNotation, angle_name};
use crate::read::{GrammarFile, unquote};
use grammar_core::{Diagnostic, Symbol};
use std::collections::HashSet;

pub(super) fn find(file: &GrammarFile, notation: TextbookNotation) -> Vec<Diagnostic> {
    let grammar = &file.grammar;
    let rules: HashSet<&str> = grammar.nonterminals().iter().map(|rule| &*rule.name).collect();
    let mut warnings = Vec::new();
    for terminal in grammar.terminals().iter().filter(|t| unquote(&t.name) == t.name) {
        let name = &terminal.name;
        let (message, help) = if angle_name(name).is_some() {
            ("has no rule, so it is a terminal", "give it a rule, or check its spelling")
        } else if rules.contains(&*format!("<{name}>")) && name.len() > 1 && is_unused(file, name) {
            ("is a terminal, though a rule has that name in angle brackets", "add the brackets")
        } else if notation == TextbookNotation::Bnf && is_run_together(name, &rules) {
            ("is read as one terminal", "put spaces between symbols, or quotes around a terminal")
        } else if notation == TextbookNotation::Ebnf && matches!(name.as_bytes(), [_, b'-', _, ..])
        {
            ("is read as one terminal", "there are no ranges: write each alternative out")
        } else {
            continue;
        };
        let warning = Diagnostic::warning(terminal.loc, format!("`{name}` {message}"));
        warnings.push(warning.with_help(help));
    }
    for (production, outputs) in grammar.productions().iter().zip(&file.outputs) {
        for word in outputs.iter().map(|output| &*output.word).filter(|word| rules.contains(word)) {
            let message = format!("`{{{word}}}` is an action symbol, and does not use `{word}`");
            let help = format!("write `{{{word}}}*` to repeat it, or `{{ {word} }}` for braces");
            warnings.push(Diagnostic::warning(production.loc, message).with_help(help));
        }
        if matches!(production.rhs[..], [only] if matches!(grammar.name(only), "?" | "\u{fffd}")) {
            let message = "this is a terminal, but may be an `ε` that was lost in saving the file";
            let help = "write `ε` and save as UTF-8, or put the terminal in quotes";
            warnings.push(Diagnostic::warning(production.loc, message).with_help(help));
        }
    }
    warnings
}

/// Whether the rule `<name>` is on no right side, and is not the start symbol.
fn is_unused(file: &GrammarFile, name: &str) -> bool {
    let grammar = &file.grammar;
    let rule = grammar.symbol(&format!("<{name}>"));
    rule != grammar.starts().first().map(|&start| Symbol::Nonterminal(start))
        && !grammar.productions().iter().flat_map(|p| &p.rhs).any(|&symbol| Some(symbol) == rule)
}

/// Whether `name` looks like `aSb` or `(expr)`, rather than like `IF` or `Else`.
fn is_run_together(name: &str, rules: &HashSet<&str>) -> bool {
    let mut capitals = name.matches(char::is_uppercase).peekable();
    let word = name.chars().skip(1).filter(|c| c.is_lowercase()).count() > 2;
    let letters = capitals.peek().is_some() && capitals.all(|capital| rules.contains(capital));
    let mut parts = name.split(|c: char| !c.is_alphanumeric() && !"_-'".contains(c));
    letters && !word || parts.any(|part| rules.contains(part))
}
