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
    /// Whether it is known that no part of the stack up to here can shift `error`.
    is_closed: bool,
}

/// A real stack, with the attempts that are being made on it.
pub struct TrialStack<'t> {
    pub(super) tables: &'t ParserTables<'t>,
    real: Stack<'t, Footing>,
    speculation: Speculation,
}

impl<'t> TrialStack<'t> {
    /// The stack at the start of the input, for an entry point.
    pub fn new(tables: &'t ParserTables<'t>, entry: usize) -> Self {
        let real = Stack::new(tables, entry, Footing::default());
        Self { tables, real, speculation: Speculation::default() }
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
            self.real.current = Footing { read, is_closed: false };
            if !self.speculation.commit(&mut self.real) {
                return Outcome::TooDeep;
            }
            self.real.mark_at(self.top().0).read = read.wrapping_add(1);
        }
        outcome
    }

    /// Pops as few entries as it takes for `error` to be able to come next, if any number does.
    pub(super) fn unwind_to(&mut self, error: TokenKind) -> bool {
        self.forget_after(self.top());
        let (height, mut open) = (self.real.height(), self.real.height());
        while open > 0 && !self.real.mark_at(open - 1).is_closed {
            if self.admits(Head(open - 1), error) {
                self.real.pop(height - open);
                return true;
            }
            open -= 1;
        }
        (open..height).for_each(|index| self.real.mark_at(index).is_closed = true);
        false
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
