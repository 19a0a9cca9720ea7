//! The shortest derivation of each nonterminal: Knuth, "A Generalization of Dijkstra's Algorithm"
//! (1977).

use crate::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The size of a derivation. The one with fewer tokens is the shorter, and then the one with fewer
/// steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    /// The length of the string that it derives.
    pub tokens: usize,
    /// How many productions it applies.
    pub steps: usize,
}

impl Size {
    /// The sum. It saturates, since a derivation can be exponential in the size of its grammar.
    pub fn plus(self, other: Self) -> Self {
        let tokens = self.tokens.saturating_add(other.tokens);
        Self { tokens, steps: self.steps.saturating_add(other.steps) }
    }
}

/// The shortest derivations of strings of terminals. Of two that tie, the one that begins with the
/// earlier production is chosen.
///
/// ```
/// use grammar_core::Grammar;
/// use grammar_core::analysis::{Shortest, Size};
///
/// let grammar = Grammar::from_rules(&[("S", "( S )"), ("S", "A A"), ("A", "a")]);
/// let (shortest, start) = (Shortest::new(&grammar), grammar.starts()[0]);
/// assert_eq!(shortest.of_nonterminal(start), Some(Size { tokens: 2, steps: 3 }));
/// assert_eq!(grammar.describe(shortest.production(start).unwrap()), "S -> A A");
/// ```
#[derive(Clone, Debug)]
pub struct Shortest {
    /// By nonterminal.
    first_steps: Vec<Option<ProductionId>>,
    /// By production.
    sizes: Vec<Option<Size>>,
}

impl Shortest {
    /// Among sentences, none of which has the terminal `error`.
    pub fn new(grammar: &Grammar) -> Self {
        Self::weighted(grammar, &|terminal| (grammar.error() != Some(terminal)).then_some(1))
    }

    /// With each terminal counted as `weight` tokens. One with no weight may not be derived.
    pub fn weighted(grammar: &Grammar, weight: &dyn Fn(TerminalId) -> Option<usize>) -> Self {
        let productions = grammar.productions();
        // For each production, the size so far, and how many symbols have yet to add theirs.
        let mut sums = vec![Size { tokens: 0, steps: 1 }; productions.len()];
        let mut unknown = vec![0usize; productions.len()];
        let mut uses = vec![Vec::new(); grammar.nonterminals().len()];
        let mut ready = BinaryHeap::new();
        for (index, production) in productions.iter().enumerate() {
            for &symbol in &production.rhs {
                match symbol {
                    Symbol::Terminal(terminal) => match weight(terminal) {
                        Some(tokens) => sums[index] = sums[index].plus(Size { tokens, steps: 0 }),
                        None => unknown[index] += 1,
                    },
                    Symbol::Nonterminal(used) => {
                        uses[used.index()].push(index);
                        unknown[index] += 1;
                    }
                }
            }
            if unknown[index] == 0 {
                ready.push(Reverse((sums[index], index)));
            }
        }
        let mut first_steps = vec![None; uses.len()];
        let mut sizes = vec![None; productions.len()];
        while let Some(Reverse((size, index))) = ready.pop() {
            sizes[index] = Some(size);
            let lhs = productions[index].lhs.index();
            if first_steps[lhs].is_some() {
                continue;
            }
            first_steps[lhs] = Some(ProductionId::new(index));
            for &user in &uses[lhs] {
                sums[user] = sums[user].plus(size);
                unknown[user] -= 1;
                if unknown[user] == 0 {
                    ready.push(Reverse((sums[user], user)));
                }
            }
        }
        Self { first_steps, sizes }
    }

    /// The production that begins the shortest derivation from `nonterminal`.
    pub fn production(&self, nonterminal: NonterminalId) -> Option<ProductionId> {
        self.first_steps[nonterminal.index()]
    }

    /// The size of the shortest derivation that begins with `production`.
    pub fn of_production(&self, production: ProductionId) -> Option<Size> {
        self.sizes[production.index()]
    }

    /// The size of the shortest derivation from `nonterminal`.
    pub fn of_nonterminal(&self, nonterminal: NonterminalId) -> Option<Size> {
        self.of_production(self.production(nonterminal)?)
    }
}
