//! Parses a text with a loaded grammar, and records the steps and the tree.

mod derivation;
mod input;
mod run;
mod syntax_error;
mod tables;
pub mod trace;
pub mod tree;

pub use derivation::{Order, sentential_forms};
pub use input::{guessed_encoding, prepare_input};
pub use run::{Parse, Runtime, SyntaxError};
