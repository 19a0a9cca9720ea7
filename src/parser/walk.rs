//! Evaluation over a finished derivation, for `deferred` and `annotate`.

use super::derivation::{Derivation, NodeId, RecordId};
use super::driver::{Handler, Handlers};
use super::faults::Faults;
use super::run::{Cursor, Run};
use super::stack::Stack;
use super::values::ValueStack;
use crate::input::Lexer;
use crate::lexer::Scanner;
use crate::span::{Boundary, Span};
use crate::tree::Note;
use alloc::vec::Vec;
use core::fmt::Debug;
use grammar_tables::machine::Stack as _;
use grammar_tables::productions::{Attribute, Occurrence, Owner};
use grammar_tables::visits::{Move, VisitPlan};
use grammar_tables::{AlternativeId, StateId};

/// Visits each node's children in the order that its attributes call for.
///
/// Like a parser it keeps a stack of states, one for each step that is under way, so that inherited
/// attributes are found in the same way. A subtree that inherits nothing needs none of that, and is
/// evaluated in the order in which it was recorded. A node that is visited again leaves the stacks
/// in between, and puts what it still needs on a shelf.
pub struct Walk<'a, L, E> {
    derivation: &'a Derivation,
    /// The parse that made it, which has the tokens' values.
    run: &'a mut Run<L, E>,
    /// The node that is being evaluated, or the token that is being consumed.
    node: NodeId,
    /// By record: where on its shelf it has suspended its values. Empty until one does.
    shelved: Vec<usize>,
    pub(super) notes: Vec<Note>,
}

/// A node whose evaluation has begun.
#[derive(Clone, Copy)]
struct Frame {
    node: NodeId,
    /// The height of the stack below its first step.
    height: usize,
    /// Where its children end, in the list of those of all frames. They lie there backwards.
    children_end: usize,
}

impl<'a, L: Lexer, E> Walk<'a, L, E> {
    pub(super) fn new(derivation: &'a Derivation, run: &'a mut Run<L, E>) -> Self {
        Self { derivation, run, node: derivation.root(), shelved: Vec::new(), notes: Vec::new() }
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
        let (mut parents, mut children) = (Vec::<Frame>::new(), Vec::new());
        let first_step = |node, offset| {
            let visit = plan.visit(AlternativeId(derivation.alternative(node)?.0 + offset));
            (!visit.is_bottom_up).then_some(visit.first_step)
        };
        let root = derivation.root();
        let Some(mut state) = first_step(root, 0) else {
            return self.sweep(plan, root, (host, states, values), &handlers);
        };
        let mut frame = self.begin(root, states.height(), &mut children);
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
                    children.truncate(parent.children_end);
                    (frame, state) = (parent, states.top());
                }
                Move::Child { index, offset } => {
                    let node = children[frame.children_end - 1 - index];
                    if let Some(first) = first_step(node, offset) {
                        parents.push(frame);
                        (frame, state) = (self.begin(node, states.height(), &mut children), first);
                        continue;
                    }
                    self.sweep(plan, node, (host, states, values), &handlers)?;
                }
            }
            state = StateId(state.0 + 1);
        }
    }

    /// The frame for a node, whose children it adds to those of the frames below.
    #[inline(always)]
    fn begin(&self, node: NodeId, height: usize, children: &mut Vec<NodeId>) -> Frame {
        self.derivation.children_backwards(node).for_each(|child| children.push(child));
        Frame { node, height, children_end: children.len() }
    }

    /// Evaluates a token, or a subtree that is [bottom-up](grammar_tables::visits::Visit::is_bottom_up).
    #[inline(always)]
    fn sweep<H: ?Sized, V>(
        &mut self,
        plan: &VisitPlan<'_>,
        node: NodeId,
        (host, states, values): (&mut H, &mut Stack<'static, ()>, &mut V),
        handlers: &Handlers<'_, H, Self, (), V>,
    ) -> Option<()> {
        let derivation = self.derivation;
        let mut run = |walk: &mut Self, node, handler: Option<&Option<Handler<H, Self, (), V>>>| {
            let Some(Some(handler)) = handler else { return Some(()) };
            walk.node = node;
            handler(host, walk, states, values)
        };
        let of_token = |index| handlers.tokens.get(derivation.tokens.at(index).kind.index());
        let last = match node {
            NodeId::Token(index) => return run(self, node, of_token(index)),
            NodeId::Production(last) => last,
        };
        let whole = &derivation.records[last.index()];
        let (records, mut token) =
            (&derivation.records[whole.first.index()..=last.index()], whole.tokens.start);
        for (record, id) in records.iter().zip(whole.first.0..) {
            while token < record.tokens.end {
                run(self, NodeId::Token(token), of_token(token))?;
                token += 1;
            }
            let action = handlers.actions.get(plan.visit(record.alternative).last_step.index());
            run(self, NodeId::Production(RecordId(id)), action)?;
        }
        Some(())
    }

    /// The boundary before the current node.
    #[inline]
    pub fn start(&self) -> Boundary {
        self.derivation.before(self.node)
    }

    /// The boundary that has `later` of the current node's children after it.
    #[inline]
    pub fn boundary(&self, later: usize) -> Boundary {
        match self.derivation.children_backwards(self.node).take(later).last() {
            Some(child) => self.derivation.before(child),
            None => self.derivation.after(self.node),
        }
    }

    /// Keeps the current node's values until its next visit.
    #[inline]
    pub fn suspend<T>(&mut self, values: T, shelf: &mut ValueStack<Option<T>>) {
        let NodeId::Production(record) = self.node else { return };
        if self.shelved.is_empty() {
            self.shelved = alloc::vec![0; self.derivation.records.len()];
        }
        self.shelved[record.index()] = shelf.shelve(values);
    }

    /// What the last visit to the current node has kept.
    #[inline]
    pub fn resume<T>(&mut self, shelf: &mut ValueStack<Option<T>>) -> Option<T> {
        let NodeId::Production(record) = self.node else { return None };
        shelf.unshelve(*self.shelved.get(record.index())?)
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

    #[inline]
    fn next_start(&self) -> usize {
        self.derivation.leaf(self.node).map_or(0, |leaf| leaf.token.start)
    }

    #[inline]
    fn take_skipped(&mut self, until: usize) -> Option<(u16, Span, L::Value)> {
        self.run.source.take_skipped(until)
    }

    fn note_failure(&mut self, span: Span, error: E) {
        self.run.note_failure(span, error);
    }

    #[inline]
    fn faults(&self) -> Faults<E> {
        self.run.faults()
    }

    fn note_reports(&mut self, faults: &Faults<E>) {
        self.run.note_reports(faults);
    }
}
