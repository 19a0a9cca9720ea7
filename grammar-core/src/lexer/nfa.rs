//! The nondeterministic automaton of all rules.
//!
//! Thompson, "Regular Expression Search Algorithm", CACM 11(6), 1968. It is built from the back,
//! so that each node is made with its successor known.

use super::alphabet::SetId;
use super::pattern::Expr;
use super::spec::RuleId;

/// The most nodes that the patterns may have together, with counted repetitions expanded.
pub(super) const MAX_NODES: usize = 100_000;

/// Successors are indexes into [`Nfa::nodes`].
pub(super) enum Node {
    Read(SetId, u32),
    Fork(Vec<u32>),
    Accept(RuleId),
}

/// The nodes of one rule are adjacent, and start with its `Accept`.
#[derive(Default)]
pub(super) struct Nfa {
    pub nodes: Vec<Node>,
}

impl Nfa {
    /// Adds a rule and gives its entry, or adds nothing if that would pass [`MAX_NODES`].
    pub fn add(&mut self, rule: RuleId, expr: &Expr) -> Option<u32> {
        let before = self.nodes.len();
        let entry = self.push(Node::Accept(rule)).and_then(|accept| self.before(expr, accept));
        if entry.is_none() {
            self.nodes.truncate(before);
        }
        entry
    }

    fn push(&mut self, node: Node) -> Option<u32> {
        self.nodes.push(node);
        (self.nodes.len() <= MAX_NODES).then_some(self.nodes.len() as u32 - 1)
    }

    /// A node from which `expr` leads to `next`. Every call adds a node, which bounds the work.
    fn before(&mut self, expr: &Expr, mut next: u32) -> Option<u32> {
        match expr {
            Expr::Set(set) => self.push(Node::Read(*set, next)),
            Expr::Sequence(parts) if parts.is_empty() => self.push(Node::Fork(vec![next])),
            Expr::Sequence(parts) => {
                for part in parts.iter().rev() {
                    next = self.before(part, next)?;
                }
                Some(next)
            }
            Expr::Choice(parts) => {
                let mut entries = Vec::new();
                for part in parts {
                    entries.push(self.before(part, next)?);
                }
                self.push(Node::Fork(entries))
            }
            Expr::Repeat { body, min, max } => {
                let exit = next;
                let mut required = *min;
                if let Some(max) = max {
                    // Each optional copy leaves straight for the exit, so closures stay small.
                    for _ in *min..*max {
                        let copy = self.before(body, next)?;
                        next = self.push(Node::Fork(vec![copy, exit]))?;
                    }
                } else {
                    let fork = self.push(Node::Fork(Vec::new()))?;
                    let copy = self.before(body, fork)?;
                    self.nodes[fork as usize] = Node::Fork(vec![copy, exit]);
                    next = if *min == 0 { fork } else { copy };
                    required = min.saturating_sub(1);
                }
                for _ in 0..required {
                    next = self.before(body, next)?;
                }
                Some(next)
            }
        }
    }
}
