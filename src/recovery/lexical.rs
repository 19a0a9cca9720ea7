//! Repairs that only the lexer can suggest.

use super::trial::{Edit, Trials, WHOLE};
use alloc::{vec, vec::Vec};
use core::cmp::Reverse;
use grammar_tables::TokenKind;
use grammar_tables::lexer::Bookmark;

/// Reads a malformed token as what it was meant to be, if that has a value and is all that it takes.
pub(super) fn as_meant(trials: &mut Trials<'_, '_>) -> Option<Vec<Edit>> {
    let found = trials.rest.get(0);
    let kind = found.malformed?.kind;
    let edits = match kind {
        _ if kind == TokenKind::SKIP || found.token.start == found.end => vec![Edit::Delete],
        _ if trials.stack.tables.vocabulary.terminal(kind).has_value => {
            vec![Edit::Insert(kind), Edit::Delete]
        }
        _ => return None,
    };
    let point = trials.apply(&edits)?;
    trials.goes_on(point).then_some(edits)
}

/// How good a repair is. Higher is better, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    /// The offset at which the parse then stops. Tokens cannot be counted, since they differ.
    reach: usize,
    edits: Reverse<usize>,
}

fn merit(trials: &mut Trials<'_, '_>, edits: &[Edit]) -> Option<Merit> {
    let point = trials.apply(edits).filter(|&point| trials.goes_on(point))?;
    let reach = match trials.reach(point) {
        WHOLE => usize::MAX,
        stop => trials.rest.get(stop).token.start,
    };
    Some(Merit { reach, edits: Reverse(edits.iter().filter(|&&edit| edit != Edit::Keep).count()) })
}

/// The better of the `usual` repair and one that takes the lexer out of a mode: by deleting the
/// token that entered it, or by inserting one that leaves it. The rest is left lexed to match.
pub(super) fn reconsider_mode(
    trials: &mut Trials<'_, '_>,
    usual: Option<Vec<Edit>>,
) -> Option<Vec<Edit>> {
    // Where each trial lexes for itself, the usual search has seen all this.
    let Some(bookmark) = trials.rest.bookmark().filter(|_| !trials.rest.is_relexed()) else {
        return usual;
    };
    let (found, after) = (trials.rest.get(0), trials.rest.get(1));
    let enters = after.bookmark.is_some_and(|after| after.depth() > bookmark.depth());
    let leaving = leaving(trials, bookmark);
    if !enters && leaving.is_none() {
        return usual;
    }
    let rival = usual.as_ref().and_then(|edits| merit(trials, edits));
    let wins = |trials: &mut Trials<'_, '_>, edits: &[Edit]| {
        merit(trials, edits).is_some_and(|merit| Some(merit) >= rival)
    };
    if enters {
        let mut past = bookmark;
        past.offset = found.end;
        trials.rest.go_back(1, past);
        if wins(trials, &[Edit::Delete]) {
            return Some(vec![Edit::Delete]);
        }
    }
    if let Some(edits) = leaving {
        trials.rest.leave_mode(bookmark);
        if wins(trials, &edits) {
            return Some(edits);
        }
    }
    trials.rest.go_back(0, bookmark);
    usual
}

/// A token that leaves the mode, if need be with one more before it.
fn leaving(trials: &mut Trials<'_, '_>, bookmark: Bookmark) -> Option<Vec<Edit>> {
    let leavers = trials.rest.kinds_that_leave(bookmark);
    let alone = leavers.iter().map(|&last| vec![Edit::Insert(last)]);
    let firsts = trials.expected.iter().filter(|first| !leavers.contains(first));
    let second = firsts.flat_map(|&first| {
        leavers.iter().map(move |&last| vec![Edit::Insert(first), Edit::Insert(last)])
    });
    alone.chain(second).find(|edits| trials.apply(edits).is_some())
}
