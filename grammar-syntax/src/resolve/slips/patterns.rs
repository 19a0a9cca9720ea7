//! Slips in what tokens match.

use crate::ast::Definition;
use grammar_core::lexer::{Automaton, Rule};
use grammar_core::{Diagnostic, Loc};

pub(super) fn find(definition: &Definition, lexer: &Automaton) -> Vec<Diagnostic> {
    let tokens = definition.tokens.iter().filter(|token| token.attributes.allows_unused);
    let rules = definition.rules.iter().filter(|rule| rule.attributes.allows_unused);
    let alternatives = rules.flat_map(|rule| &rule.alternatives).map(|each| each.loc);
    let pieces = definition.pieces.iter().filter(|piece| piece.allows_unused);
    let patterns =
        tokens.map(|token| token.pattern.loc).chain(pieces.map(|piece| piece.pattern.loc));
    let allowed: Vec<Loc> = patterns.chain(alternatives).collect();
    let is_allowed =
        |loc: Loc| allowed.iter().any(|&item| item.file == loc.file && item.to(loc) == item);

    let mut warnings: Vec<_> = lexer.rules().iter().filter_map(meant_as_pattern).collect();
    warnings.extend_from_slice(lexer.warnings());
    warnings.retain(|warning| {
        !is_allowed(warning.loc) && !warning.related.iter().any(|&(loc, _)| is_allowed(loc))
    });
    warnings
}

/// A plain string that reads like a regular expression.
fn meant_as_pattern(rule: &Rule) -> Option<Diagnostic> {
    let text = rule.pattern.literal()?;
    let is_meant = has_repeated_class(text)
        || has_range(text)
        || is_choice_of_words(text)
        || rule.outcome.is_skip() && is_loose_skip(text);
    if !is_meant {
        return None;
    }
    let shown = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    let pattern: String = text.chars().map(shown).collect();
    let hash = if text.contains('"') { "#" } else { "" };
    let message = format!("{text:?} is a literal, and matches only that very text");
    let help = format!("a regular expression is a raw string: `r{hash}\"{pattern}\"{hash}`");
    Some(Diagnostic::warning(rule.loc, message).with_help(help))
}

const CLASS_ESCAPES: [&str; 6] = [r"\d", r"\s", r"\w", r"\D", r"\S", r"\W"];

/// As in `\d+`, `[ab]*` and `#.*`. Alone, `.*` and `[]*` could be operators.
fn has_repeated_class(text: &str) -> bool {
    text.match_indices(['+', '*', '{']).any(|(at, _)| {
        let before = &text[..at];
        let is_bracketed =
            before.ends_with(']') && before.rfind('[').is_some_and(|open| open + 2 < at);
        let is_any = before.len() > 1 && before.ends_with('.') && !before.ends_with("..");
        is_bracketed || is_any || CLASS_ESCAPES.iter().any(|escape| before.ends_with(escape))
    })
}

/// As in `[a-z]`.
fn has_range(text: &str) -> bool {
    let inside = text.split_once('[').and_then(|(_, rest)| rest.rsplit_once(']'));
    inside.is_some_and(|(inside, _)| {
        inside.as_bytes().windows(3).any(|range| {
            matches!(range, b"a-z" | b"A-Z" | b"a-f" | b"A-F" | [b'0' | b'1', b'-', b'1'..=b'9'])
        })
    })
}

/// As in `true|false`.
fn is_choice_of_words(text: &str) -> bool {
    let is_word = |part: &str| !part.is_empty() && part.chars().all(char::is_alphanumeric);
    text.contains('|') && text.split('|').all(is_word)
}

/// As in ` +`, `\s` and `[ \t]`, which could be tokens but are hardly text to skip.
fn is_loose_skip(text: &str) -> bool {
    let repeats_blank =
        text.strip_suffix(['+', '*']).is_some_and(|rest| rest.ends_with(char::is_whitespace));
    repeats_blank || CLASS_ESCAPES.contains(&text) || text.starts_with("[ ") && text.ends_with(']')
}
