//! Tries tokens on a stack without changing it.
//!
//! An attempt copies nothing: what it pushes is kept apart, each entry linked to what is under it.
//! One that unwinds a long way leaves shortcuts behind, so that trying the same token again and
//! again on a deep stack does not cost its depth each time.
//!
//! Where a generalised machine forks, a head stands for several stacks: see [`graph`].

mod forest;
mod graph;
mod shallow;

pub(crate) use forest::{Forest, Stretch, Tiebreak};
pub(crate) use graph::Readings;

use super::stack::{EntryId, Stack};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::ControlFlow;
use forest::Verdict;
use grammar_tables::machine::{self, Action, Outcome, PackedMachine, Stack as _};
use grammar_tables::{ParserTables, StateId, TokenKind};
use graph::{Budget, Graph, JunctionId};

/// How many entries lie between two places at which an attempt looks for a shortcut.
const STRIDE: usize = 8;

/// The top entry of a stack. The real entries are numbered first, and then the tried ones, so a head
/// is good only until the real stack changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Head(pub usize);

/// One state on top of another entry.
#[derive(Clone, Copy)]
struct Landing {
    below: Head,
    state: StateId,
    refund: usize,
}

#[derive(Clone, Copy)]
struct Tried {
    landing: Landing,
    height: usize,
    identity: Option<EntryId>,
    junction: Option<JunctionId>,
}

/// One entry of a [path](Speculation::path).
#[derive(Clone, Copy)]
pub(crate) struct PathEntry {
    pub below: Head,
    pub state: StateId,
    /// How many tokens it has read that the real stack has not.
    pub tokens: u32,
    tree: forest::TreeId,
}

/// A real stack, whatever its marks, so that the code for several stacks is compiled only once.
pub(crate) trait RealStates {
    fn real_height(&self) -> usize;
    fn real_state(&self, index: usize) -> StateId;
}

impl<M: Copy> RealStates for Stack<'_, M> {
    fn real_height(&self) -> usize {
        self.height()
    }

    fn real_state(&self, index: usize) -> StateId {
        self.state_at(index)
    }
}

/// The entries that have been tried on top of a real stack, which each method is given.
#[derive(Default)]
pub(crate) struct Speculation {
    tried: Vec<Tried>,
    identities: usize,
    /// By a real entry, the state on it and a token: where that attempt gets to.
    shortcuts: BTreeMap<(EntryId, StateId, TokenKind), Landing>,
    /// The places from which the current attempt will leave shortcuts.
    trail: Vec<Landing>,
    graph: Graph,
}

impl Speculation {
    #[inline(always)]
    fn tried<M: Copy>(&self, real: &Stack<'_, M>, head: Head) -> Option<&Tried> {
        self.tried.get(head.0.checked_sub(real.height())?)
    }

    #[inline(always)]
    pub fn state<M: Copy>(&self, real: &Stack<'_, M>, head: Head) -> StateId {
        match self.tried(real, head) {
            Some(tried) => tried.landing.state,
            None => real.state_at(head.0),
        }
    }

    /// What is left of a stack when `count` entries are popped. Of several, it is the first one.
    #[inline(always)]
    pub fn under<M: Copy>(&self, real: &Stack<'_, M>, mut head: Head, mut count: usize) -> Head {
        while count > 0
            && let Some(tried) = self.tried(real, head)
        {
            (head, count) = (tried.landing.below, count - 1);
        }
        Head(head.0 - count)
    }

    /// A number that no other entry has had.
    pub fn identity<M: Copy>(&mut self, real: &mut Stack<'_, M>, head: Head) -> EntryId {
        let identity = match head.0.checked_sub(real.height()) {
            Some(index) => &mut self.tried[index].identity,
            None => &mut real.note_mut(head.0).identity,
        };
        *identity.get_or_insert_with(|| {
            self.identities += 1;
            EntryId::new(self.identities)
        })
    }

    /// Forgets the attempts that were made after the one that gave `head`.
    #[inline(always)]
    pub fn forget_after<M: Copy>(&mut self, real: &Stack<'_, M>, head: Head) {
        self.tried.truncate((head.0 + 1).saturating_sub(real.height()));
    }

    #[inline(always)]
    fn push<M: Copy>(&mut self, real: &Stack<'_, M>, landing: Landing) -> Head {
        let below =
            self.tried(real, landing.below).map_or(landing.below.0 + 1, |tried| tried.height);
        self.tried.push(Tried { landing, height: below + 1, identity: None, junction: None });
        self.latest(real)
    }

    /// The head that the latest attempt led to, if it ended in a shift.
    #[inline(always)]
    pub fn latest<M: Copy>(&self, real: &Stack<'_, M>) -> Head {
        Head(real.height() + self.tried.len() - 1)
    }

    /// Tries a token on the stack at `head`. An attempt takes no notice of the nesting limit.
    #[inline]
    pub fn attempt<M: Copy>(
        &mut self,
        machine: &PackedMachine<'_>,
        real: &mut Stack<'_, M>,
        head: Head,
        token: TokenKind,
    ) -> Outcome {
        if self.is_single(real.height(), head) {
            match self.attempt_alone(machine, real, head, token) {
                Outcome::Forked | Outcome::Loops if machine.is_generalised() => {}
                outcome => return outcome,
            }
        }
        self.attempt_all(machine, real, head, token.into())
    }

    /// The same for each of a token's readings, on every stack that `head` stands for.
    #[cold]
    pub fn attempt_all(
        &mut self,
        machine: &PackedMachine<'_>,
        real: &dyn RealStates,
        head: Head,
        readings: Readings,
    ) -> Outcome {
        let floor = self.tried.len();
        let outcome = self.advance(machine, real, head, readings, None);
        if outcome == Outcome::Accepted {
            self.tried.truncate(floor);
        }
        outcome
    }

    /// The same on one stack, up to the first fork.
    #[inline]
    pub fn attempt_alone<M: Copy>(
        &mut self,
        machine: &PackedMachine<'_>,
        real: &mut Stack<'_, M>,
        head: Head,
        token: TokenKind,
    ) -> Outcome {
        // Most attempts end at their first step, and need no preparation.
        match machine.action(self.state(real, head), token) {
            Action::Error => Outcome::Rejected,
            Action::Shift(state) if token != TokenKind::END => {
                self.push(real, Landing { below: head, state, refund: 0 });
                Outcome::Shifted(state)
            }
            _ => self.pursue(machine, real, head, token),
        }
    }

    #[inline(never)]
    fn pursue<M: Copy>(
        &mut self,
        machine: &PackedMachine<'_>,
        real: &mut Stack<'_, M>,
        head: Head,
        token: TokenKind,
    ) -> Outcome {
        let floor = self.latest(real);
        let check_under = Head((real.height() / STRIDE).saturating_sub(1) * STRIDE);
        let mut attempt = Attempt {
            speculation: self,
            real,
            token,
            head,
            floor,
            check_under,
            checks: 0,
            last: None,
        };
        let outcome = machine.feed(&mut attempt, token, |_, _| ControlFlow::Continue(()));
        if let Some(last) = attempt.last {
            self.leave_shortcuts(real, token, last);
        }
        if !matches!(outcome, Outcome::Shifted(_)) {
            self.forget_after(real, floor);
        }
        outcome
    }

    #[cold]
    fn leave_shortcuts<M: Copy>(&mut self, real: &mut Stack<'_, M>, token: TokenKind, to: Landing) {
        while let Some(from) = self.trail.pop() {
            if from.below > to.below {
                let identity = self.identity(real, from.below);
                self.shortcuts.insert((identity, from.state, token), to);
            }
        }
    }

    /// Whether a token could come next on the stack at `head`.
    pub fn admits<M: Copy>(
        &mut self,
        machine: &PackedMachine<'_>,
        real: &mut Stack<'_, M>,
        head: Head,
        token: TokenKind,
    ) -> bool {
        if head.0 < real.height()
            && let Some(verdict) = shallow::admits(machine, real, head, token)
        {
            return verdict;
        }
        let floor = self.latest(real);
        let outcome = self.attempt(machine, real, head, token);
        self.forget_after(real, floor);
        outcome.is_success()
    }

    /// The kinds to try at `head` for a token whose kind has been chosen. A generalised parser tries
    /// both a soft keyword and its token, where both could come next.
    #[inline]
    pub fn readings<M: Copy>(
        &mut self,
        tables: &ParserTables<'_>,
        real: &mut Stack<'_, M>,
        head: Head,
        kind: TokenKind,
    ) -> Readings {
        let fallback = tables.vocabulary.fallback(kind).filter(|&fallback| {
            tables.machine.is_generalised()
                && [fallback, kind]
                    .into_iter()
                    .all(|it| self.admits(&tables.machine, real, head, it))
        });
        Readings { kind, fallback }
    }

    /// The best way to the first stack at `head`, whose every step is in `forest`. It is `None` if the
    /// budget runs out.
    pub fn judge(
        &mut self,
        machine: &PackedMachine<'_>,
        real_height: usize,
        head: Head,
        forest: &mut Forest,
        tiebreak: Tiebreak,
    ) -> Option<Verdict> {
        let trees = self.path(real_height, head).map(|entry| entry.tree).collect();
        forest.judge(machine, trees, tiebreak, &mut self.graph.budget)
    }

    /// The entries of the first stack at `head` that were made among others, from the top down.
    pub fn path(&self, real_height: usize, mut head: Head) -> impl Iterator<Item = PathEntry> {
        core::iter::from_fn(move || {
            let junction = self.junction(real_height, head)?;
            let Landing { below, state, .. } = self.tried[head.0 - real_height].landing;
            head = below;
            Some(PathEntry { below, state, tokens: junction.tokens, tree: junction.tree })
        })
    }

    /// What following several stacks has cost so far.
    pub fn budget(&mut self) -> &mut Budget {
        &mut self.graph.budget
    }

    /// How many real entries the only attempt that is not forgotten leaves.
    #[inline]
    pub fn kept<M: Copy>(&self, real: &Stack<'_, M>) -> usize {
        self.tried.first().map_or(real.height(), |first| first.landing.below.0 + 1)
    }

    /// Makes the only attempt that is not forgotten real, unless that passes the nesting limit.
    pub fn commit<M: Copy>(&mut self, real: &mut Stack<'_, M>) -> bool {
        real.pop(real.height() - self.kept(real));
        let mut landings = self.tried.drain(..).map(|tried| tried.landing);
        landings.all(|landing| real.push(landing.state, landing.refund).is_some())
    }
}

/// The stack that the stepper sees during one attempt.
struct Attempt<'a, 't, M> {
    speculation: &'a mut Speculation,
    real: &'a Stack<'t, M>,
    token: TokenKind,
    head: Head,
    /// The last entry from before this attempt, which must stay.
    floor: Head,
    /// A shortcut is looked for on landing below this.
    check_under: Head,
    checks: usize,
    /// Where the last of those checks led.
    last: Option<Landing>,
}

impl<M: Copy> Attempt<'_, '_, M> {
    fn take_shortcut(&mut self, from: Landing) -> Landing {
        // Ever sparser, so that an attempt leaves few shortcuts and a later one soon meets one.
        self.checks += 1;
        if self.checks.is_power_of_two() {
            self.speculation.trail.push(from);
        }
        let identity = self.real.note(from.below.0).and_then(|note| note.identity);
        let key = identity.map(|identity| (identity, from.state, self.token));
        let to = *key.and_then(|key| self.speculation.shortcuts.get(&key)).unwrap_or(&from);
        (self.check_under, self.last) = (Head(to.below.0 / STRIDE * STRIDE), Some(to));
        to
    }
}

impl<M: Copy> machine::Stack for Attempt<'_, '_, M> {
    #[inline(always)]
    fn under(&self, count: usize) -> StateId {
        self.speculation.state(self.real, self.speculation.under(self.real, self.head, count))
    }

    fn height(&self) -> usize {
        self.speculation.tried(self.real, self.head).map_or(self.head.0 + 1, |tried| tried.height)
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        self.head = self.speculation.under(self.real, self.head, count);
    }

    #[inline(always)]
    fn push(&mut self, state: StateId, refund: usize) -> Option<StateId> {
        let mut landing = Landing { below: self.head, state, refund };
        if landing.below.0 < self.check_under.0 {
            landing = self.take_shortcut(landing);
        }
        self.speculation.forget_after(self.real, Head(self.floor.0.max(landing.below.0)));
        self.head = self.speculation.push(self.real, landing);
        Some(landing.state)
    }
}
