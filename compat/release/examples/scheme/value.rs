//! Values.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, PartialEq)]
pub enum Value<'a> {
    /// The result of `display`, `newline`, and an `if` that takes no branch.
    Unspecified,
    Bool(bool),
    Integer(i64),
    Real(f64),
    String(&'a str),
}

impl Value<'_> {
    pub fn is_true(self) -> bool {
        self != Self::Bool(false)
    }
}

/// As `display` shows it.
impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unspecified => f.write_str("#<unspecified>"),
            Self::Bool(truth) => f.write_str(if *truth { "#t" } else { "#f" }),
            Self::Integer(number) => number.fmt(f),
            Self::Real(number) => write!(f, "{number:?}"),
            Self::String(text) => f.write_str(text),
        }
    }
}
