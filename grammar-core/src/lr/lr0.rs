//! The LR(0) states: Knuth, "On the Translation of Languages from Left to Right" (1965).

use super::state::{self, Reduce, STATE_LIMIT, StartItem, State};
use crate::interner::Interner;
use crate::machine::StateId;
use crate::{Grammar, Item, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};

/// In place of a symbol's number, after the last symbol of a production.
const COMPLETE: u32 = u32::MAX;

/// Every item by number, so that moving the dot adds one. Symbols are numbered terminals first.
struct Items {
    /// The symbol after each item's dot.
    next: Vec<u32>,
    /// The items of the grammar's own productions. The numbers after these are for the augmented
    /// ones: `S' -> • S` and then `S' -> S •`, for each entry point in turn.
    real: Vec<Item>,
    /// For each nonterminal, the first item of each usable production.
    initial: Vec<Vec<u32>>,
}

impl Items {
    fn new(grammar: &Grammar, usable: &[Vec<ProductionId>]) -> Self {
        let terminals = grammar.terminals().len() as u32;
        let (mut next, mut real, mut first) = (Vec::new(), Vec::new(), Vec::new());
        for production in grammar.production_ids() {
            let rhs = &grammar[production].rhs;
            first.push(next.len() as u32);
            for dot in 0..=rhs.len() {
                real.push(Item { production, dot });
                next.push(match rhs.get(dot) {
                    Some(Symbol::Terminal(token)) => token.0,
                    Some(Symbol::Nonterminal(rule)) => terminals + rule.0,
                    None => COMPLETE,
                });
            }
        }
        for start in grammar.starts() {
            next.extend([terminals + start.0, COMPLETE]);
        }
        let initial = usable.iter().map(|list| list.iter().map(|p| first[p.index()]).collect());
        Self { next, real, initial: initial.collect() }
    }
}

/// The states, with empty lookaheads. `None` past the limit.
pub(super) fn states(grammar: &Grammar, usable: &[Vec<ProductionId>]) -> Option<Vec<State>> {
    let items = Items::new(grammar, usable);
    let (next, terminals) = (items.next.as_slice(), grammar.terminals().len());
    let symbols = terminals + grammar.nonterminals().len();
    let mut kernels = Interner::new();
    for entry in 0..grammar.starts().len() {
        kernels.intern(&[(items.real.len() + 2 * entry) as u32]);
    }
    // By symbol, the kernel that it leads to from the state at hand; and a bit set of the symbols
    // that lead anywhere.
    let goto_kernels = &mut vec![Vec::new(); symbols][..];
    let outgoing = &mut vec![0u64; symbols.div_ceil(64)][..];
    // Most transitions of a large grammar lead to a kernel of one item, which needs no hashing:
    // this has the state of each such kernel, by its item.
    let singleton_states = &mut vec![None; next.len()][..];
    let (mut states, mut pending) = (Vec::new(), Vec::new());
    while states.len() < kernels.len() {
        let kernel = kernels.key(states.len());
        let mut state = with_kernel(grammar, &items, kernel);
        let mut complete = Vec::new();
        pending.extend_from_slice(kernel);
        while let Some(item) = pending.pop() {
            if next[item as usize] == COMPLETE {
                complete.push(item);
                continue;
            }
            let symbol = next[item as usize] as usize;
            if symbol >= terminals && goto_kernels[symbol].is_empty() {
                pending.extend_from_slice(&items.initial[symbol - terminals]);
            }
            outgoing[symbol / 64] |= 1 << (symbol % 64);
            goto_kernels[symbol].push(item + 1);
        }
        complete.sort_unstable();
        for &item in &complete {
            if let Some(&Item { production, .. }) = items.real.get(item as usize) {
                state.reductions.push(Reduce { production, lookahead: TerminalSet::new(grammar) });
            }
        }
        for (word, bits) in outgoing.iter_mut().enumerate() {
            while *bits != 0 {
                let symbol = word * 64 + bits.trailing_zeros() as usize;
                *bits &= *bits - 1;
                let target = StateId(match goto_kernels[symbol].as_mut_slice() {
                    &mut [item] => match singleton_states[item as usize] {
                        Some(known) => known,
                        None => {
                            *singleton_states[item as usize].insert(kernels.intern(&[item]).number)
                        }
                    },
                    kernel => {
                        kernel.sort_unstable();
                        kernels.intern(kernel).number
                    }
                });
                goto_kernels[symbol].clear();
                if symbol < terminals {
                    state.shifts.push((TerminalId::new(symbol), target));
                } else {
                    state.gotos.push((NonterminalId::new(symbol - terminals), target));
                }
            }
        }
        states.push(state);
        if kernels.len() > STATE_LIMIT {
            return None;
        }
    }
    state::link_predecessors(&mut states);
    Some(states)
}

fn with_kernel(grammar: &Grammar, items: &Items, kernel: &[u32]) -> State {
    let mut state = State::default();
    for &number in kernel {
        if let Some(&item) = items.real.get(number as usize) {
            state.symbol = Some(grammar[item.production].rhs[item.dot - 1]);
            state.kernel.push(item);
        } else {
            let offset = number as usize - items.real.len();
            let (start, read) = (grammar.starts()[offset / 2], offset % 2 == 1);
            state.symbol = read.then_some(Symbol::Nonterminal(start));
            state.start_item = Some(StartItem { start, read });
        }
    }
    state
}
