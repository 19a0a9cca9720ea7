//! The Rust in a grammar. Each piece logs what it sees, and makes its value from that.

use super::Type;

/// A variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name(pub usize);

/// An inherited attribute, or a `let`.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub name: Name,
    pub ty: Type,
    pub is_mutable: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Binding {
    Whole { name: Name, is_mutable: bool },
    Tuple(Vec<Name>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Code {
    /// What the log calls it.
    pub id: usize,
    pub uses: Vec<Use>,
    pub reads_span: bool,
    /// How it can fail. A request says where it does.
    pub failing: Option<Failing>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failing {
    Question,
    /// `fail!`, at the start of the input.
    Fail,
    /// `report!`, at the same place.
    Report,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Use {
    pub name: Name,
    pub access: Access,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Borrow,
    Move,
    Change,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    PassedOn(Name),
    Computed(Code),
}

/// What follows `=>`.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Ending {
    /// There is no `=>`.
    #[default]
    Default,
    Name(Name),
    Code(Code),
}

impl Binding {
    pub fn names(&self) -> &[Name] {
        match self {
            Self::Whole { name, .. } => std::slice::from_ref(name),
            Self::Tuple(names) => names,
        }
    }
}

impl Code {
    pub fn names(&self) -> Vec<Name> {
        self.uses.iter().map(|used| used.name).collect()
    }
}

impl Argument {
    pub fn names(&self) -> Vec<Name> {
        match self {
            Self::PassedOn(name) => vec![*name],
            Self::Computed(code) => code.names(),
        }
    }
}
