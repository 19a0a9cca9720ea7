//! Two productions that are the same.
//!
//! Options and lists are written out where they conflict, so one alternative can be several
//! productions, all at its place. Two of those can be the same when the alternatives are not.

use super::remedy::Remedy;
use super::report::{Cause, Way};
use crate::grammar::Role;
use crate::{Grammar, Loc, NonterminalId, ProductionId, Symbol};

/// If the ways are equal productions of different alternatives: why, and the remedies to try.
pub(super) fn diagnose(grammar: &Grammar, ways: [Way; 2]) -> Option<(Cause, Vec<Remedy>)> {
    let (first, second) = (ways[0]?.production, ways[1]?.production);
    let (a, b) = (&grammar[first], &grammar[second]);
    if (a.lhs, &a.rhs) != (b.lhs, &b.rhs) || first == second || is_one(grammar, first, second) {
        return None;
    }
    let covers = |whole, part| {
        let whole = siblings(grammar, whole);
        let is_covered =
            |&p: &ProductionId| whole.iter().any(|&w| grammar[w].rhs == grammar[p].rhs);
        siblings(grammar, part).iter().all(is_covered)
    };
    let remove = |production| {
        let copies = grammar.production_ids().filter(|&other| is_one(grammar, production, other));
        Remedy::Remove(copies.collect())
    };
    if covers(first, second) && covers(second, first) {
        return Some((Cause::Duplicate, vec![remove(second), remove(first)]));
    }
    let mut remedies = Vec::new();
    for (production, rival) in [(second, first), (first, second)] {
        remedies.extend(covers(rival, production).then(|| remove(production)));
        for list in empty_lists(grammar, production) {
            let uses = |p: ProductionId| count(&grammar[p].rhs, Symbol::Nonterminal(list));
            let mut dropped = siblings(grammar, production);
            dropped.retain(|&sibling| uses(sibling) <= uses(production));
            remedies.push(Remedy::NonEmpty { list, dropped });
        }
    }
    Some((Cause::Overlap, remedies))
}

/// Whether two productions come from one alternative.
pub(super) fn is_one(grammar: &Grammar, a: ProductionId, b: ProductionId) -> bool {
    a == b || grammar[a].loc == grammar[b].loc && grammar[a].loc != Loc::default()
}

/// The lists that are empty in a production, each as the helper that it is when it has elements.
pub(super) fn empty_lists(grammar: &Grammar, production: ProductionId) -> Vec<NonterminalId> {
    let short = &grammar[production].rhs;
    let extra = |sibling: ProductionId| {
        let long = &grammar[sibling].rhs;
        let at = short.iter().zip(long).take_while(|(a, b)| a == b).count();
        let list = long.get(at)?.nonterminal().filter(|_| long[at + 1..] == short[at..])?;
        let repeats = |&p: &ProductionId| grammar[p].rhs.first() == Some(&long[at]);
        let is_list =
            grammar[list].role == Role::Helper && grammar[list].productions.iter().any(repeats);
        is_list.then_some(list)
    };
    siblings(grammar, production).into_iter().filter_map(extra).collect()
}

fn siblings(grammar: &Grammar, production: ProductionId) -> Vec<ProductionId> {
    let all = grammar[grammar[production].lhs].productions.iter().copied();
    all.filter(|&other| is_one(grammar, production, other)).collect()
}

fn count(symbols: &[Symbol], wanted: Symbol) -> usize {
    symbols.iter().filter(|&&symbol| symbol == wanted).count()
}
