//! How lookaheads flow through an automaton: DeRemer and Pennello, "Efficient Computation of
//! LALR(1) Look-Ahead Sets" (1982).
//!
//! Their relations are one graph here. Its nodes are each state's slots, and one more for each
//! state that holds the paper's Read set of every goto into it. The `includes` and `lookback`
//! relations pass through the kernel items on their way, a transition at a time, instead of
//! jumping over a whole right side. That costs no more, and gives each item its lookaheads.

use super::digraph;
use super::state::State;
use crate::analysis::sets;
use crate::{Grammar, Item, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};

/// The graph, in which a node's set includes those of the nodes that its edges lead to.
pub(super) struct LookaheadGraph {
    /// The node of each state's first slot.
    /// The slots come after the Read sets, of which node `i` is that of state `i`.
    base: Vec<usize>,
    /// The tokens that each node has by itself.
    direct: Vec<TerminalSet>,
    edges: Vec<Vec<u32>>,
    /// For each state: for each of its transitions in turn, and each kernel item of the target, the
    /// slot of this state that has the same item with the dot one symbol earlier.
    pub sources: Vec<Vec<u32>>,
}

impl LookaheadGraph {
    pub fn new(grammar: &Grammar, usable: &[Vec<ProductionId>], states: &[State]) -> Self {
        let (mut base, mut nodes) = (Vec::new(), states.len());
        for state in states {
            base.push(nodes);
            nodes += state.slot_count();
        }
        let direct = vec![TerminalSet::new(grammar); nodes];
        let mut graph = Self { base, direct, edges: vec![Vec::new(); nodes], sources: Vec::new() };
        let nullable = sets::nullable(grammar);
        graph.add_reads(states, &nullable);
        graph.add_includes(grammar, usable, states, &nullable);
        graph
    }

    fn add_reads(&mut self, states: &[State], nullable: &[bool]) {
        for (node, state) in states.iter().enumerate() {
            if !matches!(state.symbol, Some(Symbol::Nonterminal(_))) {
                continue;
            }
            let direct = &mut self.direct[node];
            for shift in &state.shifts {
                direct.insert(shift.0);
            }
            if state.accepts() {
                direct.insert(TerminalId::END);
            }
            for (rule, target) in &state.gotos {
                if nullable[rule.index()] {
                    self.edges[node].push(target.0);
                }
            }
        }
    }

    fn add_includes(
        &mut self,
        grammar: &Grammar,
        usable: &[Vec<ProductionId>],
        states: &[State],
        nullable: &[bool],
    ) {
        let (productions, base) = (grammar.productions(), self.base.as_slice());
        let edges = self.edges.as_mut_slice();
        let is_nullable = |s: &Symbol| matches!(s, Symbol::Nonterminal(n) if nullable[n.index()]);
        // The nonterminal after the dot, if it can be the last thing that the production reads.
        // Whatever follows the production then follows it too.
        let last_call = |item: Item| match &grammar[item.production].rhs[item.dot..] {
            [Symbol::Nonterminal(next), rest @ ..] if rest.iter().all(is_nullable) => Some(*next),
            _ => None,
        };
        let initial_last_call = |&production: &ProductionId| last_call(Item { production, dot: 0 });
        let last_calls: Vec<Vec<NonterminalId>> =
            usable.iter().map(|list| list.iter().filter_map(initial_last_call).collect()).collect();
        let goto_slot = &mut vec![0; grammar.nonterminals().len()][..];
        for (state, &own) in states.iter().zip(base) {
            for (slot, &(rule, target)) in (state.kernel.len()..).zip(&state.gotos) {
                goto_slot[rule.index()] = slot;
                edges[own + slot].push(target.0);
            }
            for (slot, &item) in state.kernel.iter().enumerate() {
                if let Some(last_call) = last_call(item) {
                    edges[own + goto_slot[last_call.index()]].push((own + slot) as u32);
                }
            }
            for (rule, _) in &state.gotos {
                for last_call in &last_calls[rule.index()] {
                    let node = own + goto_slot[rule.index()];
                    edges[own + goto_slot[last_call.index()]].push(node as u32);
                }
            }
            let mut sources = Vec::new();
            for target in &state.targets() {
                let (kernel, mut index) = (states[target.index()].kernel.as_slice(), 0);
                while index < kernel.len() {
                    let Item { production, dot } = kernel[index];
                    let slot = if dot == 1 {
                        goto_slot[productions[production.index()].lhs.index()]
                    } else {
                        let before = Item { production, dot: dot - 1 };
                        state.slot(grammar, before).expect("the dot has moved from this state")
                    };
                    sources.push(slot as u32);
                    edges[base[target.index()] + index].push((own + slot) as u32);
                    index += 1;
                }
            }
            self.sources.push(sources);
        }
    }

    /// The index of a slot in what [`Self::lalr`] and [`Self::always`] return.
    pub fn node(&self, state: usize, slot: usize) -> usize {
        self.base[state] + slot
    }

    /// Computes the LALR lookahead sets, and gives each slot the index of its own.
    pub fn lalr(&self, states: &mut [State]) -> Vec<TerminalSet> {
        for (state, &base) in states.iter_mut().zip(&self.base) {
            state.slots = (base as u32..(base + state.slot_count()) as u32).collect();
        }
        self.solve(&self.edges.iter().map(Vec::as_slice).collect::<Vec<_>>())
    }

    /// Computes the FOLLOW sets, and gives each slot the index of its nonterminal's. They are
    /// unions of LALR lookaheads, so useless productions add nothing to them.
    pub fn slr(&self, grammar: &Grammar, states: &mut [State]) -> Vec<TerminalSet> {
        let lalr = self.lalr(states);
        let mut follow = vec![TerminalSet::new(grammar); grammar.nonterminals().len()];
        for state in states {
            let kernel = state.kernel.iter().map(|item| grammar[item.production].lhs);
            let rules = kernel.chain(state.gotos.iter().map(|goto| goto.0));
            for (slot, rule) in state.slots.iter_mut().zip(rules) {
                follow[rule.index()].union_with(&lalr[*slot as usize]);
                *slot = rule.0;
            }
        }
        follow
    }

    /// For each goto, the tokens that follow it however its state was reached.
    pub fn always(&self, states: &[State]) -> Vec<TerminalSet> {
        let mut edges: Vec<&[u32]> = self.edges.iter().map(Vec::as_slice).collect();
        for (state, &base) in states.iter().zip(&self.base) {
            edges[base..base + state.kernel.len()].fill(&[]);
        }
        self.solve(&edges)
    }

    /// The kernel items, sorted, whose lookaheads one slot of a state takes on.
    pub fn inherited(&self, states: &[State], state: usize, slot: usize) -> Vec<u32> {
        let (base, kernel) = (self.base[state], states[state].kernel.len());
        let mut seen = vec![false; states[state].slot_count()];
        let (mut pending, mut items) = (vec![slot], Vec::new());
        while let Some(slot) = pending.pop() {
            if std::mem::replace(&mut seen[slot], true) {
                continue;
            }
            if slot < kernel {
                items.push(slot as u32);
            } else {
                // A goto's first edge leads to its Read set.
                pending.extend(self.edges[base + slot][1..].iter().map(|&to| to as usize - base));
            }
        }
        items.sort_unstable();
        items
    }

    fn solve(&self, edges: &[&[u32]]) -> Vec<TerminalSet> {
        let mut sets = self.direct.clone();
        digraph::close(&mut sets, edges);
        sets
    }
}

/// The lookaheads of LR(0): every slot has the set of all tokens.
pub(super) fn none(grammar: &Grammar, states: &mut [State]) -> Vec<TerminalSet> {
    for state in states {
        state.slots = vec![0; state.slot_count()];
    }
    vec![TerminalSet::full(grammar)]
}

/// Gives each reduction the set that its slot names.
pub(super) fn attach(grammar: &Grammar, sets: &[TerminalSet], states: &mut [State]) {
    for state in states {
        for index in 0..state.reductions.len() {
            let slot = state.reduction_slot(grammar, state.reductions[index].production);
            state.reductions[index].lookahead = sets[state.slots[slot] as usize].clone();
        }
    }
}
