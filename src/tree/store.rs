//! What a tree holds: flat tables, so that nothing about it is recursive.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::TokenKind;
use grammar_tables::productions::{Attribute, RuleId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symbol {
    Rule(RuleId),
    Token(TokenKind),
    Skipped,
}

/// A node. They are kept in pre-order.
#[derive(Clone)]
pub(super) struct Cell {
    pub symbol: Symbol,
    /// The root is its own parent.
    pub parent: u32,
    /// The index just past its last descendant.
    pub end: u32,
    pub span: Range<u32>,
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
    pub values: Vec<Value>,
}
