//! Item sets with ACTION and GOTO.

use super::layout;
use crate::dot;
use crate::output::{self, GraphFormat, Out};
use grammar_core::lr::Automaton;
use grammar_core::machine::StateId;
use grammar_core::{Grammar, TerminalId};
use grammar_tools::table::{self, ItemLine, LrAction, LrTable};
use grammar_tools::wording;
use serde_json::{Map, Value, json};
use std::collections::BTreeMap;
use std::io::{self, Write};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Items {
    /// The closure, with every item's lookaheads
    All,
    /// The kernel and the empty rules, with lookaheads where an item is complete
    Kernel,
}

pub fn print(
    out: &mut Out,
    grammar: &Grammar,
    automaton: &Automaton,
    items: Option<Items>,
    format: GraphFormat,
) -> io::Result<()> {
    let items = match items {
        Some(Items::All) => table::Items::All,
        Some(Items::Kernel) => table::Items::Kernel,
        None => table::Items::for_grammar(grammar),
    };
    let table = &LrTable { grammar, automaton, items };
    match format {
        GraphFormat::Text => text(table, out),
        GraphFormat::Dot => dot(table, out),
        GraphFormat::Json => {
            let rules = layout::described_rules(grammar);
            let head = json!({"parser": automaton.kind().name(), "rules": rules});
            output::json_with_list(
                out,
                &head,
                "states",
                automaton.state_ids().map(|id| state_json(table, id)),
            )
        }
    }
}

/// `s4`, or with a conflict `s4/r2`.
fn cell(actions: &[LrAction]) -> String {
    actions.iter().map(LrAction::to_string).collect::<Vec<_>>().join("/")
}

fn text(table: &LrTable<'_>, out: &mut Out) -> io::Result<()> {
    let (grammar, automaton) = (table.grammar, table.automaton);
    layout::rules(out, grammar)?;
    let tokens = layout::tokens(grammar);
    let as_grid = tokens.len() + grammar.nonterminals().len() + 2 <= layout::WIDEST_GRID;
    for state in automaton.state_ids() {
        writeln!(out, "\nState {}", state.0)?;
        let row = |ItemLine { item, lookahead }| {
            let lookahead = lookahead.map(|names| format!("[{}]", names.join(" ")));
            [format!("  {item}")].into_iter().chain(lookahead).collect()
        };
        output::columns(out, &table.items(state).into_iter().map(row).collect::<Vec<_>>())?;
        if !as_grid {
            list(table, out, state)?;
        }
    }
    if !as_grid {
        return Ok(());
    }
    let names = tokens.iter().map(|&token| &*grammar[token].name).chain(["│"]);
    let names = names.chain(grammar.nonterminals().iter().map(|rule| &*rule.name));
    let head = ["state"].into_iter().chain(names).map(String::from).collect();
    let rows = automaton.state_ids().map(|state| {
        let (actions, mut row) = (table.actions(state), vec![state.0.to_string()]);
        row.extend(
            tokens.iter().map(|token| actions.get(token).map_or(String::new(), |all| cell(all))),
        );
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
fn list(table: &LrTable<'_>, out: &mut Out, state: StateId) -> io::Result<()> {
    let mut entries = BTreeMap::<String, Vec<TerminalId>>::new();
    for (token, actions) in table.actions(state) {
        entries.entry(cell(&actions)).or_default().push(token);
    }
    let mut entries: Vec<_> = entries.into_iter().collect();
    entries.sort_by_key(|entry| entry.1[0]);
    let line = |what: String, on: &str| vec![format!("    {what}"), format!("on {on}")];
    let actions = entries.into_iter().map(|(action, tokens)| {
        line(action, &wording::names(table.grammar, tokens.into_iter()).join(" "))
    });
    let gotos = table.automaton[state].gotos().iter();
    let gotos = gotos.map(|&(rule, to)| line(format!("goto {}", to.0), &table.grammar[rule].name));
    output::columns(out, &actions.chain(gotos).collect::<Vec<_>>())
}

fn state_json(table: &LrTable<'_>, state: StateId) -> Value {
    let grammar = table.grammar;
    let item = |ItemLine { item, lookahead }| json!({"item": item, "lookahead": lookahead});
    let items: Vec<_> = table.items(state).into_iter().map(item).collect();
    let action = table.actions(state).into_iter().map(|(token, cell)| {
        (grammar[token].name.clone(), cell.iter().map(LrAction::to_string).collect())
    });
    let goto = table.automaton[state].gotos().iter();
    let goto: Map<_, _> =
        goto.map(|&(rule, to)| (grammar[rule].name.clone(), to.0.into())).collect();
    json!({"state": state.0, "items": items, "action": action.collect::<Map<_, _>>(), "goto": goto})
}

fn dot(table: &LrTable<'_>, out: &mut Out) -> io::Result<()> {
    let (grammar, automaton) = (table.grammar, table.automaton);
    writeln!(out, "digraph automaton {{\n  rankdir=LR;\n  node [shape=box, fontname=monospace];")?;
    for state in automaton.state_ids() {
        write!(out, "  s{0} [label=\"{0}\\n\"", state.0)?;
        for ItemLine { item, lookahead } in table.items(state) {
            let lookahead = lookahead.map(|names| format!("  [{}]", names.join(" ")));
            write!(out, " + \"{}\\l\"", dot::escape(&(item + &lookahead.unwrap_or_default())))?;
        }
        let in_conflict = automaton.conflicts().binary_search_by_key(&state, |c| c.state).is_ok();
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
