//! The text of the module.

use super::names::Names;
use crate::load::Loaded;
use grammar_core::grammar::{Associativity, Precedence, Role};
use grammar_core::read::{GrammarFile, unquote};
use grammar_core::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, interpret};
use std::collections::BTreeMap;

const WIDTH: usize = 96;

struct Writer<'a> {
    loaded: &'a Loaded,
    file: &'a GrammarFile,
    names: Names,
    /// By nonterminal: whether it is a marker with one use, which an action symbol can stand for.
    inline: Vec<bool>,
    /// The associativity and the members of each precedence line.
    levels: BTreeMap<u32, (Associativity, Vec<String>)>,
    lines: Vec<String>,
}

/// Where a production comes in the module: with the first production of its rule.
pub fn place(grammar: &Grammar, production: ProductionId) -> ProductionId {
    grammar[grammar[production].lhs].productions[0]
}

/// That of a production's last token.
pub fn implied_precedence(grammar: &Grammar, production: ProductionId) -> Option<Precedence> {
    grammar[production].rhs.iter().rev().find_map(|symbol| match *symbol {
        Symbol::Terminal(terminal) => Some(grammar[terminal].precedence),
        Symbol::Nonterminal(_) => None,
    })?
}

pub fn write(loaded: &Loaded, name: &str, options: &str) -> String {
    let (file, grammar) = (&loaded.file, &loaded.file.grammar);
    let texts = interpret::texts(file);
    let (mut token_uses, mut rule_uses) =
        (vec![0; texts.len()], vec![0; grammar.nonterminals.len()]);
    for &symbol in grammar.productions.iter().flat_map(|production| &production.rhs) {
        match symbol {
            Symbol::Terminal(terminal) => token_uses[terminal.index()] += 1,
            Symbol::Nonterminal(rule) => rule_uses[rule.index()] += 1,
        }
    }
    let inline = grammar.nonterminals.iter().zip(rule_uses);
    let inline = inline.map(|(rule, uses)| rule.role == Role::Marker && uses == 1).collect();
    let (names, levels, lines) = (Names::new(file, &texts), BTreeMap::new(), Vec::new());
    let mut writer = Writer { loaded, file, names, inline, levels, lines };
    writer.lines.extend([
        "/// A recogniser whose input is the names of tokens, with white space between them."
            .into(),
        format!("#[parser({options})]"),
        "#[allow(unused)]".into(),
        format!("pub struct {name};"),
        String::new(),
    ]);
    writer.tokens(&texts, &token_uses);
    writer.precedence_lines();
    let mut rules: Vec<_> = grammar.nonterminal_ids().collect();
    rules.retain(|rule| !writer.inline[rule.index()]);
    rules.sort_by_key(|&rule| grammar[rule].productions.first());
    rules.into_iter().for_each(|rule| writer.rule(rule));

    let origin = std::path::Path::new(&loaded.source.name).file_name().unwrap_or_default();
    let mut module = comment(&format!("Converted from {} by `grammar convert`.", origin.display()));
    module.push_str("\n\ngrammar::grammar! {\n");
    for line in writer.lines {
        module.extend([if line.is_empty() { "" } else { "    " }, &line, "\n"]);
    }
    module + "}\n"
}

impl Writer<'_> {
    fn tokens(&mut self, texts: &[Vec<String>], uses: &[usize]) {
        let grammar = &self.file.grammar;
        let begins_a_token = |c| texts.iter().flat_map(|all| all.first()).any(|t| t.starts_with(c));
        let blanks = [' ', '\t', '\r', '\n'].into_iter().filter(|&c| !begins_a_token(c));
        let blanks: String = blanks.flat_map(char::escape_default).collect();
        if !blanks.is_empty() {
            self.lines.push(format!("skip r\"[{blanks}]+\";"));
        }
        for terminal in grammar.terminal_ids() {
            let name = &self.names.terminals[terminal.index()];
            let only_a_level =
                uses[terminal.index()] == 0 && grammar[terminal].precedence.is_some();
            let Some(text) = texts[terminal.index()].first() else { continue };
            if only_a_level || name.starts_with('"') {
                continue;
            }
            let alias = self.file.spellings.get(terminal.index()).and_then(|all| all.get(1));
            let alias = alias.map(|alias| unquote(alias)).filter(|alias| alias != text);
            let label = alias.map(|alias| format!("#[label({alias:?})] ")).unwrap_or_default();
            self.lines.push(format!("{label}token {name} = {text:?};"));
        }
    }

    fn precedence_lines(&mut self) {
        let grammar = &self.file.grammar;
        let terminals = grammar.terminals.iter().zip(&self.names.terminals).skip(1);
        let greedy = terminals.clone().filter(|pair| pair.0.greedy).map(|pair| pair.1.clone());
        let greedy: Vec<String> = greedy.collect();
        for (terminal, name) in terminals {
            if let Some(Precedence { level, associativity }) = terminal.precedence {
                self.levels
                    .entry(level)
                    .or_insert((associativity, Vec::new()))
                    .1
                    .push(name.clone());
            }
        }
        for Precedence { level, associativity } in
            grammar.productions.iter().flat_map(|p| p.precedence)
        {
            let unnamed = || (associativity, vec![self.names.fresh("Level")]);
            self.levels.entry(level).or_insert_with(unnamed);
        }
        if !self.levels.is_empty() || !greedy.is_empty() {
            self.lines.push(String::new());
        }
        for (associativity, members) in self.levels.values() {
            let word = match associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::NonAssoc => "nonassoc",
                Associativity::Unspecified => "precedence",
            };
            self.lines.extend(wrap(word, members, ";"));
        }
        if !greedy.is_empty() {
            self.lines.extend(wrap("greedy", &greedy, ";"));
        }
    }

    fn rule(&mut self, rule: NonterminalId) {
        let grammar = &self.file.grammar;
        let public = if grammar.starts.contains(&rule) { "pub " } else { "" };
        let name = &self.names.nonterminals[rule.index()];
        self.lines.extend([String::new(), format!("{public}{name} {{")]);
        for &production in &grammar[rule].productions {
            let lines = self.alternative(production);
            self.lines.extend(lines.iter().map(|line| format!("    {line}")));
        }
        self.lines.push("}".into());
    }

    /// The actions as comments, in their order, and then the alternative.
    fn alternative(&self, production: ProductionId) -> Vec<String> {
        let grammar = &self.file.grammar;
        let (mut lines, mut words) = (Vec::new(), Vec::new());
        words.extend(self.prec(production).map(|name| format!("#[prec({name})]")));
        for &symbol in &grammar[production].rhs {
            words.push(match symbol {
                Symbol::Nonterminal(marker) if self.inline[marker.index()] => {
                    lines.extend(self.code(grammar[marker].productions[0], "at {}: "));
                    "{}".into()
                }
                _ => self.names.of(symbol).into(),
            });
        }
        if grammar[production].rhs.is_empty() {
            words.push("()".into());
        }
        for output in self.file.outputs.get(production.index()).into_iter().flatten() {
            let place = match output.position.checked_sub(1) {
                None => "first".into(),
                Some(before) => format!("after {}", self.names.of(grammar[production].rhs[before])),
            };
            lines.push(comment(&format!("{place}: {{{}}}", output.word)));
        }
        lines.extend(self.code(production, ""));
        lines.extend(wrap(&words[0], &words[1..], ","));
        lines
    }

    /// What `#[prec]` must name, if the last token does not give the production its precedence.
    fn prec(&self, production: ProductionId) -> Option<&str> {
        let grammar = &self.file.grammar;
        let implied = implied_precedence(grammar, production);
        let written = self.file.prec.get(production.index()).copied().flatten();
        let name = |terminal: TerminalId| self.names.terminals[terminal.index()].as_str();
        match (grammar[production].precedence, written) {
            (Some(_), Some(terminal)) => Some(name(terminal)),
            (Some(own), None) if Some(own) != implied => Some(&self.levels[&own.level].1[0]),
            _ => None,
        }
    }

    fn code(&self, production: ProductionId, prefix: &str) -> Vec<String> {
        let code = self.file.code.get(production.index()).copied().flatten();
        let code =
            code.map_or("", |loc| &self.loaded.source.text[loc.range()]).replace('\t', "    ");
        if code.trim_matches(['{', '}', ' ', '\n']).is_empty() {
            return Vec::new();
        }
        let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
        let later = code.lines().skip(1).filter(|line| !line.trim().is_empty());
        let margin = later.filter(|line| !line.starts_with('#')).map(indent).min().unwrap_or(0);
        let code = format!("{prefix}{code}");
        code.lines().map(|line| comment(&line[margin.min(indent(line))..])).collect()
    }
}

/// Characters that turn the direction of text are an error in a Rust comment.
fn comment(text: &str) -> String {
    let unsafe_char =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    format!("// {}", text.replace(unsafe_char, "\u{fffd}")).trim_end().into()
}

fn wrap(first: &str, words: &[String], end: &str) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), first.to_string());
    for word in words {
        if line.len() + word.len() + 6 > WIDTH {
            lines.push(std::mem::replace(&mut line, "   ".into()));
        }
        line.extend([" ", word]);
    }
    lines.push(line + end);
    lines
}
