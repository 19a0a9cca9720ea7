//! The stack of states, with its nesting limit.

use super::inherited::Location;
use crate::span::Boundary;
use alloc::vec::Vec;
use grammar_tables::inherited::InheritedId;
use grammar_tables::machine::{self, PackedMachine};
use grammar_tables::{ParserTables, StateId};

/// Room for most parses, so that a small input pays for one allocation.
const FIRST_CAPACITY: usize = 32;

/// How many entries that are not nesting may go with each one that is: a whole alternative.
const MOST_WAIVED: usize = 256;

/// What a parser keeps in each entry of its stack about where the input stood.
pub trait Mark: Copy + Default {
    /// The mark for an entry whose symbol ends at `boundary`.
    fn at(boundary: Boundary) -> Self;
}

impl Mark for () {
    #[inline(always)]
    fn at(_: Boundary) {}
}

impl Mark for Boundary {
    #[inline(always)]
    fn at(boundary: Boundary) -> Self {
        boundary
    }
}

#[derive(Clone, Copy)]
struct Entry<M> {
    state: StateId,
    mark: M,
}

/// What has been worked out about the stack up to some entry. It holds until that entry is popped.
#[derive(Clone, Default)]
pub(super) struct Note {
    /// How many entries tail calls have let off the nesting limit.
    refunded: usize,
    /// The entry's key in tables that outlive it, once it needs one.
    pub identity: Option<EntryId>,
    /// The attributes that have been looked up from it.
    pub inherited: Vec<(InheritedId, Location)>,
}

grammar_tables::id! {
    /// Tells an entry from all others that a stack has had.
    pub EntryId
}

/// A stack of states, each with a mark `M`.
pub struct Stack<'t, M> {
    /// The first `height` are in use, and the others are room that the limit allows.
    entries: Vec<Entry<M>>,
    height: usize,
    /// The mark of an entry that is pushed with none of its own.
    pub(crate) current: M,
    /// By entry, as far as any has one.
    notes: Vec<Note>,
    limit: Option<Limit<'t>>,
}

#[derive(Clone, Copy)]
struct Limit<'t> {
    machine: &'t PackedMachine<'t>,
    entries: usize,
    /// How many entries were not nesting, when the limit was last reached.
    waived: usize,
}

impl<'t, M: Copy> Stack<'t, M> {
    /// The stack at the start of a parse.
    #[inline]
    pub fn new(tables: &'t ParserTables<'t>, entry: usize, mark: M) -> Self {
        let entries = (tables.max_depth as usize).saturating_add(1);
        let limit = Limit { machine: &tables.machine, entries, waived: 0 };
        Self::with_limit(tables.machine.start(entry), mark, Some(limit))
    }

    /// A stack that may grow without end.
    pub(super) fn unlimited(state: StateId, mark: M) -> Self {
        Self::with_limit(state, mark, None)
    }

    #[inline]
    fn with_limit(state: StateId, mark: M, limit: Option<Limit<'t>>) -> Self {
        let room = limit.as_ref().map_or(FIRST_CAPACITY, |limit| limit.entries.min(FIRST_CAPACITY));
        // Memory that is all zeros would be asked for as such, which allocators are slower to give.
        let mut entries = alloc::vec![Entry { state: StateId(u32::MAX), mark }; room];
        entries[0].state = state;
        Self { entries, height: 1, current: mark, notes: Vec::new(), limit }
    }

    /// A copy of its entries, with nothing that has been worked out about them.
    pub(crate) fn without_notes(&self) -> Self {
        Self { entries: self.entries[..self.height].to_vec(), notes: Vec::new(), ..*self }
    }

    /// The number of the state on top.
    #[inline(always)]
    pub fn top_number(&self) -> u32 {
        self.entries[self.height.wrapping_sub(1)].state.0
    }

    /// The mark of the entry that has `depth` others on top of it.
    #[inline(always)]
    pub fn mark(&self, depth: usize) -> M {
        self.entries[self.height.wrapping_sub(depth + 1)].mark
    }

    /// Pushes the state with this number, unless that passes the nesting limit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_number(&mut self, state: u32, mark: M) -> bool {
        let height = self.height;
        if height >= self.entries.len() {
            return self.push_with_growth(StateId(state), mark);
        }
        let entry = &mut self.entries[height];
        (entry.state, entry.mark, self.height) = (StateId(state), mark, height + 1);
        true
    }

    /// Pops `count` entries from a stack that has no notes, as in a grammar with no tokens that
    /// depend on context and no inherited attributes.
    #[inline(always)]
    pub fn pop_plain(&mut self, count: usize) {
        self.height = self.height.wrapping_sub(count);
    }

    /// Pops `count` entries.
    #[inline(always)]
    pub fn pop(&mut self, count: usize) {
        self.pop_plain(count);
        if self.height < self.notes.len() {
            self.forget_popped();
        }
    }

    #[cold]
    #[inline(never)]
    fn push_with_growth(&mut self, state: StateId, mark: M) -> bool {
        if self.height >= self.ceiling()
            && let Some(limit) = &mut self.limit
        {
            let states = self.entries.iter().skip(1).map(|entry| entry.state).chain([state]);
            let waived = states.filter(|&state| !limit.machine.is_nesting(state)).count();
            limit.waived = limit.waived.max(waived).min(limit.entries.saturating_mul(MOST_WAIVED));
        }
        self.entries
            .resize(self.ceiling().min(2 * self.height).max(self.height), Entry { state, mark });
        let has_room = self.height < self.entries.len();
        self.height += usize::from(has_room);
        has_room
    }

    /// The greatest height that is allowed at present.
    fn ceiling(&self) -> usize {
        let refunded = self.notes.last().map_or(0, |note| note.refunded);
        let limit = self.limit.as_ref();
        limit.map_or(usize::MAX, |limit| {
            limit.entries.saturating_add(limit.waived).saturating_add(refunded)
        })
    }

    #[inline(never)]
    fn forget_popped(&mut self) {
        self.notes.truncate(self.height);
        self.entries.truncate(self.ceiling().max(self.height));
    }

    /// The state of the entry with `index` others below it.
    #[inline(always)]
    pub(crate) fn state_at(&self, index: usize) -> StateId {
        self.entries[index].state
    }

    pub(crate) fn mark_at(&mut self, index: usize) -> &mut M {
        &mut self.entries[index].mark
    }

    #[inline]
    pub(super) fn note(&self, index: usize) -> Option<&Note> {
        self.notes.get(index)
    }

    pub(super) fn note_mut(&mut self, index: usize) -> &mut Note {
        if self.notes.len() <= index {
            let refunded = self.notes.last().map_or(0, |note| note.refunded);
            self.notes.resize(index + 1, Note { refunded, ..Note::default() });
        }
        &mut self.notes[index]
    }

    /// Pushes a state for the stepper. See [`machine::Stack::push`].
    #[inline(always)]
    pub(super) fn push_step(&mut self, state: StateId, refund: usize, mark: M) -> Option<StateId> {
        if refund > 0 {
            self.refund(refund);
        }
        if self.push_number(state.0, mark) { Some(state) } else { None }
    }

    #[inline(never)]
    fn refund(&mut self, entries: usize) {
        self.note_mut(self.height).refunded += entries;
    }
}

impl<M: Copy> machine::Stack for Stack<'_, M> {
    #[inline(always)]
    fn under(&self, count: usize) -> StateId {
        self.entries[self.height.wrapping_sub(count + 1)].state
    }

    #[inline(always)]
    fn height(&self) -> usize {
        self.height
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        Stack::pop(self, count);
    }

    #[inline(always)]
    fn push(&mut self, state: StateId, refund: usize) -> Option<StateId> {
        self.push_step(state, refund, self.current)
    }
}
