//! What to do when no small repair is found: skip ahead to where the parse can go on.
//!
//! After Röhrich, "Methods for the Automatic Construction of Error Correcting Parsers" (1980): the
//! *route* is a shortest way to complete the parse. Some input is deleted and some of the route is
//! inserted, as little of both as will do. At worst that is all of each.

use super::distance::Distances;
use super::exits::NEVER;
use super::stack::Attempted;
use super::trial::{Edit, Trials};
use crate::parser::Head;
use alloc::{vec, vec::Vec};
use grammar_tables::TokenKind;

/// A shortest completion, found a token at a time. Of several, it is the first in the order of
/// insertion, so it does not depend on the kind of parser.
struct Route<'r, 't> {
    distances: &'r mut Distances<'t>,
    kinds: Vec<TokenKind>,
    /// The stack before each token, and after the last.
    heads: Vec<Head>,
    /// How many tokens seem to be left.
    distance: u32,
    /// The length at which to give up, which only settled conflicts can make it reach.
    limit: usize,
}

impl<'r, 't> Route<'r, 't> {
    fn new(trials: &mut Trials<'_, '_>, distances: &'r mut Distances<'t>) -> Self {
        /// A grammar's shortest sentence can be exponentially long.
        const LONGEST: usize = 1 << 20;
        let top = trials.stack.top();
        let distance = distances.from(trials.stack, top);
        let limit = (distance as usize).saturating_mul(2).saturating_add(64);
        let limit = limit.min(trials.stack.read().saturating_mul(16).saturating_add(LONGEST));
        Self { distances, kinds: Vec::new(), heads: vec![top], distance, limit }
    }

    fn end(&self) -> Head {
        self.heads[self.kinds.len()]
    }

    fn is_complete(&self, trials: &mut Trials<'_, '_>) -> bool {
        self.distance == 0 && trials.stack.admits(self.end(), TokenKind::END)
    }

    /// Adds a token, and tells whether it could.
    fn extend(&mut self, trials: &mut Trials<'_, '_>) -> bool {
        if self.distance == NEVER || self.kinds.len() >= self.limit || self.is_complete(trials) {
            return false;
        }
        let (end, mut best) = (self.end(), None);
        for &kind in trials.candidates(end) {
            let Attempted::Shifted(after) = trials.stack.attempt(end, kind) else { continue };
            let distance = self.distances.from(trials.stack, after);
            if best.is_none_or(|(least, _, _)| distance < least) {
                best = Some((distance, kind, after));
            }
            if distance < self.distance {
                break;
            }
        }
        let Some((distance, kind, after)) = best else { return false };
        self.distance = distance;
        self.kinds.push(kind);
        self.heads.push(after);
        true
    }

    fn edits(&self, inserted: usize, deleted: usize) -> Vec<Edit> {
        let insertions = self.kinds[..inserted].iter().map(|&kind| Edit::Insert(kind));
        insertions.chain(core::iter::repeat_n(Edit::Delete, deleted)).collect()
    }

    fn complete(mut self, trials: &mut Trials<'_, '_>, deleted: usize) -> Option<Vec<Edit>> {
        while self.extend(trials) {}
        self.is_complete(trials).then(|| self.edits(self.kinds.len(), deleted))
    }
}

/// The insertions that complete the parse, if any can be found.
pub(super) fn complete(
    trials: &mut Trials<'_, '_>,
    distances: &mut Distances<'_>,
) -> Option<Vec<Edit>> {
    Route::new(trials, distances).complete(trials, 0)
}

/// Edits after which the parse goes on. Short of the end of the input they insert at most `longest`
/// tokens, which bounds the work for each token that is skipped.
pub(super) fn skip_ahead(
    trials: &mut Trials<'_, '_>,
    distances: &mut Distances<'_>,
    longest: usize,
) -> Option<Vec<Edit>> {
    let mut route = Route::new(trials, distances);
    // How many tokens may be deleted: those up to the end of the input, as far as that is known.
    let (mut deletable, mut cost) = (0, 0);
    loop {
        cost += 1;
        if deletable == cost - 1 && trials.kind(deletable) != TokenKind::END {
            deletable = cost;
        }
        if route.kinds.len() == cost - 1 && cost <= longest {
            route.extend(trials);
        }
        if cost - deletable > route.kinds.len() {
            return route.complete(trials, deletable);
        }
        for inserted in (cost - deletable..=route.kinds.len()).rev() {
            let goes_on = trials.goes_on(route.heads[inserted], cost - inserted);
            trials.stack.forget_after(route.end());
            if goes_on {
                return Some(route.edits(inserted, cost - inserted));
            }
        }
    }
}
