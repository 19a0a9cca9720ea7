//! Which states are written in place, and the order of the gotos.

use grammar_core::machine::{Action, GotoId, Machine, StateId};
use std::collections::{BTreeMap, BTreeSet};

/// The most states that are written one inside another, so that a long alternative does not nest
/// the code deeply.
const MAX_INLINED_RUN: usize = 8;

/// The compiled states of a machine, and the ways between them.
pub struct Flow<'a> {
    pub machine: &'a Machine,
    /// By state.
    is_compiled: Vec<bool>,
    /// By state: whether its code stands wherever it is shifted to.
    is_inlined: Vec<bool>,
    /// By column: each compiled state that a goto leads to, and from where.
    gotos: BTreeMap<GotoId, BTreeMap<StateId, Vec<StateId>>>,
    /// The columns in which some goto leads to a state that is not compiled.
    partial: BTreeSet<GotoId>,
    /// The columns that compiled states reduce to, each before those that it can lead to, as far
    /// as cycles allow.
    pub order: Vec<GotoId>,
}

impl<'a> Flow<'a> {
    pub fn new(machine: &'a Machine, is_compiled: Vec<bool>) -> Self {
        let mut flow = Self {
            machine,
            is_inlined: vec![false; is_compiled.len()],
            is_compiled,
            gotos: BTreeMap::new(),
            partial: BTreeSet::new(),
            order: Vec::new(),
        };
        if !flow.is_empty() {
            flow.find_gotos();
            flow.find_inlined();
            flow.order = flow.goto_order();
        }
        flow
    }

    pub fn is_empty(&self) -> bool {
        !self.is_compiled.contains(&true)
    }

    pub fn is_compiled(&self, state: StateId) -> bool {
        self.is_compiled[state.index()]
    }

    pub fn is_inlined(&self, state: StateId) -> bool {
        self.is_inlined[state.index()]
    }

    /// The compiled states that the gotos of a column lead to, each with the states that it is
    /// reached from, and whether there are others.
    pub fn targets(&self, column: GotoId) -> (Vec<(StateId, Vec<StateId>)>, bool) {
        let targets = self.gotos.get(&column).cloned().unwrap_or_default();
        (targets.into_iter().collect(), self.partial.contains(&column))
    }

    pub fn compiled(&self) -> impl Iterator<Item = StateId> {
        (0..self.is_compiled.len()).map(StateId::new).filter(|&state| self.is_compiled(state))
    }

    fn find_gotos(&mut self) {
        for from in reachable(self.machine) {
            for &(column, to) in &self.machine.states[from.index()].gotos {
                if self.is_compiled(to) {
                    self.gotos.entry(column).or_default().entry(to).or_default().push(from);
                } else {
                    self.partial.insert(column);
                }
            }
        }
    }

    /// A state is inlined if it only reduces, or is next in a run of tokens that nothing else leads to.
    fn find_inlined(&mut self) {
        let machine = self.machine;
        let mut sources = vec![Vec::new(); machine.states.len()];
        for from in self.compiled() {
            machine.shifts(from).for_each(|to| sources[to.index()].push(from));
        }
        let mut run = vec![0; machine.states.len()];
        for id in self.compiled().collect::<Vec<_>>() {
            let state = &machine.states[id.index()];
            // A source that comes later could be part of a cycle of inlined states.
            if let [source] = sources[id.index()][..]
                && source < id
                && machine.shifts(id).count() <= 1
                && run[source.index()] < MAX_INLINED_RUN
                && state.gotos.is_empty()
            {
                run[id.index()] = run[source.index()] + 1;
            }
            self.is_inlined[id.index()] =
                run[id.index()] > 0 || state.gotos.is_empty() && state.actions.is_empty();
        }
    }

    /// The columns that `state` can reduce to before it has to push anything.
    fn leads_to(&self, state: StateId, found: &mut Vec<GotoId>) {
        let row = &self.machine.states[state.index()];
        for action in row.actions.iter().map(|entry| entry.1).chain([row.default]) {
            match action {
                Action::Reduce(id) => found.push(self.machine.reductions[id.index()].goto),
                Action::Shift(next) if self.is_inlined(next) => self.leads_to(next, found),
                _ => {}
            }
        }
    }

    /// Reverse postorder, searched from the states that follow a token first.
    fn goto_order(&self) -> Vec<GotoId> {
        let successors = |states: &mut dyn Iterator<Item = StateId>| {
            let mut found = Vec::new();
            states.for_each(|state| self.leads_to(state, &mut found));
            found
        };
        let after_goto: BTreeSet<StateId> =
            self.gotos.values().flat_map(|to| to.keys().copied()).collect();
        let (mut postorder, mut seen) = (Vec::new(), BTreeSet::new());
        let mut roots = successors(&mut self.compiled());
        let mut after_token = self.compiled().filter(|state| !after_goto.contains(state));
        roots.extend(successors(&mut after_token).into_iter().rev());
        let mut path = vec![(None, roots)];
        while let Some((column, mut pending)) = path.pop() {
            let Some(next) = pending.pop() else {
                postorder.extend(column);
                continue;
            };
            path.push((column, pending));
            if seen.insert(next) {
                let targets = self.gotos.get(&next).into_iter().flat_map(|to| to.keys());
                path.push((Some(next), successors(&mut targets.copied())));
            }
        }
        postorder.reverse();
        postorder
    }
}

/// The states that can be entered, in order. Precedence and skipped chains may leave some that cannot.
pub fn reachable(machine: &Machine) -> Vec<StateId> {
    let (mut is_reached, mut pending) = (vec![false; machine.states.len()], machine.starts.clone());
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_reached[state.index()], true) {
            pending.extend(machine.shifts(state));
            pending.extend(machine.states[state.index()].gotos.iter().map(|goto| goto.1));
        }
    }
    (0..is_reached.len()).filter(|&state| is_reached[state]).map(StateId::new).collect()
}
