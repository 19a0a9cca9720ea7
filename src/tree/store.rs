//! What a tree holds: flat tables, so that nothing about it is recursive.

use crate::span::Span;
use alloc::string::String;
use alloc::vec::Vec;
use grammar_tables::TokenKind;
use grammar_tables::productions::{Attribute, RuleId};

/// What a node stands for, by its number in the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// One use of a rule.
    Rule(RuleId),
    /// A token.
    Token(TokenKind),
    /// One piece of skipped text.
    Skipped,
}

/// A [`Symbol`] in four bytes. The kinds of token are numbered first, skipped text among them, and
/// then the rules.
#[derive(Clone, Copy)]
pub(super) struct PackedSymbol(u32);

impl PackedSymbol {
    const FIRST_RULE: u32 = 1 << u16::BITS;

    #[inline(always)]
    pub fn new(symbol: Symbol) -> Self {
        Self(match symbol {
            Symbol::Rule(rule) => Self::FIRST_RULE + rule.0,
            Symbol::Token(kind) => kind.0.into(),
            Symbol::Skipped => TokenKind::SKIP.0.into(),
        })
    }

    #[inline(always)]
    pub fn get(self) -> Symbol {
        match u16::try_from(self.0).map(TokenKind) {
            Ok(TokenKind::SKIP) => Symbol::Skipped,
            Ok(kind) => Symbol::Token(kind),
            Err(_) => Symbol::Rule(RuleId(self.0 - Self::FIRST_RULE)),
        }
    }
}

/// A node. They are kept in pre-order.
#[derive(Clone)]
pub(super) struct Cell {
    pub symbol: PackedSymbol,
    /// The root is its own parent.
    pub parent: u32,
    /// The index just past its last descendant.
    pub end: u32,
    /// How much of the text the leaves before it cover. They leave no gap, so these offsets never
    /// go down, and a node's text stops at the offset of the cell at its `end`.
    pub offset: u32,
}

/// An attribute. They are kept in the order of their nodes, the inherited ones first.
#[derive(Clone)]
pub(super) struct Value {
    pub node: u32,
    pub attribute: Attribute,
    pub text: String,
    /// The values that it was computed from, in order.
    pub sources: Vec<u32>,
}

#[derive(Clone)]
pub(super) struct Store {
    /// By rule: its name, and then those of its inherited attributes.
    pub rule_names: Vec<Vec<&'static str>>,
    pub token_names: Vec<&'static str>,
    pub cells: Vec<Cell>,
    /// The root alone has children outside its span: the text skipped at either end.
    pub root_span: Span,
    pub values: Vec<Value>,
}
