//! As much of Rust as the grammar needs: its tokens, where an expression or a type ends, and which
//! names an action uses.
//!
//! Actions are never parsed. They reach rustc as written, half typed or not, and users do not wait
//! for a Rust parser to be compiled.

pub(crate) mod extent;
pub(crate) mod literal;
pub(crate) mod pattern;
mod token;
mod tokenize;
pub(crate) mod uses;

pub use extent::needs_parentheses;
pub use pattern::leaf_names;
pub use token::{Delimiter, MAX_NESTING, Name, Token, TokenKind};
pub(crate) use token::{has_operator, loc_of, text_of};
pub use tokenize::tokenize; // TO-DROP
pub use tokenize::tokenize_file;
pub use uses::is_span_macro;
