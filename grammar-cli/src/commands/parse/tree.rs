//! A parse tree, as a list in pre-order, so that no depth can overflow a stack: ours or a reader's.

use crate::dot;
use crate::output::Out;
use crate::source::printable;
use grammar::__private::Token;
use grammar_core::grammar::Role;
use grammar_core::interpret::StackSymbol;
use grammar_core::read::unquote;
use grammar_core::{Grammar, Symbol};
use serde_json::{Value, json};
use std::io::{self, Write};

/// Deeper lines give their depth as a number, or the text of a deep tree would be quadratic.
const MOST_INDENT: usize = 40;

pub struct Node {
    depth: usize,
    name: String,
    sort: Sort,
}

enum Sort {
    Rule,
    /// With its text, which is empty if recovery put it in, and its offset.
    Token(String, usize),
    Output,
}

/// The children of a helper or marker go to its parent.
pub fn from_outline(
    grammar: &Grammar,
    outline: &[(usize, StackSymbol<'_>)],
    tokens: &[Token],
    text: &str,
) -> Vec<Node> {
    let (mut nodes, mut hidden, mut tokens) = (Vec::new(), Vec::new(), tokens.iter());
    for &(depth, symbol) in outline {
        while hidden.pop_if(|above| *above >= depth).is_some() {}
        let sort = match symbol {
            StackSymbol::Symbol(Symbol::Nonterminal(rule)) if grammar[rule].role != Role::Rule => {
                hidden.push(depth);
                continue;
            }
            StackSymbol::Symbol(Symbol::Nonterminal(_)) => Sort::Rule,
            StackSymbol::Symbol(Symbol::Terminal(_)) => {
                let Some(token) = tokens.next() else { break };
                Sort::Token(text[token.start..token.end].into(), token.start)
            }
            StackSymbol::Output(_) | StackSymbol::Bottom => Sort::Output,
        };
        nodes.push(Node { depth: depth - hidden.len(), name: symbol.name(grammar), sort });
    }
    nodes
}

/// Without the skipped text.
pub fn from_runtime(tree: &grammar::Tree<'_>) -> Vec<Node> {
    let (mut nodes, mut depths) = (Vec::new(), Vec::new());
    for node in tree.nodes() {
        let depth = node.parent().map_or(0, |parent| depths[parent.index()] + 1);
        depths.push(depth);
        let sort = match node.kind() {
            grammar::NodeKind::Rule => Sort::Rule,
            grammar::NodeKind::Token => Sort::Token(node.text().into(), node.span().start),
            _ => continue,
        };
        nodes.push(Node { depth, name: node.name().into(), sort });
    }
    nodes
}

fn parents(nodes: &[Node]) -> Vec<Option<usize>> {
    let mut path = Vec::new();
    let parent = |(index, node): (usize, &Node)| {
        path.truncate(node.depth);
        path.push(index);
        node.depth.checked_sub(1).map(|above| path[above])
    };
    nodes.iter().enumerate().map(parent).collect()
}

/// A node's name, with its text where the name does not tell that, or with `ε` if it is empty.
fn label(nodes: &[Node], index: usize) -> String {
    let Node { depth, name, sort } = &nodes[index];
    match sort {
        Sort::Token(text, _) if text.is_empty() => format!("{name} (inserted)"),
        Sort::Token(text, _) if text != name && *text != unquote(name) => {
            format!("{name} {text:?}")
        }
        Sort::Rule if nodes.get(index + 1).is_none_or(|next| next.depth <= *depth) => {
            format!("{name} ε")
        }
        _ => name.clone(),
    }
}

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
        let shape = match node.sort {
            Sort::Rule => "ellipse",
            Sort::Token(..) => "box",
            Sort::Output => "note",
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
    let entry = |(Node { depth, name, sort }, parent): (&Node, Option<usize>)| {
        let mut entry = json!({"name": name, "kind": "rule", "depth": depth, "parent": parent});
        match sort {
            Sort::Rule => {}
            Sort::Output => entry["kind"] = "action".into(),
            Sort::Token(text, start) => {
                (entry["kind"], entry["text"], entry["start"]) =
                    ("token".into(), json!(text), json!(start));
            }
        }
        entry
    };
    nodes.iter().zip(parents(nodes)).map(entry).collect()
}
