//! Keeps track of the brackets and blocks that are open, to tell which one an error leaves unclosed.

use super::stack::{Attempted, TrialStack};
use crate::error::{Locator, Opener};
use crate::parser::Head;
use crate::span::Span;
use alloc::{vec, vec::Vec};
use grammar_tables::lexer::Text;
use grammar_tables::vocabulary::{Pair, TokenClass};
use grammar_tables::{Token, TokenKind};

/// How many of the innermost openers are considered.
const INNERMOST: usize = 8;

/// A token that may have opened something.
struct Open {
    kind: TokenKind,
    /// How many tokens had been read with it.
    read: usize,
    /// One that recovery inserted has no place to show.
    place: Option<Opener>,
}

#[derive(Clone, Copy, Default)]
struct Uses {
    opens: bool,
    closes: bool,
}

pub(super) struct Openers<'a> {
    pairs: Vec<Pair>,
    /// By kind.
    uses: Vec<Uses>,
    /// The innermost is last.
    open: Vec<Open>,
    locator: Locator<'a>,
}

impl<'a> Openers<'a> {
    pub fn new(stack: &TrialStack<'_>, text: Option<Text<'a>>) -> Self {
        let vocabulary = &stack.tables.vocabulary;
        let mut uses = vec![Uses::default(); vocabulary.kinds().count()];
        for pair in vocabulary.pairs() {
            uses[pair.opener.index()].opens = true;
            uses[pair.closer.index()].closes = true;
        }
        Self {
            pairs: vocabulary.pairs().collect(),
            uses,
            open: Vec::new(),
            locator: Locator::new(text),
        }
    }

    fn uses(&self, kind: TokenKind) -> Uses {
        self.uses.get(kind.index()).copied().unwrap_or_default()
    }

    fn pairs_of(&self, opener: TokenKind) -> impl Iterator<Item = &Pair> {
        self.pairs.iter().filter(move |pair| pair.opener == opener)
    }

    /// Takes note of the token that `stack` has just shifted.
    #[inline]
    pub fn note(&mut self, stack: &TrialStack<'_>, Token { kind, start, end }: Token) {
        let read = stack.read();
        while self.open.pop_if(|open| !open.survives(stack.unreduced, read - 1)).is_some() {}
        let uses = self.uses(kind);
        let closes = |open: &Open| self.pairs_of(open.kind).any(|pair| pair.closer == kind);
        if uses.closes && self.open.last().is_some_and(closes) {
            self.open.pop();
        } else if uses.opens {
            let place = (start < end).then(|| Opener::new(Span { start, end }, &mut self.locator));
            self.open.push(Open { kind, read, place });
        }
    }

    /// What was left open, if that seems to be why `found` came in place of one of the `expected`.
    pub fn unclosed(
        &self,
        stack: &mut TrialStack<'_>,
        expected: &[TokenKind],
        found: TokenKind,
    ) -> Option<Opener> {
        let is_expected = |pair: &&Pair| expected.binary_search(&pair.closer).is_ok();
        let culprit = self.open.iter().rev().take(INNERMOST).find_map(|open| {
            let pairs = || self.pairs_of(open.kind);
            let closed = pairs().filter(is_expected).find_map(|it| open.close(stack, it.closer));
            if found == TokenKind::END {
                let is_open = || pairs().any(|pair| pair.always_opens);
                let is_open = closed.is_some()
                    || (is_open()
                        && expected.iter().any(|&kind| open.shift(stack, kind).is_some()));
                return is_open.then_some(open.place);
            }
            let closed = closed?;
            let is_cause = self.uses(found).closes || self.fits_outside(stack, closed, found);
            Some(open.place.filter(|_| is_cause))
        });
        stack.forget_after(stack.top());
        culprit?
    }

    /// Whether `found` can come at `head`, or after a few more closers.
    fn fits_outside(&self, stack: &mut TrialStack<'_>, mut head: Head, found: TokenKind) -> bool {
        for _ in 0..INNERMOST {
            let kind = stack.choose(head, found);
            if stack.admits(head, kind) {
                return true;
            }
            let mut certain = self.pairs.iter().filter(|pair| pair.always_opens);
            let closed = certain.find_map(|it| stack.attempt(head, it.closer).shifted());
            let Some(closed) = closed else { break };
            head = closed;
        }
        false
    }
}

impl Open {
    /// Whether it is still open when, of `read` tokens, all but the first `unreduced` are reduced.
    /// A rule that ends in an opener does not close it.
    fn survives(&self, unreduced: usize, read: usize) -> bool {
        self.read <= unreduced || self.read == read
    }

    /// The stack after a token, if that comes inside what this opened.
    fn shift(&self, stack: &mut TrialStack<'_>, kind: TokenKind) -> Option<Head> {
        let head = stack.attempt(stack.top(), kind).shifted()?;
        self.survives(stack.unreduced_at(head), stack.read()).then_some(head)
    }

    /// The stack after `closer`, if that closes this. A `>` might be an operator instead.
    fn close(&self, stack: &mut TrialStack<'_>, closer: TokenKind) -> Option<Head> {
        let (head, vocabulary) = (self.shift(stack, closer)?, &stack.tables.vocabulary);
        let is_bracket = matches!(vocabulary.terminal(closer).class, TokenClass::Close(_));
        let is_reduced_by = |kind| match stack.attempt(head, kind) {
            Attempted::Shifted(after) => stack.unreduced_at(after) < self.read,
            outcome => outcome == Attempted::Accepted,
        };
        (is_bracket || vocabulary.kinds().any(is_reduced_by)).then_some(head)
    }
}
