//! What the trees of an example cost. The searches look for the cheapest.

use crate::analysis::{Shortest, Size};
use crate::grammar::Role;
use crate::{Grammar, Item, Loc, NonterminalId, ProductionId, Sets, Symbol, TerminalId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The price of a tree. A token costs [`TOKEN`] and a production 1, so the shortest sentence is
/// the cheapest, and then the simplest tree. It is one number, unlike a [`Size`], so that a search
/// can charge a part of a token as a penalty. Sums saturate.
pub(super) type Cost = u64;
pub(super) const TOKEN: Cost = 1 << 20;
/// The cost of what cannot be derived.
pub(super) const NEVER: Cost = Cost::MAX;

/// How many tokens a terminal counts as.
fn weight(grammar: &Grammar, terminal: TerminalId) -> usize {
    match terminal {
        TerminalId::END => 0,
        // `error` is in no sentence, so almost any detour is better.
        _ if grammar.error() == Some(terminal) => 100,
        _ => 1,
    }
}

/// A priority queue of indexes: the cheapest first, and the lowest among equals.
///
/// An element has its cost in the high half and its index in the low. Unoptimised, as in the macro,
/// one integer compares several times faster than a pair.
#[derive(Default)]
pub(super) struct Queue(BinaryHeap<Reverse<u128>>);

impl Queue {
    pub fn push(&mut self, cost: Cost, index: usize) {
        self.0.push(Reverse((cost as u128) << 64 | index as u128));
    }

    pub fn pop(&mut self) -> Option<(Cost, usize)> {
        self.0.pop().map(|Reverse(both)| ((both >> 64) as Cost, both as u64 as usize))
    }
}

/// A nonterminal's cheapest tree that begins with a given token.
#[derive(Clone, Copy)]
pub(super) struct LeadingTree {
    pub cost: Cost,
    /// Its top production, with the dot before the symbol that derives the token.
    pub item: Item,
}

/// For one token, by nonterminal.
pub(super) type LeadingTrees = Vec<Option<LeadingTree>>;

/// An augmented grammar, with the cheapest tree of each nonterminal.
pub(super) struct Costs {
    /// The grammar, with `root -> S $` added for each entry point.
    pub grammar: Grammar,
    pub root: NonterminalId,
    pub sets: Sets,
    pub shortest: Shortest,
    /// By nonterminal.
    cost: Vec<Cost>,
}

impl Costs {
    pub fn new(original: &Grammar) -> Self {
        let mut grammar = original.clone();
        let root = grammar.add_nonterminal("", Role::Helper, Loc::default());
        for &start in original.starts() {
            let rhs = vec![Symbol::Nonterminal(start), Symbol::Terminal(TerminalId::END)];
            grammar.add_production(root, rhs, Loc::default());
        }
        let shortest = Shortest::weighted(&grammar, &|terminal| Some(weight(&grammar, terminal)));
        let price = |Size { tokens, steps }| {
            TOKEN.saturating_mul(tokens as Cost).saturating_add(steps as Cost)
        };
        let sizes = grammar.nonterminal_ids().map(|id| shortest.of_nonterminal(id));
        let cost = sizes.map(|size| size.map_or(NEVER, price)).collect();
        Self { sets: Sets::new(&grammar), grammar, root, shortest, cost }
    }

    /// The cost of the cheapest tree of `symbol`.
    pub fn of(&self, symbol: Symbol) -> Cost {
        match symbol {
            Symbol::Nonterminal(rule) => self.cost[rule.index()],
            Symbol::Terminal(token) => TOKEN * weight(&self.grammar, token) as Cost,
        }
    }

    pub fn of_all(&self, symbols: &[Symbol]) -> Cost {
        let mut sum: Cost = 0;
        for &symbol in symbols {
            sum = sum.saturating_add(self.of(symbol));
        }
        sum
    }

    pub fn of_production(&self, production: ProductionId) -> Cost {
        self.of_all(&self.grammar[production].rhs).saturating_add(1)
    }

    pub fn nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(rule) if self.sets.nullable()[rule.index()])
    }

    /// The item of an entry point's added production.
    pub fn root_item(&self, start: NonterminalId, dot: usize) -> Item {
        let entry = self.grammar.starts().iter().position(|&other| other == start).unwrap_or(0);
        Item { production: self.grammar[self.root].productions[entry], dot }
    }

    /// Dijkstra's algorithm over left corners, upwards from `token`.
    pub fn leading(&self, token: TerminalId) -> LeadingTrees {
        let mut items = Vec::new();
        let mut waiting = vec![Vec::new(); self.cost.len()];
        let mut queue = Queue::default();
        for production in self.grammar.production_ids() {
            for (dot, &symbol) in self.grammar[production].rhs.iter().enumerate() {
                match symbol {
                    Symbol::Nonterminal(rule) => waiting[rule.index()].push(items.len()),
                    Symbol::Terminal(other) if other != token => break,
                    Symbol::Terminal(_) => queue.push(self.of_production(production), items.len()),
                }
                items.push(Item { production, dot });
                if !self.nullable(symbol) {
                    break;
                }
            }
        }
        let mut leading = vec![None; self.cost.len()];
        while let Some((cost, index)) = queue.pop().filter(|&(cost, _)| cost != NEVER) {
            let lhs = self.grammar[items[index].production].lhs.index();
            if leading[lhs].is_none() {
                leading[lhs] = Some(LeadingTree { cost, item: items[index] });
                for &user in &waiting[lhs] {
                    let whole = self.of_production(items[user].production);
                    queue.push(whole.saturating_add(cost.saturating_sub(self.cost[lhs])), user);
                }
            }
        }
        leading
    }
}
