//! A machine that records a tree's derivation without its unit chains.

use super::skip_unit_chains;
use crate::machine::GotoId;
use crate::tables::Description;
use crate::tables::chains::{ChainId, Chains, Shape};
use crate::tables::productions::{ProductionInfo, RuleId};
use crate::{Grammar, NonterminalId, ProductionId, Symbol};
use std::collections::BTreeMap;
use std::iter::successors;

/// The most pairs of nonterminals with a chain between them. There could be quadratically many.
const MAX_CHAINS: usize = 4_000;

/// The first step of a chain.
#[derive(Clone, Copy)]
struct Step {
    /// That of the node which it makes, unless it is hidden.
    rule: Option<RuleId>,
    to: NonterminalId,
}

/// Unit productions, of which at most one chain leads from any nonterminal to another.
struct Units {
    /// By the nonterminal at the top, and then by that at the bottom.
    below: Vec<BTreeMap<NonterminalId, Step>>,
    above: Vec<Vec<NonterminalId>>,
    count: usize,
}

/// Shortens the machine of a description of `grammar`, and notes how to put back the nodes that it then
/// leaves out. The machine's first reductions must be the grammar's productions.
pub fn skip_chains_of_tree(grammar: &Grammar, description: &mut Description) {
    let Description { machine, productions, fields, chains, .. } = description;
    let count = grammar.nonterminals().len();
    let mut units =
        Units { below: vec![BTreeMap::new(); count], above: vec![Vec::new(); count], count: 0 };
    let (mut is_skipped, mut shapes) = (vec![false; machine.reductions.len()], Vec::new());
    let is_marker = |id: NonterminalId| {
        grammar[id]
            .productions
            .first()
            .is_some_and(|it| productions.alternative_of[it.index()].is_none())
    };
    for (index, alternative) in productions.alternative_of.iter().enumerate() {
        let Some(alternative) = alternative else { continue };
        let production = &grammar[ProductionId::new(index)];
        let right = production.rhs.iter().filter_map(|symbol| match *symbol {
            Symbol::Nonterminal(id) if !is_marker(id) => Some(GotoId(id.0)),
            _ => None,
        });
        shapes.push(Shape { left: GotoId(production.lhs.0), right: right.collect() });
        let ProductionInfo { rule, groups, .. } = &productions.alternatives[alternative.index()];
        // The root has no place that could tell what is missing above it.
        if let [Symbol::Nonterminal(to)] = production.rhs[..]
            && !is_marker(to)
            && fields.bindings.get(alternative.index()).is_none_or(Vec::is_empty)
            && groups.is_empty()
            && !grammar.starts().contains(&production.lhs)
        {
            is_skipped[index] = units.add(production.lhs, Step { rule: *rule, to });
        }
    }
    if units.count > 0 {
        *chains = Chains { shapes, ..units.chains() };
        *machine = skip_unit_chains(machine, &|id| is_skipped[id.index()]).machine;
    }
}

impl Units {
    /// Adds a production of `from`, unless that gives two chains with the same ends, or too many.
    fn add(&mut self, from: NonterminalId, step: Step) -> bool {
        let tops: Vec<_> = self.above[from.index()].iter().copied().chain([from]).collect();
        let bottoms: Vec<_> =
            self.below[step.to.index()].keys().copied().chain([step.to]).collect();
        let count = self.count + tops.len() * bottoms.len();
        let is_new = |top: &NonterminalId| {
            bottoms
                .iter()
                .all(|bottom| bottom != top && !self.below[top.index()].contains_key(bottom))
        };
        if count > MAX_CHAINS || !tops.iter().all(is_new) {
            return false;
        }
        for &top in &tops {
            let first = self.below[top.index()].get(&from).copied().unwrap_or(step);
            for &bottom in &bottoms {
                self.below[top.index()].insert(bottom, first);
                self.above[bottom.index()].push(top);
            }
        }
        self.count = count;
        true
    }

    /// The chains, but for their shapes.
    fn chains(&self) -> Chains {
        let mut chains = Chains { tops: vec![Vec::new(); self.below.len()], ..Chains::default() };
        for (below, row) in self.below.iter().zip(&mut chains.tops) {
            for (bottom, first) in below {
                let steps = successors(Some(first), |step| self.below[step.to.index()].get(bottom));
                let rules: Vec<RuleId> = steps.filter_map(|step| step.rule).collect();
                if !rules.is_empty() {
                    row.push((GotoId(bottom.0), ChainId::new(chains.chains.len())));
                    chains.chains.push(rules);
                }
            }
        }
        chains
    }
}
