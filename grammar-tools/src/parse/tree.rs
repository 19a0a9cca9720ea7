//! The runtime's tree, as the tools show it: with no skipped text, and with a file's action symbols.

use crate::Loaded;
use crate::read::unquote;
use grammar::__private::{Symbol, symbol};
use grammar::{Node, Tree};
use grammar_core::{TerminalId, TokenKind};

/// The tree of a parse, with the rules as they are written.
pub struct ParseTree<'a> {
    tree: Tree<'a>,
    loaded: &'a Loaded,
    /// The word of each action symbol.
    words: Vec<&'a str>,
}

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning<'a> {
    /// A nonterminal.
    Rule,
    /// A terminal. It has no text if recovery put it in.
    Token,
    /// An action symbol of a translation scheme, with its word.
    Output(&'a str),
}

/// A node's place in an [outline](ParseTree::outline).
pub struct Line<'t> {
    /// The node.
    pub node: Node<'t, 't>,
    /// The root's is 0.
    pub depth: usize,
    /// The index of its parent's line.
    pub parent: Option<usize>,
}

/// A yacc grammar may name the end of the input.
fn is_end(node: Node<'_, '_>) -> bool {
    symbol(node) == Symbol::Token(TokenKind::END)
}

fn is_shown(node: Node<'_, '_>) -> bool {
    symbol(node) != Symbol::Skipped && !is_end(node)
}

impl<'a> ParseTree<'a> {
    pub(super) fn new(loaded: &'a Loaded, tree: Tree<'a>) -> Self {
        let words = loaded.file.outputs.iter().flatten().map(|output| &*output.word).collect();
        Self { tree, loaded, words }
    }

    /// The nodes up to the end of the input, each before its children. It is a list, so that no
    /// depth can overflow a stack: ours or a reader's.
    pub fn outline(&self) -> Vec<Line<'_>> {
        let (mut lines, mut path) = (Vec::<Line<'_>>::new(), Vec::<usize>::new());
        for node in
            self.tree.nodes().take_while(|&node| !is_end(node)).filter(|&node| is_shown(node))
        {
            while path.pop_if(|above| Some(lines[*above].node) != node.parent()).is_some() {}
            lines.push(Line { node, depth: path.len(), parent: path.last().copied() });
            path.push(lines.len() - 1);
        }
        lines
    }

    /// What one of its nodes stands for.
    pub fn meaning(&self, node: Node<'_, '_>) -> Meaning<'a> {
        let Symbol::Rule(rule) = symbol(node) else { return Meaning::Token };
        let action = rule.index().checked_sub(self.loaded.file.grammar.nonterminals().len());
        let word = action.and_then(|action| self.words.get(action));
        word.map_or(Meaning::Rule, |word| Meaning::Output(word))
    }

    /// A node's symbol, as the grammar spells it.
    pub fn name(&self, node: Node<'_, '_>) -> &'a str {
        match symbol(node) {
            Symbol::Token(kind) if self.loaded.planned().is_none() => {
                &self.loaded.file.grammar[TerminalId::from(kind)].name
            }
            _ => node.name(),
        }
    }

    /// A node's name, with its text where the name does not tell that, or with `ε` if it is empty.
    pub fn label(&self, node: Node<'_, '_>) -> String {
        let (name, text) = (self.name(node), node.text());
        match self.meaning(node) {
            Meaning::Token if text.is_empty() => format!("{name} (inserted)"),
            Meaning::Token if text != name && text != unquote(name) => format!("{name} {text:?}"),
            Meaning::Rule if !node.children().any(is_shown) => format!("{name} ε"),
            _ => name.into(),
        }
    }

    /// The words of its action symbols, in order: the translation of the sentence.
    pub fn translation(&self) -> Vec<&'a str> {
        let word =
            |node| if let Meaning::Output(word) = self.meaning(node) { Some(word) } else { None };
        self.tree.nodes().filter_map(word).collect()
    }
}
