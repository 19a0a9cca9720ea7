//! The patterns that bind attributes, whose parts all have a type that can be named.

use super::extent::split_types;
use super::token::{Delimiter, Name, Token};
use grammar_core::Loc;

#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Name { name: Name, mutable: bool },
    Ignore,
    Tuple(Vec<Pattern>),
}

impl Pattern {
    /// `None` unless `tokens` are a name, `_`, or a tuple of such patterns.
    pub fn parse(tokens: &[Token]) -> Option<Self> {
        match tokens {
            [only] if only.is_word("_") => Some(Self::Ignore),
            [first, name] if first.is_word("mut") => {
                Some(Self::Name { name: name.name()?, mutable: true })
            }
            [only] => match only.group(Delimiter::Parenthesis) {
                Some(inner) if inner.iter().any(|token| token.is(',')) => split_types(inner)
                    .into_iter()
                    .map(Self::parse)
                    .collect::<Option<_>>()
                    .map(Self::Tuple),
                Some(inner) => Self::parse(inner),
                None => Some(Self::Name { name: only.name()?, mutable: false }),
            },
            _ => None,
        }
    }

    /// The place of its names, if it has any.
    pub fn loc(&self) -> Option<Loc> {
        match self {
            Self::Name { name, .. } => Some(name.loc),
            Self::Ignore => None,
            Self::Tuple(parts) => parts.iter().filter_map(Self::loc).reduce(Loc::to),
        }
    }
}

/// The names that stand alone in any Rust pattern: each is a binding, a constant or a variant.
pub fn leaf_names(tokens: &[Token]) -> Vec<Name> {
    let mut names = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        if let Some(inner) = token.inner() {
            names.append(&mut leaf_names(inner));
        } else if is_leaf(tokens, at)
            && !matches!(token.ident(), Some("mut" | "ref" | "_" | "true" | "false"))
        {
            names.extend(token.name());
        }
    }
    names
}

/// The names that a pattern binds, told from the others by Rust's naming conventions.
pub(crate) fn bound_names(tokens: &[Token], names: &mut Vec<Name>) {
    names.extend(
        leaf_names(tokens).into_iter().filter(|name| !name.text.starts_with(char::is_uppercase)),
    );
}

/// Whether the token at `at` in a pattern stands alone: no part of a path, and no field's label.
fn is_leaf(tokens: &[Token], at: usize) -> bool {
    let goes_on = tokens
        .get(at + 1)
        .is_some_and(|next| next.is(':') || next.is('!') || next.inner().is_some());
    !(goes_on || at >= 2 && tokens[at - 1].is(':') && tokens[at - 2].is(':'))
}
