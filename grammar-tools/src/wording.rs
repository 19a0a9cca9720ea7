//! Phrases that several tools share.

use grammar_core::lr::ConflictCounts;
use grammar_core::{Grammar, Item, TerminalId};

/// The names of terminals in the order given, but with `$` last, where textbooks have it.
pub fn names(grammar: &Grammar, terminals: impl Iterator<Item = TerminalId>) -> Vec<&str> {
    let mut terminals: Vec<_> = terminals.collect();
    terminals.sort_by_key(|&terminal| terminal == TerminalId::END);
    let mut names: Vec<&str> = terminals.into_iter().map(|t| &*grammar[t].name).collect();
    // A grammar that writes its end marker has a `$` of its own.
    if names.split_last().is_some_and(|(last, others)| others.contains(last)) {
        names.pop();
    }
    names
}

/// `1 rule`, `2 rules`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `A -> x • y`.
pub fn item(grammar: &Grammar, Item { production, dot }: Item) -> String {
    let production = &grammar[production];
    let mut words: Vec<&str> = production.rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
    words.insert(dot, "•");
    format!("{} -> {}", grammar[production.lhs].name, words.join(" "))
}

/// `2 shift/reduce and 1 reduce/reduce conflicts`.
pub fn conflict_counts(ConflictCounts { shift_reduce, reduce_reduce }: ConflictCounts) -> String {
    match (shift_reduce, reduce_reduce) {
        (0, 0) => "no conflicts".into(),
        (only, 0) => count(only, "shift/reduce conflict"),
        (0, only) => count(only, "reduce/reduce conflict"),
        _ => format!("{shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts"),
    }
}

/// `text` with control characters escaped, so that a file cannot drive the terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() && c != '\n' { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}
