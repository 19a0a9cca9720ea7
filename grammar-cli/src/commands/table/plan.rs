//! The choices of an `ll1` parser whose grammar is LL(1) only with loops and shared prefixes.

use super::layout;
use crate::dot;
use crate::output::{self, GraphFormat, Out};
use grammar_core::Grammar;
use grammar_core::ll::{NodeId, Plan};
use grammar_tools::table::{self, Branch, Choice, Lookahead};
use serde_json::json;
use std::io::{self, Write};

pub fn print(out: &mut Out, grammar: &Grammar, plan: &Plan, format: GraphFormat) -> io::Result<()> {
    let choices = table::choices(grammar, plan);
    match format {
        GraphFormat::Text => {
            layout::rules(out, grammar)?;
            writeln!(
                out,
                "\nAlternatives share their prefixes here. Left recursion is a loop, \
                 which ends on a token that its choice does not list."
            )?;
            for Choice { id: NodeId(index), items, branches } in choices {
                writeln!(out, "\nChoice {index}")?;
                output::columns(
                    out,
                    &items.iter().map(|item| vec![format!("  {item}")]).collect::<Vec<_>>(),
                )?;
                let row = |Branch { on, action, next }| {
                    let next =
                        next.map(|next| format!(", then choice {}", next.0)).unwrap_or_default();
                    vec![format!("    {action}{next}"), format!("on {}", words(on).join(" "))]
                };
                output::columns(out, &branches.into_iter().map(row).collect::<Vec<_>>())?;
            }
            Ok(())
        }
        GraphFormat::Json => {
            let branch = |Branch { on, action, next }| json!({"on": words(on), "action": action, "next": next.map(|n| n.0)});
            let choices = choices.map(|Choice { id: NodeId(index), items, branches }| {
                json!({"choice": index, "items": items, "ways": branches.into_iter().map(branch).collect::<Vec<_>>()})
            });
            let head = json!({"parser": "ll1", "rules": layout::described_rules(grammar)});
            output::json_with_list(out, &head, "choices", choices)
        }
        GraphFormat::Dot => {
            writeln!(
                out,
                "digraph choices {{\n  rankdir=LR;\n  node [shape=box, fontname=monospace];"
            )?;
            for Choice { id: NodeId(index), items, branches } in choices {
                let lines: String =
                    items.iter().map(|item| format!(" + \"{}\\l\"", dot::escape(item))).collect();
                writeln!(out, "  c{index} [label=\"{index}\\n\"{lines}];")?;
                for Branch { on, action, next } in branches {
                    let label = dot::escape(&format!("{action} on {}", words(on).join(" ")));
                    if let Some(next) = next {
                        writeln!(out, "  c{index} -> c{} [label=\"{label}\"];", next.0)?;
                    }
                }
            }
            writeln!(out, "}}")
        }
    }
}

fn words(on: Lookahead<'_>) -> Vec<&str> {
    match on {
        Lookahead::Tokens(names) => names,
        Lookahead::Any => vec!["any token"],
        Lookahead::Otherwise => vec!["any other token"],
    }
}
