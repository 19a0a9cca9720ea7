//! Prints a parse tree.

use crate::dot;
use crate::output::Out;
use grammar_tools::parse::tree::{Line, Meaning, ParseTree};
use grammar_tools::wording::printable;
use serde_json::{Value, json};
use std::io::{self, Write};

/// Deeper lines give their depth as a number, or the text of a deep tree would be quadratic.
const MOST_INDENT: usize = 40;

pub fn text(out: &mut Out, tree: &ParseTree<'_>) -> io::Result<()> {
    let lines = tree.outline();
    let mut last_child = vec![0; lines.len()];
    for (child, line) in lines.iter().enumerate() {
        line.parent.into_iter().for_each(|parent| last_child[parent] = child);
    }
    // For each level above the node at hand, whether more children are to come.
    let mut open = Vec::new();
    for (index, Line { node, depth, parent }) in lines.into_iter().enumerate() {
        if let Some(parent) = parent {
            open.truncate(depth - 1);
            for &more in open.iter().take(MOST_INDENT) {
                out.write_all(if more { "│  " } else { "   " }.as_bytes())?;
            }
            open.push(last_child[parent] != index);
            out.write_all(if last_child[parent] == index { "└─ " } else { "├─ " }.as_bytes())?;
        }
        if depth > MOST_INDENT {
            write!(out, "({depth}) ")?;
        }
        writeln!(out, "{}", printable(&tree.label(node)))?;
    }
    Ok(())
}

pub fn dot(out: &mut Out, tree: &ParseTree<'_>) -> io::Result<()> {
    writeln!(out, "digraph tree {{\n  ordering=out;\n  edge [arrowhead=none];")?;
    for (index, Line { node, parent, .. }) in tree.outline().into_iter().enumerate() {
        let shape = match tree.meaning(node) {
            Meaning::Rule => "ellipse",
            Meaning::Token => "box",
            Meaning::Output(_) => "note",
        };
        writeln!(out, "  n{index} [label=\"{}\", shape={shape}];", dot::escape(&tree.label(node)))?;
        parent.iter().try_for_each(|parent| writeln!(out, "  n{parent} -> n{index};"))?;
    }
    writeln!(out, "}}")
}

pub fn json(tree: &ParseTree<'_>) -> Value {
    let entry = |Line { node, depth, parent }| {
        let name = tree.name(node);
        let mut entry = json!({"name": name, "kind": "rule", "depth": depth, "parent": parent});
        match tree.meaning(node) {
            Meaning::Rule => {}
            Meaning::Output(_) => entry["kind"] = "action".into(),
            Meaning::Token => {
                (entry["kind"], entry["text"], entry["start"]) =
                    ("token".into(), json!(node.text()), json!(node.span().start));
            }
        }
        entry
    };
    tree.outline().into_iter().map(entry).collect()
}
