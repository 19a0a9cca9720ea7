//! A machine's action and goto tables.

use super::comb::{Comb, Row};
use crate::machine::{Action, Machine};

/// The most terminals that packed tables can tell apart, the end of the input among them.
pub const MAX_TERMINALS: usize = 0xFFFE;

/// Packs a machine for the runtime's `Tables::new`. It may have at most [`MAX_TERMINALS`].
///
/// Numbers are `u32`s, except that those in cells have 16 bits if all of them fit. The bytes are the
/// size of a cell's number, then these sections, each after its length in bytes:
///
/// | Section | Each record |
/// |---|---|
/// | starts | a state |
/// | states | the bases of its action and goto rows, and its default action |
/// | reductions | pop, column, production plus one or 0, and refund |
/// | usual gotos | for each column the state that its rows leave out |
/// | actions | a cell: a terminal and an action |
/// | gotos | a cell: a column and a state |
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
    let mut states = Vec::new();
    for (index, state) in machine.states.iter().enumerate() {
        states.extend([actions.bases[index], gotos.bases[index], code(state.default)]);
    }
    let starts: Vec<u32> = machine.starts.iter().map(|start| start.0).collect();

    let largest = usual.len().max(machine.states.len()).max(machine.reductions.len());
    let in_cells = if largest < 0x7FFF { 2 } else { 4 };
    let mut bytes = vec![in_cells as u8];
    let records = [&starts[..], &states, &reductions, &usual].map(|section| (section, 4));
    let cells = [actions.cells.as_flattened(), gotos.cells.as_flattened()]
        .map(|section| (section, in_cells));
    for (section, width) in records.into_iter().chain(cells) {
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
