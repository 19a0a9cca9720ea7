//! Evaluation over a finished derivation, for `deferred` and `annotate`.

use super::derivation::{Derivation, NodeId};
use super::driver::Handlers;
use super::run::{Cursor, Run};
use super::stack::Stack;
use crate::input::Lexer;
use crate::lexer::Scanner;
use crate::span::{Boundary, Span};
use crate::tree::Note;
use alloc::vec::Vec;
use core::fmt::Debug;
use grammar_tables::StateId;
use grammar_tables::machine::Stack as _;
use grammar_tables::productions::{Attribute, Occurrence, Owner};
use grammar_tables::visits::{Move, VisitPlan};

/// Visits each node's children in the order that its attributes call for.
///
/// Like a parser it keeps a stack of states, one for each step that is under way, so that inherited
/// attributes are found in the same way.
pub struct Walk<'a, L, E> {
    derivation: &'a Derivation,
    /// The parse that made it, which has the tokens' values.
    run: &'a mut Run<L, E>,
    /// The node that is being evaluated, or the token that is being consumed.
    node: NodeId,
    pub(super) notes: Vec<Note>,
}

/// A node whose evaluation has begun.
#[derive(Clone, Copy)]
struct Frame {
    node: NodeId,
    /// The height of the stack below its first step.
    height: usize,
}

impl<'a, L: Lexer, E> Walk<'a, L, E> {
    pub(super) fn new(derivation: &'a Derivation, run: &'a mut Run<L, E>) -> Self {
        Self { derivation, run, node: derivation.root(), notes: Vec::new() }
    }

    /// Evaluates the whole derivation, whose root is the rule of an entry point.
    #[inline(always)]
    pub fn evaluate<H: ?Sized, V>(
        &mut self,
        plan: &VisitPlan<'_>,
        entry: usize,
        (host, values): (&mut H, &mut V),
        handlers: Handlers<'_, H, Self, (), V>,
    ) -> Option<()> {
        let (derivation, states) = (self.derivation, &mut Stack::unlimited(plan.start(entry), ()));
        let (mut frame, mut parents) = (Frame { node: derivation.root(), height: 1 }, Vec::new());
        let mut state = plan.first_step(derivation.alternative(frame.node)?);
        loop {
            states.push(state, 0);
            let step = plan.step(state);
            if step.has_action {
                self.node = frame.node;
                handlers.actions[state.index()]?(host, self, states, values)?;
            }
            match step.then {
                Move::Marker => {}
                Move::Finish => {
                    states.pop(states.height() - frame.height);
                    let Some(parent) = parents.pop() else { return Some(()) };
                    (frame, state) = (parent, states.top());
                }
                Move::Child(index) => {
                    let node = derivation.children(frame.node)[index];
                    if let Some(alternative) = derivation.alternative(node) {
                        parents.push(frame);
                        frame = Frame { node, height: states.height() };
                        state = plan.first_step(alternative);
                        continue;
                    }
                    let kind = derivation.leaf(node)?.token.kind;
                    if let Some(Some(handler)) = handlers.tokens.get(kind.index()) {
                        self.node = node;
                        handler(host, self, states, values)?;
                    }
                }
            }
            state = StateId(state.0 + 1);
        }
    }

    /// The boundary before a child of the current node, or after the last.
    pub fn boundary(&self, child: usize) -> Boundary {
        let child = self.derivation.children(self.node).get(child);
        child.map_or_else(
            || self.derivation.after(self.node),
            |&child| self.derivation.before(child),
        )
    }

    /// Records an attribute of the current node, or of one near it.
    pub fn note(&mut self, owner: Owner, attribute: Attribute, value: &dyn Debug) {
        let (occurrence, value) = (Occurrence { owner, attribute }, alloc::format!("{value:?}"));
        self.notes.push(Note { node: self.node, occurrence, value });
    }
}

impl<L: Lexer, E> Cursor for Walk<'_, L, E> {
    type Value = L::Value;
    type Error = E;

    #[inline]
    fn pass(&mut self, _: Scanner) -> Option<()> {
        Some(())
    }

    #[inline]
    fn take(&mut self, _: Scanner) -> Option<(Span, Option<L::Value>)> {
        let leaf = self.derivation.leaf(self.node)?;
        let span = Span { start: leaf.token.start, end: leaf.token.end };
        Some((span, self.run.source.value_at(leaf.index, span)))
    }

    #[inline]
    fn move_on(&mut self, _: Span) {}

    fn note_failure(&mut self, span: Span, error: E) {
        self.run.note_failure(span, error);
    }
}
