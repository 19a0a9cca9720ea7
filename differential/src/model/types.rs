//! The types of values.

use super::{Grammar, Item, ItemKind, Lexer};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Type {
    #[default]
    Unit,
    /// The probe's type that is counted and cannot be cloned.
    Value,
    /// The probe's type that is counted and can be cloned.
    Shared,
    /// The probe's type that is `Copy`.
    Plain,
    Text,
    Span,
    Parameter,
    Option(Box<Type>),
    Vec(Box<Type>),
    Tuple(Vec<Type>),
}

impl Type {
    /// Whether it is one of the probe's, which code can make and change.
    pub fn is_digest(&self) -> bool {
        matches!(self, Self::Value | Self::Shared | Self::Plain)
    }

    fn with_parameter(&self, parameter: &Self) -> Self {
        let fill = |inner: &Self| inner.with_parameter(parameter);
        match self {
            Self::Parameter => parameter.clone(),
            Self::Option(inner) => Self::Option(Box::new(fill(inner))),
            Self::Vec(inner) => Self::Vec(Box::new(fill(inner))),
            Self::Tuple(parts) => Self::Tuple(parts.iter().map(fill).collect()),
            other => other.clone(),
        }
    }
}

/// The places of the items that make up the value of a sequence with no action.
pub fn valued(grammar: &Grammar, items: &[Item]) -> Vec<usize> {
    let (literals, others): (Vec<usize>, Vec<usize>) = (0..items.len())
        .filter(|&at| items[at].has_value())
        .partition(|&at| matches!(items[at].kind, ItemKind::Token(id) if grammar[id].is_silent()));
    if others.is_empty() && literals.len() == 1 { literals } else { others }
}

impl Grammar {
    /// `None` if the choices of a group in it differ, so that its value cannot be used.
    pub fn type_of(&self, item: &Item) -> Option<Type> {
        Some(match &item.kind {
            ItemKind::Token(token) if self[*token].conversion.is_some() => Type::Value,
            ItemKind::Token(_) if self.vocabulary.lexer == Lexer::Generated => Type::Text,
            ItemKind::Token(_) | ItemKind::Error | ItemKind::Action(..) => Type::Unit,
            ItemKind::Parameter => Type::Parameter,
            ItemKind::Call(call) => match &call.parameter {
                Some(parameter) => self[call.rule].result.with_parameter(&self.type_of(parameter)?),
                None => self[call.rule].result.clone(),
            },
            ItemKind::Optional(inner) => Type::Option(Box::new(self.type_of(inner)?)),
            ItemKind::List(list) => Type::Vec(Box::new(self.type_of(&list.element)?)),
            ItemKind::Group(choices) => {
                let first = self.default_type(&choices[0])?;
                let agrees = |items: &Vec<Item>| self.default_type(items).as_ref() == Some(&first);
                return choices[1..].iter().all(agrees).then_some(first);
            }
        })
    }

    pub fn default_type(&self, items: &[Item]) -> Option<Type> {
        let parts = valued(self, items).into_iter().map(|at| self.type_of(&items[at]));
        let mut parts: Vec<Type> = parts.collect::<Option<_>>()?;
        Some(if parts.len() > 1 { Type::Tuple(parts) } else { parts.pop().unwrap_or_default() })
    }
}
