//! Evaluation over a finished derivation, for `deferred` and `annotate`.

use super::links::{Finder, Links};
use super::{Driver, Event};
use crate::derivation::{Derivation, NodeId};
use crate::run::{Cursor, Failure};
use crate::shapes::Place;
use crate::source::{Supply, Values};
use crate::span::{Boundary, Span};
use crate::tables::{State, long};
use crate::token::Scanner;
use crate::tree::Note;
use alloc::vec::Vec;
use core::fmt::Debug;

/// In a program: whether a step runs a hook, and above that bit what else it does.
const HAS_HOOK: u32 = 1;
const FINISH: u32 = 0;
const MARKER: u32 = 1;
const FIRST_CHILD: u32 = 2;

/// Visits each node's children in the order that its attributes call for.
///
/// A program is a row of `u32`s: the number of productions, the first step of each, and the steps.
/// A step's number is the state in which it is taken, and the number of its hook.
pub struct Walk<'a, S, E> {
    derivation: &'a Derivation,
    values: Values<'a, S>,
    starts: &'static [u8],
    steps: &'static [u8],
    states: Vec<State>,
    /// The nodes being evaluated, each with the height of `states` below it.
    frames: Vec<(NodeId, usize)>,
    finder: Finder,
    /// Whether the step on top has had its hook.
    is_resuming: bool,
    token: NodeId,
    pub(crate) notes: Vec<Note>,
    pub(crate) failure: Option<Failure<E>>,
}

impl<'a, S: Supply, E> Walk<'a, S, E> {
    pub(crate) fn new(derivation: &'a Derivation, values: Values<'a, S>) -> Self {
        let (starts, steps, states, frames, notes) = Default::default();
        let (finder, token) = (Finder::new(Links(&[])), derivation.root());
        Self {
            derivation,
            values,
            starts,
            steps,
            states,
            frames,
            finder,
            is_resuming: false,
            token,
            notes,
            failure: None,
        }
    }

    /// Starts at the root, from the state of its entry point.
    pub fn start(&mut self, program: &'static [u8], links: Links, state: usize) -> &mut Self {
        (self.starts, self.steps) = program[4..].split_at(4 * long(program, 0) as usize);
        self.finder = Finder::new(links);
        self.states.push(state as State);
        self.enter(self.derivation.root());
        self
    }

    /// Starts on a node, unless it is a token.
    #[inline]
    fn enter(&mut self, node: NodeId) -> bool {
        let Some(production) = self.derivation.production(node) else { return false };
        self.frames.push((node, self.states.len()));
        self.states.push(long(self.starts, 4 * production as usize));
        true
    }

    /// Records an attribute of the current node, or of one near it.
    pub fn note(&mut self, place: Place, slot: u32, value: &dyn Debug) {
        if let Some(&(node, _)) = self.frames.last() {
            self.notes.push(Note { node, place, slot, value: alloc::format!("{value:?}") });
        }
    }
}

impl<S: Supply, E> Driver for Walk<'_, S, E> {
    #[inline]
    fn next(&mut self) -> Option<Event> {
        while let Some(&(node, height)) = self.frames.last() {
            let state = *self.states.last()?;
            let step = long(self.steps, 4 * state as usize);
            if step & HAS_HOOK != 0 {
                self.is_resuming = !self.is_resuming;
                if self.is_resuming {
                    return Some(Event::Hook(state));
                }
            }
            match step / 2 {
                MARKER => self.states.push(state + 1),
                FINISH => {
                    self.frames.pop();
                    self.states.truncate(height);
                    self.finder.truncate(height);
                    self.states.push(self.states.last()? + 1);
                }
                child => {
                    let child = self.derivation.children(node)[(child - FIRST_CHILD) as usize];
                    if !self.enter(child) {
                        self.states.push(state + 1);
                        self.token = child;
                        return Some(Event::Token(self.derivation.leaf(child)?.token.kind));
                    }
                }
            }
        }
        Some(Event::Done)
    }

    fn boundary(&self, position: usize) -> Boundary {
        let node = self.frames.last().map_or(self.derivation.root(), |frame| frame.0);
        let child = self.derivation.children(node).get(position);
        child.map_or_else(|| self.derivation.after(node), |&child| self.derivation.before(child))
    }

    fn link(&mut self, entries: usize, param: u32) -> Option<(usize, bool)> {
        self.finder.find(
            &|entry| self.states[entry],
            self.states.len().checked_sub(entries + 1)?,
            param,
        )
    }
}

impl<S: Supply, E> Cursor for Walk<'_, S, E> {
    type Value = S::Value;
    type Error = E;

    #[inline]
    fn pass(&mut self, _: Scanner) -> Option<()> {
        Some(())
    }

    #[inline]
    fn take(&mut self, _: Scanner) -> Option<(Span, Option<S::Value>)> {
        let leaf = self.derivation.leaf(self.token)?;
        Some(self.values.take(leaf.index, leaf.token))
    }

    #[inline]
    fn move_on(&mut self, _: Span) {}

    fn note_failure(&mut self, span: Span, error: E) {
        self.failure = Some(Failure::Action(span, error));
    }
}
