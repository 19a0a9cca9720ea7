//! Operator-precedence parsing: Floyd, "Syntactic Analysis and Operator Precedence", 1963.
//!
//! An *operator grammar* has no ε-rule and no two nonterminals side by side. Its handles can be
//! found from [`Relations`] between terminals alone, which [`Functions`] often fit in two rows.
//!
//! ```
//! use grammar_tools::operator::{Functions, Relations, parse};
//! use grammar_core::{Grammar, TerminalId};
//!
//! let grammar = Grammar::from_rules(&[("E", "E + T"), ("E", "T"), ("T", "id")]);
//! let (plus, id) = (TerminalId(1), TerminalId(2));
//! let relations = Relations::new(&grammar).unwrap();
//! assert!(relations.conflicts().is_empty());
//!
//! let functions = Functions::new(&relations).unwrap();
//! assert!(functions.f[plus.index()] < functions.g[id.index()]);
//!
//! let trace = parse(&grammar, &relations, grammar.starts()[0], &[id, plus, id]);
//! let rules: Vec<u32> = trace.result.unwrap().iter().map(|rule| rule.0 + 1).collect();
//! assert_eq!(rules, [3, 2, 3, 1]);
//! ```

mod functions;
mod parser;
mod relations;
#[cfg(test)]
mod tests;

pub use functions::{Cycle, Functions, Value};
pub use parser::{Fault, Move, Rejection, Step, Trace, parse};
pub use relations::{Relation, Relations, Violation, check};
