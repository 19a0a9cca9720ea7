//! The text of the module.

use super::names::Names;
use crate::Source;
use crate::interpret;
use crate::read::{GrammarFile, unquote};
use grammar_core::grammar::{Associativity, Precedence, Role};
use grammar_core::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use std::collections::BTreeMap;

const WIDTH: usize = 96;

struct Writer<'a> {
    source: &'a Source,
    file: &'a GrammarFile,
    names: Names,
    /// The end marker, if the rules are written without it.
    implied_end: Option<TerminalId>,
    /// By nonterminal: whether it is written as an action symbol.
    is_action_symbol: Vec<bool>,
    /// The associativity and the members of each precedence line.
    levels: BTreeMap<u32, (Associativity, Vec<String>)>,
    lines: Vec<String>,
}

/// By nonterminal: the production that holds it, if it is a marker that can be written there as
/// the action symbol `{}`. Other markers get rules of their own: the macro would merge an action
/// symbol with the next action, and refuse one before a left-recursive call.
fn holders(grammar: &Grammar) -> Vec<Option<ProductionId>> {
    let marker = |symbol: &Symbol| match *symbol {
        Symbol::Nonterminal(rule) if grammar[rule].role == Role::Marker => Some(rule.index()),
        _ => None,
    };
    let mut uses = vec![Vec::new(); grammar.nonterminals().len()];
    for production in grammar.production_ids() {
        let rhs = &grammar[production].rhs;
        for (at, symbol) in rhs.iter().enumerate() {
            let recurs =
                |next: &Symbol| at == 0 && *next == Symbol::Nonterminal(grammar[production].lhs);
            let apart = rhs.get(at + 1).is_some_and(|next| marker(next).is_none() && !recurs(next));
            marker(symbol)
                .into_iter()
                .for_each(|marker| uses[marker].push(apart.then_some(production)));
        }
    }
    uses.into_iter().map(|uses| if let [only] = uses[..] { only } else { None }).collect()
}

/// By production: where the module has the rule that holds it, as the first production of that
/// rule. The module lists its rules in this order.
pub fn rule_order(grammar: &Grammar) -> Vec<ProductionId> {
    let holders = holders(grammar);
    let written_in = |id: ProductionId| holders[grammar[id].lhs.index()].unwrap_or(id);
    grammar.production_ids().map(|id| grammar[grammar[written_in(id)].lhs].productions[0]).collect()
}

pub fn write(
    source: &Source,
    file: &GrammarFile,
    name: &str,
    options: &str,
    implied_end: Option<TerminalId>,
) -> String {
    let grammar = &file.grammar;
    let texts = interpret::texts(file);
    let mut used = TerminalSet::new(grammar);
    for &symbol in grammar.productions().iter().flat_map(|production| &production.rhs) {
        if let Symbol::Terminal(terminal) = symbol {
            used.insert(terminal);
        }
    }
    let is_action_symbol = holders(grammar).iter().map(Option::is_some).collect();
    let (names, levels, lines) = (Names::new(file, &texts), BTreeMap::new(), Vec::new());
    let mut writer = Writer { source, file, names, implied_end, is_action_symbol, levels, lines };
    writer.lines.extend([
        "/// A recogniser whose input is the names of tokens, with white space between them."
            .into(),
        format!("#[parser({options})]"),
        "#[allow(unused)]".into(),
        format!("pub struct {name};"),
        String::new(),
    ]);
    writer.tokens(&texts, &used);
    writer.precedence_lines();
    let mut rules: Vec<_> = grammar.nonterminal_ids().collect();
    rules.retain(|rule| !writer.is_action_symbol[rule.index()]);
    rules.sort_by_key(|&rule| grammar[rule].productions.first());
    rules.into_iter().for_each(|rule| writer.rule(rule));

    let origin = std::path::Path::new(&source.name).file_name().unwrap_or_default();
    let mut module = comment(&format!("Converted from {} by `grammar convert`.", origin.display()));
    module.push_str("\n\ngrammar::grammar! {\n");
    for line in writer.lines {
        module.extend([if line.is_empty() { "" } else { "    " }, &line, "\n"]);
    }
    module + "}\n"
}

impl Writer<'_> {
    fn tokens(&mut self, texts: &[Vec<String>], used: &TerminalSet) {
        let grammar = &self.file.grammar;
        let begins_a_token = |c| texts.iter().flat_map(|all| all.first()).any(|t| t.starts_with(c));
        let blanks = [' ', '\t', '\r', '\n'].into_iter().filter(|&c| !begins_a_token(c));
        let blanks: String = blanks.flat_map(char::escape_default).collect();
        if !blanks.is_empty() {
            self.lines.push(format!("skip r\"[{blanks}]+\";"));
        }
        for terminal in grammar.terminal_ids() {
            let name = &self.names.terminals[terminal.index()];
            let only_a_level = !used.contains(terminal) && grammar[terminal].precedence.is_some();
            let Some(text) = texts[terminal.index()].first() else { continue };
            if only_a_level || Some(terminal) == self.implied_end || name.starts_with('"') {
                continue;
            }
            if Some(terminal) == self.file.end_marker {
                self.lines.push(format!("token {name} = end();"));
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
        let terminals = grammar.terminals().iter().zip(&self.names.terminals).skip(1);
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
            grammar.productions().iter().flat_map(|p| p.precedence)
        {
            let unnamed = || (associativity, vec![self.names.fresh("Level")]);
            self.levels.entry(level).or_insert_with(unnamed);
        }
        if !self.levels.is_empty() || !greedy.is_empty() {
            self.lines.push(String::new());
        }
        for (associativity, members) in self.levels.values() {
            let word = associativity.keyword();
            self.lines.extend(wrap(word, members, ";"));
        }
        if !greedy.is_empty() {
            self.lines.extend(wrap("greedy", &greedy, ";"));
        }
    }

    fn rule(&mut self, rule: NonterminalId) {
        let grammar = &self.file.grammar;
        let public = if grammar.starts().contains(&rule) { "pub " } else { "" };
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
        words.extend((grammar[production].preference > 0).then(|| "#[prefer]".into()));
        words.extend(self.prec(production).map(|name| format!("#[prec({name})]")));
        let mut symbols = grammar[production].rhs.clone();
        symbols.retain(|&symbol| Some(symbol) != self.implied_end.map(Symbol::Terminal));
        for &symbol in &symbols {
            words.push(match symbol {
                Symbol::Nonterminal(marker) if self.is_action_symbol[marker.index()] => {
                    lines.extend(self.code(grammar[marker].productions[0], "at {}: "));
                    "{}".into()
                }
                _ => self.names.of(symbol).into(),
            });
        }
        if symbols.is_empty() {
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
        let implied = grammar.implied_precedence(&grammar[production].rhs);
        let written = self.file.prec.get(production.index()).copied().flatten();
        let name = |terminal: TerminalId| self.names.terminals[terminal.index()].as_str();
        match (grammar[production].precedence, written) {
            (own @ Some(_), Some(terminal)) if grammar[terminal].precedence == own => {
                Some(name(terminal))
            }
            (Some(own), None) if Some(own) != implied => Some(&self.levels[&own.level].1[0]),
            _ => None,
        }
    }

    fn code(&self, production: ProductionId, prefix: &str) -> Vec<String> {
        let code = self.file.code.get(production.index()).copied().flatten();
        let code = code.map_or("", |loc| &self.source.text[loc.range()]).replace('\t', "    ");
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
