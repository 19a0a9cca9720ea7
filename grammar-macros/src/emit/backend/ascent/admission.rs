//! Whether a state alone tells if a token could come next, whatever is under it on the stack.
//!
//! Each reduction is followed to every state that it could lead to. If all those ways end in a shift,
//! or all in an error, the stack has no say.

use grammar_core::TerminalId;
use grammar_core::machine::{Action, Machine, ReductionId, StateId};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// What a state tells of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Admission {
    Always,
    Never,
    /// It takes the stack to tell.
    Depends,
}

impl Admission {
    /// What is known where either may apply.
    pub fn or(self, other: Self) -> Self {
        if self == other { self } else { Self::Depends }
    }
}

/// Works out admissions as they are asked for.
pub struct Admissions<'a> {
    machine: &'a Machine,
    /// By state, those that it can be pushed on. Filled when first needed.
    predecessors: Vec<Vec<StateId>>,
    landings: BTreeMap<(StateId, ReductionId), Rc<[StateId]>>,
    known: BTreeMap<(StateId, TerminalId), Admission>,
}

impl<'a> Admissions<'a> {
    pub fn new(machine: &'a Machine) -> Self {
        Self {
            machine,
            predecessors: Vec::new(),
            landings: BTreeMap::new(),
            known: BTreeMap::new(),
        }
    }

    /// What `state` tells of `token`.
    pub fn of(&mut self, state: StateId, token: TerminalId) -> Admission {
        let (mut seen, mut pending) = (BTreeSet::from([state]), vec![state]);
        let mut verdict: Option<Admission> = None;
        while let Some(top) = pending.pop().filter(|_| verdict != Some(Admission::Depends)) {
            let action = self.machine.states[top.index()].action(token);
            let found = match (self.known.get(&(top, token)), action) {
                (Some(&known), _) => known,
                (None, Action::Shift(_) | Action::Accept) => Admission::Always,
                (None, Action::Error) => Admission::Never,
                (None, Action::Fork(_)) => Admission::Depends,
                (None, Action::Reduce(id)) => {
                    pending.extend(self.landings(top, id).iter().filter(|&&it| seen.insert(it)));
                    continue;
                }
            };
            verdict = Some(verdict.map_or(found, |verdict| verdict.or(found)));
        }
        let verdict = verdict.unwrap_or(Admission::Never);
        // What holds for all the ways from a state holds for each state on them.
        let alike = if verdict == Admission::Depends { BTreeSet::from([state]) } else { seen };
        self.known.extend(alike.into_iter().map(|state| ((state, token), verdict)));
        verdict
    }

    /// The same for all the states that list the same actions as `state`, which may share its code.
    pub fn of_alike(&mut self, state: StateId, token: TerminalId) -> Admission {
        let states = &self.machine.states;
        let alike = (0..).map(StateId).zip(states);
        let alike = alike.filter(|(_, other)| other.actions == states[state.index()].actions);
        alike.fold(self.of(state, token), |all, (other, _)| all.or(self.of(other, token)))
    }

    /// The states that can be on top after `state` has made a reduction.
    fn landings(&mut self, state: StateId, id: ReductionId) -> Rc<[StateId]> {
        if self.predecessors.is_empty() {
            self.predecessors = predecessors(self.machine);
        }
        let (machine, predecessors) = (self.machine, &self.predecessors);
        let landings = self.landings.entry((state, id)).or_insert_with(|| {
            let (reduction, mut uncovered) =
                (machine.reductions[id.index()], BTreeSet::from([state]));
            for _ in 0..reduction.pop {
                let below = uncovered.iter().flat_map(|state| &predecessors[state.index()]);
                uncovered = below.copied().collect();
            }
            let goto = |state: &StateId| machine.states[state.index()].goto(reduction.goto);
            uncovered.iter().filter_map(goto).collect::<BTreeSet<_>>().into_iter().collect()
        });
        Rc::clone(landings)
    }
}

fn predecessors(machine: &Machine) -> Vec<Vec<StateId>> {
    let mut predecessors = vec![Vec::new(); machine.states.len()];
    for (from, state) in machine.states.iter().enumerate() {
        for to in machine.shifts(StateId::new(from)).chain(state.gotos.iter().map(|&(_, to)| to)) {
            predecessors[to.index()].push(StateId::new(from));
        }
    }
    predecessors
}
