//! Merges the states that no text tells apart.
//!
//! Hopcroft, "An n log n Algorithm for Minimizing States in a Finite Automaton", 1971. The dead
//! state's block is never a splitter, so transitions into the dead state are never looked at.

use super::dfa::{Dfa, StateId};
use super::spec::RuleId;
use std::collections::BTreeMap;

/// A range of [`Partition::order`], whose first `marked` states are about to be split off.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
    pending: bool,
}

struct Partition {
    /// The states, with those of each block adjacent.
    order: Vec<usize>,
    position: Vec<usize>,
    block_of: Vec<usize>,
    /// Block 0 holds the dead state.
    blocks: Vec<Block>,
    splitters: Vec<usize>,
}

impl Partition {
    /// Parts `states`, which are distinct, from the other states of their blocks.
    fn split(&mut self, states: &[usize]) {
        let mut touched = Vec::new();
        for &state in states {
            let id = self.block_of[state];
            let block = &mut self.blocks[id];
            if block.end - block.start == 1 {
                continue;
            }
            if block.marked == 0 {
                touched.push(id);
            }
            let (from, to) = (self.position[state], block.start + block.marked);
            block.marked += 1;
            let displaced = self.order[to];
            (self.order[from], self.position[displaced]) = (displaced, from);
            (self.order[to], self.position[state]) = (state, to);
        }
        for old in touched {
            let Block { start, end, marked, pending } = self.blocks[old];
            self.blocks[old].marked = 0;
            if start + marked == end {
                continue;
            }
            let new = self.blocks.len();
            self.blocks[old].start += marked;
            self.blocks.push(Block { start, end: start + marked, marked: 0, pending: false });
            for &state in &self.order[start..start + marked] {
                self.block_of[state] = new;
            }
            let splitter = if old == 0 || pending || 2 * marked <= end - start { new } else { old };
            self.blocks[splitter].pending = true;
            self.splitters.push(splitter);
        }
    }
}

/// The smallest automaton with the same contenders for every text.
pub(super) fn minimize(dfa: &Dfa) -> Dfa {
    let states = dfa.states();
    let mut sources = vec![Vec::new(); states];
    let mut by_contenders = BTreeMap::<&[RuleId], Vec<usize>>::new();
    for state in 0..states {
        for (class, target) in dfa.row(StateId::new(state)).iter().enumerate() {
            if target.0 != StateId::DEAD.0 {
                sources[target.index()].push((state as u32, class as u32));
            }
        }
        if !dfa.contenders[state].is_empty() {
            by_contenders.entry(&dfa.contenders[state]).or_default().push(state);
        }
    }

    let mut partition = Partition {
        order: (0..states).collect(),
        position: (0..states).collect(),
        block_of: vec![0; states],
        blocks: vec![Block { start: 0, end: states, marked: 0, pending: false }],
        splitters: Vec::new(),
    };
    for states in by_contenders.values() {
        partition.split(states);
    }
    let mut by_class = vec![Vec::new(); dfa.classes];
    while let Some(splitter) = partition.splitters.pop() {
        let block = &mut partition.blocks[splitter];
        block.pending = false;
        let mut classes = Vec::new();
        for &state in &partition.order[block.start..block.end] {
            for &(source, class) in &sources[state] {
                let bucket = &mut by_class[class as usize];
                if bucket.is_empty() {
                    classes.push(class as usize);
                }
                bucket.push(source as usize);
            }
        }
        for class in classes {
            partition.split(&by_class[class]);
            by_class[class].clear();
        }
    }
    quotient(dfa, &partition.block_of)
}

/// One state for each block, in the order of their first members.
fn quotient(dfa: &Dfa, block_of: &[usize]) -> Dfa {
    let mut ids = vec![None; block_of.len()];
    let (mut kept, mut renamed) = (Vec::new(), Vec::new());
    for (state, &block) in block_of.iter().enumerate() {
        renamed.push(*ids[block].get_or_insert_with(|| {
            kept.push(StateId::new(state));
            StateId::new(kept.len() - 1)
        }));
    }
    let (mut targets, mut contenders) = (Vec::new(), Vec::new());
    for state in kept {
        contenders.push(dfa.contenders(state).to_vec());
        for target in dfa.row(state) {
            targets.push(renamed[target.index()]);
        }
    }
    let starts = dfa.starts.iter().map(|start| renamed[start.index()]).collect();
    Dfa { classes: dfa.classes, targets, contenders, starts }
}
