//! Symbols and items as messages write them.

use crate::grammar::Role;
use crate::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

/// The longest that the source text of a helper or a marker is quoted.
const LONGEST: usize = 40;

/// A symbol's name, on one line.
pub(super) fn name(grammar: &Grammar, symbol: Symbol) -> String {
    let name = grammar.name(symbol);
    if !matches!(symbol, Symbol::Nonterminal(n) if grammar[n].role != Role::Rule) {
        return name.into();
    }
    let line = name.split_whitespace().collect::<Vec<_>>().join(" ");
    match (line.char_indices().nth(LONGEST), line.chars().next_back()) {
        (Some((cut, _)), Some(last)) => format!("{}…{last}", &line[..cut]),
        _ => line,
    }
}

/// A token in running text.
pub(super) fn token(grammar: &Grammar, token: TerminalId) -> String {
    match &grammar[token].name {
        _ if token == TerminalId::END => "the end of the input".into(),
        name if name.len() > 2 && name.starts_with(['"', '\'']) => name.clone(),
        name => format!("`{name}`"),
    }
}

/// A nonterminal in running text.
pub(super) fn rule(grammar: &Grammar, rule: NonterminalId) -> String {
    format!("`{}`", name(grammar, Symbol::Nonterminal(rule)))
}

/// Symbols with spaces between them, and `•` before the one at `dot`.
pub(super) fn dotted(grammar: &Grammar, symbols: &[Symbol], dot: Option<usize>) -> String {
    let mut words: Vec<_> = symbols.iter().map(|&symbol| name(grammar, symbol)).collect();
    if let Some(dot) = dot {
        words.insert(dot, "•".into());
    }
    if words.is_empty() { "ε".into() } else { words.join(" ") }
}

/// A production or an item in running text. Only a rule has alternatives to show.
pub(super) fn production(grammar: &Grammar, id: ProductionId, dot: Option<usize>) -> String {
    let lhs = grammar[id].lhs;
    match grammar[lhs].role {
        Role::Rule => {
            format!("`{} -> {}`", grammar[lhs].name, dotted(grammar, &grammar[id].rhs, dot))
        }
        Role::Helper | Role::Marker => rule(grammar, lhs),
    }
}

/// `a, b and c`, with a count in place of the end of a long list.
pub(super) fn list(mut words: Vec<String>) -> String {
    const SHOWN: usize = 6;
    if words.len() > SHOWN + 1 {
        let more = words.drain(SHOWN..).len();
        words.push(format!("{more} more"));
    }
    whole_list(words)
}

/// `a, b and c`, however long.
pub(super) fn whole_list(mut words: Vec<String>) -> String {
    match words.pop() {
        Some(last) if !words.is_empty() => format!("{} and {last}", words.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Tokens in running text.
pub(super) fn tokens(grammar: &Grammar, tokens: &[TerminalId]) -> String {
    list(tokens.iter().map(|&each| token(grammar, each)).collect())
}
