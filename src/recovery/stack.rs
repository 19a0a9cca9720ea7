//! The stack of a replay: a token is tried on it first, so an error leaves it as it was.

use crate::input::choose;
use crate::parser::{EntryId, Head, Speculation, Stack};
use grammar_tables::machine::{Outcome, Stack as _};
use grammar_tables::{ParserTables, StateId, TokenKind};

/// What recovery knows about an entry.
#[derive(Clone, Copy, Default)]
struct Footing {
    /// How many tokens the stack stands for, up to and with this entry.
    read: u32,
    /// Whether it is known that no `error` alternative is open under this entry.
    is_closed_under: bool,
}

/// A real stack, with the attempts that are being made on it.
pub struct TrialStack<'t> {
    pub(super) tables: &'t ParserTables<'t>,
    real: Stack<'t, Footing>,
    speculation: Speculation,
    /// How many tokens the entries stand for that the latest token did not reduce.
    pub(super) unreduced: usize,
}

impl<'t> TrialStack<'t> {
    /// The stack at the start of the input, for an entry point.
    pub fn new(tables: &'t ParserTables<'t>, entry: usize) -> Self {
        let real = Stack::new(tables, entry, Footing::default());
        Self { tables, real, speculation: Speculation::default(), unreduced: 0 }
    }

    /// The top of the real stack.
    #[inline]
    pub(super) fn top(&self) -> Head {
        Head(self.real.height() - 1)
    }

    pub(super) fn state(&self, head: Head) -> StateId {
        self.speculation.state(&self.real, head)
    }

    /// How many tokens the real stack stands for.
    pub(super) fn read(&self) -> usize {
        self.real.mark(0).read as usize
    }

    /// How many tokens the real stack stands for, up to and with one of its entries.
    pub(super) fn read_at(&self, entry: Head) -> usize {
        self.footing(entry).read as usize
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
        match self.speculation.attempt(&self.tables.machine, &mut self.real, head, kind) {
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

    /// The same on the real stack.
    pub fn choose_next(&mut self, kind: TokenKind) -> TokenKind {
        self.choose(self.top(), kind)
    }

    /// Forgets all attempts, and gives the real stack a token. It changes only if that is shifted,
    /// or is too deep.
    pub fn feed(&mut self, kind: TokenKind) -> Outcome {
        let (top, read) = (self.top(), self.real.mark(0).read);
        self.forget_after(top);
        let outcome = self.speculation.attempt(&self.tables.machine, &mut self.real, top, kind);
        if let Outcome::Shifted(_) = outcome {
            self.unreduced = self.read_at(Head(self.speculation.kept(&self.real) - 1));
            self.real.current = Footing { read, is_closed_under: false };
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
        self.real.mark(self.top().0 - entry.0)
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
