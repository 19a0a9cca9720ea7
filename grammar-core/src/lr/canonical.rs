//! The canonical LR(1) states: Knuth, "On the Translation of Languages from Left to Right" (1965).
//!
//! A state is an LR(0) state, its *core*, with a lookahead set for each kernel item. No closure is
//! ever taken: the lookahead graph says how a core passes lookaheads on. Each distinct set has a
//! number, so that states compare quickly.

use super::lookahead::LookaheadGraph;
use super::state::{self, STATE_LIMIT, Split, State};
use crate::interner::{Interned, Interner};
use crate::machine::StateId;
use crate::{Grammar, TerminalSet};

/// Distinct sets by number, with every union remembered.
struct SetPool {
    sets: Vec<TerminalSet>,
    numbers: Interner,
    pairs: Interner,
    unions: Vec<u32>,
}

impl SetPool {
    fn number(&mut self, set: &TerminalSet) -> u32 {
        let Interned { number, is_new } =
            self.numbers.intern(&set.iter().map(|token| token.0).collect::<Vec<_>>());
        if is_new {
            self.sets.push(set.clone());
        }
        number
    }

    fn union(&mut self, a: u32, b: u32) -> u32 {
        let Interned { number: pair, is_new } = self.pairs.intern(&[a, b]);
        if is_new {
            let mut both = self.sets[a as usize].clone();
            both.union_with(&self.sets[b as usize]);
            let number = self.number(&both);
            self.unions.push(number);
        }
        self.unions[pair as usize]
    }
}

/// What the states of one core have in common.
struct Core {
    gotos: Vec<GotoFollow>,
    targets: Vec<StateId>,
}

/// Where the lookaheads of a goto come from.
struct GotoFollow {
    /// The number of the set that follows it however its state was reached.
    always: u32,
    /// The kernel items that add their lookaheads to that.
    inherited: Vec<u32>,
}

/// Replaces the LR(0) states, and returns the sets that the new slots name. `None` past the limit.
pub(super) fn split(
    grammar: &Grammar,
    graph: &LookaheadGraph,
    states: &mut Vec<State>,
) -> Option<Vec<TerminalSet>> {
    let lr0 = states.as_slice();
    let always = graph.always(lr0);
    let (numbers, pairs) = (Interner::new(), Interner::new());
    let mut pool = SetPool { sets: Vec::new(), numbers, pairs, unions: Vec::new() };
    let mut cores = Vec::new();
    for (index, state) in lr0.iter().enumerate() {
        let goto = |slot| GotoFollow {
            always: pool.number(&always[graph.node(index, slot)]),
            inherited: graph.inherited(lr0, index, slot),
        };
        let gotos = (state.kernel.len()..state.slot_count()).map(goto).collect();
        cores.push(Core { gotos, targets: state.targets() });
    }

    // A state's key is its core, and then the number of each kernel item's lookahead set.
    let mut keys = Interner::new();
    let mut pending: Vec<u32> =
        (0..grammar.starts().len()).map(|first| keys.intern(&[first as u32]).number).collect();
    let mut splits = vec![Split::default(); pending.len()];
    let widest = lr0.iter().map(|state| state.kernel.len()).max().unwrap_or(0);
    let key = &mut vec![0; 1 + widest][..];
    while let Some(number) = pending.pop() {
        let (&core, kernel) = keys.key(number as usize).split_first()?;
        let (sources, core) = (graph.sources[core as usize].as_slice(), &cores[core as usize]);
        let mut slots = kernel.to_vec();
        for GotoFollow { always, inherited } in &core.gotos {
            let mut set = *always;
            for &item in inherited {
                set = pool.union(set, kernel[item as usize]);
            }
            slots.push(set);
        }
        let (mut targets, mut source, sets) = (core.targets.clone(), 0, slots.as_slice());
        for target in &mut targets {
            key[0] = target.0;
            let (mut len, kernel) = (1, lr0[target.index()].kernel.len());
            while len <= kernel {
                key[len] = sets[sources[source] as usize];
                len += 1;
                source += 1;
            }
            let Interned { number, is_new } = keys.intern(&key[..len]);
            *target = StateId(number);
            if is_new {
                pending.push(number);
            }
        }
        if keys.len() > STATE_LIMIT {
            return None;
        }
        splits.resize(keys.len(), Split::default());
        splits[number as usize] = Split { slots, targets };
    }

    let cores = (0..keys.len()).map(|number| &lr0[keys.key(number)[0] as usize]);
    *states = state::from_splits(grammar.starts().len(), cores.collect(), splits);
    Some(pool.sets)
}
