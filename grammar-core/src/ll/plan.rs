//! What a predictive parser does, as a tree of choices for each rule.

use super::Conflict;
use crate::{Item, NonterminalId, ProductionId, TerminalId, TerminalSet, id};

id! {
    /// Indexes [`Plan::nodes`].
    pub NodeId
}

/// A top-down parser in which shared prefixes are factored out, direct left recursion is a loop,
/// and precedence tells each loop when to stop.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) nodes: Vec<Node>,
    /// How each nonterminal is parsed.
    pub(super) rules: Vec<RulePlan>,
    /// The choices that nothing settles. The plan is a parser only if there is none.
    pub(crate) conflicts: Vec<Conflict>,
    /// The choices that precedence or `greedy` settled.
    pub(crate) settled: Vec<Conflict>,
}

impl Plan {
    /// The points of choice.
    #[inline(always)]
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// How each nonterminal is parsed.
    #[inline(always)]
    pub fn rules(&self) -> &[RulePlan] {
        &self.rules
    }

    /// The choices that nothing settles. The plan is a parser only if there is none.
    #[inline(always)]
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// The choices that precedence or `greedy` settled.
    #[inline(always)]
    pub fn settled(&self) -> &[Conflict] {
        &self.settled
    }
}

/// How one nonterminal is parsed.
#[derive(Clone, Debug)]
pub struct RulePlan {
    /// Chooses among the productions that are not left-recursive.
    pub entry: NodeId,
    /// Chooses among the left-recursive ones, after each production. Other tokens end the rule.
    pub repeat: Option<NodeId>,
    /// The different things that callers ask of the loop. The first asks nothing.
    pub contexts: Vec<Context>,
}

/// The tokens on which a loop must not go on, because of the precedence of its caller.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Context {
    /// These end the rule.
    pub stop: Vec<TerminalId>,
    /// These are syntax errors.
    pub reject: Vec<TerminalId>,
}

/// A point in the productions of one nonterminal that agree so far.
#[derive(Clone, Debug)]
pub struct Node {
    /// The ways on.
    pub arms: Vec<Arm>,
    /// The arm for tokens that no arm lists.
    pub default: Option<usize>,
    /// Tokens that `nonassoc` forbids here, whatever the default.
    pub reject: Vec<TerminalId>,
}

/// One way on from a node.
#[derive(Clone, Debug)]
pub struct Arm {
    /// The productions that go this way, with the dot at the node.
    pub items: Vec<Item>,
    /// The tokens that choose it.
    pub tokens: TerminalSet,
    /// What it does.
    pub step: Step,
}

/// What an arm does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Consume a token.
    Match {
        /// The token.
        token: TerminalId,
        /// Where to go on.
        next: NodeId,
    },
    /// Parse a rule.
    Call {
        /// The rule.
        rule: NonterminalId,
        /// Indexes that rule's contexts.
        context: usize,
        /// Whether the caller only hands on the result, so that the call is not nesting.
        is_tail: bool,
        /// Where to go on.
        next: NodeId,
    },
    /// The production is complete.
    Finish {
        /// The production.
        production: ProductionId,
        /// Whether the rule's loop comes next.
        repeats: bool,
    },
}

impl Context {
    /// Whether the loop may go on at `token`.
    pub fn admits(&self, token: TerminalId) -> bool {
        !self.stop.contains(&token) && !self.reject.contains(&token)
    }
}

impl Step {
    /// Where to go on, unless the production is complete.
    pub fn next(self) -> Option<NodeId> {
        match self {
            Self::Match { next, .. } | Self::Call { next, .. } => Some(next),
            Self::Finish { .. } => None,
        }
    }
}

impl std::ops::Index<NodeId> for Plan {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}
