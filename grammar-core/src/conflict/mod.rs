//! Explains conflicts: what causes them, a sentence that meets them, and what to do about it.
//!
//! A remedy is offered only after a trial, in which the parser is built again with it.
//! Every search is bounded by counted steps, so a grammar gets the same reports everywhere.
//!
//! ```
//! use grammar_core::conflict::{Options, Remedy, explain_lr};
//! use grammar_core::{Grammar, LrKind, lr::Automaton};
//!
//! let grammar = Grammar::from_rules(&[("S", "i S e S"), ("S", "i S"), ("S", "a")]);
//! let automaton = Automaton::build(&grammar, LrKind::Ielr)?;
//! let report = &explain_lr(&grammar, &automaton, &Options::default()).reports[0];
//! assert!(report.ambiguous());
//! assert_eq!(report.example.as_ref().unwrap().witnesses[0].text(&grammar), "i i a • e a");
//! assert!(matches!(report.remedies()[..], [Remedy::Greedy(_)]));
//! # Ok::<(), grammar_core::lr::TooManyStates>(())
//! ```

mod advice;
mod bottom_up;
mod contexts;
mod contrast;
mod costs;
mod custom;
mod draw;
mod each;
mod example;
mod finder;
mod levels;
mod loss;
mod message;
mod overlap;
mod remedy;
mod replay;
mod report;
mod search;
mod spelling;
mod stacks;
mod top_down;
mod trial;
mod variant;

pub use bottom_up::{explain_lr, explain_lr_from};
pub use each::{ambiguity, examples_ll, examples_lr};
pub use example::{Example, Witness, WitnessNode, WitnessTree};
pub use remedy::{Level, Loss, Offer, Place, Remedy};
pub use report::{Cause, Dialect, Explanation, Options, Report, Sort, Way};
pub use top_down::{explain_ll, explain_ll_from};
pub use trial::{Rebuild, Rebuilt, Remainder};
pub use variant::Plain;
