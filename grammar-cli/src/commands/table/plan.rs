//! The choices of an `ll1` parser whose grammar is LL(1) only with loops and shared prefixes.

use super::layout;
use crate::dot;
use crate::output::{self, GraphFormat, Out};
use grammar_core::Grammar;
use grammar_core::ll::{Node, NodeId, Plan, Step};
use grammar_tools::wording;
use serde_json::json;
use std::io::{self, Write};

/// The tokens that choose a way on, what it does, and the choice that comes next.
type Way<'a> = (Vec<&'a str>, String, Option<NodeId>);

pub fn print(out: &mut Out, grammar: &Grammar, plan: &Plan, format: GraphFormat) -> io::Result<()> {
    let choices = plan.nodes().iter().enumerate().map(|(index, node)| {
        let items = node.arms.iter().flat_map(|arm| &arm.items);
        let items: Vec<_> = items.map(|&item| wording::item(grammar, item)).collect();
        (index, items, ways(grammar, plan, node))
    });
    match format {
        GraphFormat::Text => {
            layout::rules(out, grammar)?;
            writeln!(
                out,
                "\nAlternatives share their prefixes here. Left recursion is a loop, \
                 which ends on a token that its choice does not list."
            )?;
            for (index, items, ways) in choices {
                writeln!(out, "\nChoice {index}")?;
                output::columns(
                    out,
                    &items.iter().map(|item| vec![format!("  {item}")]).collect::<Vec<_>>(),
                )?;
                let row = |(on, action, next): Way<'_>| {
                    let next =
                        next.map(|next| format!(", then choice {}", next.0)).unwrap_or_default();
                    vec![format!("    {action}{next}"), format!("on {}", on.join(" "))]
                };
                output::columns(out, &ways.into_iter().map(row).collect::<Vec<_>>())?;
            }
            Ok(())
        }
        GraphFormat::Json => {
            let way = |(on, action, next): Way<'_>| json!({"on": on, "action": action, "next": next.map(|n| n.0)});
            let choices = choices.map(|(index, items, ways)| {
                json!({"choice": index, "items": items, "ways": ways.into_iter().map(way).collect::<Vec<_>>()})
            });
            let head = json!({"parser": "ll1", "rules": layout::described_rules(grammar)});
            output::json_with_list(out, &head, "choices", choices)
        }
        GraphFormat::Dot => {
            writeln!(
                out,
                "digraph choices {{\n  rankdir=LR;\n  node [shape=box, fontname=monospace];"
            )?;
            for (index, items, ways) in choices {
                let lines: String =
                    items.iter().map(|item| format!(" + \"{}\\l\"", dot::escape(item))).collect();
                writeln!(out, "  c{index} [label=\"{index}\\n\"{lines}];")?;
                for (on, action, next) in ways {
                    let label = dot::escape(&format!("{action} on {}", on.join(" ")));
                    if let Some(next) = next {
                        writeln!(out, "  c{index} -> c{} [label=\"{label}\"];", next.0)?;
                    }
                }
            }
            writeln!(out, "}}")
        }
    }
}

fn ways<'a>(grammar: &'a Grammar, plan: &Plan, node: &Node) -> Vec<Way<'a>> {
    let mut ways = Vec::new();
    for (index, arm) in node.arms.iter().enumerate() {
        let (action, next) = match arm.step {
            Step::Match { next, .. } => ("match".into(), Some(next)),
            Step::Call { rule, context, next, .. } => {
                let context = &plan.rules()[rule.index()].contexts[context];
                let stops =
                    wording::names(grammar, context.stop.iter().chain(&context.reject).copied());
                let until = if stops.is_empty() { "" } else { " up to " };
                (format!("call {}{until}{}", grammar[rule].name, stops.join(" ")), Some(next))
            }
            Step::Finish { production, .. } => {
                let repeat = plan.rules()[grammar[production].lhs.index()].repeat;
                (format!("finish rule {}", production.0 + 1), repeat)
            }
        };
        let mut on = wording::names(grammar, arm.tokens.iter());
        if on.is_empty() && node.default == Some(index) {
            on.push(if node.arms.len() == 1 { "any token" } else { "any other token" });
        }
        ways.push((on, action, next));
    }
    if !node.reject.is_empty() {
        ways.push((wording::names(grammar, node.reject.iter().copied()), "reject".into(), None));
    }
    ways.sort_by_key(|way| way.0 == ["any other token"]);
    ways
}
