//! How many tokens it takes to complete a parse, worked out from the tables alone.
//!
//! Each state is summed up by the ways in which it can come to be popped, and the fewest tokens for
//! each. Lookahead is ignored, so the answer is exact unless conflicts were settled, and then it is
//! never too high.

use super::stack::TrialStack;
use crate::parser::{EntryId, Head};
use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};
use grammar_tables::machine::{Action, PackedMachine};
use grammar_tables::{GotoId, ParserTables, StateId, TokenKind};

/// The distance where no tokens will do.
pub(super) const NEVER: u32 = u32::MAX;

/// A way in which a state comes to be popped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Accept,
    /// A reduction to `column` pops it, and `pop - 1` entries under it.
    Reduce {
        pop: usize,
        column: GotoId,
    },
}

/// A way, and the fewest tokens that it takes.
#[derive(Clone, Copy)]
struct Exit {
    way: Way,
    cost: u32,
}

pub(super) struct Distances<'t> {
    machine: &'t PackedMachine<'t>,
    /// By state.
    exits: Vec<Vec<Exit>>,
    /// By an entry's identity and a column: the distance once a reduction has uncovered that entry.
    known: BTreeMap<(EntryId, GotoId), u32>,
    /// By state, the least cost that the current call of `through` has for it, else [`NEVER`].
    costs: Vec<u32>,
}

impl<'t> Distances<'t> {
    pub fn new(tables: &'t ParserTables<'t>) -> Self {
        let (machine, vocabulary) = (&tables.machine, &tables.vocabulary);
        let count = machine.state_count();
        let (mut exits, mut successors) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (state, (exits, successors)) in
            (0..).map(StateId).zip(exits.iter_mut().zip(&mut successors))
        {
            let mut previous = Action::Error;
            for kind in vocabulary.kinds().filter(|&kind| Some(kind) != vocabulary.error()) {
                let action = machine.action(state, kind);
                match action {
                    _ if action == previous => {}
                    Action::Error => {}
                    Action::Accept => _ = offer(exits, Exit { way: Way::Accept, cost: 0 }),
                    Action::Shift(to) => successors.push((to, u32::from(kind != TokenKind::END))),
                    Action::Reduce(id) => {
                        let reduction = machine.reduction(id);
                        match (reduction.pop, reduction.goto) {
                            (0, column) => successors.push((machine.goto(state, column), 0)),
                            (pop, column) => {
                                _ = offer(exits, Exit { way: Way::Reduce { pop, column }, cost: 0 })
                            }
                        }
                    }
                }
                previous = action;
            }
        }
        let mut this = Self { machine, exits, known: BTreeMap::new(), costs: vec![NEVER; count] };
        let mut changed = true;
        while core::mem::take(&mut changed) {
            // States are mostly numbered before their successors.
            for state in (0..count).rev() {
                for exit in this.through(StateId::new(state), &successors[state]) {
                    changed |= offer(&mut this.exits[state], exit);
                }
            }
        }
        this
    }

    /// The exits of `state` by way of the given states on top of it, each with its cost so far.
    fn through(&mut self, state: StateId, above: &[(StateId, u32)]) -> Vec<Exit> {
        let (mut found, mut queue, mut next) = (Vec::new(), above.to_vec(), 0);
        while let Some(&(top, so_far)) = queue.get(next) {
            next += 1;
            if so_far >= self.costs[top.index()] {
                continue;
            }
            self.costs[top.index()] = so_far;
            for &Exit { way, cost } in &self.exits[top.index()] {
                let cost = so_far.saturating_add(cost);
                match way {
                    Way::Accept => _ = offer(&mut found, Exit { way, cost }),
                    Way::Reduce { pop: 1, column } => {
                        queue.push((self.machine.goto(state, column), cost))
                    }
                    Way::Reduce { pop, column } => {
                        offer(&mut found, Exit { way: Way::Reduce { pop: pop - 1, column }, cost });
                    }
                }
            }
        }
        queue.iter().for_each(|&(top, _)| self.costs[top.index()] = NEVER);
        found
    }

    /// The fewest tokens after which the stack at `head` accepts, or [`NEVER`].
    pub fn from(&mut self, stack: &mut TrialStack<'_>, head: Head) -> u32 {
        let (exits, mut wanted) = (self.exits[stack.state(head).index()].clone(), Vec::new());
        loop {
            if let Some(distance) = self.least(stack, head, &exits, &mut wanted) {
                return distance;
            }
            // Each of these waits only for entries under its own, and a stack may be very deep.
            while let Some(&(entry, column)) = wanted.last() {
                let (state, key) = (stack.state(entry), (stack.identity(entry), column));
                if self.known.contains_key(&key) {
                    wanted.pop();
                    continue;
                }
                let exits = self.through(state, &[(self.machine.goto(state, column), 0)]);
                if let Some(distance) = self.least(stack, entry, &exits, &mut wanted) {
                    self.known.insert(key, distance);
                }
            }
        }
    }

    /// The distance by the best of `exits`, unless it needs others, which are added to `wanted`.
    fn least(
        &self,
        stack: &mut TrialStack<'_>,
        head: Head,
        exits: &[Exit],
        wanted: &mut Vec<(Head, GotoId)>,
    ) -> Option<u32> {
        let (mut least, waiting) = (NEVER, wanted.len());
        for &Exit { way, cost } in exits {
            let Way::Reduce { pop, column } = way else {
                least = least.min(cost);
                continue;
            };
            let uncovered = stack.under(head, pop);
            match self.known.get(&(stack.identity(uncovered), column)) {
                Some(&rest) => least = least.min(cost.saturating_add(rest)),
                None => wanted.push((uncovered, column)),
            }
        }
        (wanted.len() == waiting).then_some(least)
    }
}

/// Adds an exit unless it is there at no greater cost, and tells whether it did.
fn offer(exits: &mut Vec<Exit>, exit: Exit) -> bool {
    match exits.iter_mut().find(|known| known.way == exit.way) {
        Some(known) if known.cost <= exit.cost => return false,
        Some(known) => *known = exit,
        None => exits.push(exit),
    }
    true
}
