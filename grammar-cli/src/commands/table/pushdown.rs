//! The pushdown machine of an LL(1) grammar.

use super::layout;
use crate::dot;
use crate::output::{self, GraphFormat, Out};
use grammar_core::Grammar;
use grammar_tools::interpret::{Move, Pushdown, StackSymbol};
use serde_json::{Map, Value, json};
use std::io::{self, Write};

pub fn print(
    out: &mut Out,
    grammar: &Grammar,
    machine: &Pushdown<'_>,
    format: GraphFormat,
) -> io::Result<()> {
    let tokens = layout::tokens(grammar);
    let start = [StackSymbol::Bottom.name(grammar), grammar[grammar.starts()[0]].name.clone()];
    match format {
        GraphFormat::Text => {
            layout::rules(out, grammar)?;
            writeln!(
                out,
                "\nPushdown machine: the stack begins as {}, and an empty cell rejects",
                start.join(" ")
            )?;
            let head =
                [String::new()].into_iter().chain(tokens.iter().map(|&t| grammar[t].name.clone()));
            let rows = machine.rows().into_iter().map(|row| {
                let cells = tokens.iter().map(|&token| {
                    let moves = machine.cell(row, token).into_iter();
                    moves
                        .map(|action| machine.describe(row, action))
                        .collect::<Vec<_>>()
                        .join(" / ")
                });
                [row.name(grammar)].into_iter().chain(cells).collect()
            });
            layout::grid(out, head.collect(), rows)
        }
        GraphFormat::Json => {
            let rows = machine.rows().into_iter().map(|row| {
                let entry = |action| {
                    let rule =
                        if let Move::Replace(rule) = action { Some(rule.0 + 1) } else { None };
                    json!({"move": machine.describe(row, action), "rule": rule})
                };
                let cells = tokens.iter().filter_map(|&token| {
                    let moves: Vec<Value> =
                        machine.cell(row, token).into_iter().map(entry).collect();
                    (!moves.is_empty()).then(|| (grammar[token].name.clone(), moves.into()))
                });
                json!({"top": row.name(grammar), "cells": cells.collect::<Map<_, _>>()})
            });
            let head =
                json!({"parser": "ll1", "rules": layout::described_rules(grammar), "stack": start});
            output::json_with_list(out, &head, "rows", rows)
        }
        GraphFormat::Dot => {
            writeln!(out, "digraph pushdown {{\n  rankdir=LR;")?;
            for (index, row) in machine.rows().into_iter().enumerate() {
                writeln!(out, "  top{index} [label=\"{}\"];", dot::escape(&row.name(grammar)))?;
                let mut moves = std::collections::BTreeMap::<_, Vec<_>>::new();
                for &token in &tokens {
                    for action in machine.cell(row, token) {
                        moves
                            .entry(machine.describe(row, action))
                            .or_default()
                            .push(&*grammar[token].name);
                    }
                }
                for (number, (action, on)) in moves.iter().enumerate() {
                    let (action, on) = (dot::escape(action), dot::escape(&on.join(" ")));
                    writeln!(out, "  move{index}_{number} [label=\"{action}\", shape=box];")?;
                    writeln!(out, "  top{index} -> move{index}_{number} [label=\"{on}\"];")?;
                }
            }
            writeln!(out, "}}")
        }
    }
}
