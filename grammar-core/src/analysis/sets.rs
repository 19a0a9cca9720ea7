//! Reachable, productive and nullable symbols, and the FIRST, FOLLOW and selection sets.

use super::Shortest;
use crate::{Diagnostic, Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};

/// For each nonterminal, whether it occurs in something that an entry point derives.
pub fn reachable(grammar: &Grammar) -> Vec<bool> {
    reachable_through(grammar, &vec![true; grammar.productions().len()])
}

/// For each nonterminal, whether it is still reachable once the unproductive productions are gone.
/// A grammar is *reduced* if every nonterminal is both this and [`productive`].
pub fn productively_reachable(grammar: &Grammar) -> Vec<bool> {
    reachable_through(grammar, &productive_productions(grammar))
}

fn reachable_through(grammar: &Grammar, usable: &[bool]) -> Vec<bool> {
    let mut reached = vec![false; grammar.nonterminals().len()];
    let mut pending = grammar.starts().to_vec();
    while let Some(nonterminal) = pending.pop() {
        if std::mem::replace(&mut reached[nonterminal.index()], true) {
            continue;
        }
        for &production in &grammar[nonterminal].productions {
            if usable[production.index()] {
                pending.extend(grammar[production].rhs.iter().filter_map(|s| s.nonterminal()));
            }
        }
    }
    reached
}

/// For each nonterminal, whether it derives some string of terminals.
pub fn productive(grammar: &Grammar) -> Vec<bool> {
    has_derivation(grammar, &any_derivations(grammar))
}

/// For each production, whether it derives some string of terminals.
pub fn productive_productions(grammar: &Grammar) -> Vec<bool> {
    let shortest = any_derivations(grammar);
    grammar.production_ids().map(|id| shortest.of_production(id).is_some()).collect()
}

/// For each nonterminal, whether it derives the empty string.
pub fn nullable(grammar: &Grammar) -> Vec<bool> {
    has_derivation(grammar, &empty_derivations(grammar))
}

/// An error at a rule that takes over a million steps to derive the empty string. A few dozen
/// rules such as `A -> B B` make one, and no parser would get through it.
pub fn vast_empty_derivation(grammar: &Grammar) -> Option<Diagnostic> {
    let shortest = empty_derivations(grammar);
    let is_vast = |&id: &_| shortest.of_nonterminal(id).is_some_and(|size| size.steps > 1_000_000);
    let rule = &grammar[grammar.nonterminal_ids().find(is_vast)?];
    Some(Diagnostic::error(
        rule.loc,
        format!("`{}` takes over a million steps to derive the empty string", rule.name),
    ))
}

fn any_derivations(grammar: &Grammar) -> Shortest {
    Shortest::weighted(grammar, &|_| Some(1))
}

fn empty_derivations(grammar: &Grammar) -> Shortest {
    Shortest::weighted(grammar, &|_| None)
}

fn has_derivation(grammar: &Grammar, shortest: &Shortest) -> Vec<bool> {
    grammar.nonterminal_ids().map(|id| shortest.production(id).is_some()).collect()
}

/// The sets that predict a grammar's tokens: nullable, FIRST and FOLLOW.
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
    nullable: Vec<bool>,
    /// By nonterminal: the terminals that can begin it.
    first: Vec<TerminalSet>,
    /// By nonterminal: the terminals that can come after it.
    follow: Vec<TerminalSet>,
}

impl Sets {
    /// Computes all three tables.
    pub fn new(grammar: &Grammar) -> Self {
        let empty = vec![TerminalSet::new(grammar); grammar.nonterminals().len()];
        let mut sets = Self { nullable: nullable(grammar), first: empty.clone(), follow: empty };
        sets.fill_first(grammar);
        sets.fill_follow(grammar);
        sets
    }

    /// By nonterminal: whether it derives the empty string.
    #[inline(always)]
    pub fn nullable(&self) -> &[bool] {
        &self.nullable
    }

    /// By nonterminal: the terminals that can begin it.
    #[inline(always)]
    pub fn first(&self) -> &[TerminalSet] {
        &self.first
    }

    /// By nonterminal: the terminals that can come after it.
    #[inline(always)]
    pub fn follow(&self) -> &[TerminalSet] {
        &self.follow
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
        let mut supersets = vec![Vec::new(); grammar.nonterminals().len()];
        for production in grammar.productions() {
            for &symbol in &production.rhs {
                match symbol {
                    Symbol::Terminal(terminal) => {
                        _ = self.first[production.lhs.index()].insert(terminal)
                    }
                    Symbol::Nonterminal(leading) => supersets[leading.index()].push(production.lhs),
                }
                if !self.all_nullable(&[symbol]) {
                    break;
                }
            }
        }
        propagate(&mut self.first, &supersets);
    }

    fn fill_follow(&mut self, grammar: &Grammar) {
        let mut supersets = vec![Vec::new(); grammar.nonterminals().len()];
        for start in grammar.starts() {
            self.follow[start.index()].insert(TerminalId::END);
        }
        for production in grammar.productions() {
            let (mut after, mut at_end) = (TerminalSet::new(grammar), true);
            for &symbol in production.rhs.iter().rev() {
                if let Symbol::Nonterminal(used) = symbol {
                    self.follow[used.index()].union_with(&after);
                    if at_end {
                        supersets[production.lhs.index()].push(used);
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
        propagate(&mut self.follow, &supersets);
    }
}

/// Solves inclusions between sets that are indexed by nonterminal: grows them until the set of
/// each nonterminal is contained in those of its `supersets`.
pub fn propagate(sets: &mut [TerminalSet], supersets: &[Vec<NonterminalId>]) {
    let mut pending: std::collections::VecDeque<usize> = (0..sets.len()).collect();
    let mut queued = vec![true; sets.len()];
    while let Some(source) = pending.pop_front() {
        queued[source] = false;
        let set = sets[source].clone();
        for superset in &supersets[source] {
            if sets[superset.index()].union_with(&set)
                && !std::mem::replace(&mut queued[superset.index()], true)
            {
                pending.push_back(superset.index());
            }
        }
    }
}
