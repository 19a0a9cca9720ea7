//! The Rust in a grammar: its tokens, where an expression or a type ends, and which names it uses
//! and binds.
//!
//! `syn` answers those questions, but its trees are never emitted. Code reaches rustc as the tokens
//! that the user wrote, so a half-typed action is still completed by an editor and reported by rustc.

pub(crate) mod bindings;
mod bridge;
mod depth;
pub(crate) mod extent;
mod fragment;
mod hygiene;
pub(crate) mod literal;
pub(crate) mod macros;
mod spelling;
mod token;
mod tokenize;
pub(crate) mod types;
pub(crate) mod uses;
mod validity;

pub use bindings::leaf_names;
pub use extent::{expression_len, type_len};
pub use fragment::needs_parentheses;
pub use hygiene::Hygiene;
pub use macros::{calls_unknown_macro, is_span_macro};
pub(crate) use spelling::{Spelling, text_of};
pub(crate) use token::has_operator;
pub use token::{Delimiter, MAX_NESTING, Name, Token, TokenKind};
pub use token::{find_operator, is_keyword, is_single_colon, loc_of};
pub use tokenize::{Tokenized, tokenize_file, tokenize_past_errors};
pub use validity::Validity;
