//! What to do when no small repair is found: skip ahead to where the parse can go on.
//!
//! After Röhrich, "Methods for the Automatic Construction of Error Correcting Parsers" (1980): the
//! *route* is a shortest way to complete the parse. Some input is deleted and some of the route is
//! inserted, as little of both as will do. At worst that is all of each.

use super::distance::Distances;
use super::exits::NEVER;
use super::stack::Attempted;
use super::trial::{Edit, Point, Trials};
use crate::parser::Head;
use alloc::{vec, vec::Vec};
use grammar_tables::TokenKind;

/// A shortest completion, found a token at a time. Of several, it is the first in the order of
/// insertion, so it does not depend on the kind of parser.
struct Route<'r, 't> {
    distances: &'r mut Distances<'t>,
    kinds: Vec<TokenKind>,
    /// The point before each token, and after the last.
    points: Vec<Point>,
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
        Self { distances, kinds: Vec::new(), points: vec![trials.start()], distance, limit }
    }

    fn end(&self) -> Head {
        self.points[self.kinds.len()].head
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
        let mut place = self.points[self.kinds.len()].place;
        trials.rest.pass_inserted(&mut place, kind);
        self.kinds.push(kind);
        self.points.push(Point { head: after, place });
        true
    }

    fn edits(&self, inserted: usize, deleted: usize) -> Vec<Edit> {
        let insertions = self.kinds[..inserted].iter().map(|&kind| Edit::Insert(kind));
        insertions.chain(core::iter::repeat_n(Edit::Delete, deleted)).collect()
    }

    /// Inserts all of it, and deletes all the input.
    fn complete(mut self, trials: &mut Trials<'_, '_>) -> Option<Vec<Edit>> {
        while self.extend(trials) {}
        let (mut point, mut deleted) = (self.points[self.kinds.len()], 0);
        while trials.delete(&mut point) != TokenKind::END {
            deleted += 1;
        }
        self.is_complete(trials).then(|| self.edits(self.kinds.len(), deleted))
    }
}

/// The edits that complete the parse, if any can be found.
pub(super) fn complete(
    trials: &mut Trials<'_, '_>,
    distances: &mut Distances<'_>,
) -> Option<Vec<Edit>> {
    Route::new(trials, distances).complete(trials)
}

/// Edits after which the parse goes on. Short of the end of the input they insert at most `longest`
/// tokens, which bounds the work for each token that is skipped.
pub(super) fn skip_ahead(
    trials: &mut Trials<'_, '_>,
    distances: &mut Distances<'_>,
    longest: usize,
) -> Option<Vec<Edit>> {
    let mut route = Route::new(trials, distances);
    // By the number of insertions: the point after the deletions so far, until the input runs out.
    let mut points = vec![Some(route.points[0])];
    for cost in 1.. {
        if trials.rest.is_overspent() {
            points.truncate(1);
        }
        for point in &mut points {
            point.take_if(|point| trials.delete(point) == TokenKind::END);
        }
        if points.len() == cost && cost <= longest && route.extend(trials) {
            points.push(Some(route.points[cost]));
        }
        if points.iter().all(Option::is_none) {
            break;
        }
        for (inserted, point) in points.iter().enumerate().rev() {
            let goes_on = point.is_some_and(|point| trials.goes_on(point));
            trials.stack.forget_after(route.end());
            if goes_on {
                return Some(route.edits(inserted, cost - inserted));
            }
        }
    }
    route.complete(trials)
}
