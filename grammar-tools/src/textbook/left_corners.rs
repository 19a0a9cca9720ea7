//! Left recursion, found as cycles of left corners.

use grammar_core::analysis::cycles;
use grammar_core::{Grammar, Item, ProductionId, Sets};
use std::collections::VecDeque;

/// For each nonterminal, those that it can call before it reads a token.
pub(super) struct LeftCorners {
    calls: Vec<Vec<(Item, usize)>>,
}

impl LeftCorners {
    pub fn new(grammar: &Grammar) -> Self {
        Self { calls: cycles::left_corners(grammar, &Sets::new(grammar)) }
    }

    /// The sets of mutually left-recursive nonterminals. They and their members are in order.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let callees = self.calls.iter().map(|calls| calls.iter().map(|call| call.1).collect());
        let component = cycles::components(&callees.collect::<Vec<_>>());
        let mut groups = vec![Vec::new(); self.calls.len()];
        for (caller, calls) in self.calls.iter().enumerate() {
            if calls.iter().any(|call| component[call.1] == component[caller]) {
                groups[component[caller]].push(caller);
            }
        }
        groups.retain(|group| !group.is_empty());
        groups.sort_unstable();
        groups
    }

    /// The fewest productions that lead from `start` back to it; none if it is not left-recursive.
    pub fn cycle(&self, start: usize) -> Vec<ProductionId> {
        let mut reached_by = vec![None; self.calls.len()];
        let mut pending = VecDeque::from([start]);
        while let Some(caller) = pending.pop_front() {
            for &(Item { production, .. }, callee) in &self.calls[caller] {
                if reached_by[callee].is_none() {
                    reached_by[callee] = Some((caller, production));
                    pending.push_back(callee);
                }
            }
        }
        let back = |link: &(usize, _)| reached_by[link.0].filter(|_| link.0 != start);
        let mut cycle: Vec<_> =
            std::iter::successors(reached_by[start], back).map(|link| link.1).collect();
        cycle.reverse();
        cycle
    }
}
