//! Finds the best example that the budget allows: one sentence with two trees, else two sentences
//! with a common prefix, else a sentence for each way.

use super::contexts::Contexts;
use super::costs::{Cost, Costs, LeadingTrees};
use super::derivation::{Derivation, Example};
use super::replay;
use super::report::Way;
use super::search::{Found, Goal, Search, Seed};
use crate::lr::{self, Automaton};
use crate::machine::StateId;
use crate::{Grammar, Item, Symbol, TerminalId, ll};
use std::rc::Rc;

/// The steps for one search for two trees. Unoptimised, they take a few tenths of a second.
const UNIFY_STEPS: usize = 30_000;
/// What such a search gets from the reserve, which keeps a few hard conflicts from starving the
/// easy ones after them.
const LEAST_STEPS: usize = 300;
const RESERVE: usize = 1_000_000;
/// The steps for any other search. Lookaheads keep these out of dead ends, so they need few.
const PREFIX_STEPS: usize = 100_000;

/// A conflict of either family, as a search sees it.
pub(super) struct Question {
    pub token: TerminalId,
    /// The states in which it arises.
    pub states: Vec<StateId>,
    /// The pairs of ways, of which any will do.
    pub pairs: Vec<[Way; 2]>,
    pub asker: Asker,
}

/// The parser that has the conflict.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Asker {
    BottomUp,
    /// With loops and factoring it has, like an LR parser, several productions open at once.
    Planner,
    /// Each of the productions around the choice has been chosen already.
    Table,
}

impl Question {
    /// Each other action against the reduction at `chief`.
    pub fn lr(
        grammar: &Grammar,
        automaton: &Automaton,
        conflict: &lr::Conflict,
        chief: usize,
    ) -> Self {
        let complete = |&production| Some(Item { production, dot: grammar[production].rhs.len() });
        let reductions: Vec<Way> = conflict.reductions.iter().map(complete).collect();
        let pairs = if conflict.shift {
            shifts(automaton, conflict).into_iter().map(|way| [way, reductions[chief]]).collect()
        } else {
            let others = (0..reductions.len()).filter(|&other| other != chief);
            others.map(|i| [reductions[i.min(chief)], reductions[i.max(chief)]]).collect()
        };
        Self { token: conflict.token, states: vec![conflict.state], pairs, asker: Asker::BottomUp }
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
        let asker = if strict { Asker::Table } else { Asker::Planner };
        Self { token: conflict.token, states: states.collect(), pairs, asker }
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
        let place = self.contexts.place(vec![state.0]);
        let around = self.contexts.around(place, item).cost;
        around.saturating_add(self.costs.of_production(item.production))
    }

    /// The best example, and the pair of ways that it is for.
    pub fn example(&mut self, question: &Question) -> Option<([Way; 2], Example)> {
        self.two_trees(question).or_else(|| self.two_sentences(question))
    }

    pub fn two_trees(&mut self, question: &Question) -> Option<([Way; 2], Example)> {
        let allowed = self.budget.saturating_sub(RESERVE).clamp(LEAST_STEPS, UNIFY_STEPS);
        if self.budget < allowed {
            return None;
        }
        let mut left = allowed;
        let found = self.pair(question, true, &mut left);
        self.budget = self.budget.saturating_sub(allowed - left);
        found.filter(|(_, example)| example.ambiguous)
    }

    pub fn two_sentences(&mut self, question: &Question) -> Option<([Way; 2], Example)> {
        self.pair(question, false, &mut { PREFIX_STEPS }).or_else(|| {
            let ways = *question.pairs.first()?;
            let derivations = [self.alone(question, ways[0])?, self.alone(question, ways[1])?];
            Some((ways, Example::new(derivations)))
        })
    }

    fn pair(
        &mut self,
        question: &Question,
        unify: bool,
        budget: &mut usize,
    ) -> Option<([Way; 2], Example)> {
        let place = self.contexts.place(question.states.iter().map(|state| state.0).collect());
        let mut seeds = Vec::new();
        for ways in &question.pairs {
            let items = [self.item(question, ways[0])?, self.item(question, ways[1])?];
            let nested = question.asker == Asker::Planner && is_loop(&self.costs.grammar, items);
            seeds.push(Seed { place, items, nested });
        }
        let siblings = |Seed { items: [a, b], nested, .. }: &Seed| {
            let lhs = |item: &Item| self.costs.grammar[item.production].lhs;
            *nested || a.dot == b.dot && lhs(a) == lhs(b)
        };
        let joint = question.asker == Asker::Table || question.asker == Asker::Planner && !unify;
        let joint = joint && seeds.iter().all(siblings);
        let goal = Goal { token: Some(question.token), unify, joint };
        let found = self.search(question.token, &seeds, goal, budget)?;
        let ways = question.pairs[seeds.iter().position(|seed| seed.items == found.seed.items)?];
        let [a, b] = [0, 1].map(|side| self.derivation(question.token, &found, side));
        Some((ways, Example::new([a?, b?])))
    }

    /// A sentence for one way. Under a weak construction the token may follow it only in other
    /// states, or nowhere.
    fn alone(&mut self, question: &Question, way: Way) -> Option<Derivation> {
        let (item, token) = (self.item(question, way)?, question.token);
        let attempt = |this: &mut Self, states: &[StateId], wanted| {
            let place = this.contexts.place(states.iter().map(|state| state.0).collect());
            let seeds = [Seed { place, items: [item; 2], nested: false }];
            let goal = Goal { token: wanted, unify: false, joint: true };
            this.search(token, &seeds, goal, &mut { PREFIX_STEPS })
        };
        let found = attempt(self, &question.states, Some(token))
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
            .or_else(|| attempt(self, &question.states, None))?;
        self.derivation(token, &found, 0)
    }

    fn item(&self, question: &Question, way: Way) -> Option<Item> {
        way.or_else(|| {
            let start = self.contexts.automaton[*question.states.first()?].start_item()?.start;
            Some(self.costs.root_item(start, 1))
        })
    }

    fn search(
        &mut self,
        token: TerminalId,
        seeds: &[Seed],
        goal: Goal,
        budget: &mut usize,
    ) -> Option<Found> {
        let leading = self.leading[token.index()].get_or_insert_with(|| self.costs.leading(token));
        Search::new(&self.costs, &mut self.contexts, leading, goal).run(seeds, budget)
    }

    fn derivation(&self, token: TerminalId, found: &Found, side: usize) -> Option<Derivation> {
        replay::derivation(&self.costs, self.leading[token.index()].as_ref()?, found, side)
    }
}
