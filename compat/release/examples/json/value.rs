//! A JSON value, which borrows from its document where it can.

use crate::string::write_quoted;
use std::borrow::Cow;
use std::fmt::{self, Display, Formatter, Write};

pub enum Value<'a> {
    Null,
    Bool(bool),
    /// As written, since no machine type holds every JSON number.
    Number(&'a str),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    /// The members in order, those with the same key too.
    Object(Vec<(Cow<'a, str>, Value<'a>)>),
}

/// Compact JSON.
impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { "," };
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(truth) => truth.fmt(f),
            Self::Number(number) => f.write_str(number),
            Self::String(text) => write_quoted(text, f),
            Self::Array(elements) => {
                f.write_char('[')?;
                for (index, element) in elements.iter().enumerate() {
                    f.write_str(comma(index))?;
                    element.fmt(f)?;
                }
                f.write_char(']')
            }
            Self::Object(members) => {
                f.write_char('{')?;
                for (index, (key, value)) in members.iter().enumerate() {
                    f.write_str(comma(index))?;
                    write_quoted(key, f)?;
                    f.write_char(':')?;
                    value.fmt(f)?;
                }
                f.write_char('}')
            }
        }
    }
}
