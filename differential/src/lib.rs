//! Compares every kind of parser with a plain evaluator, on random attributed grammars.
//!
//! A seed gives a grammar (`generate`), which is plain data (`model`). It is compiled through the
//! macro on each kind that accepts it (`kinds`, `program`), and asked about many texts (`inputs`,
//! [`probe`]). The answers are held against the `reference` and against each other (`judge`).
//! Grammars with [`named`] attributes have a model and a reference of their own.

mod case;
mod generate;
mod inputs;
mod judge;
mod kinds;
mod model;
pub mod named;
pub mod probe;
mod program;
mod reference;
mod run;
mod shrink;

pub use run::{Run, Summary};
