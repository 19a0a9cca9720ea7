//! What a tree holds: flat tables, so that nothing about it is recursive.

use crate::span::Span;
use alloc::string::String;
use alloc::vec::Vec;
use grammar_tables::fields::{FieldId, Fields};
use grammar_tables::productions::{Attribute, RuleId};
use grammar_tables::{ParserTables, TokenKind};

/// What a node stands for, by its number in the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// One use of a rule.
    Rule(RuleId),
    /// A token.
    Token(TokenKind),
    /// One piece of skipped text.
    Skipped,
    /// A token that a repair has put in.
    Missing(TokenKind),
    /// Text that a repair has taken out.
    Error,
}

/// A [`Symbol`] and its field in four bytes. The kinds of token are numbered first, skipped and dropped
/// text among them, then the missing tokens, and then the rules. The field is in the bits above.
#[derive(Clone, Copy)]
pub(super) struct PackedSymbol(u32);

impl PackedSymbol {
    const FIRST_MISSING: u32 = 1 << u16::BITS;
    const FIRST_RULE: u32 = 2 << u16::BITS;
    const SYMBOL_BITS: u32 = (Fields::MAX as u32).leading_zeros();

    #[inline(always)]
    pub fn new(symbol: Symbol) -> Self {
        Self(match symbol {
            Symbol::Rule(rule) => Self::FIRST_RULE + rule.0,
            Symbol::Token(kind) => kind.0.into(),
            Symbol::Skipped => TokenKind::SKIP.0.into(),
            Symbol::Missing(kind) => Self::FIRST_MISSING + u32::from(kind.0),
            Symbol::Error => TokenKind::INVALID.0.into(),
        })
    }

    /// The same symbol, as a part of an item with a binding or of one with none.
    #[inline(always)]
    pub fn in_field(self, field: Option<FieldId>) -> Self {
        Self(self.0 | field.map_or(0, |field| field.0 + 1) << Self::SYMBOL_BITS)
    }

    #[inline(always)]
    pub fn field(self) -> Option<FieldId> {
        (self.0 >> Self::SYMBOL_BITS).checked_sub(1).map(FieldId)
    }

    #[inline(always)]
    pub fn get(self) -> Symbol {
        let number = self.0 & ((1 << Self::SYMBOL_BITS) - 1);
        match u16::try_from(number).map(TokenKind) {
            Ok(TokenKind::SKIP) => Symbol::Skipped,
            Ok(TokenKind::INVALID) => Symbol::Error,
            Ok(kind) => Symbol::Token(kind),
            Err(_) if number < Self::FIRST_RULE => Symbol::Missing(TokenKind(number as u16)),
            Err(_) => Symbol::Rule(RuleId(number - Self::FIRST_RULE)),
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
    /// By rule: its name, and then those of its attributes.
    pub rule_names: Vec<Vec<&'static str>>,
    pub token_names: Vec<&'static str>,
    /// By field: the names that its item is bound to.
    pub field_names: Vec<Vec<&'static str>>,
    pub cells: Vec<Cell>,
    /// The root alone has children outside its span: the text skipped at either end.
    pub root_span: Span,
    pub values: Vec<Value>,
}

impl Store {
    /// The names of a grammar, and no node yet.
    #[inline]
    pub fn empty(ParserTables { productions, vocabulary, fields, .. }: &ParserTables<'_>) -> Self {
        Self {
            rule_names: productions.rule_names().map(<[_]>::to_vec).collect(),
            token_names: vocabulary.kinds().map(|kind| vocabulary.terminal(kind).name).collect(),
            field_names: fields.names().map(<[_]>::to_vec).collect(),
            cells: Vec::new(),
            root_span: Span::default(),
            values: Vec::new(),
        }
    }
}
