//! The choices of an `ll1` parser whose grammar is LL(1) only with loops and shared prefixes.

use crate::wording;
use grammar_core::Grammar;
use grammar_core::ll::{Node, NodeId, Plan, Step};

/// A point at which the parser looks at the next token.
#[derive(Clone, Debug)]
pub struct Choice<'a> {
    /// What the branches that lead here call it.
    pub id: NodeId,
    /// The productions that are still open, each as `A -> x • y`.
    pub items: Vec<String>,
    /// What can happen next.
    pub branches: Vec<Branch<'a>>,
}

/// One outcome of a [`Choice`].
#[derive(Clone, Debug)]
pub struct Branch<'a> {
    /// When it is taken.
    pub on: Lookahead<'a>,
    /// What the parser does, in words.
    pub action: String,
    /// The choice after that, unless the rule ends.
    pub next: Option<NodeId>,
}

/// The tokens that choose a [`Branch`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lookahead<'a> {
    /// Those with these names.
    Tokens(Vec<&'a str>),
    /// All, since there is no other branch.
    Any,
    /// All that choose no other branch.
    Otherwise,
}

/// Every choice of a plan, in order.
pub fn choices<'a>(grammar: &'a Grammar, plan: &Plan) -> impl Iterator<Item = Choice<'a>> {
    plan.nodes().iter().enumerate().map(move |(index, node)| {
        let items = node.arms.iter().flat_map(|arm| &arm.items);
        Choice {
            id: NodeId::new(index),
            items: items.map(|&item| wording::item(grammar, item)).collect(),
            branches: branches(grammar, plan, node),
        }
    })
}

fn branches<'a>(grammar: &'a Grammar, plan: &Plan, node: &Node) -> Vec<Branch<'a>> {
    let mut branches = Vec::new();
    for (index, arm) in node.arms.iter().enumerate() {
        let (action, next) = match arm.step {
            Step::Match { next, .. } => ("match".into(), Some(next)),
            Step::Call { rule, context, next, .. } => {
                let context = &plan.rules()[rule.index()].contexts[context];
                let stops =
                    wording::names(grammar, context.stop.iter().chain(&context.reject).copied());
                let until = if stops.is_empty() { "" } else { " up to " };
                (format!("call {}{until}{}", grammar[rule].name, stops.join(" ")), Some(next))
            }
            Step::Finish { production, .. } => {
                let repeat = plan.rules()[grammar[production].lhs.index()].repeat;
                (format!("finish rule {}", production.0 + 1), repeat)
            }
        };
        let on = if !arm.tokens.is_empty() || node.default != Some(index) {
            Lookahead::Tokens(wording::names(grammar, arm.tokens.iter()))
        } else if node.arms.len() == 1 {
            Lookahead::Any
        } else {
            Lookahead::Otherwise
        };
        branches.push(Branch { on, action, next });
    }
    if !node.reject.is_empty() {
        let on = Lookahead::Tokens(wording::names(grammar, node.reject.iter().copied()));
        branches.push(Branch { on, action: "reject".into(), next: None });
    }
    branches.sort_by_key(|branch| branch.on == Lookahead::Otherwise);
    branches
}
