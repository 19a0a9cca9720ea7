//! Trying edits on the stack and the rest of the input, and counting the steps that it takes.

use crate::language::Language;
use crate::replay::{Head, Lookahead, Outcome, Stack};
use crate::token::{INVALID, Kind};
use alloc::vec::Vec;

/// How many tokens past an error a parse must get to count as getting through the whole input.
pub(super) const WHOLE: usize = 1000;

/// One step of a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    Insert(Kind),
    Delete,
    /// Shift the next token as it is.
    Keep,
}

/// A parse that has stopped at an error. Places in the input count from the token at fault.
pub(super) struct Trials<'t, 'a> {
    pub stack: &'t mut Stack<'a>,
    pub rest: &'t mut Lookahead<'a>,
    /// The tokens to try inserting, in order.
    pub insertable: &'t [Kind],
    /// The same, less any that are known not to fit on the real stack.
    pub expected: &'t [Kind],
    /// How many tokens have been tried.
    pub steps: usize,
}

impl<'t> Trials<'t, '_> {
    /// How many tokens must be shifted after a repair for it to count as one.
    pub const PROOF: usize = 3;

    pub fn kind(&mut self, at: usize) -> Kind {
        self.rest.get(at).token.kind
    }

    /// The tokens that are worth trying to insert at `head`.
    pub fn candidates(&self, head: Head) -> &'t [Kind] {
        if head == self.stack.top() { self.expected } else { self.insertable }
    }

    pub fn insert(&mut self, head: Head, kind: Kind) -> Outcome {
        self.steps += 1;
        self.stack.attempt(head, kind)
    }

    /// Tries the input's token `at`.
    pub fn read(&mut self, head: Head, at: usize) -> Outcome {
        let kind = self.kind(at);
        let kind = self.stack.resolve(head, kind);
        self.insert(head, kind)
    }

    /// Whether the parse gets from the token `at` past the error: through a few tokens, to the end,
    /// or to an invalid token that is the next error.
    pub fn goes_on(&mut self, mut top: Head, at: usize) -> bool {
        for at in at..at + Self::PROOF {
            if at > 0 && self.kind(at) == INVALID {
                break;
            }
            match self.read(top, at) {
                Outcome::Shifted(after) => top = after,
                outcome => return outcome == Outcome::Accepted,
            }
        }
        true
    }

    /// The token at which a parse from `at` stops, or [`WHOLE`]. It looks past two invalid tokens,
    /// since what follows them still says which repair is right.
    pub fn reach(&mut self, mut top: Head, mut at: usize) -> usize {
        let mut invalid = 0;
        while at < WHOLE {
            match self.read(top, at) {
                Outcome::Shifted(after) => (top, at) = (after, at + 1),
                Outcome::Accepted => at = WHOLE,
                _ if invalid < 2 && self.kind(at) == INVALID => {
                    (invalid, at) = (invalid + 1, at + 1)
                }
                _ => break,
            }
        }
        at
    }
}

/// Every token that may be inserted, the likeliest first: those with a value, and among them the
/// punctuation that people forget, then names and numbers, which commit to less than a keyword.
pub(super) fn insertable(language: &Language<'_>) -> Vec<Kind> {
    let mut groups: [Vec<Kind>; 10] = Default::default();
    for (kind, terminal) in (0..=Kind::MAX).zip(language.terminals).skip(1) {
        let group = match language.spelling(kind) {
            _ if Some(kind) == language.error => continue,
            ";" => 0,
            "," => 1,
            ")" | "]" | "}" => 2,
            _ if !terminal.literal => 3,
            _ => 4,
        };
        groups[if terminal.has_value { group } else { 5 + group }].push(kind);
    }
    groups.concat()
}
