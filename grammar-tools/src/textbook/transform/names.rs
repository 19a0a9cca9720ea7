//! Names that textbook notation can spell, and that stay distinct in it.
//!
//! Whether a spelling will do is asked of the reader itself, so that the two cannot drift apart.

use crate::read::{TextbookNotation, textbook, unquote};
use grammar_core::grammar::Role;
use grammar_core::{Grammar, NonterminalId, Symbol};
use std::collections::{HashMap, HashSet};

/// The names that are in use.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    taken: HashSet<String>,
    /// For each stem, how many variants of it have been tried.
    tried: HashMap<String, usize>,
}

impl Names {
    /// The spellings of the nonterminals and of the terminals: their own, where possible.
    pub fn choose(grammar: &Grammar) -> (Self, Vec<String>, Vec<String>) {
        let mut names = Self::default();
        let own = grammar.nonterminals().iter().map(|rule| {
            let fit = rule.role == Role::Rule && reads_as_rule(&rule.name);
            (fit && names.taken.insert(rule.name.clone())).then(|| rule.name.clone())
        });
        let own: Vec<_> = own.collect();

        // The reader takes `x`, `'x'` and `"x"` for one terminal.
        let mut texts = HashSet::new();
        let mut terminals = vec![String::new()];
        for terminal in &grammar.terminals()[1..] {
            let name = &terminal.name;
            let text = unquote(name.strip_suffix('i').filter(|n| n.ends_with('"')).unwrap_or(name));
            let numbered = (2..).map(|number| format!("{}_{number}", words(name, "token")));
            let mut spellings = [name.clone(), quoted(&text)].into_iter().chain(numbered);
            let spelling = spellings.find(|spelling| {
                !names.taken.contains(spelling)
                    && reads_as_terminal(spelling)
                    && texts.insert(unquote(spelling))
            });
            names.taken.extend(spelling.clone());
            terminals.extend(spelling);
        }

        let angled = own.iter().flatten().next().is_some_and(|name| name.starts_with('<'));
        let rules = grammar.nonterminal_ids().zip(own).map(|(rule, own)| {
            own.unwrap_or_else(|| {
                let stem =
                    format!("{}_{}", words(&grammar[rule].name, "token"), shape(grammar, rule));
                names.fresh(&stem, angled, |n| if n == 1 { String::new() } else { format!("_{n}") })
            })
        });
        let rules = rules.collect();
        (names, rules, terminals)
    }

    /// The first that is free of `A'`, `A''`, `A'''`, `A'4`, `A'5`, ...
    pub fn primed(&mut self, name: &str) -> String {
        let inside = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        let stem = inside.unwrap_or(name).trim_end_matches('\'');
        self.fresh(stem, inside.is_some(), |n| if n <= 3 { "'".repeat(n) } else { format!("'{n}") })
    }

    fn fresh(&mut self, stem: &str, angled: bool, suffix: fn(usize) -> String) -> String {
        let tried = self.tried.entry(format!("{stem}{}", suffix(1))).or_default();
        loop {
            *tried += 1;
            let name = format!("{stem}{}", suffix(*tried));
            let name = if angled { format!("<{name}>") } else { name };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// What a helper stands for, by the look of its productions.
fn shape(grammar: &Grammar, rule: NonterminalId) -> &'static str {
    let bodies = || grammar[rule].productions.iter().map(|&production| &grammar[production].rhs);
    let text = &grammar[rule].name;
    let repeats = bodies().any(|body| body.contains(&Symbol::Nonterminal(rule)))
        || text.ends_with(['*', '+'])
        || text.contains(" %");
    match (repeats, bodies().any(Vec::is_empty)) {
        _ if grammar[rule].role != Role::Helper => "rule",
        (true, true) => "list",
        (true, false) => "list1",
        (false, true) => "opt",
        (false, false) => "group",
    }
}

/// The first two words of `text`, joined.
fn words(text: &str, otherwise: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let words: Vec<_> = words.filter(|word| !word.is_empty()).take(2).collect();
    if words.is_empty() { otherwise.into() } else { words.join("_") }
}

fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' | '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if c.is_control() => format!("\\u{:04x}", c as u32),
        _ => c.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// The symbols of each production in `text`, its left side first.
fn read(text: &str) -> Vec<Vec<String>> {
    let grammar =
        textbook(text, TextbookNotation::Bnf).map(|file| file.grammar).unwrap_or_default();
    let rules = grammar.productions().iter().map(|production| {
        let symbols = [&[Symbol::Nonterminal(production.lhs)], &production.rhs[..]].concat();
        symbols.into_iter().map(|symbol| grammar.name(symbol).into()).collect()
    });
    rules.collect()
}

/// Alone, and beside what could close a quote or an angle bracket that it opens.
fn reads_as_terminal(name: &str) -> bool {
    read(&format!("@0 -> {name} | {name} {name}")) == [vec!["@0", name], vec!["@0", name, name]]
        && read(&format!("@0 -> {name} x>")) == [["@0", name, "x>"]]
}

fn reads_as_rule(name: &str) -> bool {
    reads_as_terminal(name) && read(&format!("{name} -> {name}")) == [[name, name]]
}
