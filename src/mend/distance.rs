//! How many tokens it takes to complete a parse, worked out from the tables alone.
//!
//! Each state is summed up by the ways in which it can come to be popped, and the fewest tokens for
//! each. Lookahead is ignored, so the answer is exact unless conflicts were settled, and then it is
//! never too high.

use crate::language::Language;
use crate::replay::{Head, Stack};
use crate::tables::{Action, State, Tables};
use crate::token::{END, Kind};
use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

/// The distance where no tokens will do.
pub(super) const NEVER: u32 = u32::MAX;

/// The `pop` of the exit that accepts the input.
const ACCEPT: usize = usize::MAX;

/// After `cost` tokens, a reduction to `column` pops a state and `pop - 1` entries under it.
#[derive(Clone, Copy)]
struct Exit {
    pop: usize,
    column: u32,
    cost: u32,
}

pub(super) struct Distances<'t> {
    tables: Tables<'t>,
    /// By state.
    exits: Vec<Vec<Exit>>,
    /// By an entry's identity and a column: the distance once a reduction has uncovered that entry.
    known: BTreeMap<(u32, u32), u32>,
    /// By state, the least cost that the current call of `through` has for it, else [`NEVER`].
    costs: Vec<u32>,
}

impl<'t> Distances<'t> {
    pub fn new(language: &Language<'t>) -> Self {
        let (tables, count) = (language.tables, language.tables.state_count());
        let (mut exits, mut successors) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (state, (exits, successors)) in (0..).zip(exits.iter_mut().zip(&mut successors)) {
            let mut previous = Action::Error;
            for kind in (0..language.terminals.len() as Kind).filter(|&k| Some(k) != language.error)
            {
                let action = tables.action(state, kind);
                match action {
                    _ if action == previous => {}
                    Action::Error => {}
                    Action::Accept => _ = offer(exits, Exit { pop: ACCEPT, column: 0, cost: 0 }),
                    Action::Shift(to) => successors.push((to, u32::from(kind != END))),
                    Action::Reduce(id) => {
                        let reduction = tables.reduction(id);
                        match (reduction.pop, reduction.goto) {
                            (0, column) => successors.push((tables.goto(state, column), 0)),
                            (pop, column) => _ = offer(exits, Exit { pop, column, cost: 0 }),
                        }
                    }
                }
                previous = action;
            }
        }
        let mut this = Self { tables, exits, known: BTreeMap::new(), costs: vec![NEVER; count] };
        let mut changed = true;
        while core::mem::take(&mut changed) {
            // States are mostly numbered before their successors.
            for state in (0..count).rev() {
                for exit in this.through(state as State, &successors[state]) {
                    changed |= offer(&mut this.exits[state], exit);
                }
            }
        }
        this
    }

    /// The exits of `state` by way of the given states on top of it, each with its cost so far.
    fn through(&mut self, state: State, above: &[(State, u32)]) -> Vec<Exit> {
        let (mut found, mut queue, mut next) = (Vec::new(), above.to_vec(), 0);
        while let Some(&(top, so_far)) = queue.get(next) {
            next += 1;
            if so_far >= self.costs[top as usize] {
                continue;
            }
            self.costs[top as usize] = so_far;
            for &Exit { pop, column, cost } in &self.exits[top as usize] {
                let cost = so_far.saturating_add(cost);
                match pop {
                    1 => queue.push((self.tables.goto(state, column), cost)),
                    ACCEPT => _ = offer(&mut found, Exit { pop, column, cost }),
                    _ => _ = offer(&mut found, Exit { pop: pop - 1, column, cost }),
                }
            }
        }
        queue.iter().for_each(|&(top, _)| self.costs[top as usize] = NEVER);
        found
    }

    /// The fewest tokens after which the stack at `head` accepts, or [`NEVER`].
    pub fn from(&mut self, stack: &mut Stack<'_>, head: Head) -> u32 {
        let (exits, mut wanted) = (self.exits[stack.state(head) as usize].clone(), Vec::new());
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
                let exits = self.through(state, &[(self.tables.goto(state, column), 0)]);
                if let Some(distance) = self.least(stack, entry, &exits, &mut wanted) {
                    self.known.insert(key, distance);
                }
            }
        }
    }

    /// The distance by the best of `exits`, unless it needs others, which are added to `wanted`.
    fn least(
        &self,
        stack: &mut Stack<'_>,
        head: Head,
        exits: &[Exit],
        wanted: &mut Vec<(Head, u32)>,
    ) -> Option<u32> {
        let (mut least, waiting) = (NEVER, wanted.len());
        for &Exit { pop, column, cost } in exits {
            if pop == ACCEPT {
                least = least.min(cost);
                continue;
            }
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
    match exits.iter_mut().find(|known| (known.pop, known.column) == (exit.pop, exit.column)) {
        Some(known) if known.cost <= exit.cost => return false,
        Some(known) => *known = exit,
        None => exits.push(exit),
    }
    true
}
