//! A tree, and the handles by which it is walked.

use super::store::{Cell, Store, Symbol, Value};
use crate::span::Span;
use alloc::vec::Vec;
use core::{fmt, iter, ptr};
use grammar_tables::productions;

/// A lossless parse tree, shaped by the rules as they were written: its leaves, in order, are the
/// whole input. Options, lists and groups make no nodes of their own.
///
/// It is stored flat, so it is cloned, printed and dropped without recursion. It displays as
/// indented text. One from an `annotate_*` method has [attributes](Node::attributes) too.
#[derive(Clone)]
pub struct Tree<'input> {
    pub(super) text: &'input str,
    pub(super) store: Store,
}

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// One use of a rule.
    Rule,
    /// A token.
    Token,
    /// One match of a `skip` pattern, or a byte-order mark. It is a child of the lowest node that
    /// has tokens on both sides of it, or else of the root.
    Skipped,
    /// In a tree from `syntax_*`: a token that was put in to repair the input. It is empty.
    Missing,
    /// In a tree from `syntax_*`: text that was dropped to repair the input. It is placed as skipped
    /// text is, unless it is the `error` of an alternative.
    Error,
}

/// A node of a [`Tree`]. It displays as indented text, with all that is under it.
#[derive(Clone, Copy)]
pub struct Node<'tree, 'input> {
    tree: &'tree Tree<'input>,
    index: u32,
}

/// An inherited attribute or the synthesized value of a [`Node`].
#[derive(Clone, Copy)]
pub struct Attribute<'tree, 'input> {
    tree: &'tree Tree<'input>,
    pub(super) index: u32,
}

impl<'input> Tree<'input> {
    /// The node of the rule that was parsed.
    pub fn root(&self) -> Node<'_, 'input> {
        Node { tree: self, index: 0 }
    }

    /// The whole input.
    pub fn text(&self) -> &'input str {
        self.text
    }

    /// Every node, each before its children.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_, 'input>> {
        self.root().descendants()
    }

    /// The tokens, and the text that was skipped or dropped, which together are the input.
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, 'input>> {
        self.nodes().filter(|node| node.kind() != NodeKind::Rule)
    }

    /// The leaf that holds the byte at `offset`, found in logarithmic time. There is none from the
    /// end of the input on, and it is never an empty one.
    pub fn leaf_at(&self, offset: usize) -> Option<Node<'_, 'input>> {
        // Of the cells that start at one offset, only the last has text of its own.
        let after = self.store.cells.partition_point(|cell| cell.offset as usize <= offset);
        (offset < self.text.len()).then(|| Node { tree: self, index: after as u32 - 1 })
    }

    /// Every pair of an attribute and one that was computed from it.
    pub fn dependencies(
        &self,
    ) -> impl Iterator<Item = (Attribute<'_, 'input>, Attribute<'_, 'input>)> {
        let all = (0..self.store.values.len() as u32).map(|index| Attribute { tree: self, index });
        all.flat_map(|to| to.sources().map(move |from| (from, to)))
    }
}

/// What a node stands for, for those who have the tables that its tree was made from.
#[inline]
pub fn symbol(node: Node<'_, '_>) -> Symbol {
    node.cell().symbol.get()
}

impl<'tree, 'input> Node<'tree, 'input> {
    #[inline]
    fn cell(self) -> &'tree Cell {
        &self.tree.store.cells[self.index as usize]
    }

    /// Its position among [`Tree::nodes`], as a key for tables of one's own.
    pub fn index(self) -> usize {
        self.index as usize
    }

    /// Whether it is a rule, a token, skipped text or the trace of a repair.
    #[inline]
    pub fn kind(self) -> NodeKind {
        match symbol(self) {
            Symbol::Rule(_) => NodeKind::Rule,
            Symbol::Token(_) => NodeKind::Token,
            Symbol::Skipped => NodeKind::Skipped,
            Symbol::Missing(_) => NodeKind::Missing,
            Symbol::Error => NodeKind::Error,
        }
    }

    /// The name of its rule, that of its token (`Num`, or `"+"` with the quotes), `skip` or `error`.
    #[inline]
    pub fn name(self) -> &'static str {
        match symbol(self) {
            Symbol::Rule(rule) => self.tree.store.rule_names[rule.index()][0],
            Symbol::Token(kind) | Symbol::Missing(kind) => {
                self.tree.store.token_names[kind.index()]
            }
            Symbol::Skipped => "skip",
            Symbol::Error => "error",
        }
    }

    /// Where it is. A rule reaches from its first token to its last, even the root.
    #[inline]
    pub fn span(self) -> Span {
        let Tree { text, store } = self.tree;
        if self.index == 0 {
            return store.root_span;
        }
        let (cell, next) = (self.cell(), store.cells.get(self.cell().end as usize));
        Span {
            start: cell.offset as usize,
            end: next.map_or(text.len(), |next| next.offset as usize),
        }
    }

    /// The input within its span.
    #[inline]
    pub fn text(self) -> &'input str {
        &self.tree.text[self.span().range()]
    }

    /// The node that it is a child of, unless it is the root.
    #[inline]
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| Self { index: self.cell().parent, ..self })
    }

    /// Its children in order, skipped text among them.
    pub fn children(self) -> impl Iterator<Item = Node<'tree, 'input>> + Clone {
        let inside = move |index| (index < self.cell().end).then_some(Self { index, ..self });
        iter::successors(inside(self.index + 1), move |child| inside(child.cell().end))
    }

    /// The children that the binding `name` matched in its alternative: those of the item in
    /// `name:Item`, `name @ Item` or `(name, other):Item`.
    ///
    /// A list or a group gives every rule and token in it, separators too, but not the text that
    /// was skipped or dropped between them. A name that the alternative does not bind gives none.
    pub fn field(self, name: &str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| {
            let field = child.cell().symbol.field();
            field.is_some_and(|field| self.tree.store.field_names[field.index()].contains(&name))
        })
    }

    /// The child of its parent that comes after it, which may be skipped text.
    pub fn next_sibling(self) -> Option<Self> {
        let index = self.cell().end;
        (index < self.parent()?.cell().end).then_some(Self { index, ..self })
    }

    /// The child of its parent that comes before it, which may be skipped text.
    pub fn prev_sibling(self) -> Option<Self> {
        let parent = self.parent()?;
        // The node before it is its parent, or else the last one under that sibling.
        let before = Some(Self { index: self.index - 1, ..self }).filter(|&node| node != parent);
        iter::successors(before, |node| node.parent()).find(|node| node.parent() == Some(parent))
    }

    /// Itself and every node under it, each before its children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Node<'tree, 'input>> + Clone {
        (self.index..self.cell().end).map(move |index| Self { index, ..self })
    }

    /// Its inherited attributes in order, and then its synthesized value or its named attributes.
    pub fn attributes(self) -> impl Iterator<Item = Attribute<'tree, 'input>> + Clone {
        let first_of =
            |node| self.tree.store.values.partition_point(|value| value.node < node) as u32;
        let indices = first_of(self.index)..first_of(self.index + 1);
        indices.map(move |index| Attribute { tree: self.tree, index })
    }

    /// Its synthesized value, by `Debug`.
    pub fn synthesized(self) -> Option<&'tree str> {
        self.attributes().find(|attribute| attribute.name().is_none()).map(Attribute::value)
    }

    /// Its inherited attribute of this name, by `Debug`.
    pub fn inherited(self, name: &str) -> Option<&'tree str> {
        self.attributes()
            .find(|it| it.is_inherited() && it.name() == Some(name))
            .map(Attribute::value)
    }

    /// Its synthesized attribute of this name, by `Debug`.
    pub fn named(self, name: &str) -> Option<&'tree str> {
        self.attributes()
            .find(|it| !it.is_inherited() && it.name() == Some(name))
            .map(Attribute::value)
    }

    /// Itself and every node under it, each with how far down it is.
    pub(super) fn outline(self) -> impl Iterator<Item = (usize, Self)> {
        let mut ends = Vec::new();
        self.descendants().map(move |node| {
            while ends.last().is_some_and(|&end| end <= node.index) {
                ends.pop();
            }
            ends.push(node.cell().end);
            (ends.len() - 1, node)
        })
    }
}

impl<'tree, 'input> Attribute<'tree, 'input> {
    fn entry(self) -> &'tree Value {
        &self.tree.store.values[self.index as usize]
    }

    /// The node that it belongs to.
    pub fn node(self) -> Node<'tree, 'input> {
        Node { tree: self.tree, index: self.entry().node }
    }

    /// Whether its node was given it, rather than computed it.
    pub fn is_inherited(self) -> bool {
        matches!(self.entry().attribute, productions::Attribute::Inherited(_))
    }

    /// Its name. The one value of a rule or a token has none.
    pub fn name(self) -> Option<&'static str> {
        use productions::Attribute::{Inherited, Named};
        match (symbol(self.node()), self.entry().attribute) {
            (Symbol::Rule(rule), Inherited(index) | Named(index)) => {
                self.tree.store.rule_names[rule.index()].get(1 + index).copied()
            }
            _ => None,
        }
    }

    /// Its value, by `Debug`.
    pub fn value(self) -> &'tree str {
        &self.entry().text
    }

    /// The attributes that it was computed from, in the order of the tree.
    pub fn sources(self) -> impl Iterator<Item = Attribute<'tree, 'input>> + Clone {
        self.entry().sources.iter().map(move |&index| Self { index, ..self })
    }
}

/// Nodes are equal if they are the same node of the same tree.
impl PartialEq for Node<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Node<'_, '_> {}

impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.name(), self.span().range())
    }
}

impl fmt::Debug for Attribute<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {} = {}", self.node(), self.name().unwrap_or("value"), self.value())
    }
}
