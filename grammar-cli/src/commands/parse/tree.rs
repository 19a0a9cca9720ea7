//! Prints a parse tree.

use crate::dot;
use crate::output::Out;
use grammar_tools::parse::tree::{Node, NodeKind, label, parents};
use grammar_tools::wording::printable;
use serde_json::{Value, json};
use std::io::{self, Write};

/// Deeper lines give their depth as a number, or the text of a deep tree would be quadratic.
const MOST_INDENT: usize = 40;

pub fn text(out: &mut Out, nodes: &[Node]) -> io::Result<()> {
    let parents = parents(nodes);
    let mut last_child = vec![0; nodes.len()];
    parents
        .iter()
        .enumerate()
        .for_each(|(child, parent)| parent.iter().for_each(|&p| last_child[p] = child));
    // For each level above the node at hand, whether more children are to come.
    let mut open = Vec::new();
    for (index, (node, parent)) in nodes.iter().zip(parents).enumerate() {
        if let Some(parent) = parent {
            open.truncate(node.depth - 1);
            for &more in open.iter().take(MOST_INDENT) {
                out.write_all(if more { "│  " } else { "   " }.as_bytes())?;
            }
            open.push(last_child[parent] != index);
            out.write_all(if last_child[parent] == index { "└─ " } else { "├─ " }.as_bytes())?;
        }
        if node.depth > MOST_INDENT {
            write!(out, "({}) ", node.depth)?;
        }
        writeln!(out, "{}", printable(&label(nodes, index)))?;
    }
    Ok(())
}

pub fn dot(out: &mut Out, nodes: &[Node]) -> io::Result<()> {
    writeln!(out, "digraph tree {{\n  ordering=out;\n  edge [arrowhead=none];")?;
    for (index, (node, parent)) in nodes.iter().zip(parents(nodes)).enumerate() {
        let shape = match node.kind {
            NodeKind::Rule => "ellipse",
            NodeKind::Token { .. } => "box",
            NodeKind::Output => "note",
        };
        writeln!(
            out,
            "  n{index} [label=\"{}\", shape={shape}];",
            dot::escape(&label(nodes, index))
        )?;
        parent.iter().try_for_each(|parent| writeln!(out, "  n{parent} -> n{index};"))?;
    }
    writeln!(out, "}}")
}

pub fn json(nodes: &[Node]) -> Value {
    let entry = |(Node { depth, name, kind }, parent): (&Node, Option<usize>)| {
        let mut entry = json!({"name": name, "kind": "rule", "depth": depth, "parent": parent});
        match kind {
            NodeKind::Rule => {}
            NodeKind::Output => entry["kind"] = "action".into(),
            NodeKind::Token { text, start } => {
                (entry["kind"], entry["text"], entry["start"]) =
                    ("token".into(), json!(text), json!(start));
            }
        }
        entry
    };
    nodes.iter().zip(parents(nodes)).map(entry).collect()
}
