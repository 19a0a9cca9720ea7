//! What can be told about a grammar before any parser is built.

pub mod cycles;
pub mod pairs;
pub mod sets;
mod shortest;

pub use shortest::{Shortest, Size};
