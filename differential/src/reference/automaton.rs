//! Knuth's canonical LR(1) automaton, built as far as the inputs lead. Conflicts stay in it.

use super::flat::{Flat, Ranking, Symbol};
use crate::model::{Associativity, RuleId, TokenId, Vocabulary};
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// Whether precedence and `greedy` are applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflicts {
    Settled,
    Open,
}

/// A token, or `None` for the end of the input.
pub type Lookahead = Option<TokenId>;

/// A set of lookaheads, a bit for each.
type Lookaheads = u64;

fn bit(lookahead: Lookahead) -> Lookaheads {
    1 << lookahead.map_or(0, |token| token.0 + 1)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Core {
    production: usize,
    dot: usize,
}

type Items = BTreeMap<Core, Lookaheads>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StateId(usize);

struct State {
    items: Items,
    successors: BTreeMap<Symbol, Option<StateId>>,
}

/// All that a state may do on one lookahead.
pub struct Moves {
    pub shift: Option<StateId>,
    pub reductions: Vec<usize>,
}

enum Resolution {
    Shift,
    Reduce,
    Error,
}

/// What a string of symbols can begin with.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct First {
    tokens: Lookaheads,
    is_nullable: bool,
}

pub struct Automaton {
    pub flat: Flat,
    pub has_settled: bool,
    vocabulary: Vocabulary,
    conflicts: Conflicts,
    first: Vec<First>,
    states: Vec<State>,
    by_kernel: BTreeMap<Items, StateId>,
}

fn first_of(symbols: &[Symbol], first: &[First]) -> First {
    let mut tokens = 0;
    for &symbol in symbols {
        let next = match symbol {
            Symbol::Token(token) => First { tokens: bit(Some(token)), is_nullable: false },
            Symbol::Error => First::default(),
            Symbol::Nonterminal(head) => first[head],
        };
        tokens |= next.tokens;
        if !next.is_nullable {
            return First { tokens, is_nullable: false };
        }
    }
    First { tokens, is_nullable: true }
}

fn first_sets(flat: &Flat) -> Vec<First> {
    let mut first = vec![First::default(); flat.nonterminals];
    loop {
        let before = first.clone();
        for production in &flat.productions {
            let found = first_of(&production.body.symbols, &first);
            first[production.head].tokens |= found.tokens;
            first[production.head].is_nullable |= found.is_nullable;
        }
        if first == before {
            return first;
        }
    }
}

impl Automaton {
    pub fn new(flat: Flat, vocabulary: &Vocabulary, conflicts: Conflicts) -> Self {
        Self {
            first: first_sets(&flat),
            flat,
            has_settled: false,
            vocabulary: vocabulary.clone(),
            conflicts,
            states: Vec::new(),
            by_kernel: BTreeMap::new(),
        }
    }

    pub fn start(&mut self, entry: RuleId) -> StateId {
        self.state(self.predictions(entry.0).map(|core| (core, bit(None))).collect())
    }

    fn predictions(&self, head: usize) -> impl Iterator<Item = Core> {
        let all = 0..self.flat.productions.len();
        all.filter(move |&production| self.flat.productions[production].head == head)
            .map(|production| Core { production, dot: 0 })
    }

    fn rest(&self, core: Core) -> &[Symbol] {
        &self.flat.productions[core.production].body.symbols[core.dot..]
    }

    fn state(&mut self, kernel: Items) -> StateId {
        if let Some(&known) = self.by_kernel.get(&kernel) {
            return known;
        }
        let (mut items, mut pending) = (kernel.clone(), Vec::from_iter(kernel.keys().copied()));
        while let Some(core) = pending.pop() {
            let [Symbol::Nonterminal(head), after @ ..] = self.rest(core) else { continue };
            let first = first_of(after, &self.first);
            let lookaheads = first.tokens | if first.is_nullable { items[&core] } else { 0 };
            for predicted in self.predictions(*head) {
                let known = items.get(&predicted).copied();
                let all = known.unwrap_or(0) | lookaheads;
                if known != Some(all) {
                    items.insert(predicted, all);
                    pending.push(predicted);
                }
            }
        }
        let id = StateId(self.states.len());
        self.states.push(State { items, successors: BTreeMap::new() });
        self.by_kernel.insert(kernel, id);
        id
    }

    pub fn successor(&mut self, state: StateId, symbol: Symbol) -> Option<StateId> {
        if let Some(&known) = self.states[state.0].successors.get(&symbol) {
            return known;
        }
        let kernel: Items = (self.states[state.0].items.iter())
            .filter(|&(&core, _)| self.rest(core).first() == Some(&symbol))
            .map(|(&core, &lookaheads)| (Core { dot: core.dot + 1, ..core }, lookaheads))
            .collect();
        let successor = (!kernel.is_empty()).then(|| self.state(kernel));
        self.states[state.0].successors.insert(symbol, successor);
        successor
    }

    pub fn moves(&mut self, state: StateId, lookahead: Lookahead) -> Moves {
        let shift = lookahead.and_then(|token| self.successor(state, Symbol::Token(token)));
        let mut moves = Moves { shift, reductions: Vec::new() };
        for (&core, &lookaheads) in &self.states[state.0].items {
            if lookaheads & bit(lookahead) == 0 || !self.rest(core).is_empty() {
                continue;
            }
            // As in Bison, each reduction is held against the shift for as long as that stands.
            let contested = moves.shift.and(lookahead);
            let resolution = contested.and_then(|token| self.resolve(core.production, token));
            self.has_settled |= resolution.is_some();
            match resolution {
                None => moves.reductions.push(core.production),
                Some(Resolution::Shift) => {}
                Some(Resolution::Reduce) => {
                    moves.shift = None;
                    moves.reductions.push(core.production);
                }
                Some(Resolution::Error) => return Moves { shift: None, reductions: Vec::new() },
            }
        }
        moves
    }

    fn resolve(&self, production: usize, token: TokenId) -> Option<Resolution> {
        let is_greedy = self.vocabulary.greedy.contains(&token);
        let resolution = self.by_precedence(production, token);
        let resolution = resolution.or(is_greedy.then_some(Resolution::Shift));
        resolution.filter(|_| self.conflicts == Conflicts::Settled)
    }

    fn by_precedence(&self, production: usize, token: TokenId) -> Option<Resolution> {
        let level = match self.flat.productions[production].body.level? {
            Ranking::Level(level) => level,
            Ranking::LastToken(Symbol::Token(last)) => self.vocabulary.level_of(last)?,
            Ranking::LastToken(_) => return None,
        };
        let associativity = self.vocabulary.levels[level].associativity;
        match (level.cmp(&self.vocabulary.level_of(token)?), associativity) {
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => {
                Some(Resolution::Shift)
            }
            (Ordering::Greater, _) | (_, Associativity::Left) => Some(Resolution::Reduce),
            (_, Associativity::Nonassoc) => Some(Resolution::Error),
            (_, Associativity::Unspecified) => None,
        }
    }
}
