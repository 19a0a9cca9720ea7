//! The LL(1) table of a grammar exactly as it is written.

use super::{Conflict, ConflictSort};
use crate::{Grammar, Item, NonterminalId, ProductionId, Sets, TerminalId, TerminalSet};

/// Which production to choose, by nonterminal and next token. Precedence plays no part.
///
/// ```
/// use grammar_core::{Grammar, Sets, ll::Table};
///
/// let grammar = Grammar::from_rules(&[("S", "a b"), ("S", "a c")]);
/// assert_eq!(Table::new(&grammar, &Sets::new(&grammar)).conflicts().len(), 1);
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    select: Vec<TerminalSet>,
    /// Each later production of a cell, against the first. None means that the grammar is LL(1).
    pub(crate) conflicts: Vec<Conflict>,
}

impl Table {
    /// Fills the table from the selection sets.
    pub fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let select: Vec<_> = grammar.production_ids().map(|p| sets.select(grammar, p)).collect();
        let first: Vec<_> =
            grammar.productions().iter().map(|p| sets.first_of(grammar, &p.rhs)).collect();
        let mut conflicts = Vec::new();
        for nonterminal in grammar.nonterminals() {
            let mut row = vec![None; grammar.terminals().len()];
            for &production in &nonterminal.productions {
                for token in select[production.index()].iter() {
                    let earlier = *row[token.index()].get_or_insert(production);
                    let begins = |p: ProductionId| first[p.index()].contains(token);
                    let (sort, ways) = match (begins(earlier), begins(production)) {
                        _ if earlier == production => continue,
                        (true, true) => (ConflictSort::FirstFirst, [earlier, production]),
                        (false, true) => (ConflictSort::FirstFollow, [production, earlier]),
                        (_, false) => (ConflictSort::FirstFollow, [earlier, production]),
                    };
                    let ways = ways.map(|production| Item { production, dot: 0 });
                    conflicts.push(Conflict { sort, token, ways });
                }
            }
        }
        Self { select, conflicts }
    }

    /// The selection set of each production.
    #[inline(always)]
    pub fn select(&self) -> &[TerminalSet] {
        &self.select
    }

    /// Each later production of a cell, against the first. None means that the grammar is LL(1).
    #[inline(always)]
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// The productions in one cell: at most one, if the grammar is LL(1).
    pub fn cell(
        &self,
        grammar: &Grammar,
        row: NonterminalId,
        token: TerminalId,
    ) -> Vec<ProductionId> {
        let productions = grammar[row].productions.iter().copied();
        productions.filter(|production| self.select[production.index()].contains(token)).collect()
    }
}
