//! How many tokens it takes to complete a parse, worked out from the tables alone.
//!
//! Lookahead is ignored, so the answer is exact unless conflicts were settled, and then it is never
//! too high.

use super::exits::{Exit, Exits, NEVER, Way};
use super::stack::TrialStack;
use crate::parser::{EntryId, Head};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use grammar_tables::machine::PackedMachine;
use grammar_tables::{GotoId, ParserTables};

pub(super) struct Distances<'t> {
    machine: &'t PackedMachine<'t>,
    exits: Exits<'t>,
    /// By an entry's identity and a column: the distance once a reduction has uncovered that entry.
    known: BTreeMap<(EntryId, GotoId), u32>,
}

impl<'t> Distances<'t> {
    pub fn new(tables: &'t ParserTables<'t>) -> Self {
        let exits = Exits::new(tables, tables.vocabulary.error());
        Self { machine: &tables.machine, exits, known: BTreeMap::new() }
    }

    /// The fewest tokens after which the stack at `head` accepts, or [`NEVER`].
    pub fn from(&mut self, stack: &mut TrialStack<'_>, head: Head) -> u32 {
        let (exits, mut wanted) = (self.exits.of(stack.state(head)).to_vec(), Vec::new());
        loop {
            if let Some(distance) = self.least(stack, head, &exits, &mut wanted) {
                return distance;
            }
            // Each of these waits only for entries under its own, and a stack may be very deep.
            while let Some(&(entry, column)) = wanted.last() {
                let (state, key) = (stack.state(entry), (stack.identity(entry), column));
                if self.known.contains_key(&key) {
                    wanted.pop();
                    continue;
                }
                let exits = self.exits.through(state, &[(self.machine.goto(state, column), 0)]);
                if let Some(distance) = self.least(stack, entry, &exits, &mut wanted) {
                    self.known.insert(key, distance);
                }
            }
        }
    }

    /// The distance by the best of `exits`, unless it needs others, which are added to `wanted`.
    fn least(
        &self,
        stack: &mut TrialStack<'_>,
        head: Head,
        exits: &[Exit],
        wanted: &mut Vec<(Head, GotoId)>,
    ) -> Option<u32> {
        let (mut least, waiting) = (NEVER, wanted.len());
        for &Exit { way, cost } in exits {
            let Way::Reduce { pop, column } = way else {
                least = least.min(cost);
                continue;
            };
            let uncovered = stack.under(head, pop);
            match self.known.get(&(stack.identity(uncovered), column)) {
                Some(&rest) => least = least.min(cost.saturating_add(rest)),
                None => wanted.push((uncovered, column)),
            }
        }
        (wanted.len() == waiting).then_some(least)
    }
}
