//! Whether a text is Rust. The macro leaves that to rustc, but a formatter has to know.

use super::depth::{Reach, fits_stack};
use super::tokenize::tokenize_file;
use grammar_core::FileId;

/// What `syn` makes of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Validity {
    /// It parses.
    Valid,
    /// It does not, for this reason.
    Invalid(String),
    /// It nests too deeply to be parsed safely.
    Unknown,
}

impl Validity {
    /// Whether `text` is one expression.
    pub fn of_expression(text: &str) -> Self {
        match tokenize_file(text, FileId::ROOT) {
            Ok(tokens) if fits_stack(&tokens, Reach::Everything) => {
                syn::parse_str::<syn::Expr>(text)
                    .map_or_else(|error| Self::Invalid(error.to_string()), |_| Self::Valid)
            }
            _ => Self::Unknown,
        }
    }
}
