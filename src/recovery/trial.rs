//! Trying edits on the stack and the rest of the input, and counting the steps that it takes.

use super::lookahead::{Fate, Lookahead, Place};
use super::stack::{Attempted, TrialStack};
use crate::parser::Head;
use alloc::vec::Vec;
use grammar_tables::vocabulary::{PackedVocabulary, TokenClass};
use grammar_tables::{Token, TokenKind};

/// How many tokens past an error a parse must get to count as getting through the whole input.
pub(super) const WHOLE: usize = 1000;

/// Lexing this many bytes again counts as a step.
const BYTES_PER_STEP: usize = 32;

/// One step of a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    Insert(TokenKind),
    Delete,
    /// Shift the next token as it is.
    Keep,
}

/// How far a trial has got, on the stack and in the input.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub head: Head,
    pub place: Place,
}

/// A parse that has stopped at an error. Places in the input count from the token at fault.
pub(super) struct Trials<'t, 'a> {
    pub stack: &'t mut TrialStack<'a>,
    pub rest: &'t mut Lookahead<'a>,
    /// The tokens to try inserting, in order.
    pub insertable: &'t [TokenKind],
    /// The same, less any that are known not to fit on the real stack.
    pub expected: &'t [TokenKind],
    /// How many tokens have been tried.
    pub steps: usize,
}

impl<'t> Trials<'t, '_> {
    /// How many tokens must be shifted after a repair for it to count as one.
    pub const PROOF: usize = 3;

    /// The point of the error.
    pub fn start(&self) -> Point {
        Point { head: self.stack.top(), place: self.rest.start() }
    }

    /// Moves past the next token in the input, but not on the stack.
    #[inline]
    fn pass(&mut self, point: &mut Point, fate: Fate) -> Token {
        let (token, bytes) = self.rest.pass(&mut point.place, fate, (self.stack, point.head));
        self.steps += bytes / BYTES_PER_STEP;
        token
    }

    /// The tokens that are worth trying to insert at `head`.
    pub fn candidates(&self, head: Head) -> &'t [TokenKind] {
        if head == self.stack.top() { self.expected } else { self.insertable }
    }

    /// The point after a token that is not in the input, if that fits.
    #[inline]
    pub fn insert(&mut self, point: &Point, kind: TokenKind) -> Option<Point> {
        self.steps += 1;
        let head = self.stack.attempt(point.head, kind).shifted();
        let head = head.filter(|_| !self.rest.is_overspent())?;
        let mut place = point.place;
        self.rest.pass_inserted(&mut place, kind);
        Some(Point { head, place })
    }

    /// Deletes the next token, and gives its kind.
    #[inline]
    pub fn delete(&mut self, point: &mut Point) -> TokenKind {
        self.pass(point, Fate::Deleted).kind
    }

    /// Moves past the next token, and tries it on the stack.
    #[inline]
    fn read(&mut self, point: &mut Point) -> (Token, Attempted) {
        let token = self.pass(point, Fate::Shifted);
        if self.rest.is_open_end(token) {
            return (token, Attempted::Accepted);
        }
        let kind = self.stack.choose(point.head, token.kind);
        let attempted = self.stack.attempt(point.head, kind);
        point.head = attempted.shifted().unwrap_or(point.head);
        self.steps += 1;
        (token, attempted)
    }

    /// The point after the next token, if that fits.
    pub fn keep(&mut self, mut point: Point) -> Option<Point> {
        self.read(&mut point).1.shifted().map(|_| point)
    }

    /// The point after some edits, if they can be made.
    pub fn apply(&mut self, edits: &[Edit]) -> Option<Point> {
        let mut point = self.start();
        for &edit in edits {
            match edit {
                Edit::Insert(kind) => point = self.insert(&point, kind)?,
                Edit::Keep => point = self.keep(point)?,
                Edit::Delete => _ = self.delete(&mut point),
            }
        }
        Some(point)
    }

    /// Whether the parse gets from `point` past the error: through a few tokens, to the end, or to
    /// an invalid token that is the next error.
    pub fn goes_on(&mut self, mut point: Point) -> bool {
        let mut wanted = if self.rest.is_overspent() { 1 } else { Self::PROOF };
        while wanted > 0 {
            let (token, attempted) = self.read(&mut point);
            let is_past = !self.rest.is_in_gap(token);
            match attempted {
                Attempted::Shifted(_) => wanted -= usize::from(is_past),
                _ if token.kind == TokenKind::INVALID => return is_past && point.place.ahead > 1,
                outcome => return outcome == Attempted::Accepted,
            }
        }
        true
    }

    /// Whether the edits up to `point` have entered a mode that is not left on the same line. Nearly any
    /// text fits in a string, so getting on in one that nobody opened proves nothing.
    pub fn swallows_lines(&mut self, mut point: Point) -> bool {
        let Some(depth) = self.rest.entered_mode(point.place) else { return false };
        while point.place.depth() >= depth {
            let before = point.place;
            if before.ahead >= WHOLE
                || self.read(&mut point).1.shifted().is_none()
                || self.rest.has_line_break(before, point.place)
            {
                return true;
            }
        }
        false
    }

    /// How many tokens after the error a parse from `point` stops, or [`WHOLE`]. It looks past two
    /// invalid tokens, since what follows them still says which repair is right.
    pub fn reach(&mut self, mut point: Point) -> usize {
        let mut invalid = 0;
        while point.place.ahead < WHOLE {
            if self.rest.is_overspent() {
                return point.place.ahead;
            }
            match self.read(&mut point) {
                (_, Attempted::Shifted(_)) => {}
                (_, Attempted::Accepted) => break,
                (token, _) if invalid < 2 && token.kind == TokenKind::INVALID => invalid += 1,
                _ => return point.place.ahead - 1,
            }
        }
        WHOLE
    }
}

/// Every token that may be inserted, the likeliest first: those with a value, and among them the
/// punctuation that people forget, then names and numbers, which commit to less than a keyword.
pub(super) fn insertable(vocabulary: &PackedVocabulary<'_>) -> Vec<TokenKind> {
    let mut groups: [Vec<TokenKind>; 10] = Default::default();
    for kind in vocabulary.kinds().skip(1).filter(|&kind| Some(kind) != vocabulary.error()) {
        let terminal = vocabulary.terminal(kind);
        let group = match terminal.class {
            TokenClass::Semicolon => 0,
            TokenClass::Comma => 1,
            TokenClass::Close(_) => 2,
            _ if !terminal.is_literal => 3,
            _ => 4,
        };
        groups[if terminal.has_value { group } else { 5 + group }].push(kind);
    }
    groups.concat()
}
