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

/// A distance that is needed: that once a reduction to `column` has uncovered `entry`.
struct Wanted {
    entry: Head,
    column: GotoId,
    is_begun: bool,
}

impl<'t> Distances<'t> {
    pub fn new(tables: &'t ParserTables<'t>) -> Self {
        let exits = Exits::new(tables, tables.vocabulary.error());
        Self { machine: &tables.machine, exits, known: BTreeMap::new() }
    }

    /// The fewest tokens after which some stack at `head` accepts, or [`NEVER`].
    pub fn from(&mut self, stack: &mut TrialStack<'_>, head: Head) -> u32 {
        let tops: Vec<Head> = stack.tops(head).collect();
        tops.into_iter().map(|top| self.of_top(stack, top)).min().unwrap_or(NEVER)
    }

    fn of_top(&mut self, stack: &mut TrialStack<'_>, head: Head) -> u32 {
        let (exits, mut wanted) = (self.exits.of(stack.state(head)).to_vec(), Vec::new());
        loop {
            if let Some(distance) = self.least(stack, head, &exits, &mut wanted) {
                return distance;
            }
            // A stack may be very deep, so these wait in a list and not in calls.
            while let Some(Wanted { entry, column, is_begun }) = wanted.last_mut() {
                let (entry, column) = (*entry, *column);
                let (state, key) = (stack.state(entry), (stack.identity(entry), column));
                if !core::mem::replace(is_begun, true) && self.known.contains_key(&key) {
                    wanted.pop();
                    continue;
                }
                // Hidden left recursion puts an entry on itself, and going round that saves nothing.
                self.known.insert(key, NEVER);
                let exits = self.exits.through(state, &[(self.machine.goto(state, column), 0)]);
                if let Some(distance) = self.least(stack, entry, &exits, &mut wanted) {
                    self.known.insert(key, distance);
                    wanted.pop();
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
        wanted: &mut Vec<Wanted>,
    ) -> Option<u32> {
        let (mut least, waiting) = (NEVER, wanted.len());
        for &Exit { way, cost } in exits {
            let Way::Reduce { pop, column } = way else {
                least = least.min(cost);
                continue;
            };
            let only = stack.is_single(head).then(|| stack.under(head, pop));
            let several = if only.is_none() { stack.all_under(head, pop) } else { Vec::new() };
            for entry in only.into_iter().chain(several) {
                match self.known.get(&(stack.identity(entry), column)) {
                    Some(&rest) => least = least.min(cost.saturating_add(rest)),
                    None => wanted.push(Wanted { entry, column, is_begun: false }),
                }
            }
        }
        (wanted.len() == waiting).then_some(least)
    }
}
