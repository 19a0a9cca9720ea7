//! The tables of a parser, as a textbook lays them out.
//!
//! Those of the other two kinds are [`Pushdown`](crate::interpret::Pushdown) and
//! [`Relations`](crate::operator::Relations).

mod descent;
mod lr;

pub use descent::{Branch, Choice, Lookahead, choices};
pub use lr::{ItemLine, Items, LrAction, LrTable};
