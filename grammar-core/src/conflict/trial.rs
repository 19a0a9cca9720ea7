//! Changed copies of a grammar, on which remedies are tried.

use super::report::Remedy;
use crate::grammar::{Production, Role};
use crate::lr::order;
use crate::{Grammar, Loc, NonterminalId, ProductionId, Symbol, TerminalId};

/// Inlining is not offered if it would add more productions than this.
const MOST_ADDED: usize = 500;

/// A grammar with the same symbols as another.
pub(super) struct Variant {
    pub grammar: Grammar,
    /// For each production, the one of the other grammar that it comes from.
    pub origins: Vec<ProductionId>,
}

impl Variant {
    pub fn of(grammar: &Grammar) -> Self {
        Self { grammar: grammar.clone(), origins: grammar.production_ids().collect() }
    }

    pub fn without_markers(grammar: &Grammar) -> Self {
        let mut bare = grammar.without_productions();
        for production in grammar.productions() {
            let mut rhs = production.rhs.clone();
            rhs.retain(|&symbol| marker(grammar, symbol).is_none());
            let id = bare.add_production(production.lhs, rhs, production.loc);
            bare.set_precedence(id, production.precedence);
        }
        Self { grammar: bare, origins: grammar.production_ids().collect() }
    }

    /// With `rules` inlined where they are used. `None` if one of them cannot be.
    pub fn inlining(grammar: &Grammar, rules: &[NonterminalId]) -> Option<Self> {
        let mut variant = Self::of(grammar);
        for &rule in rules {
            variant = variant.inline(rule)?;
        }
        Some(variant)
    }

    fn inline(&self, rule: NonterminalId) -> Option<Self> {
        let (old, call) = (&self.grammar, Symbol::Nonterminal(rule));
        let bodies: Vec<_> = old[rule].productions.iter().map(|&id| &old[id].rhs).collect();
        let recursive = bodies.iter().any(|body| body.contains(&call));
        if recursive || old[rule].role != Role::Rule || old.starts().contains(&rule) {
            return None;
        }
        let (mut grammar, mut origins) = (old.without_productions(), Vec::new());
        for (production, &origin) in old.productions().iter().zip(&self.origins) {
            let mut inlined = vec![Vec::new()];
            for &symbol in &production.rhs {
                if symbol != call {
                    inlined.iter_mut().for_each(|rhs| rhs.push(symbol));
                } else if origins.len() + inlined.len() * bodies.len()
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
                origins.push(origin);
            }
        }
        Some(Self { grammar, origins })
    }
}

/// The sets of rules that are worth inlining: each alone, then all together.
pub(super) fn selections(
    grammar: &Grammar,
    mut rules: Vec<NonterminalId>,
) -> Vec<Vec<NonterminalId>> {
    rules.retain(|&rule| grammar[rule].role == Role::Rule);
    let rules = order::distinct(&rules, &|rule| rule.0.into());
    let mut selections: Vec<_> = rules.iter().take(3).map(|&rule| vec![rule]).collect();
    selections.extend((rules.len() > 1).then_some(rules));
    selections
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

/// Whether two productions come from different alternatives, and not from the options of one.
pub(super) fn written_apart(a: &Production, b: &Production) -> bool {
    a.loc != b.loc || a.loc == Loc::default()
}

/// The tokens of a nonterminal that is nothing but a choice of tokens.
pub(super) fn token_choice(grammar: &Grammar, rule: NonterminalId) -> Option<Vec<TerminalId>> {
    let token = |&production: &ProductionId| match grammar[production].rhs[..] {
        [Symbol::Terminal(token)] => Some(token),
        _ => None,
    };
    grammar[rule].productions.iter().map(token).collect()
}

/// The declarations after which precedence settles each choice between a production and a token.
pub(super) fn precedence(grammar: &Grammar, choices: &[(ProductionId, TerminalId)]) -> Remedy {
    let (mut inline, mut tokens, mut productions) = (None, Vec::new(), Vec::new());
    let undeclared = |token: &TerminalId| grammar[*token].precedence.is_none();
    for &(production, token) in choices {
        // With a precedence on both sides, only an associativity can be missing.
        let declared = grammar[production].precedence.is_some();
        if declared || undeclared(&token) {
            tokens.push(token);
        }
        if declared {
            continue;
        }
        // Precedence reaches through a group, and through a rule once that is inlined.
        let last = grammar[production].rhs.iter().rev().find_map(|&symbol| match symbol {
            Symbol::Terminal(token) => Some((None, vec![token])),
            Symbol::Nonterminal(rule) => {
                let named = (grammar[rule].role == Role::Rule).then_some(rule);
                Some((named, token_choice(grammar, rule)?))
            }
        });
        match last {
            Some((Some(rule), last)) if *inline.get_or_insert(rule) == rule => {
                tokens.extend(last.into_iter().filter(undeclared));
            }
            Some((None, last)) if last.iter().any(undeclared) => {
                tokens.extend(last.into_iter().filter(undeclared));
            }
            _ => productions.push(production),
        }
    }
    let tokens = order::distinct(&tokens, &|token| token.0.into());
    let productions = order::distinct(&productions, &|production| production.0.into());
    Remedy::Precedence { inline, tokens, productions }
}
