//! Readers for grammar files: yacc and Bison, and the notation of textbooks.
//!
//! [`decode`] turns a file's bytes into text, and [`yacc`] or [`textbook`] turns that into a
//! [`GrammarFile`]. Every [`Loc`](grammar_core::Loc) is a byte range of the decoded text.

pub(crate) mod bnf;
mod decode;
mod file;
mod limits;
mod typography;
pub(crate) mod yacc;

pub use bnf::{RawRule, RawSymbol, TextbookNotation, raw_rules, raw_warnings, textbook};
pub use decode::{DecodeError, Decoded, Encoding, decode, decode_verbatim};
pub use file::{Expect, GrammarFile, Output, unquote};
pub use limits::{MAX_BYTES, MAX_PRODUCTIONS};
pub use typography::{is_blank, straighten};
pub use yacc::yacc;
