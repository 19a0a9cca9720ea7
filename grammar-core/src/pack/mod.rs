//! Encoders for the tables that the runtime reads. Each gives one string of bytes, which the macro
//! emits as a literal. Numbers are little-endian.

mod comb;
mod shapes;
mod tables;

pub use shapes::{Attribute, Group, Place, Rule, RuleId, Shape, Shapes, shapes};
pub use tables::{MAX_TERMINALS, tables};
