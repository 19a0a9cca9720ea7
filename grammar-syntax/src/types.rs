//! The types of attributes. Two that are spelled alike are one, and share a stack.

use crate::rust::extent::split_types;
use crate::rust::types::{find_impl, hides_lifetime, mentions, name_lifetimes};
use crate::rust::{Delimiter, Spelling, Token};
use grammar_core::{Loc, id};
use std::collections::BTreeMap;
use std::rc::Rc;

id! {
    /// Indexes [`Types`].
    pub TypeId
}

/// The lifetime that stands for those which an inherited attribute's type leaves out. rustc names it
/// when an attribute on a heap stack borrows from another.
pub const BORROWED: &str = "the_whole_parse";

/// The lifetime of the text that is parsed.
const INPUT: &str = "input";

/// What the lifetimes that a type leaves out stand for.
#[derive(Clone, Copy)]
pub(crate) enum Elided {
    /// `'input`, in the value of a rule or a token.
    Input,
    /// [`BORROWED`], in an inherited attribute or a `let`.
    Borrowed,
}

impl Elided {
    fn name(self) -> &'static str {
        match self {
            Self::Input => INPUT,
            Self::Borrowed => BORROWED,
        }
    }
}

/// The parameters of a rule, with the types that they stand for.
pub type Substitutions = Rc<[(Rc<str>, TypeId)]>;

/// The type of an attribute.
#[derive(Clone, Debug)]
pub enum Type {
    /// `&'input str`
    Text,
    /// `grammar::Span`
    Span,
    /// The gap between two tokens.
    Boundary,
    /// `Option<T>`
    Option(TypeId),
    /// `Vec<T>`
    Vec(TypeId),
    /// `(A, B)`, or `()`.
    Tuple(Vec<TypeId>),
    /// One element of a tuple that hides behind an alias.
    Field(TypeId, usize),
    /// The user's own tokens.
    Written(Vec<Token>, Substitutions),
    /// This type, with `'input` for the lifetimes that its paths hide, as `Cow<str>` does.
    OfInput(TypeId),
    /// What keeps a guard of this type alive. It is empty if the type hides a lifetime, since the
    /// guard may then borrow from `self`, or from its own action.
    Guard(TypeId),
    /// A value's type that has an `impl` here, which no variable can have.
    Opaque(Loc),
}

/// Every type in a grammar.
#[derive(Clone, Debug)]
pub struct Types {
    types: Vec<Type>,
    ids: BTreeMap<TypeKey, TypeId>,
    /// Whether [`Type::Text`] is a `&[u8]`.
    pub(crate) reads_bytes: bool,
}

/// A [`Type`] apart from where it is written.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum TypeKey {
    Text,
    Span,
    Boundary,
    Option(TypeId),
    Vec(TypeId),
    Tuple(Vec<TypeId>),
    Field(TypeId, usize),
    /// With only the parameters that it mentions.
    Written(Spelling, Vec<(Rc<str>, TypeId)>),
    OfInput(TypeId),
    Guard(TypeId),
    Opaque(Loc),
}

impl TypeKey {
    fn of(ty: &Type) -> Self {
        match ty {
            Type::Text => Self::Text,
            Type::Span => Self::Span,
            Type::Boundary => Self::Boundary,
            Type::Option(inner) => Self::Option(*inner),
            Type::Vec(inner) => Self::Vec(*inner),
            Type::Tuple(parts) => Self::Tuple(parts.clone()),
            Type::Field(tuple, index) => Self::Field(*tuple, *index),
            Type::OfInput(inner) => Self::OfInput(*inner),
            Type::Guard(inner) => Self::Guard(*inner),
            Type::Opaque(loc) => Self::Opaque(*loc),
            Type::Written(tokens, substitutions) => {
                let used = substitutions.iter().filter(|(name, _)| mentions(tokens, name));
                Self::Written(Spelling::of(tokens), used.cloned().collect())
            }
        }
    }
}

impl TypeId {
    /// `()`, which is never stored.
    pub const UNIT: Self = Self(0);
    /// [`Type::Text`]
    pub const TEXT: Self = Self(1);
    /// [`Type::Span`]
    pub(crate) const SPAN: Self = Self(2);
    /// [`Type::Boundary`]
    pub(crate) const BOUNDARY: Self = Self(3);
    /// A [`Type::Boundary`] too: the start of an alternative, which a helper needs if its code fails.
    pub const START: Self = Self(4);
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Self { types: Vec::new(), ids: BTreeMap::new(), reads_bytes: false };
        for basic in [Type::Tuple(Vec::new()), Type::Text, Type::Span, Type::Boundary] {
            types.intern(basic);
        }
        types.types.push(Type::Boundary);
        types
    }
}

impl std::ops::Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.types[id.index()]
    }
}

impl Types {
    pub(crate) fn intern(&mut self, new: Type) -> TypeId {
        *self.ids.entry(TypeKey::of(&new)).or_insert_with(|| {
            self.types.push(new);
            TypeId::new(self.types.len() - 1)
        })
    }

    /// A type as the user wrote it. A parameter or a tuple is taken apart, so that it is the same
    /// type as the value of an item can be.
    pub(crate) fn written(
        &mut self,
        tokens: &[Token],
        substitutions: &Substitutions,
        elided: Elided,
    ) -> TypeId {
        if let [only] = tokens {
            if let Some(parameter) = substitutions.iter().find(|(name, _)| only.is_word(name)) {
                return parameter.1;
            } else if let Some(fragment) = only.group(Delimiter::None) {
                return self.written(fragment, substitutions, elided);
            } else if let Some(inner) = only.group(Delimiter::Parenthesis) {
                let parts = split_types(inner);
                if parts.first().is_none_or(|first| first.len() < inner.len()) {
                    let parts = parts
                        .iter()
                        .map(|part| self.written(part, substitutions, elided))
                        .collect();
                    return self.intern(Type::Tuple(parts));
                }
            }
        }
        let tokens = name_lifetimes(tokens, elided.name());
        if is_text(&tokens, self.reads_bytes) {
            return TypeId::TEXT;
        }
        let written = self.intern(Type::Written(tokens, substitutions.clone()));
        self.as_value(written, elided)
    }

    /// What a written type comes to, if it is that of a value.
    fn as_value(&mut self, id: TypeId, elided: Elided) -> TypeId {
        let (Type::Written(tokens, _), Elided::Input) = (&self[id], elided) else { return id };
        match find_impl(tokens) {
            Some(loc) => self.intern(Type::Opaque(loc)),
            None if hides_lifetime(tokens) => self.intern(Type::OfInput(id)),
            None => id,
        }
    }

    /// The same type with an id of its own, so that rustc's errors show this spelling of it, and not
    /// the first. It never has a stack.
    pub(crate) fn written_here(
        &mut self,
        tokens: &[Token],
        substitutions: &Substitutions,
        elided: Elided,
    ) -> TypeId {
        self.types
            .push(Type::Written(name_lifetimes(tokens, elided.name()), substitutions.clone()));
        self.as_value(TypeId::new(self.types.len() - 1), elided)
    }

    pub(crate) fn field(&mut self, tuple: TypeId, index: usize) -> TypeId {
        match &self[tuple] {
            Type::Tuple(parts) if index < parts.len() => parts[index],
            _ => self.intern(Type::Field(tuple, index)),
        }
    }

    /// About how many tokens it takes to spell. Each use of a parameter repeats that one's type.
    pub(crate) fn size(&self, id: TypeId) -> usize {
        match &self[id] {
            Type::Text | Type::Span | Type::Boundary | Type::Opaque(_) => 1,
            &(Type::Option(inner)
            | Type::Vec(inner)
            | Type::Field(inner, _)
            | Type::OfInput(inner)
            | Type::Guard(inner)) => 1 + self.size(inner),
            Type::Tuple(parts) => 1 + parts.iter().map(|&part| self.size(part)).sum::<usize>(),
            Type::Written(tokens, substitutions) => self.written_size(tokens, substitutions),
        }
    }

    fn written_size(&self, tokens: &[Token], substitutions: &Substitutions) -> usize {
        let size = |token: &Token| match substitutions.iter().find(|(name, _)| token.is_word(name))
        {
            Some(&(_, parameter)) => self.size(parameter),
            None => 1 + token.inner().map_or(0, |inner| self.written_size(inner, substitutions)),
        };
        tokens.iter().map(size).sum()
    }

    /// Whether it is a reference, which is copied or reborrowed rather than cloned.
    pub fn is_reference(&self, id: TypeId) -> bool {
        matches!(&self[id], Type::Written(tokens, _) if tokens.first().is_some_and(|first| first.is('&')))
    }

    /// Whether any type has the lifetime [`BORROWED`].
    pub fn any_can_borrow(&self) -> bool {
        (0..self.types.len()).any(|index| self.can_borrow(TypeId::new(index)))
    }

    /// Whether a value of this type can borrow from another attribute.
    pub fn can_borrow(&self, id: TypeId) -> bool {
        match &self[id] {
            Type::Written(tokens, _) => mentions(tokens, BORROWED),
            Type::Tuple(parts) => parts.iter().any(|&part| self.can_borrow(part)),
            _ => false,
        }
    }
}

/// Whether `tokens` are `&'input str`.
fn is_text(tokens: &[Token], reads_bytes: bool) -> bool {
    let is_slice = |ty: &Token| match reads_bytes {
        true => matches!(ty.group(Delimiter::Bracket), Some([element]) if element.is_word("u8")),
        false => ty.is_word("str"),
    };
    matches!(tokens, [reference, quote, lifetime, ty]
        if reference.is('&') && quote.is('\'') && lifetime.is_word(INPUT) && is_slice(ty))
}
