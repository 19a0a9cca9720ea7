//! What a grammar's users see of it. This is known even when the grammar has errors.

use crate::header::Header;
use crate::rust::{Name, Token};
use crate::scheme::Attribute;
use crate::types::TypeId;

/// The type and its methods.
#[derive(Clone, Debug)]
pub struct Interface {
    /// The header.
    pub header: Header,
    /// The `pub` rules, in order.
    pub entries: Vec<EntryPoint>,
    /// From `type Error`.
    pub error_type: Option<TypeId>,
    /// From `type Token`.
    pub token_type: Option<TypeId>,
    /// From `type LexerError`.
    pub lexer_error_type: Option<TypeId>,
}

/// A `pub` rule.
#[derive(Clone, Debug)]
pub struct EntryPoint {
    /// The rule's name.
    pub name: Name,
    /// What follows `parse_`.
    pub method: String,
    /// `pub`, as written.
    pub visibility: Vec<Token>,
    /// Its doc comments and lint levels.
    pub attributes: Vec<Token>,
    /// Its inherited attributes.
    pub params: Vec<Attribute>,
    /// The type of its value.
    pub result: TypeId,
}
