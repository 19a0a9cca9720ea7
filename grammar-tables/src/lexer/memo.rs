//! What scans leave behind for later ones, so that lexing takes linear time.
//!
//! Falling back to a shorter match makes a plain longest-match lexer quadratic. The remedy is from
//! Reps, "Maximal-Munch Tokenization in Linear Time", TOPLAS 20(2), 1998: remember the places and
//! states from which a scan found nothing more. We remember one place in each block of the input.

use super::{DfaStateId, RuleId};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

/// How many bytes lie between two places at which a scan consults its memory.
pub(super) const BLOCK: usize = 64;

/// Where a scan stood when the input ran out.
#[derive(Clone, Copy, Debug)]
pub(super) enum CutShort {
    /// In this state of the automaton.
    State(DfaStateId),
    /// In this rule's nested pair or function.
    Rule(RuleId),
}

/// What a scan tells later ones, and asks of earlier ones. `()` keeps nothing.
pub(super) trait Memory {
    /// Notes that the scan is in `state` at `at`. If an earlier one matched nothing more from
    /// there, gives the state in which that ended.
    fn visit(&mut self, _at: usize, _state: DfaStateId) -> Option<DfaStateId> {
        None
    }

    /// Notes that the scan matched nothing beyond `matched`, and ended in `state`.
    fn end_scan(&mut self, _matched: usize, _state: DfaStateId) {}

    /// Notes that a rule's opener at `at` is inside `depth` others, and tells whether it is known
    /// to stay open.
    fn open(&mut self, _rule: RuleId, _at: usize, _depth: usize) -> bool {
        false
    }

    /// Notes that the outermost `depth` openers stay open.
    fn leave_open(&mut self, _rule: RuleId, _depth: usize) {}

    /// Notes that more input could have changed the match.
    fn cut_short(&mut self, _place: CutShort) {}
}

impl Memory for () {}

#[derive(Clone, Debug, Default)]
pub(super) struct Memo {
    /// The places and states that the current scan has visited.
    trail: Vec<(usize, DfaStateId)>,
    /// For each place and state from which nothing more matches, the state in which a scan ends.
    fruitless: BTreeMap<(usize, DfaStateId), DfaStateId>,
    /// The openers around the current place, outermost first.
    openers: Vec<usize>,
    /// The places and rules of openers that are never closed.
    unclosed: BTreeSet<(usize, RuleId)>,
    pub cut_short: Vec<CutShort>,
}

impl Memo {
    /// The last place from which a scan is known to be fruitless, or 0.
    pub fn horizon(&self) -> usize {
        self.fruitless.last_key_value().map_or(0, |(&(at, _), _)| at)
    }
}

impl Memory for Memo {
    fn visit(&mut self, at: usize, state: DfaStateId) -> Option<DfaStateId> {
        self.trail.push((at, state));
        self.fruitless.get(&(at, state)).copied()
    }

    #[inline]
    fn end_scan(&mut self, matched: usize, last: DfaStateId) {
        while let Some((at, state)) = self.trail.pop() {
            if at > matched {
                self.fruitless.insert((at, state), last);
            }
        }
        if last != DfaStateId::DEAD {
            self.cut_short(CutShort::State(last));
        }
    }

    fn open(&mut self, rule: RuleId, at: usize, depth: usize) -> bool {
        self.openers.truncate(depth);
        self.openers.push(at);
        self.unclosed.contains(&(at, rule))
    }

    fn leave_open(&mut self, rule: RuleId, depth: usize) {
        self.unclosed.extend(self.openers[..depth].iter().map(|&at| (at, rule)));
    }

    fn cut_short(&mut self, place: CutShort) {
        self.cut_short.push(place);
    }
}
