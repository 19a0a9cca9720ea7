//! Sums up each state by the ways in which it can come to be popped, and the fewest tokens for each.
//! Lookahead is ignored.

use alloc::{vec, vec::Vec};
use grammar_tables::machine::{Action, PackedMachine};
use grammar_tables::{GotoId, ParserTables, StateId, TokenKind};

/// The cost where no tokens will do.
pub(super) const NEVER: u32 = u32::MAX;

/// A way in which a state comes to be popped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    Accept,
    /// A reduction to `column` pops it, and `pop - 1` entries under it.
    Reduce {
        pop: usize,
        column: GotoId,
    },
}

/// A way, and the fewest tokens that it takes.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    pub way: Way,
    pub cost: u32,
}

pub(super) struct Exits<'t> {
    machine: &'t PackedMachine<'t>,
    /// By state.
    exits: Vec<Vec<Exit>>,
    /// By state, the least cost that the current call of `through` has for it, else [`NEVER`].
    costs: Vec<u32>,
}

impl<'t> Exits<'t> {
    /// No way uses the token `barred`.
    pub fn new(tables: &'t ParserTables<'t>, barred: Option<TokenKind>) -> Self {
        let (machine, vocabulary) = (&tables.machine, &tables.vocabulary);
        let count = machine.state_count();
        let (mut exits, mut successors) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (state, (exits, successors)) in
            (0..).map(StateId).zip(exits.iter_mut().zip(&mut successors))
        {
            let mut previous = Action::Error;
            for kind in vocabulary.kinds().filter(|&kind| Some(kind) != barred) {
                let action = machine.action(state, kind);
                for action in machine.choices(action).filter(|_| action != previous) {
                    match action {
                        Action::Error | Action::Fork(_) => {}
                        Action::Accept => _ = offer(exits, Exit { way: Way::Accept, cost: 0 }),
                        Action::Shift(to) => {
                            successors.push((to, u32::from(kind != TokenKind::END)))
                        }
                        Action::Reduce(id) => {
                            let reduction = machine.reduction(id);
                            match (reduction.pop, reduction.goto) {
                                (0, column) => successors.push((machine.goto(state, column), 0)),
                                (pop, column) => {
                                    _ = offer(
                                        exits,
                                        Exit { way: Way::Reduce { pop, column }, cost: 0 },
                                    )
                                }
                            }
                        }
                    }
                }
                previous = action;
            }
        }
        let mut this = Self { machine, exits, costs: vec![NEVER; count] };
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
    pub fn through(&mut self, state: StateId, above: &[(StateId, u32)]) -> Vec<Exit> {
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

    pub fn of(&self, state: StateId) -> &[Exit] {
        &self.exits[state.index()]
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
