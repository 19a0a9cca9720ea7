//! Valid and distinct Rust names for a grammar's symbols.

use crate::read::{GrammarFile, unquote};
use grammar_core::grammar::Role;
use grammar_core::{Symbol, TerminalId};
use std::collections::HashSet;
use std::path::Path;

/// The words of Rust and of `grammar!`, with spaces between them.
const RESERVED: &str = "_ Self abstract as async await become box break const continue crate do \
    dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
    override priv pub ref return self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield \
    error greedy left mode nested nonassoc precedence right skip soft token";

pub struct Names {
    /// By terminal: an identifier, a quoted literal, or `error`.
    pub terminals: Vec<String>,
    pub nonterminals: Vec<String>,
    taken: HashSet<String>,
}

impl Names {
    pub fn new(file: &GrammarFile, texts: &[Vec<String>]) -> Self {
        let grammar = &file.grammar;
        let token_name = |terminal: TerminalId| {
            let spelling = file.spellings.get(terminal.index()).and_then(|all| all.first());
            let name = spelling.unwrap_or(&grammar[terminal].name);
            let named = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
            (named && unquote(name) == *name).then_some(name.as_str())
        };
        // Names that are valid as they stand keep their spelling, whatever others are changed to.
        let rule_names = grammar.nonterminals().iter().map(|rule| rule.name.as_str());
        let written = grammar.terminal_ids().filter_map(token_name).chain(rule_names);
        let taken: HashSet<String> =
            written.filter(|&name| is_identifier(name)).map(String::from).collect();
        let mut unclaimed = taken.clone();
        let mut names = Self { terminals: Vec::new(), nonterminals: Vec::new(), taken };
        let mut claim = |names: &mut Self, name: &str, fallback| {
            unclaimed.take(name).unwrap_or_else(|| names.fresh(&identifier(name, fallback)))
        };
        for terminal in grammar.terminal_ids() {
            let name = match (texts[terminal.index()].first(), token_name(terminal)) {
                (None, _) => "error".into(),
                (Some(_), Some(name)) => claim(&mut names, name, "Token"),
                (Some(_), None) if Some(terminal) == file.end_marker => names.fresh("End"),
                (Some(text), None) => format!("{text:?}"),
            };
            names.terminals.push(name);
        }
        for rule in grammar.nonterminals() {
            let name = match rule.role {
                Role::Rule => claim(&mut names, &rule.name, "Rule"),
                Role::Helper => names.fresh(&helper_name(&rule.name)),
                Role::Marker => names.fresh("action"),
            };
            names.nonterminals.push(name);
        }
        names
    }

    /// `wanted`, with a number if it is taken.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let (mut name, mut number) = (wanted.to_string(), 1);
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }

    pub fn of(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal.index()],
            Symbol::Nonterminal(rule) => &self.nonterminals[rule.index()],
        }
    }
}

fn is_identifier(name: &str) -> bool {
    identifier(name, "_") == name
}

/// `name` if it is an identifier, else one like it, which begins with `fallback` if it must.
fn identifier(name: &str, fallback: &str) -> String {
    let name = name.replace('\'', "_prime");
    let words = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) {
        format!("{fallback}{name}")
    } else if RESERVED.split(' ').any(|word| word == name) {
        name + "_"
    } else {
        name
    }
}

/// `{, id}*` is `id_list`.
fn helper_name(text: &str) -> String {
    let sort = match text.chars().next_back() {
        Some('?' | ']') => "option",
        Some('*' | '+' | '}') => "list",
        _ => "group",
    };
    let word = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let word = word.into_iter().find(|word| word.starts_with(|c: char| c.is_ascii_alphabetic()));
    word.map_or(sort.into(), |word| format!("{word}_{sort}"))
}

/// An identifier that can name a parser's type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeName(String);

/// A word that is reserved, or is no identifier.
#[derive(Clone, Debug, thiserror::Error)]
#[error("`{0}` cannot be the name of a type")]
pub struct InvalidTypeName(String);

impl TypeName {
    /// Exactly this name.
    pub fn new(name: &str) -> Result<Self, InvalidTypeName> {
        if is_identifier(name) { Ok(Self(name.into())) } else { Err(InvalidTypeName(name.into())) }
    }

    /// A name after a file: `pl_gram.y` gives `PlGram`.
    pub fn for_file(file: &Path) -> Self {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let words = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|w| !w.is_empty());
        let name: String = words.map(|w| w[..1].to_uppercase() + &w[1..].to_lowercase()).collect();
        Self(if name == "Self" { "Parser".into() } else { identifier(&name, "Parser") })
    }

    /// The identifier.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}
