//! Encoders for the tables that the runtime reads. Each gives one string of bytes, which the macro
//! emits as a literal. Numbers are little-endian.

mod comb;
mod tables;

pub use tables::{MAX_TERMINALS, tables};
