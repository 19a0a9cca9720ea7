//! A parser's stack, on which tokens can be tried without changing it.
//!
//! A trial copies nothing: what it pushes goes above the real entries, linked to what is under it.
//! One that unwinds a long way leaves shortcuts behind, so that trying the same token again and
//! again on a deep stack does not cost its depth each time.

use crate::language::Language;
use crate::tables::{Action, Reduction, State};
use crate::token::{END, Kind};
use crate::watchdog::Watchdog;
use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

/// How many entries lie between two places at which a trial looks for a shortcut.
const STRIDE: usize = 8;

/// The top entry of a stack, real or tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Head(usize);

/// What became of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Shifted(Head),
    Accepted,
    Rejected,
    /// The machine would reduce forever.
    Loops,
    /// Only from [`Stack::feed`]: trials take no notice of the limit.
    TooDeep,
}

#[derive(Clone, Copy)]
struct Entry {
    state: State,
    depth: u32,
    below: usize,
    /// How many tokens had been fed when it was pushed.
    read: u32,
    /// Its key in tables of what is known about the stack up to here, or 0 until it needs one.
    identity: u32,
    /// Whether it is known that no part of the stack up to here can shift `error`.
    closed: bool,
}

/// A stack in the middle of a trial: one state on top of a real entry.
#[derive(Clone, Copy)]
struct Landing {
    below: usize,
    state: State,
    depth: u32,
}

pub(crate) struct Stack<'t> {
    pub language: Language<'t>,
    entries: Vec<Entry>,
    /// How many entries are real. Each of those lies on the one before it.
    real: usize,
    read: u32,
    /// The greatest depth that the latest trial reached.
    peak: u32,
    identities: u32,
    /// By an entry's identity, the state on it and a token: where that trial gets to.
    shortcuts: BTreeMap<(u32, State, Kind), Landing>,
    /// The places from which the current trial will leave shortcuts.
    trail: Vec<Landing>,
}

impl<'t> Stack<'t> {
    pub fn new(language: &Language<'t>, entry: usize) -> Self {
        let state = language.tables.start(entry);
        let entries =
            vec![Entry { state, depth: 0, below: 0, read: 0, identity: 0, closed: false }];
        let (read, peak, identities, shortcuts, trail) = Default::default();
        Self { language: *language, entries, real: 1, read, peak, identities, shortcuts, trail }
    }

    /// The top of the real stack.
    pub fn top(&self) -> Head {
        Head(self.real - 1)
    }

    pub fn state(&self, head: Head) -> State {
        self.entries[head.0].state
    }

    /// How many tokens the real stack stands for.
    pub fn read(&self) -> usize {
        self.read as usize
    }

    /// What is left of a stack when `count` entries are popped.
    #[inline(always)]
    pub fn under(&self, Head(mut at): Head, mut count: usize) -> Head {
        while count > 0 && at >= self.real {
            (at, count) = (self.entries[at].below, count - 1);
        }
        Head(at - count)
    }

    /// A number that no other entry has had.
    pub fn identity(&mut self, head: Head) -> u32 {
        let entry = &mut self.entries[head.0];
        if entry.identity == 0 {
            self.identities += 1;
            entry.identity = self.identities;
        }
        entry.identity
    }

    /// Forgets the trials that were made after the one that gave `head`.
    #[inline]
    pub fn forget_after(&mut self, head: Head) {
        self.entries.truncate(self.real.max(head.0 + 1));
    }

    #[inline(always)]
    fn push(&mut self, below: usize, state: State, depth: u32) -> Head {
        self.peak = self.peak.max(depth);
        self.entries.push(Entry {
            state,
            depth,
            below,
            read: self.read,
            identity: 0,
            closed: false,
        });
        Head(self.entries.len() - 1)
    }

    /// Tries a token on the stack at `head`. If it is shifted, the new head is good until it is
    /// forgotten or the real stack changes.
    #[inline]
    pub fn attempt(&mut self, head: Head, kind: Kind) -> Outcome {
        // Most trials end at their first step.
        let Entry { state, depth, .. } = self.entries[head.0];
        match self.language.tables.action(state, kind) {
            Action::Error => Outcome::Rejected,
            Action::Shift(to) if kind != END => {
                Outcome::Shifted(self.push(head.0, to, depth.saturating_add(1)))
            }
            action => self.pursue(head, kind, action),
        }
    }

    /// Carries out `action` on the stack at `head`, and all that follows from it.
    fn pursue(&mut self, mut head: Head, kind: Kind, mut action: Action) -> Outcome {
        let floor = self.entries.len();
        let (mut watchdog, mut height) = (Watchdog::default(), floor);
        let mut check_under = (self.real / STRIDE).saturating_sub(1) * STRIDE;
        let (mut checks, mut last) = (0usize, None);
        let outcome = loop {
            let mut to = match action {
                Action::Error => break Outcome::Rejected,
                Action::Accept => break Outcome::Accepted,
                Action::Shift(state) => {
                    let depth = self.entries[head.0].depth.saturating_add(1);
                    if kind != END {
                        break Outcome::Shifted(self.push(head.0, state, depth));
                    }
                    // A yacc grammar may name the end of the input, which is then still there.
                    Landing { below: head.0, state, depth }
                }
                Action::Reduce(id) => {
                    let reduction = self.language.tables.reduction(id);
                    height -= reduction.pop;
                    self.landing(head, reduction)
                }
            };
            if to.below < check_under {
                // Ever sparser, so that a trial leaves few shortcuts and a later one soon meets one.
                checks += 1;
                if checks.is_power_of_two() {
                    self.trail.push(to);
                }
                let key = (self.entries[to.below].identity, to.state, kind);
                to = self.shortcuts.get(&key).copied().unwrap_or(to);
                (check_under, last) = (to.below / STRIDE * STRIDE, Some(to));
                watchdog = Watchdog::default();
            }
            self.entries.truncate(floor.max(to.below + 1));
            (head, height) = (self.push(to.below, to.state, to.depth), height + 1);
            action = self.language.tables.action(to.state, kind);
            if watchdog.loops(&self.language.tables, height, to.state) {
                break Outcome::Loops;
            }
        };
        if let Some(last) = last {
            self.leave_shortcuts(kind, last);
        }
        if !matches!(outcome, Outcome::Shifted(_)) {
            self.entries.truncate(floor);
        }
        outcome
    }

    #[inline(always)]
    fn landing(&self, head: Head, reduction: Reduction) -> Landing {
        let Head(below) = self.under(head, reduction.pop);
        let state = self.language.tables.goto(self.entries[below].state, reduction.goto);
        Landing { below, state, depth: reduction.depth(self.entries[below].depth) }
    }

    #[cold]
    fn leave_shortcuts(&mut self, kind: Kind, to: Landing) {
        while let Some(from) = self.trail.pop() {
            if from.below > to.below {
                let identity = self.identity(Head(from.below));
                self.shortcuts.insert((identity, from.state, kind), to);
            }
        }
    }

    /// Whether a token could come next on the stack at `head`.
    pub fn admits(&mut self, head: Head, kind: Kind) -> bool {
        let floor = self.entries.len();
        let outcome = self.attempt(head, kind);
        self.entries.truncate(floor);
        matches!(outcome, Outcome::Shifted(_) | Outcome::Accepted)
    }

    /// The kind that a token from the lexer has at `head`: its own, unless it is a soft keyword that
    /// cannot come next.
    #[inline]
    pub fn resolve(&mut self, head: Head, kind: Kind) -> Kind {
        if self.language.soft.is_empty() {
            return kind;
        }
        match self.language.soft.iter().find(|soft| soft.0 == kind) {
            Some(&(_, fallback)) if !self.admits(head, kind) => fallback,
            _ => kind,
        }
    }

    /// Forgets all trials, and gives the real stack a token. It changes only if that is shifted.
    pub fn feed(&mut self, kind: Kind) -> Outcome {
        self.entries.truncate(self.real);
        self.peak = 0;
        let outcome = self.attempt(self.top(), kind);
        // How deep a machine goes before it rejects a token depends on its default reductions.
        let goes_on = matches!(outcome, Outcome::Shifted(_) | Outcome::Accepted);
        if goes_on && self.peak > self.language.max_depth {
            return Outcome::TooDeep;
        }
        if let Outcome::Shifted(Head(last)) = outcome {
            let first = self.real;
            self.real = self.entries[first].below + 1;
            for tried in first..=last {
                self.entries[self.real] = Entry { below: self.real - 1, ..self.entries[tried] };
                self.real += 1;
            }
            self.entries.truncate(self.real);
            self.read = self.read.wrapping_add(1);
            self.entries[self.real - 1].read = self.read;
            return Outcome::Shifted(self.top());
        }
        outcome
    }

    /// Pops as few entries as it takes for `error` to be able to come next, if any number does.
    pub fn unwind_to(&mut self, error: Kind) -> bool {
        let mut open = self.real;
        while open > 0 && !self.entries[open - 1].closed {
            if self.admits(Head(open - 1), error) {
                (self.real, self.read) = (open, self.entries[open - 1].read);
                self.entries.truncate(open);
                return true;
            }
            open -= 1;
        }
        self.entries[open..self.real].iter_mut().for_each(|entry| entry.closed = true);
        false
    }
}
