//! A machine's action and goto tables.

use super::comb::{Comb, Row};
use crate::machine::{Action, Machine};

/// The most terminals that packed tables can tell apart, the end of the input among them.
pub const MAX_TERMINALS: usize = 0xFFFE;

/// Packs a machine for the runtime's `Tables::new`. It may have at most [`MAX_TERMINALS`].
///
/// A *word* has 16 bits if every state, reduction and column fits, else 32. The bytes are the size
/// of a word, then these sections, each after its length in bytes as a `u32`:
///
/// | Section | Each record |
/// |---|---|
/// | starts | a state, as a word |
/// | states | the bases of its action and goto rows, as `u32`s, and its default action |
/// | reductions | pop, column, production plus one or 0, and refund, as words |
/// | actions | a terminal and an action, as words |
/// | gotos | a column and a state, as words |
/// | usual gotos | for each column the state that its rows leave out, as a word |
pub fn tables(machine: &Machine) -> Vec<u8> {
    let usual = usual_gotos(machine);
    let (mut actions, mut gotos) = (Vec::new(), Vec::new());
    for state in &machine.states {
        let (mut row, default) = (Row::with_capacity(state.actions.len()), code(state.default));
        for &(terminal, action) in &state.actions {
            if code(action) != default {
                row.push([terminal.0, code(action)]);
            }
        }
        actions.push(row);
        let unusual = state.gotos.iter().filter(|(column, to)| usual[column.index()] != to.0);
        gotos.push(unusual.map(|(column, to)| [column.0, to.0]).collect());
    }
    let (actions, gotos) = (Comb::new(&actions), Comb::new(&gotos));

    let mut reductions = Vec::new();
    for reduction in &machine.reductions {
        let production = reduction.production.map_or(0, |production| production.0 + 1);
        let (pop, refund) = (reduction.pop as u32, reduction.refund as u32);
        reductions.extend([pop, reduction.goto.0, production, refund]);
    }
    let largest = reductions.iter().copied().max().unwrap_or(0) as usize;
    let largest = largest.max(usual.len()).max(machine.states.len()).max(machine.reductions.len());
    let narrow = largest < 0x7FFF;

    let mut states = Vec::new();
    for (index, state) in machine.states.iter().enumerate() {
        for base in [actions.bases[index], gotos.bases[index]] {
            states.push(base);
            states.extend(narrow.then_some(base >> 16));
        }
        states.push(code(state.default));
    }
    let starts: Vec<u32> = machine.starts.iter().map(|start| start.0).collect();

    let width = if narrow { 2 } else { 4 };
    let mut bytes = vec![width as u8];
    let (actions, gotos) = (actions.cells.as_flattened(), gotos.cells.as_flattened());
    for section in [&starts[..], &states, &reductions, actions, gotos, &usual] {
        bytes.extend_from_slice(&((section.len() * width) as u32).to_le_bytes());
        for word in section {
            bytes.extend_from_slice(&word.to_le_bytes()[..width]);
        }
    }
    bytes
}

#[inline(always)]
fn code(action: Action) -> u32 {
    match action {
        Action::Error => 0,
        Action::Accept => 1,
        Action::Shift(state) => 2 * state.0 + 2,
        Action::Reduce(reduction) => 2 * reduction.0 + 3,
    }
}

/// For each column, the state that most of its gotos name if there is a majority, else any of them.
/// This is Boyer and Moore's vote.
fn usual_gotos(machine: &Machine) -> Vec<u32> {
    let columns = machine.reductions.iter().map(|reduction| reduction.goto.index() + 1).max();
    let mut votes = vec![(0, 0u32); columns.unwrap_or(0)];
    for state in &machine.states {
        for &(column, to) in &state.gotos {
            if votes.len() <= column.index() {
                votes.resize(column.index() + 1, (0, 0));
            }
            let (leader, lead) = &mut votes[column.index()];
            if *lead == 0 {
                *leader = to.0;
            }
            *lead = if *leader == to.0 { *lead + 1 } else { *lead - 1 };
        }
    }
    votes.iter().map(|vote| vote.0).collect()
}
