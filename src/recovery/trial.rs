//! Trying edits on the stack and the rest of the input, and counting the steps that it takes.

use super::lookahead::Lookahead;
use super::stack::{Attempted, TrialStack};
use crate::parser::Head;
use alloc::vec::Vec;
use grammar_tables::TokenKind;
use grammar_tables::vocabulary::{PackedVocabulary, TokenClass};

/// How many tokens past an error a parse must get to count as getting through the whole input.
pub(super) const WHOLE: usize = 1000;

/// One step of a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    Insert(TokenKind),
    Delete,
    /// Shift the next token as it is.
    Keep,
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

    pub fn kind(&mut self, at: usize) -> TokenKind {
        self.rest.kind(at)
    }

    /// The tokens that are worth trying to insert at `head`.
    pub fn candidates(&self, head: Head) -> &'t [TokenKind] {
        if head == self.stack.top() { self.expected } else { self.insertable }
    }

    pub fn insert(&mut self, head: Head, kind: TokenKind) -> Attempted {
        self.steps += 1;
        self.stack.attempt(head, kind)
    }

    /// Tries the input's token `at`.
    pub fn read(&mut self, head: Head, at: usize) -> Attempted {
        let kind = self.kind(at);
        let kind = self.stack.choose(head, kind);
        self.insert(head, kind)
    }

    /// The stack after some edits, and the token that is then next, if they can be made.
    pub fn apply(&mut self, edits: &[Edit]) -> Option<(Head, usize)> {
        let (mut head, mut at) = (self.stack.top(), 0);
        for &edit in edits {
            let attempted = match edit {
                Edit::Insert(kind) => self.insert(head, kind),
                Edit::Keep => self.read(head, at),
                Edit::Delete => Attempted::Shifted(head),
            };
            let Attempted::Shifted(after) = attempted else { return None };
            (head, at) = (after, at + usize::from(!matches!(edit, Edit::Insert(_))));
        }
        Some((head, at))
    }

    /// Whether the parse gets from the token `at` past the error: through a few tokens, to the end,
    /// or to an invalid token that is the next error.
    pub fn goes_on(&mut self, mut top: Head, at: usize) -> bool {
        for at in at..at + Self::PROOF {
            if at > 0 && self.kind(at) == TokenKind::INVALID {
                break;
            }
            match self.read(top, at) {
                Attempted::Shifted(after) => top = after,
                outcome => return outcome == Attempted::Accepted,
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
                Attempted::Shifted(after) => (top, at) = (after, at + 1),
                Attempted::Accepted => at = WHOLE,
                _ if invalid < 2 && self.kind(at) == TokenKind::INVALID => {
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
