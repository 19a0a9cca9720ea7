//! The names that patterns bind.

use super::bridge::Bridge;
use super::token::{Name, Token};
use grammar_core::Loc;
use syn::Pat;
use syn::visit::{self, Visit};

/// A pattern that can bind attributes, since each of its parts has a type that can be named.
#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Name { name: Name, mutable: bool },
    Ignore,
    Tuple(Vec<Pattern>),
}

impl Pattern {
    /// `None` unless `tokens` are a name, `mut name`, `_`, or a tuple of such patterns.
    pub fn parse(tokens: &[Token]) -> Option<Self> {
        match tokens {
            [only] if only.is_word("_") => Some(Self::Ignore),
            [only] if only.inner().is_none() => {
                Some(Self::Name { name: only.variable()?, mutable: false })
            }
            _ => {
                let mut bridge = Bridge::default();
                Self::from_tree(&bridge.parse(tokens, Pat::parse_single)?, &bridge)
            }
        }
    }

    pub(super) fn from_tree(tree: &Pat, bridge: &Bridge<'_>) -> Option<Self> {
        match tree {
            Pat::Wild(_) => Some(Self::Ignore),
            Pat::Ident(plain) if plain.by_ref.is_none() && plain.subpat.is_none() => {
                Some(Self::Name {
                    name: bridge.token(&plain.ident)?.variable()?,
                    mutable: plain.mutability.is_some(),
                })
            }
            Pat::Paren(inner) => Self::from_tree(&inner.pat, bridge),
            Pat::Tuple(tuple) if !tuple.elems.is_empty() => {
                let parts = tuple.elems.iter().map(|part| Self::from_tree(part, bridge));
                parts.collect::<Option<_>>().map(Self::Tuple)
            }
            _ => None,
        }
    }

    /// Its names, from left to right.
    pub fn names(&self) -> Vec<&Name> {
        match self {
            Self::Name { name, .. } => vec![name],
            Self::Ignore => Vec::new(),
            Self::Tuple(parts) => parts.iter().flat_map(Self::names).collect(),
        }
    }

    /// The place of its names, if it has any.
    pub fn loc(&self) -> Option<Loc> {
        self.names().into_iter().map(|name| name.loc).reduce(Loc::to)
    }
}

/// The names that stand alone in any Rust pattern: each is a binding, a constant or a variant.
pub fn leaf_names(tokens: &[Token]) -> Vec<Name> {
    struct Leaves<'a> {
        bridge: Bridge<'a>,
        names: Vec<Name>,
    }

    impl Visit<'_> for Leaves<'_> {
        fn visit_pat_ident(&mut self, leaf: &syn::PatIdent) {
            self.names.extend(self.bridge.token(&leaf.ident).and_then(Token::name));
            visit::visit_pat_ident(self, leaf);
        }
    }

    let mut leaves = Leaves { bridge: Bridge::default(), names: Vec::new() };
    if let Some(pattern) = leaves.bridge.parse(tokens, Pat::parse_multi_with_leading_vert) {
        leaves.visit_pat(&pattern);
    }
    leaves.names
}
