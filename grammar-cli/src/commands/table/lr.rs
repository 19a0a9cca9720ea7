//! Item sets with ACTION and GOTO.

use super::layout;
use crate::dot;
use crate::output::{self, GraphFormat, Out};
use grammar_core::lr::{Automaton, StartItem};
use grammar_core::machine::{Action, StateId};
use grammar_core::{Grammar, Item, LrKind, TerminalId};
use grammar_tools::wording;
use serde_json::{Map, Value, json};
use std::collections::BTreeMap;
use std::io::{self, Write};

const MOST_RULES_FOR_ALL_ITEMS: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Items {
    /// The closure, with every item's lookaheads
    All,
    /// The kernel and the empty rules, with lookaheads where an item is complete
    Kernel,
}

struct Table<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    items: Items,
}

pub fn print(
    out: &mut Out,
    grammar: &Grammar,
    automaton: &Automaton,
    items: Option<Items>,
    format: GraphFormat,
) -> io::Result<()> {
    let small = grammar.productions().len() <= MOST_RULES_FOR_ALL_ITEMS;
    let items = items.unwrap_or(if small { Items::All } else { Items::Kernel });
    let table = Table { grammar, automaton, items };
    match format {
        GraphFormat::Text => table.text(out),
        GraphFormat::Dot => table.dot(out),
        GraphFormat::Json => {
            let rules = layout::described_rules(grammar);
            let head = json!({"parser": automaton.kind().name(), "rules": rules});
            output::json_with_list(
                out,
                &head,
                "states",
                automaton.state_ids().map(|id| table.json(id)),
            )
        }
    }
}

impl<'a> Table<'a> {
    /// Each item, with its lookaheads if the construction gives items any.
    fn items(&self, state: StateId) -> Vec<(String, Option<Vec<&'a str>>)> {
        let (grammar, automaton) = (self.grammar, self.automaton);
        let looks_ahead = automaton.kind() >= LrKind::Lalr;
        let start = automaton[state].start_item().map(|StartItem { start, read }| {
            let name = &grammar[start].name;
            let mut augmented = format!("{name}'");
            while grammar.symbol(&augmented).is_some() {
                augmented.push('\'');
            }
            let right = if read { format!("{name} •") } else { format!("• {name}") };
            (format!("{augmented} -> {right}"), looks_ahead.then(|| vec!["$"]))
        });
        let others = automaton.closure(state).into_iter().filter_map(|item: Item| {
            let complete = item.dot == grammar[item.production].rhs.len();
            let in_full = self.items == Items::All || complete;
            let lookahead =
                automaton.lookahead(grammar, state, item).filter(|_| looks_ahead && in_full);
            let names = lookahead.map(|set| wording::names(grammar, set.iter()));
            (in_full || item.dot > 0).then(|| (wording::item(grammar, item), names))
        });
        start.into_iter().chain(others).collect()
    }

    /// A row of ACTION. In a conflict the action that yacc takes comes first.
    fn actions(&self, state: StateId) -> BTreeMap<TerminalId, String> {
        let spell = |action| match action {
            Action::Shift(target) => format!("s{}", target.0),
            Action::Reduce(production) => format!("r{}", production.0 + 1),
            Action::Accept => "acc".into(),
            Action::Error => "err".into(),
        };
        let row = self.automaton.actions(state).into_iter();
        let mut row: BTreeMap<_, _> = row.map(|(token, action)| (token, spell(action))).collect();
        let conflicts = self.automaton.conflicts();
        let from = conflicts.partition_point(|conflict| conflict.state < state);
        for conflict in conflicts[from..].iter().take_while(|conflict| conflict.state == state) {
            let cell = row.entry(conflict.token).or_default();
            let first_is_shown = cell.starts_with('r');
            for loser in &conflict.reductions[usize::from(first_is_shown)..] {
                cell.push_str(&format!("/r{}", loser.0 + 1));
            }
        }
        row
    }

    fn text(&self, out: &mut Out) -> io::Result<()> {
        let (grammar, automaton) = (self.grammar, self.automaton);
        layout::rules(out, grammar)?;
        let tokens = layout::tokens(grammar);
        let as_grid = tokens.len() + grammar.nonterminals().len() + 2 <= layout::WIDEST_GRID;
        for state in automaton.state_ids() {
            writeln!(out, "\nState {}", state.0)?;
            let row = |(item, lookahead): (String, Option<Vec<&str>>)| {
                let lookahead = lookahead.map(|names| format!("[{}]", names.join(" ")));
                [format!("  {item}")].into_iter().chain(lookahead).collect()
            };
            output::columns(out, &self.items(state).into_iter().map(row).collect::<Vec<_>>())?;
            if !as_grid {
                self.list(out, state)?;
            }
        }
        if !as_grid {
            return Ok(());
        }
        let names = tokens.iter().map(|&token| &*grammar[token].name).chain(["│"]);
        let names = names.chain(grammar.nonterminals().iter().map(|rule| &*rule.name));
        let head = ["state"].into_iter().chain(names).map(String::from).collect();
        let rows = automaton.state_ids().map(|state| {
            let (mut actions, mut row) = (self.actions(state), vec![state.0.to_string()]);
            row.extend(tokens.iter().map(|token| actions.remove(token).unwrap_or_default()));
            row.push("│".into());
            let first_goto = row.len();
            row.resize(first_goto + grammar.nonterminals().len(), String::new());
            for (rule, target) in automaton[state].gotos() {
                row[first_goto + rule.index()] = target.0.to_string();
            }
            row
        });
        writeln!(out, "\nACTION │ GOTO")?;
        layout::grid(out, head, rows)
    }

    /// One state's row, for a table too wide for a grid: each entry, with the columns that have it.
    fn list(&self, out: &mut Out, state: StateId) -> io::Result<()> {
        let mut entries = BTreeMap::<String, Vec<TerminalId>>::new();
        for (token, action) in self.actions(state) {
            entries.entry(action).or_default().push(token);
        }
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.sort_by_key(|entry| entry.1[0]);
        let line = |what: String, on: &str| vec![format!("    {what}"), format!("on {on}")];
        let actions = entries.into_iter().map(|(action, tokens)| {
            line(action, &wording::names(self.grammar, tokens.into_iter()).join(" "))
        });
        let gotos = self.automaton[state].gotos().iter();
        let gotos =
            gotos.map(|&(rule, to)| line(format!("goto {}", to.0), &self.grammar[rule].name));
        output::columns(out, &actions.chain(gotos).collect::<Vec<_>>())
    }

    fn json(&self, state: StateId) -> Value {
        let grammar = self.grammar;
        let item = |(item, lookahead)| json!({"item": item, "lookahead": lookahead});
        let items: Vec<_> = self.items(state).into_iter().map(item).collect();
        let action = self
            .actions(state)
            .into_iter()
            .map(|(token, cell)| (grammar[token].name.clone(), cell.split('/').collect()));
        let goto = self.automaton[state].gotos().iter();
        let goto: Map<_, _> =
            goto.map(|&(rule, to)| (grammar[rule].name.clone(), to.0.into())).collect();
        json!({"state": state.0, "items": items, "action": action.collect::<Map<_, _>>(), "goto": goto})
    }

    fn dot(&self, out: &mut Out) -> io::Result<()> {
        let (grammar, automaton) = (self.grammar, self.automaton);
        writeln!(
            out,
            "digraph automaton {{\n  rankdir=LR;\n  node [shape=box, fontname=monospace];"
        )?;
        for state in automaton.state_ids() {
            write!(out, "  s{0} [label=\"{0}\\n\"", state.0)?;
            for (item, lookahead) in self.items(state) {
                let lookahead = lookahead.map(|names| format!("  [{}]", names.join(" ")));
                write!(out, " + \"{}\\l\"", dot::escape(&(item + &lookahead.unwrap_or_default())))?;
            }
            let in_conflict =
                automaton.conflicts().binary_search_by_key(&state, |c| c.state).is_ok();
            let colour = if in_conflict { ", color=red" } else { "" };
            let outline = if automaton[state].accepts() { ", peripheries=2" } else { "" };
            writeln!(out, "{colour}{outline}];")?;
            for (symbol, target) in automaton[state].transitions() {
                let label = dot::escape(grammar.name(symbol));
                writeln!(out, "  s{} -> s{} [label=\"{label}\"];", state.0, target.0)?;
            }
        }
        writeln!(out, "}}")
    }
}
