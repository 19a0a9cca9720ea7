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
    /// The last successor is the preferred one.
    Fork(Vec<u32>),
    Accept(RuleId),
}

/// The nodes of one rule are adjacent, and start with its `Accept`.
#[derive(Default)]
pub(super) struct Nfa {
    pub nodes: Vec<Node>,
    /// For each node, what to sort it by in a state. The nodes of a lazy pattern all have that of
    /// its `Accept`, and so stay in the order of preference.
    pub places: Vec<u32>,
}

impl Nfa {
    /// Adds a rule and gives its entry, or adds nothing if that would pass [`MAX_NODES`].
    pub fn add(&mut self, rule: RuleId, expr: &Expr) -> Option<u32> {
        let before = self.nodes.len();
        let entry = self.push(Node::Accept(rule)).and_then(|accept| self.before(expr, accept));
        if entry.is_none() {
            self.nodes.truncate(before);
        }
        let is_lazy = expr.is_lazy();
        let places = (before..self.nodes.len()).map(|node| if is_lazy { before } else { node });
        self.places.extend(places.map(|place| place as u32));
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
                for part in parts.iter().rev() {
                    entries.push(self.before(part, next)?);
                }
                self.push(Node::Fork(entries))
            }
            Expr::Repeat { body, min, max, is_greedy } => {
                let exit = next;
                let again_or_exit =
                    |copy| Node::Fork(if *is_greedy { vec![exit, copy] } else { vec![copy, exit] });
                let mut required = *min;
                if let Some(max) = max {
                    // Each optional copy leaves straight for the exit, so closures stay small.
                    for _ in *min..*max {
                        let copy = self.before(body, next)?;
                        next = self.push(again_or_exit(copy))?;
                    }
                } else {
                    let fork = self.push(Node::Fork(Vec::new()))?;
                    let copy = self.before(body, fork)?;
                    self.nodes[fork as usize] = again_or_exit(copy);
                    // As in the `regex` crate, `x*` is `(x+)?` if `x` can be empty. Preferences differ.
                    next = match min {
                        0 if body.matches_empty() => self.push(again_or_exit(copy))?,
                        0 => fork,
                        _ => copy,
                    };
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
