//! Attribute grammars: which attribute needs which, and an order in which to compute them all.
//!
//! Nothing here knows what an attribute holds. Each production has a [`DependencyGraph`]. [`Needs`]
//! tests the grammar for strong non-circularity, and [`plan`] then fixes the visits to each node.
//!
//! ```
//! use grammar_core::attributes::{Needs, Occurrence::*, DependencyGraph, Rule, Task, plan};
//! use grammar_core::{Loc, NonterminalId};
//!
//! let (number, bits) = (NonterminalId(0), NonterminalId(1));
//! let (scale, length, value) = (0, 0, 1);
//!
//! // The digits of a fraction are scaled by their own length.
//! let mut fraction = DependencyGraph::default();
//! let digits = fraction.add_task(Task::Visit(bits));
//! fraction.add(Argument(digits, scale), Result(digits, length), Loc::default());
//! let mut digit = DependencyGraph::default();
//! digit.add(Synthesized(value), Inherited(scale), Loc::default());
//!
//! let rules = [
//!     Rule { inherited: 0, synthesized: 0, productions: vec![fraction] },
//!     Rule { inherited: 1, synthesized: 2, productions: vec![digit] },
//! ];
//! let plans = plan(&rules, &Needs::new(&rules).unwrap(), [number]).unwrap();
//! let order = plans[bits.index()].keys().next().unwrap();
//! assert_eq!(order.visits[0].synthesized, [length]);
//! assert_eq!(order.visits[1].inherited, [scale]);
//! ```

mod circularity;
mod dependencies;
mod visits;

pub use circularity::{Cycle, Link, Needs};
pub use dependencies::{Dependency, DependencyGraph, Occurrence, Rule, Task, TaskId};
pub use visits::{Instruction, MAX_INSTRUCTIONS, Order, Plan, Plans, TooManyOrders, Visit, plan};
