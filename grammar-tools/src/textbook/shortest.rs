//! The shortest sentence of each nonterminal: Knuth, "A Generalization of Dijkstra's Algorithm",
//! 1977.

use grammar_core::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The size of a derivation. Sums saturate, since it can be exponential in that of the grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Size {
    pub tokens: usize,
    pub steps: usize,
}

impl Size {
    pub fn plus(self, other: Self) -> Self {
        let tokens = self.tokens.saturating_add(other.tokens);
        Self { tokens, steps: self.steps.saturating_add(other.steps) }
    }
}

pub(super) struct Shortest {
    best: Vec<Option<ProductionId>>,
    sizes: Vec<Option<Size>>,
}

impl Shortest {
    /// Among sentences, none of which has the token `error`.
    pub fn new(grammar: &Grammar) -> Self {
        Self::without(grammar, grammar.error)
    }

    pub fn with_error_token(grammar: &Grammar) -> Self {
        Self::without(grammar, None)
    }

    fn without(grammar: &Grammar, banned: Option<TerminalId>) -> Self {
        let mut uses = vec![Vec::new(); grammar.nonterminals.len()];
        let mut waiting = vec![0usize; grammar.productions.len()];
        let mut sums = vec![Size { tokens: 0, steps: 1 }; grammar.productions.len()];
        let mut ready = BinaryHeap::new();
        for (at, production) in grammar.productions.iter().enumerate() {
            for &symbol in &production.rhs {
                match symbol {
                    Symbol::Terminal(token) if Some(token) == banned => waiting[at] += 1,
                    Symbol::Terminal(_) => sums[at].tokens += 1,
                    Symbol::Nonterminal(used) => {
                        uses[used.index()].push(at);
                        waiting[at] += 1;
                    }
                }
            }
            if waiting[at] == 0 {
                ready.push(Reverse((sums[at], at)));
            }
        }
        let mut best = vec![None; grammar.nonterminals.len()];
        let mut sizes = vec![None; grammar.productions.len()];
        while let Some(Reverse((size, at))) = ready.pop() {
            sizes[at] = Some(size);
            let lhs = grammar.productions[at].lhs.index();
            if best[lhs].is_some() {
                continue;
            }
            best[lhs] = Some(ProductionId::new(at));
            for &user in &uses[lhs] {
                sums[user] = sums[user].plus(size);
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    ready.push(Reverse((sums[user], user)));
                }
            }
        }
        Self { best, sizes }
    }

    /// The production that begins the smallest derivation.
    pub fn production(&self, nonterminal: NonterminalId) -> Option<ProductionId> {
        self.best[nonterminal.index()]
    }

    /// The size of the smallest derivation that begins with `production`.
    pub fn size(&self, production: ProductionId) -> Option<Size> {
        self.sizes[production.index()]
    }

    /// The size of the smallest derivation from `symbol`.
    pub fn of(&self, symbol: Symbol) -> Option<Size> {
        match symbol {
            Symbol::Terminal(_) => Some(Size { tokens: 1, steps: 0 }),
            Symbol::Nonterminal(nonterminal) => self.size(self.production(nonterminal)?),
        }
    }
}
