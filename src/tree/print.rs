//! A tree as indented text and as Graphviz DOT.

use super::node::{Node, NodeKind, Tree};
use alloc::format;
use alloc::string::String;
use core::fmt::{self, Write};

/// Deeper lines give their depth as a number, or the text of a deep tree would be quadratic.
const MAX_INDENT: usize = 40;

/// One line for each node. Attributes are numbered, so that a line can say which it was computed
/// from: `Sum 0..3 [#0 = 3 <- #1 #2]`. The name of a synthesized attribute follows a dot.
impl fmt::Display for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spaces = "  ".repeat(MAX_INDENT);
        for (depth, node) in self.outline() {
            f.write_str(&spaces[..2 * depth.min(MAX_INDENT)])?;
            if depth > MAX_INDENT {
                write!(f, "({depth}) ")?;
            }
            write!(f, "{node:?}")?;
            if let Some(text) = leaf_text(node) {
                write!(f, " {text}")?;
            }
            for attribute in node.attributes() {
                write!(f, " [#{}", attribute.index)?;
                if let Some(name) = attribute.name() {
                    write!(f, " {}{name}", if attribute.is_inherited() { "" } else { "." })?;
                }
                write!(f, " = {}", attribute.value())?;
                for (index, source) in attribute.sources().enumerate() {
                    write!(f, "{} #{}", if index == 0 { " <-" } else { "" }, source.index)?;
                }
                f.write_char(']')?;
            }
            f.write_char('\n')?;
        }
        Ok(())
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A leaf's text in quotes, unless its name says the same, or the word for one that was put in.
fn leaf_text(node: Node<'_, '_>) -> Option<String> {
    match node.kind() {
        NodeKind::Rule => None,
        NodeKind::Missing => Some("missing".into()),
        _ => Some(format!("{:?}", node.text())).filter(|text| text != node.name()),
    }
}

impl Tree<'_> {
    /// The tree as a Graphviz graph. Attributes hang from their nodes, and dashed arrows lead from
    /// each to those that were computed from it.
    pub fn to_dot(&self) -> String {
        format!("{}", Dot(self))
    }
}

struct Dot<'t>(&'t Tree<'t>);

impl fmt::Display for Dot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("digraph tree {\n  ordering=out;\n  edge [arrowhead=none];\n")?;
        for node in self.0.nodes() {
            let index = node.index();
            write!(f, "  n{index} [label=\"{}", Escaped(node.name()))?;
            if let Some(text) = leaf_text(node) {
                write!(f, "\\n{}", Escaped(&text))?;
            }
            f.write_str(match node.kind() {
                NodeKind::Rule => "\"];\n",
                NodeKind::Token => "\", shape=box];\n",
                NodeKind::Skipped => "\", shape=box, color=gray, fontcolor=gray];\n",
                NodeKind::Missing => "\", shape=box, color=red, style=dashed];\n",
                NodeKind::Error => "\", shape=box, color=red, fontcolor=red];\n",
            })?;
            if let Some(parent) = node.parent() {
                writeln!(f, "  n{} -> n{index};", parent.index())?;
            }
            for attribute in node.attributes() {
                let (number, value) = (attribute.index, Escaped(attribute.value()));
                write!(f, "  a{number} [label=\"")?;
                match attribute.name() {
                    Some(name) if attribute.is_inherited() => {
                        write!(f, "{} = {value}\", color=blue", Escaped(name))?
                    }
                    Some(name) => write!(f, ".{} = {value}\", color=darkgreen", Escaped(name))?,
                    None => write!(f, "{value}\", color=darkgreen")?,
                }
                writeln!(f, ", shape=note];\n  n{index} -> a{number} [style=dotted];")?;
            }
        }
        for (from, to) in self.0.dependencies() {
            let style = "style=dashed, color=red, arrowhead=normal, constraint=false";
            writeln!(f, "  a{} -> a{} [{style}];", from.index, to.index)?;
        }
        f.write_str("}\n")
    }
}

/// Text inside a DOT string, where Graphviz would read backslashes and HTML entities.
struct Escaped<'t>(&'t str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Graphviz refuses very long strings, and nobody could read them in a picture.
        const SHOWN: usize = 200;
        let mut characters = self.0.chars();
        for character in characters.by_ref().take(SHOWN) {
            match character {
                '"' | '\\' => write!(f, "\\{character}")?,
                '&' => f.write_str("&amp;")?,
                '<' => f.write_str("&lt;")?,
                '>' => f.write_str("&gt;")?,
                _ if character.is_control() => write!(f, "\\{}", character.escape_default())?,
                _ => f.write_char(character)?,
            }
        }
        f.write_str(if characters.next().is_some() { "..." } else { "" })
    }
}
