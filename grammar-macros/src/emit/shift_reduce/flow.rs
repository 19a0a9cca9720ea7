//! Which states are pushed, which are written in place, and the order of the gotos.

use grammar_core::lr::Automaton;
use grammar_core::machine::{Action, Machine, StateId};
use grammar_core::sorted::{Map, Set};
use grammar_core::{Grammar, NonterminalId, ProductionId, Symbol};

pub struct Flow<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    machine: &'a Machine,
    /// The symbols whose states are pushed.
    pub pushed: Set<Symbol>,
    /// For each nonterminal: each state that its goto leads to, and from where.
    pub gotos: Vec<Map<StateId, Vec<StateId>>>,
    /// The nonterminals, each before those whose gotos it can lead to, as far as cycles allow.
    pub order: Vec<NonterminalId>,
}

impl<'a> Flow<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, machine: &'a Machine) -> Self {
        let mut gotos = vec![Map::<_, Vec<_>>::new(); grammar.nonterminals.len()];
        for state in automaton.state_ids() {
            automaton[state]
                .gotos
                .iter()
                .for_each(|&(rule, to)| gotos[rule.index()].entry(to).or_default().push(state));
        }
        let decides = automaton
            .states
            .iter()
            .filter(|state| state.gotos.iter().any(|goto| gotos[goto.0.index()].len() > 1));
        let pushed = decides.filter_map(|state| state.symbol).collect();

        let flow = Self { grammar, automaton, machine, pushed, gotos, order: Vec::new() };
        Self { order: flow.order(), ..flow }
    }

    /// The nonterminals that `state` can reduce to before it has to push anything.
    fn leads_to(&self, state: StateId, found: &mut Vec<NonterminalId>) {
        let row = &self.machine.states[state.index()];
        for action in row.actions.iter().map(|entry| entry.1).chain([row.default]) {
            match action {
                Action::Reduce(id) => found.push(self.grammar[ProductionId(id.0)].lhs),
                Action::Shift(next) if self.is_inlined(next) => self.leads_to(next, found),
                _ => {}
            }
        }
    }

    /// Reverse postorder, searched from the entry points' side last so that they come last.
    fn order(&self) -> Vec<NonterminalId> {
        let successors = |states: &mut dyn Iterator<Item = StateId>| {
            let mut found = Vec::new();
            states.for_each(|state| self.leads_to(state, &mut found));
            found
        };
        let shifted = |&state: &StateId| {
            !matches!(self.automaton[state].symbol, Some(Symbol::Nonterminal(_)))
        };
        let (mut postorder, mut seen) = (Vec::new(), Set::new());
        let mut roots: Vec<_> = self.grammar.nonterminal_ids().collect();
        roots.extend(successors(&mut self.automaton.state_ids().filter(shifted)).into_iter().rev());
        let mut path = vec![(None, roots)];
        while let Some((rule, mut pending)) = path.pop() {
            let Some(next) = pending.pop() else {
                postorder.extend(rule);
                continue;
            };
            path.push((rule, pending));
            if seen.insert(next) {
                path.push((Some(next), successors(&mut self.gotos[next.index()].keys().copied())));
            }
        }
        postorder.reverse();
        postorder
    }

    /// Whether a state's code stands wherever it is shifted to. It must not be part of a cycle.
    pub fn is_inlined(&self, state: StateId) -> bool {
        let (built, row) = (&self.automaton[state], &self.machine.states[state.index()]);
        built.gotos.is_empty()
            && (built.predecessors.len() == 1 && built.shifts.len() <= 1 || row.actions.is_empty())
    }
}
