//! Pastes remedies into a plain grammar.

use super::remedy::Remedy;
use super::trial::{Rebuild, Rebuilt, Remainder};
use crate::analysis::cycles;
use crate::grammar::Role;
use crate::lr::{Automaton, order};
use crate::{Grammar, LrKind, NonterminalId, ProductionId, Sets, Symbol, TerminalId, ll};

/// Inlining is not offered if it would add more productions than this.
const MOST_ADDED: usize = 500;

/// A grammar that is its own source, and the parser that is built from it.
#[derive(Clone, Copy, Debug)]
pub enum Plain<'a> {
    /// An automaton.
    Lr(&'a Grammar, LrKind),
    /// A plan, with loops and factoring.
    Descent(&'a Grammar),
    /// The textbook's table.
    Ll1Table(&'a Grammar),
}

impl Rebuild for Plain<'_> {
    fn rebuild(&self, remedy: &Remedy) -> Option<Rebuilt> {
        let (Self::Lr(grammar, _) | Self::Descent(grammar) | Self::Ll1Table(grammar)) = *self;
        let grammar = changed(grammar, remedy)?;
        let remainder = match (*self, remedy) {
            (_, Remedy::Transform { .. }) => return None,
            // IELR has a conflict exactly where the canonical automaton does.
            (_, &Remedy::Kind(kind)) | (Self::Lr(_, kind), _) => {
                Remainder::Lr(Automaton::build(&grammar, kind.min(LrKind::Ielr)).ok()?)
            }
            // The table knows nothing of `greedy`, and a `strict` parser runs from a plan too.
            (Self::Descent(_), _) | (_, Remedy::Rewrite | Remedy::Greedy(_)) => {
                let sets = Sets::new(&grammar);
                let cycle = cycles::self_derivation(&grammar, &sets);
                if cycle.or_else(|| cycles::indirect_left_recursion(&grammar, &sets)).is_some() {
                    return None;
                }
                Remainder::Ll(ll::plan(&grammar, &sets, &()).conflicts().to_vec())
            }
            (Self::Ll1Table(_), _) => {
                Remainder::Ll(ll::Table::new(&grammar, &Sets::new(&grammar)).conflicts().to_vec())
            }
        };
        Some(Rebuilt { grammar, remainder })
    }
}

fn changed(grammar: &Grammar, remedy: &Remedy) -> Option<Grammar> {
    let declared = remedy.declared_in(grammar);
    let mut changed = declared.without_productions();
    for id in declared.production_ids().filter(|id| !remedy.dropped().contains(id)) {
        let mut rhs = declared[id].rhs.clone();
        if *remedy == Remedy::Deferred {
            rhs.retain(|&symbol| marker(grammar, symbol).is_none());
        }
        let copy = changed.add_production(declared[id].lhs, rhs, declared[id].loc);
        changed.set_precedence(copy, declared[id].precedence);
    }
    remedy.inlined().iter().try_fold(changed, |changed, &rule| inline(&changed, rule))
}

/// With `rule` inlined where it is used. `None` if it cannot be.
fn inline(old: &Grammar, rule: NonterminalId) -> Option<Grammar> {
    let call = Symbol::Nonterminal(rule);
    let bodies: Vec<_> = old[rule].productions.iter().map(|&id| &old[id].rhs).collect();
    let recursive = bodies.iter().any(|body| body.contains(&call));
    if recursive || old[rule].role != Role::Rule || old.starts().contains(&rule) {
        return None;
    }
    let mut grammar = old.without_productions();
    for production in old.productions() {
        let mut inlined = vec![Vec::new()];
        for &symbol in &production.rhs {
            if symbol != call {
                inlined.iter_mut().for_each(|rhs| rhs.push(symbol));
            } else if grammar.productions().len() + inlined.len() * bodies.len()
                > old.productions().len() + MOST_ADDED
            {
                return None;
            } else {
                let longer = |rhs: &Vec<_>| {
                    bodies.iter().map(|body| [&rhs[..], body].concat()).collect::<Vec<_>>()
                };
                inlined = inlined.iter().flat_map(longer).collect();
            }
        }
        let inherited = old.implied_precedence(&production.rhs);
        for rhs in inlined {
            let id = grammar.add_production(production.lhs, rhs, production.loc);
            if production.precedence != inherited {
                grammar.set_precedence(id, production.precedence);
            }
        }
    }
    Some(grammar)
}

/// The ways to inline some of `rules` that are worth trying: each alone, then all together.
pub(super) fn inlinings(grammar: &Grammar, mut rules: Vec<NonterminalId>) -> Vec<Remedy> {
    rules.retain(|&rule| {
        let calls = |&id: &ProductionId| grammar[id].rhs.contains(&Symbol::Nonterminal(rule));
        grammar[rule].role == Role::Rule && !grammar[rule].productions.iter().any(calls)
    });
    let rules = order::distinct(&rules, &|rule| rule.0.into());
    let mut selections: Vec<_> = rules.iter().take(3).map(|&rule| vec![rule]).collect();
    selections.extend((rules.len() > 1).then_some(rules));
    selections.into_iter().map(Remedy::Inline).collect()
}

/// The production of a symbol that is a marker.
pub(super) fn marker(grammar: &Grammar, symbol: Symbol) -> Option<ProductionId> {
    match symbol {
        Symbol::Nonterminal(n) if grammar[n].role == Role::Marker => {
            grammar[n].productions.first().copied()
        }
        _ => None,
    }
}

pub(super) fn last_token(symbols: &[Symbol]) -> Option<TerminalId> {
    symbols.iter().rev().find_map(|symbol| symbol.terminal())
}

/// The tokens of a nonterminal that is nothing but a choice of tokens.
pub(super) fn token_choice(grammar: &Grammar, rule: NonterminalId) -> Option<Vec<TerminalId>> {
    let token = |&production: &ProductionId| match grammar[production].rhs[..] {
        [Symbol::Terminal(token)] => Some(token),
        _ => None,
    };
    grammar[rule].productions.iter().map(token).collect()
}

/// Whether any token has a precedence, or is greedy.
pub(super) fn has_declarations(grammar: &Grammar) -> bool {
    grammar.terminals().iter().any(|token| token.greedy || token.precedence.is_some())
}
