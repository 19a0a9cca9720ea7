//! Reachable, productive and nullable symbols, and the FIRST, FOLLOW and selection sets.

use crate::{Diagnostic, Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each nonterminal, whether it occurs in something that an entry point derives.
pub fn reachable(grammar: &Grammar) -> Vec<bool> {
    let mut reached = vec![false; grammar.nonterminals.len()];
    let mut pending = grammar.starts.clone();
    while let Some(nonterminal) = pending.pop() {
        if std::mem::replace(&mut reached[nonterminal.index()], true) {
            continue;
        }
        for &production in &grammar[nonterminal].productions {
            for &symbol in &grammar[production].rhs {
                if let Symbol::Nonterminal(used) = symbol {
                    pending.push(used);
                }
            }
        }
    }
    reached
}

/// For each nonterminal, whether it derives some string of terminals.
pub fn productive(grammar: &Grammar) -> Vec<bool> {
    fewest_steps(grammar, true).iter().map(Option::is_some).collect()
}

/// For each nonterminal, whether it derives the empty string.
pub fn nullable(grammar: &Grammar) -> Vec<bool> {
    fewest_steps(grammar, false).iter().map(Option::is_some).collect()
}

/// An error at a rule that takes over a million steps to derive the empty string. A few dozen
/// rules such as `A -> B B` make one, and no parser would get through it.
pub fn vast_empty_derivation(grammar: &Grammar) -> Option<Diagnostic> {
    let vast = fewest_steps(grammar, false)
        .iter()
        .position(|steps| steps.is_some_and(|steps| steps > 1_000_000))?;
    let rule = &grammar.nonterminals[vast];
    Some(Diagnostic::error(
        rule.loc,
        format!("`{}` takes over a million steps to derive the empty string", rule.name),
    ))
}

/// The size of each nonterminal's smallest derivation. It is a work list, smallest first, with a
/// count per production of the symbols that are still in doubt.
fn fewest_steps(grammar: &Grammar, terminals_allowed: bool) -> Vec<Option<u32>> {
    let mut uses = vec![Vec::new(); grammar.nonterminals.len()];
    let mut in_doubt = vec![0usize; grammar.productions.len()];
    let mut steps = vec![1u32; grammar.productions.len()];
    let mut pending = BinaryHeap::new();
    for (index, production) in grammar.productions.iter().enumerate() {
        for &symbol in &production.rhs {
            match symbol {
                Symbol::Nonterminal(used) => uses[used.index()].push(index),
                Symbol::Terminal(_) if terminals_allowed => continue,
                Symbol::Terminal(_) => {}
            }
            in_doubt[index] += 1;
        }
        if in_doubt[index] == 0 {
            pending.push(Reverse((1, production.lhs.index())));
        }
    }
    let mut fewest = vec![None; grammar.nonterminals.len()];
    while let Some(Reverse((size, nonterminal))) = pending.pop() {
        if fewest[nonterminal].is_some() {
            continue;
        }
        fewest[nonterminal] = Some(size);
        for &index in &uses[nonterminal] {
            (in_doubt[index], steps[index]) =
                (in_doubt[index] - 1, steps[index].saturating_add(size));
            if in_doubt[index] == 0 {
                pending.push(Reverse((steps[index], grammar.productions[index].lhs.index())));
            }
        }
    }
    fewest
}

/// The sets that predict a grammar's tokens, each table indexed by nonterminal.
///
/// ```
/// use grammar_core::{Grammar, ProductionId, Sets};
///
/// let grammar = Grammar::from_rules(&[("S", "A c"), ("A", "b A"), ("A", "")]);
/// let select = Sets::new(&grammar).select(&grammar, ProductionId(2));
/// assert_eq!(select.iter().map(|t| &grammar[t].name).collect::<Vec<_>>(), ["c"]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sets {
    /// Whether it derives the empty string.
    pub nullable: Vec<bool>,
    /// The terminals that can begin it.
    pub first: Vec<TerminalSet>,
    /// The terminals that can come after it.
    pub follow: Vec<TerminalSet>,
}

impl Sets {
    /// Computes all three tables.
    pub fn new(grammar: &Grammar) -> Self {
        let empty = vec![TerminalSet::new(grammar); grammar.nonterminals.len()];
        let mut sets = Self { nullable: nullable(grammar), first: empty.clone(), follow: empty };
        sets.fill_first(grammar);
        sets.fill_follow(grammar);
        sets
    }

    /// Whether every one of `symbols` derives the empty string.
    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols
            .iter()
            .all(|symbol| matches!(symbol, Symbol::Nonterminal(n) if self.nullable[n.index()]))
    }

    /// The terminals that can begin a string of symbols.
    pub fn first_of(&self, grammar: &Grammar, symbols: &[Symbol]) -> TerminalSet {
        let mut first = TerminalSet::new(grammar);
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => first.insert(terminal),
                Symbol::Nonterminal(nonterminal) => {
                    first.union_with(&self.first[nonterminal.index()])
                }
            };
            if !self.all_nullable(&[symbol]) {
                break;
            }
        }
        first
    }

    /// The terminals on which a top-down parser chooses `production`.
    pub fn select(&self, grammar: &Grammar, production: ProductionId) -> TerminalSet {
        let production = &grammar[production];
        let mut select = self.first_of(grammar, &production.rhs);
        if self.all_nullable(&production.rhs) {
            select.union_with(&self.follow[production.lhs.index()]);
        }
        select
    }

    fn fill_first(&mut self, grammar: &Grammar) {
        let mut heirs = vec![Vec::new(); grammar.nonterminals.len()];
        for production in &grammar.productions {
            for &symbol in &production.rhs {
                match symbol {
                    Symbol::Terminal(terminal) => {
                        _ = self.first[production.lhs.index()].insert(terminal)
                    }
                    Symbol::Nonterminal(leading) => heirs[leading.index()].push(production.lhs),
                }
                if !self.all_nullable(&[symbol]) {
                    break;
                }
            }
        }
        propagate(&mut self.first, &heirs);
    }

    fn fill_follow(&mut self, grammar: &Grammar) {
        let mut heirs = vec![Vec::new(); grammar.nonterminals.len()];
        for start in &grammar.starts {
            self.follow[start.index()].insert(TerminalId::END);
        }
        for production in &grammar.productions {
            let (mut after, mut at_end) = (TerminalSet::new(grammar), true);
            for &symbol in production.rhs.iter().rev() {
                if let Symbol::Nonterminal(used) = symbol {
                    self.follow[used.index()].union_with(&after);
                    if at_end {
                        heirs[production.lhs.index()].push(used);
                    }
                }
                let first = self.first_of(grammar, &[symbol]);
                if self.all_nullable(&[symbol]) {
                    after.union_with(&first);
                } else {
                    (after, at_end) = (first, false);
                }
            }
        }
        propagate(&mut self.follow, &heirs);
    }
}

/// Grows the sets until each is a subset of those of its `heirs`.
pub fn propagate(sets: &mut [TerminalSet], heirs: &[Vec<NonterminalId>]) {
    let mut pending: std::collections::VecDeque<usize> = (0..sets.len()).collect();
    let mut queued = vec![true; sets.len()];
    while let Some(source) = pending.pop_front() {
        queued[source] = false;
        let set = sets[source].clone();
        for heir in &heirs[source] {
            if sets[heir.index()].union_with(&set)
                && !std::mem::replace(&mut queued[heir.index()], true)
            {
                pending.push_back(heir.index());
            }
        }
    }
}
