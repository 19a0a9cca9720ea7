//! A [`Plan`] as tables.
//!
//! A prediction pushes the called rule's entry state. The symbols of a production pile up on it,
//! and completing the production pops them with it. A rule with a loop keeps its entry state until
//! the loop ends, since that state remembers the caller's context.

use super::plan::{Context, NodeId, Plan, Step};
use crate::grammar::Role;
use crate::machine::{Action, GotoId, Machine, Reduction, ReductionId, State, StateId};
use crate::{Grammar, NonterminalId, ProductionId, TerminalId};
use std::collections::BTreeMap;

impl Plan {
    /// The tables, and the node that each state stands for. The first reductions are the
    /// productions, in order, and a marker is reduced in place, as an LR parser would.
    pub fn machine(&self, grammar: &Grammar) -> (Machine, Vec<Option<NodeId>>) {
        let mut builder = Builder::new(self, grammar);
        let mut states: Vec<_> =
            (0..self.nodes.len()).map(|node| builder.state(NodeId::new(node))).collect();
        let mut nodes: Vec<_> = (0..self.nodes.len()).map(|node| Some(NodeId::new(node))).collect();
        for (rule, plan) in grammar.nonterminal_ids().zip(&self.rules) {
            let Some(repeat) = plan.repeat else { continue };
            for context in &plan.contexts {
                let mut entry = states[plan.entry.index()].clone();
                entry.gotos.push((GotoId(rule.0), StateId::new(states.len() + 1)));
                entry.gotos.sort_unstable();
                let turn = builder.in_context(states[repeat.index()].clone(), rule, context);
                states.extend([entry, turn]);
                nodes.extend([Some(plan.entry), Some(repeat)]);
            }
        }
        let mut starts = Vec::new();
        for &rule in &grammar.starts {
            starts.push(StateId::new(states.len()));
            let (default, entry) = builder.predict(rule, 0, 0);
            let gotos = vec![(GotoId(rule.0), StateId::new(states.len() + 1)), entry];
            states.push(State { actions: vec![], default, gotos });
            let actions = vec![(TerminalId::END, Action::Accept)];
            states.push(State { actions, default: Action::Error, gotos: vec![] });
        }
        nodes.resize(states.len(), None);
        (Machine { states, reductions: builder.reductions, starts, forks: None }, nodes)
    }
}

struct Builder<'a> {
    plan: &'a Plan,
    grammar: &'a Grammar,
    /// Each rule's entry state in its first context. The other contexts follow, two states apart.
    entries: Vec<usize>,
    reductions: Vec<Reduction>,
    silent: BTreeMap<(usize, GotoId, usize), ReductionId>,
}

impl<'a> Builder<'a> {
    fn new(plan: &'a Plan, grammar: &'a Grammar) -> Self {
        let mut free = plan.nodes.len();
        let mut entries = Vec::new();
        for rule in &plan.rules {
            entries.push(if rule.repeat.is_some() { free } else { rule.entry.index() });
            free += rule.repeat.map_or(0, |_| 2 * rule.contexts.len());
        }
        let reduction = |id: ProductionId| {
            let production = &grammar[id];
            let (pop, goto) = (production.rhs.len(), GotoId(production.lhs.0));
            Reduction { pop, goto, production: Some(id), refund: 0 }
        };
        let reductions = grammar.production_ids().map(reduction).collect();
        Self { plan, grammar, entries, reductions, silent: BTreeMap::new() }
    }

    fn silent(&mut self, pop: usize, goto: GotoId, refund: usize) -> Action {
        Action::Reduce(*self.silent.entry((pop, goto, refund)).or_insert_with(|| {
            self.reductions.push(Reduction { pop, goto, production: None, refund });
            ReductionId::new(self.reductions.len() - 1)
        }))
    }

    /// The action that enters `rule`, and the goto that it needs.
    fn predict(
        &mut self,
        rule: NonterminalId,
        context: usize,
        refund: usize,
    ) -> (Action, (GotoId, StateId)) {
        let column = GotoId::new(self.grammar.nonterminals.len() + rule.index());
        (
            self.silent(0, column, refund),
            (column, StateId::new(self.entries[rule.index()] + 2 * context)),
        )
    }

    fn state(&mut self, id: NodeId) -> State {
        let node = &self.plan[id];
        let mut state = State { actions: vec![], default: Action::Error, gotos: vec![] };
        for (index, arm) in node.arms.iter().enumerate() {
            let action = match arm.step {
                Step::Match { next, .. } => Action::Shift(StateId(next.0)),
                Step::Call { rule, context, is_tail, next } => {
                    state.gotos.push((GotoId(rule.0), StateId(next.0)));
                    if self.grammar[rule].role == Role::Marker {
                        Action::Reduce(ReductionId(self.grammar[rule].productions[0].0))
                    } else {
                        let refund = if is_tail { arm.items[0].dot + 1 } else { 0 };
                        let (action, entry) = self.predict(rule, context, refund);
                        state.gotos.push(entry);
                        action
                    }
                }
                Step::Finish { production, repeats } => {
                    let has_entry = self.grammar[self.grammar[production].lhs].role != Role::Marker;
                    self.reductions[production.index()].pop += usize::from(has_entry && !repeats);
                    Action::Reduce(ReductionId(production.0))
                }
            };
            if node.default == Some(index) {
                state.default = action;
            } else {
                state.actions.extend(arm.tokens.iter().map(|token| (token, action)));
            }
        }
        state.actions.extend(node.reject.iter().map(|&token| (token, Action::Error)));
        state.actions.sort_unstable();
        state.gotos.sort_unstable();
        state
    }

    fn in_context(&mut self, mut turn: State, rule: NonterminalId, context: &Context) -> State {
        turn.default = self.silent(2, GotoId(rule.0), 0);
        turn.actions.retain(|(token, _)| !context.stop.contains(token));
        for (token, action) in &mut turn.actions {
            if context.reject.contains(token) {
                *action = Action::Error;
            }
        }
        turn
    }
}
