//! The stack of a replay: a token is tried on it first, so an error leaves it as it was.

use super::choices::Choices;
use crate::input::choose;
use crate::parser::{EntryId, Head, Speculation, Stack};
use alloc::{vec, vec::Vec};
use grammar_tables::machine::{Outcome, Stack as _};
use grammar_tables::{ParserTables, StateId, TokenKind};

/// What recovery knows about an entry.
#[derive(Clone, Copy, Default)]
pub(super) struct Footing {
    /// How many tokens the stack stands for, up to and with this entry.
    pub read: u32,
    /// Whether it is known that no `error` alternative is open under this entry.
    is_closed_under: bool,
}

impl Footing {
    pub fn at(read: u32) -> Self {
        Self { read, is_closed_under: false }
    }
}

/// A real stack, with the attempts that are being made on it.
pub struct TrialStack<'t> {
    pub(super) tables: &'t ParserTables<'t>,
    pub(super) real: Stack<'t, Footing>,
    pub(super) speculation: Speculation,
    pub(super) choices: Choices,
    /// How many tokens the entries stand for that the latest token did not reduce.
    pub(super) unreduced: usize,
}

impl<'t> TrialStack<'t> {
    /// The stack at the start of the input, for an entry point.
    pub fn new(tables: &'t ParserTables<'t>, entry: usize) -> Self {
        Self::over(tables, Stack::new(tables, entry, Footing::default()))
    }

    pub(super) fn over(tables: &'t ParserTables<'t>, real: Stack<'t, Footing>) -> Self {
        Self {
            tables,
            real,
            speculation: Speculation::default(),
            choices: Choices::default(),
            unreduced: 0,
        }
    }

    /// The top of the real stack, or the head for all the stacks on it that the input has left open.
    #[inline]
    pub(super) fn top(&self) -> Head {
        self.choices.head.unwrap_or(Head(self.real.height() - 1))
    }

    /// The top of each stack that `head` stands for.
    pub(super) fn tops(&self, head: Head) -> impl Iterator<Item = Head> {
        self.speculation.tops(self.real.height(), head)
    }

    /// Each entry that is left on top when `count` are popped from some stack at `head`.
    pub(super) fn all_under(&self, head: Head, count: usize) -> Vec<Head> {
        let mut heads = vec![head];
        for _ in 0..count {
            let under = |&head: &Head| self.speculation.all_under(self.real.height(), head);
            heads = heads.iter().flat_map(under).collect();
            heads.sort_unstable();
            heads.dedup();
        }
        heads
    }

    /// Whether there is only one stack under `head`.
    #[inline]
    pub(super) fn is_single(&self, head: Head) -> bool {
        self.speculation.is_single(self.real.height(), head)
    }

    pub(super) fn state(&self, head: Head) -> StateId {
        self.speculation.state(&self.real, head)
    }

    /// How many tokens have been fed.
    pub(super) fn read(&self) -> usize {
        self.read_at(self.top())
    }

    /// How many of them the stack stands for, up to and with one of its entries.
    #[inline]
    pub(super) fn read_at(&self, entry: Head) -> usize {
        match self.speculation.path(self.real.height(), entry).next() {
            Some(tried) => self.real.mark(0).read as usize + tried.tokens as usize,
            None => self.footing(entry).read as usize,
        }
    }

    /// The lowest entry of the stack at `head` that is not real. There must be one.
    pub(super) fn first_tried(&self, mut head: Head) -> Head {
        while self.under(head, 1) > self.top() {
            head = self.under(head, 1);
        }
        head
    }

    /// How many tokens the real entries of the tried stack at `head` stand for.
    pub(super) fn unreduced_at(&self, head: Head) -> usize {
        self.read_at(self.under(self.first_tried(head), 1))
    }

    /// What is left of a stack when `count` entries are popped.
    pub(super) fn under(&self, head: Head, count: usize) -> Head {
        self.speculation.under(&self.real, head, count)
    }

    pub(super) fn identity(&mut self, head: Head) -> EntryId {
        self.speculation.identity(&mut self.real, head)
    }

    /// Forgets the attempts that were made after the one that gave `head`.
    #[inline]
    pub(super) fn forget_after(&mut self, head: Head) {
        self.speculation.forget_after(&self.real, head);
    }

    /// Tries a token on the stack at `head`.
    #[inline]
    pub(super) fn attempt(&mut self, head: Head, kind: TokenKind) -> Attempted {
        let Self { tables, speculation, real, .. } = self;
        let readings = speculation.readings(tables, real, head, kind);
        let outcome = match readings.fallback {
            None => speculation.attempt(&tables.machine, real, head, kind),
            Some(_) => speculation.attempt_all(&tables.machine, real, head, readings),
        };
        match outcome {
            Outcome::Shifted(_) => Attempted::Shifted(self.speculation.latest(&self.real)),
            Outcome::Accepted => Attempted::Accepted,
            _ => Attempted::Refused,
        }
    }

    /// Whether a token could come next on the stack at `head`.
    pub(super) fn admits(&mut self, head: Head, kind: TokenKind) -> bool {
        self.speculation.admits(&self.tables.machine, &mut self.real, head, kind)
    }

    /// The kind that a token from the lexer has at `head`.
    #[inline]
    pub(super) fn choose(&mut self, head: Head, kind: TokenKind) -> TokenKind {
        choose(self.tables, kind, |kind| self.admits(head, kind))
    }

    /// Whether a token could come next on the real stack.
    pub fn admits_next(&mut self, kind: TokenKind) -> bool {
        self.admits(self.top(), kind)
    }

    /// The kind that a token from the lexer has on the real stack.
    pub fn choose_next(&mut self, kind: TokenKind) -> TokenKind {
        self.choose(self.top(), kind)
    }

    /// Forgets all attempts, and gives the real stack a token. It changes only if that is shifted,
    /// or is too deep.
    pub fn feed(&mut self, kind: TokenKind) -> Outcome {
        let (top, read) = (self.top(), self.real.mark(0).read);
        self.forget_after(top);
        let readings = self.speculation.readings(self.tables, &mut self.real, top, kind);
        if self.choices.head.is_some() || readings.fallback.is_some() {
            return self.feed_all(readings);
        }
        let outcome =
            self.speculation.attempt_alone(&self.tables.machine, &mut self.real, top, kind);
        if matches!(outcome, Outcome::Forked | Outcome::Loops)
            && self.tables.machine.is_generalised()
        {
            return self.feed_all(readings);
        }
        if let Outcome::Shifted(_) = outcome {
            self.unreduced = self.read_at(Head(self.speculation.kept(&self.real) - 1));
            self.real.current = Footing::at(read);
            if !self.speculation.commit(&mut self.real) {
                return Outcome::TooDeep;
            }
            self.real.mark_at(self.top().0).read = read.wrapping_add(1);
        }
        outcome
    }

    /// Cuts the real stack back to one of its entries.
    pub(super) fn unwind_to(&mut self, entry: Head) {
        self.forget_after(self.top());
        self.real.pop(self.top().0 - entry.0);
    }

    /// Whether it is known that no `error` alternative is open under a real entry.
    pub(super) fn is_closed_under(&self, entry: Head) -> bool {
        self.footing(entry).is_closed_under
    }

    /// Notes that none is open anywhere on the real stack.
    pub(super) fn close(&mut self) {
        for index in (0..self.real.height()).rev() {
            if core::mem::replace(&mut self.real.mark_at(index).is_closed_under, true) {
                break;
            }
        }
    }

    fn footing(&self, entry: Head) -> Footing {
        self.real.mark(self.real.height() - 1 - entry.0)
    }
}

/// What became of a token that was tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Attempted {
    /// The head is good until it is forgotten, or the real stack changes.
    Shifted(Head),
    Accepted,
    Refused,
}

impl Attempted {
    pub fn shifted(self) -> Option<Head> {
        if let Self::Shifted(head) = self { Some(head) } else { None }
    }
}
