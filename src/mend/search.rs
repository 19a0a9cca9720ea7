//! The cheapest insertions and deletions that let a parse go on.
//!
//! The moves, the test of success and the ranking are those of Diekmann and Tratt's CPCT+ ("Don't
//! Panic! Better, Fewer, Syntax Errors for LR Parsers", ECOOP 2020). Unlike theirs, this search goes
//! depth first under a rising bound and never merges equal stacks. What it tries, and so where its
//! budget runs out, then depends on the language alone: every kind of parser makes the same repair.

use super::trial::{Edit, Trials, WHOLE};
use crate::replay::{Head, Outcome};
use crate::token::{END, INVALID};
use alloc::vec::Vec;

/// The most insertions and deletions in one repair.
const MAX_COST: usize = 8;

/// Lower is better: how far short the parse then stops, the deletions, and the insertions that have
/// no value. Ties go to the first repair found.
type Rank = (usize, usize, usize);

struct Search<'s, 't, 'a> {
    trials: &'s mut Trials<'t, 'a>,
    /// The count of steps at which to stop.
    deadline: usize,
    edits: Vec<Edit>,
    best: Option<(Rank, Vec<Edit>)>,
}

/// The best of the cheapest repairs, if about `budget` steps find any. Single edits are always tried.
pub(super) fn cheapest(trials: &mut Trials<'_, '_>, budget: usize) -> Option<Vec<Edit>> {
    let (top, deadline) = (trials.stack.top(), trials.steps + budget);
    let mut search = Search { trials, deadline: usize::MAX, edits: Vec::new(), best: None };
    for cost in 1..=MAX_COST {
        search.explore(top, 0, cost);
        search.deadline = deadline;
        if search.best.is_some() {
            break;
        }
    }
    search.best.map(|best| best.1)
}

impl Search<'_, '_, '_> {
    /// Tries every way to make `left` more edits, from the stack at `head` and the token `at`.
    fn explore(&mut self, head: Head, at: usize, left: usize) {
        if left == 0 {
            return self.judge(head, at);
        }
        let next = self.trials.kind(at);
        // A later invalid token is an error of its own.
        if self.trials.steps >= self.deadline || (next == INVALID && at > 0) {
            return;
        }
        // Inserting after a deletion would only repeat deleting after that insertion.
        if self.edits.last() != Some(&Edit::Delete) {
            for &kind in self.trials.insertable {
                if let Outcome::Shifted(after) = self.trials.insert(head, kind) {
                    self.follow(Edit::Insert(kind), after, at, left - 1);
                    self.trials.stack.forget_after(head);
                }
            }
        }
        if next == END {
            return;
        }
        self.follow(Edit::Delete, head, at + 1, left - 1);
        if !self.edits.is_empty()
            && !self.edits.ends_with(&[Edit::Keep; Trials::PROOF - 1])
            && let Outcome::Shifted(after) = self.trials.read(head, at)
        {
            self.follow(Edit::Keep, after, at + 1, left);
            self.trials.stack.forget_after(head);
        }
    }

    fn follow(&mut self, edit: Edit, head: Head, at: usize, left: usize) {
        self.edits.push(edit);
        self.explore(head, at, left);
        self.edits.pop();
    }

    fn judge(&mut self, head: Head, at: usize) {
        if !self.trials.goes_on(head, at) {
            return;
        }
        let (mut deletions, mut valueless) = (0, 0);
        for &edit in &self.edits {
            match edit {
                Edit::Insert(kind) => {
                    let terminal = &self.trials.stack.language.terminals[usize::from(kind)];
                    valueless += usize::from(!terminal.has_value);
                }
                Edit::Delete => deletions += 1,
                Edit::Keep => {}
            }
        }
        let best = self.best.as_ref().map(|best| best.0);
        let wins = |rank: Rank| best.is_none_or(|best| rank < best);
        if wins((0, deletions, valueless)) {
            let rank = (WHOLE - self.trials.reach(head, at), deletions, valueless);
            if wins(rank) {
                self.best = Some((rank, self.edits.clone()));
            }
        }
    }
}
