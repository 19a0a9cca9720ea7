//! Atoms: the three-address instructions that Decaf is translated to.

use std::fmt::{self, Display, Formatter};

/// The result, or the target of a jump, comes last.
pub enum Atom<'a> {
    Arithmetic(Operator, Operand<'a>, Operand<'a>, Place<'a>),
    Negate(Operand<'a>, Place<'a>),
    Move(Operand<'a>, Place<'a>),
    Label(Label),
    Jump(Label),
    /// Jumps if the comparison holds.
    Test(Operand<'a>, Operand<'a>, Comparison, Label),
}

#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Constant(i64),
    Place(Place<'a>),
}

/// A cell of the machine's memory, with its name in a listing.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub cell: usize,
    pub name: Name<'a>,
}

#[derive(Clone, Copy)]
pub enum Name<'a> {
    Variable(&'a str),
    Temporary(usize),
}

#[derive(Clone, Copy)]
pub struct Label(pub usize);

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// Numbered so that each and its complement add up to 7.
#[derive(Clone, Copy)]
pub enum Comparison {
    Equal = 1,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
}

impl Comparison {
    pub fn complement(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::Less => Self::GreaterOrEqual,
            Self::Greater => Self::LessOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::GreaterOrEqual => Self::Less,
            Self::NotEqual => Self::Equal,
        }
    }
}

impl Display for Atom<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Arithmetic(operator, a, b, result) => write!(f, "{operator} {a} {b} {result}"),
            Self::Negate(a, result) => write!(f, "NEG {a} {result}"),
            Self::Move(a, result) => write!(f, "MOV {a} {result}"),
            Self::Label(label) => write!(f, "LBL {label}"),
            Self::Jump(label) => write!(f, "JMP {label}"),
            Self::Test(a, b, test, label) => write!(f, "TST {a} {b} {} {label}", *test as u8),
        }
    }
}

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(number) => number.fmt(f),
            Self::Place(place) => place.fmt(f),
        }
    }
}

impl Display for Place<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.name {
            Name::Variable(name) => f.write_str(name),
            Name::Temporary(number) => write!(f, "T{number}"),
        }
    }
}

impl Display for Label {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "L{}", self.0)
    }
}

impl Display for Operator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Add => "ADD",
            Self::Subtract => "SUB",
            Self::Multiply => "MUL",
            Self::Divide => "DIV",
        })
    }
}
