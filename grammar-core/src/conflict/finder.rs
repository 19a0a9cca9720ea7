//! Finds the best example that the budget allows: one sentence with two trees, else two sentences
//! with a common prefix, else a sentence for each way.

use super::contexts::Contexts;
use super::costs::{Cost, Costs, LeadingTrees};
use super::example::{Example, Witness};
use super::replay;
use super::report::Way;
use super::search::{Goal, Search, Seed, Solution};
use crate::lr::{self, Automaton};
use crate::machine::StateId;
use crate::{Grammar, Item, Symbol, TerminalId, ll};
use std::rc::Rc;

/// The steps for one search for two trees. Unoptimised, they take a few tenths of a second.
const UNIFY_STEPS: usize = 30_000;
/// The steps for such a search once the budget is down to the reserve.
const LEAST_STEPS: usize = 300;
/// Kept back so that a few hard conflicts cannot starve the easy ones after them.
const RESERVE: usize = 1_000_000;
/// The steps for any other search. Lookaheads keep these out of dead ends, so they need few.
const PREFIX_STEPS: usize = 100_000;

/// A conflict of either family, as a search sees it.
pub(super) struct Query {
    pub token: TerminalId,
    /// The states in which it arises.
    pub states: Vec<StateId>,
    /// The pairs of ways, of which any will do.
    pub pairs: Vec<[Way; 2]>,
    pub parser: ParserKind,
}

/// The parser that has the conflict.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ParserKind {
    Lr,
    /// With loops and factoring it has, like an LR parser, several productions open at once.
    Descent,
    /// Each of the productions around the choice has been chosen already.
    Ll1Table,
}

impl Query {
    /// Each other action against the reduction at `primary`.
    pub fn lr(
        grammar: &Grammar,
        automaton: &Automaton,
        conflict: &lr::Conflict,
        primary: usize,
    ) -> Self {
        let complete = |&production| Some(Item { production, dot: grammar[production].rhs.len() });
        let reductions: Vec<Way> = conflict.reductions.iter().map(complete).collect();
        let pairs = if conflict.shift {
            shifts(automaton, conflict).into_iter().map(|way| [way, reductions[primary]]).collect()
        } else {
            let others = (0..reductions.len()).filter(|&other| other != primary);
            others.map(|i| [reductions[i.min(primary)], reductions[i.max(primary)]]).collect()
        };
        Self { token: conflict.token, states: vec![conflict.state], pairs, parser: ParserKind::Lr }
    }

    pub fn ll(
        grammar: &Grammar,
        automaton: &Automaton,
        conflict: &ll::Conflict,
        strict: bool,
    ) -> Self {
        let has = |state, item| automaton.lookahead(grammar, state, item).is_some();
        let states =
            automaton.state_ids().filter(|&s| conflict.ways.iter().all(|&way| has(s, way)));
        let pairs = vec![conflict.ways.map(Some)];
        let parser = if strict { ParserKind::Ll1Table } else { ParserKind::Descent };
        Self { token: conflict.token, states: states.collect(), pairs, parser }
    }
}

/// The items that could take the token of a conflict.
pub(super) fn shifts(automaton: &Automaton, conflict: &lr::Conflict) -> Vec<Way> {
    let Some(target) = automaton[conflict.state].transition(Symbol::Terminal(conflict.token))
    else {
        return vec![None];
    };
    automaton[target]
        .kernel()
        .iter()
        .map(|&item| Some(Item { dot: item.dot - 1, ..item }))
        .collect()
}

/// Whether the ways of an LL conflict are a left-recursive loop and its caller.
pub(super) fn is_loop(grammar: &Grammar, [a, b]: [Item; 2]) -> bool {
    let (first, second) = (&grammar[a.production], &grammar[b.production]);
    let call = [Symbol::Nonterminal(first.lhs)];
    let siblings = a != b && first.lhs == second.lhs && b.dot == 1;
    first.rhs[..a.dot] == call && second.rhs[..b.dot].ends_with(&call) && !siblings
}

pub(super) struct Finder<'a> {
    costs: Rc<Costs>,
    contexts: Contexts<'a>,
    /// By token, on demand.
    leading: Vec<Option<LeadingTrees>>,
    /// The steps left for all the searches for two trees.
    budget: usize,
}

impl<'a> Finder<'a> {
    /// The automaton's lookaheads must be LALR or better. The budget is that of `searches`
    /// searches that fail.
    pub fn new(grammar: &Grammar, automaton: &'a Automaton, searches: usize) -> Self {
        let costs = Rc::new(Costs::new(grammar));
        let contexts = Contexts::new(automaton, costs.clone());
        let leading = vec![None; grammar.terminals().len()];
        Self { costs, contexts, leading, budget: searches * UNIFY_STEPS + RESERVE }
    }

    /// The cost of the cheapest sentence that has `item` in `state`.
    pub fn cost(&mut self, state: StateId, item: Item) -> Cost {
        let state_set = self.contexts.state_set(vec![state.0]);
        let around = self.contexts.around(state_set, item).cost;
        around.saturating_add(self.costs.of_production(item.production))
    }

    /// The best example, and the pair of ways that it is for.
    pub fn example(&mut self, query: &Query) -> Option<([Way; 2], Example)> {
        self.unifying(query).or_else(|| self.nonunifying(query))
    }

    /// A *unifying* example: one sentence with two trees.
    pub fn unifying(&mut self, query: &Query) -> Option<([Way; 2], Example)> {
        let allowed = self.budget.saturating_sub(RESERVE).clamp(LEAST_STEPS, UNIFY_STEPS);
        if self.budget < allowed {
            return None;
        }
        let mut left = allowed;
        let found = self.pair(query, true, &mut left);
        self.budget = self.budget.saturating_sub(allowed - left);
        found.filter(|(_, example)| example.ambiguous)
    }

    /// A *nonunifying* example: two sentences, which agree up to the conflict if any two do.
    pub fn nonunifying(&mut self, query: &Query) -> Option<([Way; 2], Example)> {
        self.pair(query, false, &mut { PREFIX_STEPS }).or_else(|| {
            let ways = *query.pairs.first()?;
            let witnesses =
                [self.lone_witness(query, ways[0])?, self.lone_witness(query, ways[1])?];
            Some((ways, Example::new(witnesses)))
        })
    }

    fn pair(
        &mut self,
        query: &Query,
        unify: bool,
        budget: &mut usize,
    ) -> Option<([Way; 2], Example)> {
        let state_set = self.contexts.state_set(query.states.iter().map(|state| state.0).collect());
        let mut seeds = Vec::new();
        for ways in &query.pairs {
            let items = [self.item(query, ways[0])?, self.item(query, ways[1])?];
            let nested = query.parser == ParserKind::Descent && is_loop(&self.costs.grammar, items);
            seeds.push(Seed { state_set, items, nested });
        }
        let siblings = |Seed { items: [a, b], nested, .. }: &Seed| {
            let lhs = |item: &Item| self.costs.grammar[item.production].lhs;
            *nested || a.dot == b.dot && lhs(a) == lhs(b)
        };
        let joint =
            query.parser == ParserKind::Ll1Table || query.parser == ParserKind::Descent && !unify;
        let joint = joint && seeds.iter().all(siblings);
        let goal = Goal { token: Some(query.token), unify, joint };
        let found = self.search(query.token, &seeds, goal, budget)?;
        let ways = query.pairs[seeds.iter().position(|seed| seed.items == found.seed.items)?];
        let [a, b] = [0, 1].map(|side| self.witness(query.token, &found, side));
        Some((ways, Example::new([a?, b?])))
    }

    /// A sentence for one way. Under a weak construction the token may follow it only in other
    /// states, or nowhere.
    fn lone_witness(&mut self, query: &Query, way: Way) -> Option<Witness> {
        let (item, token) = (self.item(query, way)?, query.token);
        let attempt = |this: &mut Self, states: &[StateId], wanted| {
            let state_set = this.contexts.state_set(states.iter().map(|state| state.0).collect());
            let seeds = [Seed { state_set, items: [item; 2], nested: false }];
            let goal = Goal { token: wanted, unify: false, joint: true };
            this.search(token, &seeds, goal, &mut { PREFIX_STEPS })
        };
        let found = attempt(self, &query.states, Some(token))
            .or_else(|| {
                let (automaton, grammar) = (self.contexts.automaton, &self.costs.grammar);
                let has = |&state: &StateId| automaton.lookahead(grammar, state, item).is_some();
                let elsewhere = self.costs.sets.select(grammar, item.production).contains(token)
                    || self.costs.sets.follow()[grammar[item.production].lhs.index()]
                        .contains(token);
                let states: Vec<_> =
                    automaton.state_ids().filter(|s| elsewhere && has(s)).collect();
                attempt(self, &states, Some(token))
            })
            .or_else(|| attempt(self, &query.states, None))?;
        self.witness(token, &found, 0)
    }

    fn item(&self, query: &Query, way: Way) -> Option<Item> {
        way.or_else(|| {
            let start = self.contexts.automaton[*query.states.first()?].start_item()?.start;
            Some(self.costs.root_item(start, 1))
        })
    }

    fn search(
        &mut self,
        token: TerminalId,
        seeds: &[Seed],
        goal: Goal,
        budget: &mut usize,
    ) -> Option<Solution> {
        let leading = self.leading[token.index()].get_or_insert_with(|| self.costs.leading(token));
        Search::new(&self.costs, &mut self.contexts, leading, goal).run(seeds, budget)
    }

    fn witness(&self, token: TerminalId, found: &Solution, side: usize) -> Option<Witness> {
        replay::witness(&self.costs, self.leading[token.index()].as_ref()?, found, side)
    }
}
