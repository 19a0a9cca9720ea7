//! A parse tree, as a list in pre-order, so that no depth can overflow a stack: ours or a reader's.

use super::{Parse, Runtime};
use crate::interpret::{Derivation, StackSymbol};
use crate::read::{GrammarFile, unquote};
use grammar_core::grammar::Role;
use grammar_core::{Grammar, Symbol, Token};

/// A node. Its children follow it, one level deeper.
pub struct Node {
    /// The root's is 0.
    pub depth: usize,
    /// Its symbol, as the grammar spells it.
    pub name: String,
    /// What it stands for.
    pub kind: NodeKind,
}

/// What a [`Node`] stands for.
pub enum NodeKind {
    /// A nonterminal.
    Rule,
    /// A terminal.
    Token {
        /// Empty if recovery put the token in.
        text: String,
        /// Its offset in the input.
        start: usize,
    },
    /// An action symbol of a translation scheme.
    Output,
}

/// The tree of a parse of `text`, with the rules as they are written.
pub fn build(
    file: &GrammarFile,
    runtime: &Runtime<'_>,
    parse: &Parse,
    derivation: &Derivation<'_>,
    text: &str,
) -> Vec<Node> {
    match runtime.written_tree(parse, text) {
        Some(written) => from_runtime(&written),
        None => {
            from_outline(&file.grammar, &derivation.outline(&file.outputs), &parse.tokens, text)
        }
    }
}

/// The children of a helper or marker go to its parent.
fn from_outline(
    grammar: &Grammar,
    outline: &[(usize, StackSymbol<'_>)],
    tokens: &[Token],
    text: &str,
) -> Vec<Node> {
    let (mut nodes, mut hidden, mut tokens) = (Vec::new(), Vec::new(), tokens.iter());
    for &(depth, symbol) in outline {
        while hidden.pop_if(|above| *above >= depth).is_some() {}
        let kind = match symbol {
            StackSymbol::Symbol(Symbol::Nonterminal(rule)) if grammar[rule].role != Role::Rule => {
                hidden.push(depth);
                continue;
            }
            StackSymbol::Symbol(Symbol::Nonterminal(_)) => NodeKind::Rule,
            StackSymbol::Symbol(Symbol::Terminal(_)) => {
                let Some(token) = tokens.next() else { break };
                NodeKind::Token { text: text[token.start..token.end].into(), start: token.start }
            }
            StackSymbol::Output(_) | StackSymbol::Bottom => NodeKind::Output,
        };
        nodes.push(Node { depth: depth - hidden.len(), name: symbol.name(grammar), kind });
    }
    nodes
}

/// Without the skipped text.
fn from_runtime(tree: &grammar::Tree<'_>) -> Vec<Node> {
    let (mut nodes, mut depths) = (Vec::new(), Vec::new());
    for node in tree.nodes() {
        let depth = node.parent().map_or(0, |parent| depths[parent.index()] + 1);
        depths.push(depth);
        let kind = match node.kind() {
            grammar::NodeKind::Rule => NodeKind::Rule,
            grammar::NodeKind::Token => {
                NodeKind::Token { text: node.text().into(), start: node.span().start }
            }
            _ => continue,
        };
        nodes.push(Node { depth, name: node.name().into(), kind });
    }
    nodes
}

/// The index of each node's parent.
pub fn parents(nodes: &[Node]) -> Vec<Option<usize>> {
    let mut path = Vec::new();
    let parent = |(index, node): (usize, &Node)| {
        path.truncate(node.depth);
        path.push(index);
        node.depth.checked_sub(1).map(|above| path[above])
    };
    nodes.iter().enumerate().map(parent).collect()
}

/// A node's name, with its text where the name does not tell that, or with `ε` if it is empty.
pub fn label(nodes: &[Node], index: usize) -> String {
    let Node { depth, name, kind } = &nodes[index];
    match kind {
        NodeKind::Token { text, .. } if text.is_empty() => format!("{name} (inserted)"),
        NodeKind::Token { text, .. } if text != name && *text != unquote(name) => {
            format!("{name} {text:?}")
        }
        NodeKind::Rule if nodes.get(index + 1).is_none_or(|next| next.depth <= *depth) => {
            format!("{name} ε")
        }
        _ => name.clone(),
    }
}
