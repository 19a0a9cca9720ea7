//! What a replay does while a generalised parser has several stacks.
//!
//! They stay tried entries on top of the real stack, which takes them in once only one is left.

use super::stack::{Footing, TrialStack};
use crate::parser::{Forest, Head, PathEntry, Readings, Stretch, Tiebreak};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::machine::{Outcome, Stack as _};

/// The stacks of a replay that has met a fork.
#[derive(Default)]
pub(super) struct Choices {
    /// Stands for all of them, while there are several.
    pub head: Option<Head>,
    forest: Forest,
    /// The tokens, by their numbers, that have had two trees so far.
    pub ambiguities: Vec<Range<usize>>,
}

impl TrialStack<'_> {
    /// [`feed`](Self::feed), for a token that must be tried in more than one way.
    #[cold]
    pub(super) fn feed_all(&mut self, readings: Readings) -> Outcome {
        let (machine, top, height) = (&self.tables.machine, self.top(), self.real.height());
        let Self { speculation, real, choices, .. } = self;
        if choices.head.is_none() {
            choices.forest.restart(machine);
        }
        let outcome = speculation.advance(machine, real, top, readings, Some(&mut choices.forest));
        if !outcome.is_success() {
            return outcome;
        }
        let head = speculation.latest(real);
        self.unreduced = self.unreduced_at(head);
        if outcome != Outcome::Accepted && !self.speculation.is_single(height, head) {
            self.choices.head = Some(head);
            return outcome;
        }
        let forest = &mut self.choices.forest;
        let Some(verdict) = self.speculation.judge(machine, height, head, forest, Tiebreak::First)
        else {
            return Outcome::Exhausted;
        };
        for Stretch { after, end } in verdict.ambiguities {
            let end = self.read_at(Head(height - 1)) + end as usize;
            self.choices.ambiguities.push(self.read_at(after)..end);
        }
        match outcome {
            Outcome::Accepted => self.forget_after(top),
            _ if !self.settle_on(head) => return Outcome::TooDeep,
            _ => {}
        }
        outcome
    }

    /// Makes the first stack at `head` the real one, unless that passes the nesting limit.
    fn settle_on(&mut self, head: Head) -> bool {
        let path: Vec<_> = self.speculation.path(self.real.height(), head).collect();
        self.choices.head = None;
        self.follow(&path)
    }

    /// Puts the entries of `path` in the place of the real ones that it has reduced.
    fn follow(&mut self, path: &[PathEntry]) -> bool {
        let read = self.real.mark(0).read;
        self.unwind_to(path.last().map_or(self.top(), |lowest| lowest.below));
        path.iter().rev().all(|entry| {
            self.real.current = Footing::at(read.wrapping_add(entry.tokens));
            self.real.push(entry.state, 0).is_some()
        })
    }

    /// Lets `unwind` work on one stack, as it must. Of several, that is the one on which it keeps the
    /// most tokens. If it finds nothing on any, they all stay.
    pub(super) fn unwind_one(&mut self, mut unwind: impl FnMut(&mut Self) -> bool) -> bool {
        let Some(head) = self.choices.head else {
            return unwind(self);
        };
        let tops: Vec<Head> = self.speculation.tops(self.real.height(), head).collect();
        let mut kept = |top| {
            let mut alone = self.with_one_stack(top)?;
            let kept = unwind(&mut alone).then(|| alone.read());
            *self.speculation.budget() = *alone.speculation.budget();
            Some((kept?, top))
        };
        let best = tops.into_iter().filter_map(&mut kept).max();
        best.is_some_and(|(_, top)| self.settle_on(top) && unwind(self))
    }

    /// A copy with only the first stack at `top`, if the budget allows for it.
    fn with_one_stack(&mut self, top: Head) -> Option<Self> {
        let path: Vec<_> = self.speculation.path(self.real.height(), top).collect();
        self.speculation.budget().spend(self.real.height() + path.len())?;
        let mut alone = Self::over(self.tables, self.real.without_notes());
        *alone.speculation.budget() = *self.speculation.budget();
        alone.follow(&path).then_some(alone)
    }
}
