//! Writes a grammar as Rust tokens.

#[allow(dead_code, reason = "the macros do not call it yet")]
mod lexer;
