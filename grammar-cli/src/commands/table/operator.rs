//! Precedence relations and functions.

use super::layout;
use crate::dot;
use crate::output::{self, GraphFormat, Out};
use grammar_core::{Grammar, TerminalId, TerminalSet};
use grammar_tools::operator::{Functions, Relation, Relations};
use grammar_tools::wording;
use serde_json::{Map, Value, json};
use std::io::{self, Write};

pub fn print(
    out: &mut Out,
    grammar: &Grammar,
    relations: &Relations,
    format: GraphFormat,
) -> io::Result<()> {
    // A name that only stands for a level of precedence is related to nothing.
    let mut related = TerminalSet::new(grammar);
    relations.entries().for_each(|(row, ..)| _ = related.insert(row));
    let mut tokens = layout::tokens(grammar);
    tokens.retain(|&token| related.contains(token));
    let table = Table { grammar, relations, tokens };
    match format {
        GraphFormat::Text => table.text(out),
        GraphFormat::Json => output::json(out, &table.json()),
        GraphFormat::Dot => table.dot(out),
    }
}

struct Table<'a> {
    grammar: &'a Grammar,
    relations: &'a Relations,
    tokens: Vec<TerminalId>,
}

impl Table<'_> {
    fn signs(&self, row: TerminalId, column: TerminalId) -> String {
        self.relations.cell(row, column).into_iter().map(Relation::sign).collect()
    }

    fn row(&self, name: &str, cell: impl Fn(TerminalId) -> String) -> Vec<String> {
        [name.into()].into_iter().chain(self.tokens.iter().map(|&token| cell(token))).collect()
    }

    fn text(&self, out: &mut Out) -> io::Result<()> {
        let Self { grammar, relations, .. } = *self;
        layout::rules(out, grammar)?;
        let mut rows = vec![["", "leading", "trailing"].map(String::from).to_vec()];
        for rule in grammar.nonterminal_ids() {
            let list =
                |sets: &[TerminalSet]| wording::names(grammar, sets[rule.index()].iter()).join(" ");
            rows.push(vec![
                grammar[rule].name.clone(),
                list(&relations.leading),
                list(&relations.trailing),
            ]);
        }
        writeln!(out, "\nOutermost terminals")?;
        output::columns(out, &rows)?;

        writeln!(out, "\nRelations, from the row to the column")?;
        let head = self.row("", |token| grammar[token].name.clone());
        let rows = self.tokens.iter().map(|&a| self.row(&grammar[a].name, |b| self.signs(a, b)));
        layout::grid(out, head.clone(), rows)?;
        match Functions::new(relations) {
            Ok(Functions { f, g }) => {
                writeln!(out, "\nPrecedence functions")?;
                let row = |(name, values): (_, Vec<u32>)| {
                    self.row(name, |t| values[t.index()].to_string())
                };
                layout::grid(out, head, [("f", f), ("g", g)].into_iter().map(row))
            }
            Err(cycle) => {
                writeln!(out, "\nThere are no precedence functions, because of this cycle:")?;
                output::columns(out, &[vec![format!("  {}", cycle.describe(grammar))]])
            }
        }
    }

    fn by_token(&self, value: impl Fn(TerminalId) -> Option<Value>) -> Value {
        let entry = |&token: &TerminalId| Some((self.grammar[token].name.clone(), value(token)?));
        self.tokens.iter().filter_map(entry).collect::<Map<_, _>>().into()
    }

    fn json(&self) -> Value {
        let Self { grammar, relations, .. } = *self;
        let by_rule = |sets: &[TerminalSet]| -> Map<_, _> {
            let rules = grammar.nonterminals().iter().zip(sets);
            rules
                .map(|(rule, set)| (rule.name.clone(), wording::names(grammar, set.iter()).into()))
                .collect()
        };
        let cell = |a, b| Some(self.signs(a, b)).filter(|signs| !signs.is_empty()).map(Value::from);
        let functions = Functions::new(relations);
        let values = |values: &[u32]| self.by_token(|token| Some(values[token.index()].into()));
        json!({
            "parser": "operator",
            "rules": layout::described_rules(grammar),
            "leading": by_rule(&relations.leading),
            "trailing": by_rule(&relations.trailing),
            "relations": self.by_token(|a| Some(self.by_token(|b| cell(a, b)))),
            "functions": functions.as_ref().ok().map(|Functions { f, g }| json!({"f": values(f), "g": values(g)})),
            "cycle": functions.err().map(|cycle| cycle.describe(grammar)),
        })
    }

    /// The graph whose longest paths are the functions.
    fn dot(&self, out: &mut Out) -> io::Result<()> {
        writeln!(out, "digraph precedence {{")?;
        for &token in &self.tokens {
            let name = dot::escape(&self.grammar[token].name);
            for function in ["f", "g"] {
                writeln!(out, "  {function}{} [label=\"{function}({name})\"];", token.0)?;
            }
        }
        for (TerminalId(a), relation, TerminalId(b)) in self.relations.entries() {
            match relation {
                Relation::Greater => writeln!(out, "  f{a} -> g{b};")?,
                Relation::Less => writeln!(out, "  g{b} -> f{a};")?,
                Relation::Equal => writeln!(out, "  f{a} -> g{b} [dir=none, style=dashed];")?,
            }
        }
        writeln!(out, "}}")
    }
}
