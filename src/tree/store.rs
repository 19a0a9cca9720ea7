//! What a tree holds: flat tables, so that nothing about it is recursive.

use crate::shapes::Shapes;
use crate::token::Kind;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symbol {
    Rule(u32),
    Token(Kind),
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
    /// 0 for the synthesized value, and `k + 1` for inherited attribute `k`.
    pub slot: u32,
    pub text: String,
    /// The values that it was computed from, in order.
    pub sources: Vec<u32>,
}

#[derive(Clone)]
pub(super) struct Store {
    pub shapes: Shapes,
    pub token_names: Vec<&'static str>,
    pub cells: Vec<Cell>,
    pub values: Vec<Value>,
}
