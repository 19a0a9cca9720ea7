//! The table-driven parser, for `ll1, table` and for large LR automata.

use super::links::{Finder, Links};
use super::{Driver, Event};
use crate::language::Language;
use crate::run::{Cursor, Run};
use crate::source::Source;
use crate::span::{Boundary, Span};
use crate::tables::{Action, Reduction, State, Tables};
use crate::token::Scanner;
use crate::watchdog::Watchdog;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
struct Entry {
    state: State,
    depth: u32,
}

/// Runs a machine over a source. With `SPANS` it keeps the boundary before each entry.
pub struct Pushdown<'a, S, E, const SPANS: bool> {
    run: &'a mut Run<S, E>,
    tables: Tables<'static>,
    max_depth: u32,
    /// For each reduction, whether it has a hook.
    hooks: &'static [u8],
    stack: Vec<Entry>,
    boundaries: Vec<Boundary>,
    finder: Finder,
    /// A hook sees the stack as it is before its reduction.
    pending: Option<Reduction>,
    watchdog: Watchdog,
}

impl<'a, S: Source, E, const SPANS: bool> Pushdown<'a, S, E, SPANS> {
    /// Starts at one of the language's entry points.
    pub fn new(
        run: &'a mut Run<S, E>,
        language: &Language<'static>,
        entry: usize,
        hooks: &'static [u8],
        links: Links,
    ) -> Self {
        let Language { tables, max_depth, .. } = *language;
        let mut stack = Vec::with_capacity(64);
        stack.push(Entry { state: tables.start(entry), depth: 0 });
        let (boundaries, finder, watchdog) = (Vec::new(), Finder::new(links), Watchdog::default());
        Self { run, tables, max_depth, hooks, stack, boundaries, finder, pending: None, watchdog }
    }

    #[inline(always)]
    fn push(&mut self, entry: Entry) -> Option<Entry> {
        if entry.depth > self.max_depth {
            self.run.too_deep();
            return None;
        }
        // After a reduction, the boundary before the handle is already in place.
        if SPANS {
            self.boundaries.resize(self.stack.len(), self.run.boundary());
        }
        self.stack.push(entry);
        Some(entry)
    }

    #[inline(always)]
    fn reduce(&mut self, reduction: Reduction) -> Option<Entry> {
        let height = self.stack.len() - reduction.pop;
        self.stack.truncate(height);
        self.finder.truncate(height);
        let below = *self.stack.last()?;
        let state = self.tables.goto(below.state, reduction.goto);
        if self.watchdog.loops(&self.tables, height + 1, state) {
            self.run.too_deep();
            return None;
        }
        self.push(Entry { state, depth: reduction.depth(below.depth) })
    }
}

impl<S: Source, E, const SPANS: bool> Driver for Pushdown<'_, S, E, SPANS> {
    #[inline]
    fn next(&mut self) -> Option<Event> {
        let mut top = match self.pending.take() {
            Some(reduction) => self.reduce(reduction)?,
            None => *self.stack.last()?,
        };
        let kind = self.run.kind();
        loop {
            match self.tables.action(top.state, kind) {
                Action::Error => return None,
                Action::Accept => return Some(Event::Done),
                Action::Shift(state) => {
                    self.watchdog = Watchdog::default();
                    self.push(Entry { state, depth: top.depth.saturating_add(1) })?;
                    return Some(Event::Token(kind));
                }
                Action::Reduce(id) if self.hooks.get(id as usize) == Some(&1) => {
                    self.pending = Some(self.tables.reduction(id));
                    return Some(Event::Hook(id));
                }
                Action::Reduce(id) => top = self.reduce(self.tables.reduction(id))?,
            }
        }
    }

    #[inline]
    fn boundary(&self, position: usize) -> Boundary {
        self.boundaries
            .get(self.boundaries.len().wrapping_sub(position))
            .copied()
            .unwrap_or_else(|| self.run.boundary())
    }

    fn link(&mut self, entries: usize, param: u32) -> Option<(usize, bool)> {
        self.finder.find(
            &|entry| self.stack[entry].state,
            self.stack.len().checked_sub(entries + 1)?,
            param,
        )
    }
}

impl<S: Source, E, const SPANS: bool> Cursor for Pushdown<'_, S, E, SPANS> {
    type Value = S::Value;
    type Error = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass(&mut self, scanner: Scanner) -> Option<()> {
        self.run.pass(scanner)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, scanner: Scanner) -> Option<(Span, Option<S::Value>)> {
        self.run.take(scanner)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn move_on(&mut self, span: Span) {
        self.run.move_on(span);
    }

    fn note_failure(&mut self, span: Span, error: E) {
        self.run.note_failure(span, error);
    }
}
