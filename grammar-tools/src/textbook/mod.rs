//! The algorithms of a compiler course, to look at a grammar rather than to build its parser.
//!
//! | To | Use |
//! |---|---|
//! | find selection sets step by step | [`Steps`], over [`BinaryRelation`]s |
//! | name a grammar's classes | [`classify()`], [`ChomskyType`] |
//! | reduce it, factor it, or remove left recursion or EBNF | [`Scheme`] |
//! | make sentences | [`Generator`], [`Speller`] |
//! | compare two grammars | [`isomorphism()`] |
//! | run a pushdown automaton from its moves | [`PushdownAutomaton`] |

mod chomsky;
mod classify;
mod generate;
mod isomorphism;
mod left_corners;
mod pushdown;
mod relation;
mod sample;
mod speller;
mod steps;
mod transform;

pub use chomsky::ChomskyType;
pub use classify::{Class, Verdict, classify};
pub use generate::{Cover, Gap, Generator, Judge, NoSentence, Sentence};
pub use isomorphism::{Isomorphism, isomorphism};
pub use pushdown::{Configuration, PushdownAutomaton, Run};
pub use relation::BinaryRelation;
pub use speller::Speller;
pub use steps::Steps;
pub use transform::{Scheme, TransformError};
