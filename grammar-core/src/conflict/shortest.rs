//! The cheapest tree for each nonterminal: Knuth, "A Generalization of Dijkstra's Algorithm" (1977).

use crate::grammar::Role;
use crate::{Grammar, Item, Loc, NonterminalId, ProductionId, Sets, Symbol, TerminalId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The size of a tree. A token costs [`TOKEN`] and a production 1, so the shortest sentence is
/// the cheapest, and then the simplest tree. Sums saturate.
pub(super) type Cost = u64;
pub(super) const TOKEN: Cost = 1 << 20;
pub(super) const NEVER: Cost = Cost::MAX;

/// `error` is in no sentence, so almost any detour is better.
const ERROR_TOKEN: Cost = 100 * TOKEN;

/// Numbers, the cheapest first, and the lowest among equals.
#[derive(Default)]
pub(super) struct Queue(BinaryHeap<Reverse<u128>>);

impl Queue {
    pub fn push(&mut self, cost: Cost, number: usize) {
        self.0.push(Reverse((cost as u128) << 64 | number as u128));
    }

    pub fn pop(&mut self) -> Option<(Cost, usize)> {
        self.0.pop().map(|Reverse(entry)| ((entry >> 64) as Cost, entry as u64 as usize))
    }
}

/// For each nonterminal, its cheapest tree that begins with one token: the cost, and the item
/// whose next symbol has the token.
pub(super) type Leading = Vec<Option<(Cost, Item)>>;

pub(super) struct Shortest {
    /// The grammar, with `root -> S $` added for each entry point.
    pub grammar: Grammar,
    pub root: NonterminalId,
    pub sets: Sets,
    cost: Vec<Cost>,
    /// The production at the top of each nonterminal's cheapest tree.
    pub best: Vec<Option<ProductionId>>,
}

impl Shortest {
    pub fn new(grammar: &Grammar) -> Self {
        let mut grammar = grammar.clone();
        let root = grammar.add_nonterminal("", Role::Helper, Loc::default());
        for start in grammar.starts.clone() {
            let rhs = vec![Symbol::Nonterminal(start), Symbol::Terminal(TerminalId::END)];
            grammar.add_production(root, rhs, Loc::default());
        }
        let (sets, rules) = (Sets::new(&grammar), grammar.nonterminals.len());
        let mut this =
            Self { grammar, root, sets, cost: vec![NEVER; rules], best: vec![None; rules] };
        this.fill();
        this
    }

    fn fill(&mut self) {
        let mut uses = vec![Vec::new(); self.cost.len()];
        let mut unknown = vec![0; self.grammar.productions.len()];
        let mut queue = Queue::default();
        for (index, production) in self.grammar.productions.iter().enumerate() {
            for symbol in &production.rhs {
                if let Symbol::Nonterminal(used) = symbol {
                    uses[used.index()].push(index);
                    unknown[index] += 1;
                }
            }
            if unknown[index] == 0 {
                queue.push(self.of_production(ProductionId::new(index)), index);
            }
        }
        while let Some((cost, index)) = queue.pop() {
            let lhs = self.grammar.productions[index].lhs.index();
            if cost < self.cost[lhs] {
                (self.cost[lhs], self.best[lhs]) = (cost, Some(ProductionId::new(index)));
                for &user in &uses[lhs] {
                    unknown[user] -= 1;
                    if unknown[user] == 0 {
                        queue.push(self.of_production(ProductionId::new(user)), user);
                    }
                }
            }
        }
    }

    pub fn of(&self, symbol: Symbol) -> Cost {
        match symbol {
            Symbol::Nonterminal(rule) => self.cost[rule.index()],
            Symbol::Terminal(TerminalId::END) => 0,
            Symbol::Terminal(token) if self.grammar.error == Some(token) => ERROR_TOKEN,
            Symbol::Terminal(_) => TOKEN,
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
        matches!(symbol, Symbol::Nonterminal(rule) if self.sets.nullable[rule.index()])
    }

    /// The item of an entry point's added production.
    pub fn root_item(&self, start: NonterminalId, dot: usize) -> Item {
        let entry = self.grammar.starts.iter().position(|&other| other == start).unwrap_or(0);
        Item { production: self.grammar[self.root].productions[entry], dot }
    }

    pub fn leading(&self, token: TerminalId) -> Leading {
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
        while let Some((cost, index)) = queue.pop().filter(|entry| entry.0 != NEVER) {
            let lhs = self.grammar[items[index].production].lhs.index();
            if leading[lhs].is_none() {
                leading[lhs] = Some((cost, items[index]));
                for &user in &waiting[lhs] {
                    let whole = self.of_production(items[user].production);
                    queue.push(whole.saturating_add(cost - self.cost[lhs]), user);
                }
            }
        }
        leading
    }
}

/// For each nonterminal, whether something that `rule` derives in one step or more begins with it.
pub(super) fn left_corners(grammar: &Grammar, sets: &Sets, rule: NonterminalId) -> Vec<bool> {
    let (mut corners, mut pending) = (vec![false; grammar.nonterminals.len()], vec![rule]);
    while let Some(rule) = pending.pop() {
        for &production in &grammar[rule].productions {
            for &symbol in &grammar[production].rhs {
                let Symbol::Nonterminal(corner) = symbol else { break };
                if !std::mem::replace(&mut corners[corner.index()], true) {
                    pending.push(corner);
                }
                if !sets.nullable[corner.index()] {
                    break;
                }
            }
        }
    }
    corners
}
