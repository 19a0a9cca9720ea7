//! What scans leave behind for later ones, so that lexing takes linear time.
//!
//! Falling back to a shorter match makes a plain longest-match lexer quadratic. The remedy is from
//! Reps, "Maximal-Munch Tokenization in Linear Time", TOPLAS 20(2), 1998: remember the places and
//! states from which a scan found nothing more. We remember one place in each block of the input,
//! and with it the matches ahead that may not count, so that the memory holds in any context.

use super::conditions::{GroupMatch, Sight};
use super::{DfaStateId, RuleId};
use alloc::collections::BTreeMap;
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
    /// In the text that must follow this rule's match.
    Lookahead(RuleId),
}

/// What becomes of the opener of a nested pair.
#[derive(Clone, Copy, Debug)]
pub(super) enum Opener {
    Unclosed,
    ClosedAt(usize),
}

/// What a scan tells later ones, and asks of earlier ones.
pub(super) trait Memory {
    /// The matches of conditional rules that the current scan has found, shortest first.
    fn group_matches(&mut self) -> &mut Vec<GroupMatch>;

    /// Notes that the scan is in `state` at `at`, and tells whether an earlier one found no more
    /// matches without conditions from there.
    fn visit(&mut self, _at: usize, _state: DfaStateId) -> bool {
        false
    }

    /// Adds the conditional matches that the earlier scan found, and gives the state it ended in.
    fn recall(&mut self, _at: usize, state: DfaStateId) -> DfaStateId {
        state
    }

    /// Notes that the scan has no match without conditions beyond `matched`, and ended in `state`.
    fn end_scan(&mut self, _matched: usize, _state: DfaStateId) {}

    /// Notes that a lookahead is in `state` at `at`, and gives what an earlier one saw from there.
    fn visit_ahead(&mut self, _at: usize, _state: DfaStateId) -> Option<Sight> {
        None
    }

    /// Notes what the lookahead saw.
    fn end_look(&mut self, _sight: Sight) {}

    /// Notes that a rule's opener at `at` is inside `depth` others, and gives what is known of it.
    fn open(&mut self, _rule: RuleId, _at: usize, _depth: usize) -> Option<Opener> {
        None
    }

    /// Notes where the opener inside `depth` others is closed.
    fn close(&mut self, _rule: RuleId, _depth: usize, _end: usize) {}

    /// Notes that the outermost `depth` openers stay open.
    fn leave_open(&mut self, _rule: RuleId, _depth: usize) {}

    /// Notes that more input could have changed the match.
    fn cut_short(&mut self, _place: CutShort) {}
}

/// The memory of a scan that no other follows.
#[derive(Default)]
pub(super) struct Forgetful(Vec<GroupMatch>);

impl Memory for Forgetful {
    fn group_matches(&mut self) -> &mut Vec<GroupMatch> {
        &mut self.0
    }
}

/// How a scan goes on from a place after which it has no match without conditions.
#[derive(Clone, Debug)]
struct Outlook {
    group_matches: Vec<GroupMatch>,
    last: DfaStateId,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Memo {
    group_matches: Vec<GroupMatch>,
    /// The places and states that the current scan or lookahead has visited.
    trail: Vec<(usize, DfaStateId)>,
    outlooks: BTreeMap<(usize, DfaStateId), Outlook>,
    sights: BTreeMap<(usize, DfaStateId), Sight>,
    /// The openers around the current place, outermost first.
    around: Vec<usize>,
    openers: BTreeMap<(usize, RuleId), Opener>,
    pub cut_short: Vec<CutShort>,
}

impl Memo {
    /// The last place that a scan is known to have read in vain, or 0.
    #[inline]
    pub fn horizon(&self) -> usize {
        self.outlooks.last_key_value().map_or(0, |(&(at, _), _)| at)
    }

    #[cold]
    fn keep_trail(&mut self, matched: usize, last: DfaStateId) {
        for &(at, state) in self.trail.iter().filter(|place| place.0 > matched) {
            let ahead = self.group_matches.iter().filter(|found| found.end > at);
            self.outlooks
                .insert((at, state), Outlook { group_matches: ahead.copied().collect(), last });
        }
    }
}

impl Memory for Memo {
    #[inline]
    fn group_matches(&mut self) -> &mut Vec<GroupMatch> {
        &mut self.group_matches
    }

    fn visit(&mut self, at: usize, state: DfaStateId) -> bool {
        self.trail.push((at, state));
        self.outlooks.contains_key(&(at, state))
    }

    fn recall(&mut self, at: usize, state: DfaStateId) -> DfaStateId {
        let Outlook { group_matches, last } = &self.outlooks[&(at, state)];
        group_matches.iter().for_each(|found| found.add_to(&mut self.group_matches));
        *last
    }

    #[inline]
    fn end_scan(&mut self, matched: usize, last: DfaStateId) {
        // A scan that has not crossed a whole block is as quick to repeat as to remember.
        if self.trail.len() > 1 {
            self.keep_trail(matched, last);
        }
        self.trail.clear();
        if last != DfaStateId::DEAD {
            self.cut_short(CutShort::State(last));
        }
    }

    fn visit_ahead(&mut self, at: usize, state: DfaStateId) -> Option<Sight> {
        self.trail.push((at, state));
        self.sights.get(&(at, state)).copied()
    }

    fn end_look(&mut self, sight: Sight) {
        if self.trail.len() > 1 {
            self.sights.extend(self.trail.iter().map(|&place| (place, sight)));
        }
        self.trail.clear();
    }

    fn open(&mut self, rule: RuleId, at: usize, depth: usize) -> Option<Opener> {
        self.around.truncate(depth);
        self.around.push(at);
        self.openers.get(&(at, rule)).copied()
    }

    fn close(&mut self, rule: RuleId, depth: usize, end: usize) {
        self.openers.insert((self.around[depth], rule), Opener::ClosedAt(end));
    }

    fn leave_open(&mut self, rule: RuleId, depth: usize) {
        self.openers.extend(self.around[..depth].iter().map(|&at| ((at, rule), Opener::Unclosed)));
    }

    fn cut_short(&mut self, place: CutShort) {
        self.cut_short.push(place);
    }
}
