//! A grammar's Rust, laid out for an editor rather than for a parser.
//!
//! Each binding is declared once, and all the code that can see it follows in one scope, whether or
//! not that code uses it. An outline needs no scheme, so it covers a grammar with any errors.

mod rules;
mod tokens;

use crate::ast::Definition;
use crate::resolve::Resolved;
use crate::resolve::names::{DeclarationId, DeclarationKind, Names};
use crate::rust::{Name, Token};
use crate::scheme::Attribute;
use crate::types::{Substitutions, TypeId};
use grammar_core::Loc;
use std::collections::BTreeMap;

/// The names of a grammar, and its code.
#[derive(Clone, Debug)]
pub struct Outline {
    /// The rules, the named tokens, the modes, the levels of precedence and the parameters.
    pub symbols: Vec<Symbol>,
    /// The code on `token` and `skip` lines.
    pub tokens: Vec<Function>,
    /// The code of each rule. One with parameters has that of its first instance.
    pub rules: Vec<Function>,
}

/// A name that belongs to the grammar, and not to Rust.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// Where it is declared.
    pub declaration: DeclarationId,
    /// Its doc comments and lint levels.
    pub attributes: Vec<Token>,
    /// The type of its value.
    pub value: SymbolValue,
    /// A rule's inherited attributes.
    pub inherited: Vec<Name>,
}

/// The type of a [`Symbol`].
#[derive(Clone, Debug)]
pub enum SymbolValue {
    /// What follows `->`.
    Written(Vec<Token>),
    /// What it has without a `->`.
    Implied(TypeId),
}

/// Code that sees one `self`, and may leave with `?`.
#[derive(Clone, Debug)]
pub struct Function {
    /// The type of its value.
    pub result: TypeId,
    /// The rule's parameters, which the code may use as types.
    pub substitutions: Substitutions,
    /// What it does.
    pub body: Vec<Statement>,
}

/// A part of a [`Function`].
#[derive(Clone, Debug)]
pub enum Statement {
    /// A variable that the parser fills in.
    Variable {
        /// Its name, where it is bound.
        name: Name,
        /// Whether it is bound with `mut`.
        mutable: bool,
        /// `None` if it is bound to a name that is not declared.
        ty: Option<TypeId>,
    },
    /// A binding to an item with named attributes: one of these for each.
    Members(Vec<Attribute>),
    /// An expression.
    Value {
        /// None, if it is yet to be written.
        tokens: Vec<Token>,
        /// The type that it must have, if that is known.
        ty: Option<TypeId>,
    },
    /// The statements of an action symbol, whose `let`s are seen after it.
    Statements(Vec<Token>),
    /// Statements in a scope of their own.
    Scope(Vec<Statement>),
    /// A scope that `return` leaves with another value than the function's.
    Closure(Vec<Statement>),
    /// A scope in which the pattern of an external token has matched.
    Matched {
        /// The pattern, with any guard.
        pattern: Vec<Token>,
        /// What sees its bindings.
        body: Vec<Statement>,
    },
    /// A type that nothing else mentions.
    Type(Vec<Token>),
}

impl Outline {
    pub(crate) fn new(definition: &Definition, resolved: &mut Resolved) -> Self {
        Self {
            symbols: symbols(definition, &resolved.names),
            tokens: tokens::functions(definition, &resolved.vocabulary),
            rules: rules::functions(definition, resolved),
        }
    }
}

impl Statement {
    fn value(tokens: &[Token], ty: Option<TypeId>) -> Self {
        Self::Value { tokens: tokens.to_vec(), ty }
    }
}

fn symbols(definition: &Definition, names: &Names) -> Vec<Symbol> {
    let rules: BTreeMap<Loc, _> = definition.rules.iter().map(|it| (it.name.loc, it)).collect();
    let tokens = definition.tokens.iter().filter_map(|it| Some((it.name.as_ref()?.loc, it)));
    let tokens: BTreeMap<Loc, _> = tokens.collect();
    let text = if definition.token_type.is_some() { TypeId::UNIT } else { TypeId::TEXT };
    let mut symbols = Vec::new();
    for (declaration, declared) in names.declarations() {
        let is_variable =
            matches!(declared.kind, DeclarationKind::Inherited | DeclarationKind::Binding);
        if is_variable || declared.name.ends_with('"') {
            continue;
        }
        let (rule, token) = (rules.get(&declared.loc), tokens.get(&declared.loc));
        let attributes = rule.map(|it| &it.attributes).or(token.map(|it| &it.attributes));
        let written = rule.map(|it| &it.result).or(token.map(|it| &it.value_type));
        let inherited = rule.iter().flat_map(|it| &it.inherited);
        symbols.push(Symbol {
            declaration,
            attributes: attributes.map(|it| it.forwarded.clone()).unwrap_or_default(),
            value: match written {
                Some(Some(code)) => SymbolValue::Written(code.tokens.clone()),
                _ => SymbolValue::Implied(token.map_or(TypeId::UNIT, |_| text)),
            },
            inherited: inherited.map(|attribute| attribute.name.clone()).collect(),
        });
    }
    symbols
}
