//! The colour of each leaf. A lexer could colour keywords; it takes a tree to tell what a name is.

use grammar::{Node, NodeKind, Tree};
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub enum Style {
    Keyword,
    Number,
    String,
    Comment,
    Class,
    Function,
    Parameter,
    Property,
    /// Text that the parser had to drop.
    Error,
}

/// The bindings of the grammar that give a `Name` its style: the rule, and the binding in it.
const NAMES: [(&str, &str, Style); 6] = [
    ("Declaration", "name", Style::Class),
    ("Declaration", "superclass", Style::Class),
    ("Function", "name", Style::Function),
    ("Expr", "property", Style::Property),
    ("Expr", "method", Style::Property),
    ("Function", "parameters", Style::Parameter),
];

/// Each leaf with its style. Plain text has none, and nor has a missing token, which has no text.
pub fn styled<'t>(tree: &'t Tree<'_>) -> impl Iterator<Item = (&'t str, Option<Style>)> {
    let mut names = HashMap::new();
    for node in tree.nodes() {
        for (_, binding, style) in NAMES.into_iter().filter(|(rule, ..)| *rule == node.name()) {
            names.extend(node.field(binding).map(|name| (name.index(), style)));
        }
    }
    let style = move |leaf: Node<'_, '_>| match (leaf.kind(), leaf.name()) {
        (NodeKind::Error, _) => Some(Style::Error),
        (NodeKind::Skipped, _) => leaf.text().starts_with("//").then_some(Style::Comment),
        (NodeKind::Token, "Number") => Some(Style::Number),
        (NodeKind::Token, "Text") => Some(Style::String),
        (NodeKind::Token, "Ident") => names.get(&leaf.parent()?.index()).copied(),
        _ => leaf.text().starts_with(char::is_alphabetic).then_some(Style::Keyword),
    };
    tree.leaves().map(move |leaf| (leaf.text(), style(leaf)))
}

impl Style {
    /// The parameters of the terminal's escape sequence for it.
    pub fn code(self) -> &'static str {
        match self {
            Self::Keyword => "35",
            Self::Number => "33",
            Self::String => "32",
            Self::Comment => "90",
            Self::Class => "1;36",
            Self::Function => "1;34",
            Self::Parameter => "3",
            Self::Property => "34",
            Self::Error => "4;31",
        }
    }
}
