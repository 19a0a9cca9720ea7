//! What can stand around a point of an automaton, found by walking back from it.
//!
//! The walk is over sets of states. It then branches only where the grammar offers a choice, and
//! not at each of the hundreds of states in which an expression can begin.

use super::costs::{Cost, Costs, NEVER, Queue};
use crate::interner::{Interned, Interner};
use crate::lr::{Automaton, StartItem, order};
use crate::machine::StateId;
use crate::{Item, NonterminalId, Symbol, TerminalSet, id};
use std::rc::Rc;

id! {
    /// A set of states, any of which may be the one on the stack.
    pub(super) StateSet
}

/// What surrounds a nonterminal that begins in some set of states.
pub(super) struct Context {
    /// The least that the rest of a sentence costs.
    pub cost: Cost,
    /// The tokens that can follow.
    pub follow: TerminalSet,
    /// The items that call it, each with the states that have that item.
    callers: Option<Rc<[(Item, StateSet)]>>,
}

pub(super) struct Contexts<'a> {
    /// Its lookaheads are LALR or better.
    pub automaton: &'a Automaton,
    costs: Rc<Costs>,
    /// For each goto of each state, the cost of the cheapest sentence around it.
    goto_costs: Vec<Vec<Cost>>,
    state_sets: Interner,
    /// For each state set, on demand: the set of its predecessors.
    before: Vec<Option<StateSet>>,
    /// Numbers the pairs of a state set and a nonterminal, for `around`.
    pairs: Interner,
    around: Vec<Context>,
    /// How many states have been visited, for the search's budget.
    pub work: usize,
}

impl<'a> Contexts<'a> {
    pub fn new(automaton: &'a Automaton, costs: Rc<Costs>) -> Self {
        let goto_costs = cheapest(automaton, &costs);
        let (state_sets, pairs) = (Interner::new(), Interner::new());
        Self {
            automaton,
            costs,
            goto_costs,
            state_sets,
            before: vec![],
            pairs,
            around: vec![],
            work: 0,
        }
    }

    pub fn state_set(&mut self, mut states: Vec<u32>) -> StateSet {
        self.work += states.len();
        states.sort_unstable();
        states.dedup();
        let Interned { number, is_new } = self.state_sets.intern(&states);
        if is_new {
            self.before.push(None);
        }
        StateSet(number)
    }

    /// The states that lie `symbols` deeper in the stack.
    pub fn back(&mut self, mut state_set: StateSet, symbols: usize) -> StateSet {
        for _ in 0..symbols {
            state_set = self.before[state_set.index()].unwrap_or_else(|| {
                let mut states = Vec::new();
                for &state in self.state_sets.key(state_set.index()) {
                    states
                        .extend(self.automaton[StateId(state)].predecessors().iter().map(|s| s.0));
                }
                let before = self.state_set(states);
                *self.before[state_set.index()].insert(before)
            });
        }
        state_set
    }

    /// What surrounds the production of an item that the states of `state_set` have.
    pub fn around(&mut self, state_set: StateSet, item: Item) -> &Context {
        let index = self.pair(state_set, item);
        &self.around[index]
    }

    fn pair(&mut self, state_set: StateSet, item: Item) -> usize {
        let state_set = self.back(state_set, item.dot);
        let grammar = &self.costs.grammar;
        let rule = grammar[item.production].lhs;
        let Interned { number, is_new } = self.pairs.intern(&[state_set.0, rule.0]);
        if is_new && rule == self.costs.root {
            self.around.push(Context {
                cost: 0,
                follow: TerminalSet::full(grammar),
                callers: None,
            });
        } else if is_new {
            let (mut cost, mut follow) = (NEVER, TerminalSet::new(grammar));
            for &state in self.state_sets.key(state_set.index()) {
                let state = StateId(state);
                if let Some(goto) = goto_index(self.automaton, state, rule) {
                    cost = cost.min(self.goto_costs[state.index()][goto]);
                    follow.union_with(self.automaton.follow(state, goto));
                }
                self.work += 1;
            }
            self.around.push(Context { cost, follow, callers: None });
        }
        number as usize
    }

    /// The items whose next symbol is the left side of `item`, which begins at `state_set`.
    pub fn callers(&mut self, state_set: StateSet, item: Item) -> Rc<[(Item, StateSet)]> {
        let index = self.pair(state_set, item);
        if let Some(known) = &self.around[index].callers {
            return known.clone();
        }
        let rule = Symbol::Nonterminal(self.costs.grammar[item.production].lhs);
        let mut gotos = Vec::new();
        for &state in self.state_sets.key(state_set.index()) {
            if let Some(target) = self.automaton[StateId(state)].transition(rule) {
                gotos.push((target, state));
            }
        }
        let gotos = order::sorted(&gotos, &|goto| goto.0.0.into());
        // Each kernel item of each target, with the gotos that lead there.
        let mut calls = Vec::new();
        for gotos in gotos.chunk_by(|a, b| a.0 == b.0) {
            let target = &self.automaton[gotos[0].0];
            for &item in target.kernel() {
                calls.push((Item { dot: item.dot - 1, ..item }, gotos));
            }
            if let Some(StartItem { start, .. }) = target.start_item() {
                calls.push((self.costs.root_item(start, 0), gotos));
            }
        }
        let mut callers = Vec::new();
        for calls in
            order::sorted(&calls, &|call| order::of_item(call.0)).chunk_by(|a, b| a.0 == b.0)
        {
            let mut states = Vec::new();
            for call in calls {
                states.extend(call.1.iter().map(|goto| goto.1));
            }
            callers.push((calls[0].0, self.state_set(states)));
        }
        self.around[index].callers.insert(callers.into()).clone()
    }
}

fn goto_index(automaton: &Automaton, state: StateId, rule: NonterminalId) -> Option<usize> {
    automaton[state].gotos().binary_search_by_key(&rule.0, |goto| goto.0.0).ok()
}

/// Dijkstra's algorithm over the gotos, from the entry points.
fn cheapest(automaton: &Automaton, costs: &Costs) -> Vec<Vec<Cost>> {
    let grammar = &costs.grammar;
    // Each production as far as its last nonterminal, with its whole cost.
    let mut calls = vec![Vec::new(); grammar.nonterminals().len()];
    for id in grammar.production_ids() {
        let (rhs, cost) = (&grammar[id].rhs, costs.of_production(id));
        let last = rhs.iter().rposition(|symbol| matches!(symbol, Symbol::Nonterminal(_)));
        if let Some(last) = last.filter(|_| cost != NEVER) {
            calls[grammar[id].lhs.index()].push((&rhs[..=last], cost));
        }
    }
    let mut best: Vec<_> =
        automaton.states().iter().map(|s| vec![NEVER; s.gotos().len()]).collect();
    // The queue has a goto as its index in a table of states by nonterminals.
    let (mut queue, rules) = (Queue::default(), grammar.nonterminals().len());
    let mut offer = |queue: &mut Queue, state: StateId, rule: NonterminalId, cost: Cost| {
        let goto = goto_index(automaton, state, rule)?;
        if cost < best[state.index()][goto] {
            best[state.index()][goto] = cost;
            queue.push(cost, state.index() * rules + rule.index());
        }
        Some(automaton[state].gotos()[goto].1)
    };
    for state in automaton.state_ids().take(grammar.starts().len()) {
        if let Some(StartItem { start, .. }) = automaton[state].start_item() {
            offer(&mut queue, state, start, 1);
        }
    }
    while let Some((outer, node)) = queue.pop() {
        for &(symbols, whole) in &calls[node % rules] {
            let mut state = StateId::new(node / rules);
            for &symbol in symbols {
                let next = match symbol {
                    Symbol::Terminal(_) => automaton[state].transition(symbol),
                    Symbol::Nonterminal(rule) => {
                        let cost = outer.saturating_add(whole - costs.of(symbol));
                        offer(&mut queue, state, rule, cost)
                    }
                };
                let Some(next) = next else { break };
                state = next;
            }
        }
    }
    best
}
