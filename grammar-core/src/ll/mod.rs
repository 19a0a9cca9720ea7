//! Top-down parsing: the textbook's LL(1) table, and the plan for a recursive-descent parser.

mod choose;
mod follow;
mod machine;
mod plan;
mod settle;
mod table;

pub use choose::{Hints, plan};
pub use plan::{Arm, Context, Node, NodeId, Plan, RulePlan, Step};
pub use table::Table;

use crate::{Item, TerminalId};

/// Why one token of lookahead cannot make a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ConflictSort {
    /// Both ways can begin with the token.
    FirstFirst,
    /// The second way can end its rule here, and the token can follow that.
    FirstFollow,
}

/// Two ways to go on, both open on one token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Conflict {
    /// Where the token comes from on each way.
    pub sort: ConflictSort,
    /// The token.
    pub token: TerminalId,
    /// Where each way stands. They are items of one nonterminal with the same symbols before the
    /// dot, except for a left-recursive loop that could go on or stop: then the first is the
    /// recursive production after its first symbol, and the second is the caller after the call.
    pub ways: [Item; 2],
}
