//! A layout's slots, cells and semantic actions, and how to find things among them.

use crate::scheme::{Argument, Op, Use, Var};
use crate::types::TypeId;
use grammar_core::{NonterminalId, Symbol, id};

id! {
    /// Markers that do the same to the same cells have the same id.
    pub MarkerId
}

/// A scheme, laid out.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The alternatives of each rule.
    pub rules: Vec<Vec<Alternative>>,
    /// For each inherited attribute of each rule: whether some caller uses the value again, so that
    /// the rule must take a copy.
    pub copied: Vec<Vec<bool>>,
    /// For each terminal: whether anything reads its value.
    pub is_read: Vec<bool>,
    /// How a helper finds the start of its alternative.
    pub starts: Starts,
}

/// What becomes of an argument that is passed as [`Passing::Locate`](crate::scheme::Passing::Locate).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Starts {
    /// It is read from the stack of states, since a marker could cause a conflict.
    Located,
    /// It is kept in a cell like any other, since the states of a walk have no boundaries.
    Stored,
}

/// A production, laid out.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// Its symbols and markers, in the order of evaluation.
    pub slots: Vec<Slot>,
    /// What runs at its end. The one output, if any, is its value.
    pub finish: SemanticAction,
    pub(super) params: Vec<TypeId>,
    pub(super) values: Vec<TypeId>,
    pub(super) locals: Vec<TypeId>,
}

/// One entry of the parser's stack.
#[derive(Clone, Debug)]
pub struct Slot {
    /// What makes it.
    pub kind: SlotKind,
    /// The values that it holds.
    pub cells: Vec<Var>,
}

/// What makes a [`Slot`].
#[derive(Clone, Debug)]
pub enum SlotKind {
    /// A symbol, with its index in the production and its arguments.
    Symbol(Symbol, usize, Vec<Argument>),
    /// A computation between two symbols.
    Marker(MarkerId, SemanticAction),
}

/// Computations that run together, in a marker or at the end of an alternative.
#[derive(Clone, Debug, Default)]
pub struct SemanticAction {
    /// The computations.
    pub ops: Vec<Op>,
    /// The variables from before it that it uses. One with a `next` use must be put back.
    pub inputs: Vec<Use>,
    /// The variables that it leaves for later.
    pub outputs: Vec<Var>,
}

impl Layout {
    /// Whether any computation needs to know where tokens are.
    pub fn uses_boundaries(&self) -> bool {
        let mut actions =
            self.alternatives().flat_map(|(_, alternative)| alternative.semantic_actions());
        actions.any(|(_, action)| {
            action.inputs.iter().any(|input| matches!(input.var, Var::Boundary(_)))
        })
    }

    /// Every alternative, with its rule.
    pub fn alternatives(&self) -> impl Iterator<Item = (NonterminalId, &Alternative)> {
        let rules = self.rules.iter().enumerate();
        rules.flat_map(|(rule, alternatives)| {
            alternatives.iter().map(move |alternative| (NonterminalId::new(rule), alternative))
        })
    }
}

impl Alternative {
    /// The type of a variable.
    pub fn type_of(&self, var: Var) -> TypeId {
        match var {
            Var::Param(index) => self.params[index],
            Var::Value(index) => self.values[index],
            Var::Boundary(_) => TypeId::BOUNDARY,
            Var::Local(index) => self.locals[index],
        }
    }

    /// The slot that holds `var`, and which of its cells it is.
    pub fn cell_of(&self, var: Var) -> Option<(usize, usize)> {
        self.slots
            .iter()
            .enumerate()
            .find_map(|(slot, held)| Some((slot, held.cells.iter().position(|&cell| cell == var)?)))
    }

    /// The cells of type `ty` in the first `filled` slots, topmost first.
    pub fn stack(&self, ty: TypeId, filled: usize) -> impl Iterator<Item = Var> {
        let cells = self.slots[..filled].iter().flat_map(|slot| &slot.cells);
        cells.rev().copied().filter(move |&cell| self.type_of(cell) == ty)
    }

    /// How many cells lie on top of `var` in its stack, when `filled` slots are.
    pub fn offset_of(&self, var: Var, filled: usize) -> Option<usize> {
        self.stack(self.type_of(var), filled).position(|cell| cell == var)
    }

    /// The slot that begins at the boundary before symbol `index`, or `filled` if none does yet.
    pub fn slot_at(&self, index: usize, filled: usize) -> usize {
        let is_it =
            |slot: &Slot| matches!(slot.kind, SlotKind::Symbol(_, found, _) if found == index);
        self.slots[..filled].iter().position(is_it).unwrap_or(filled)
    }

    /// What runs in a slot that is a marker. One past the last slot, that is [`finish`](Self::finish).
    pub fn semantic_action(&self, slot: usize) -> Option<&SemanticAction> {
        match self.slots.get(slot).map(|slot| &slot.kind) {
            Some(SlotKind::Symbol(..)) => None,
            Some(SlotKind::Marker(_, action)) => Some(action),
            None => Some(&self.finish),
        }
    }

    /// Each marker and the finish, with the number of slots before it.
    pub fn semantic_actions(&self) -> impl Iterator<Item = (usize, &SemanticAction)> {
        (0..=self.slots.len()).filter_map(|slot| Some((slot, self.semantic_action(slot)?)))
    }

    /// The arguments of the symbol in a slot.
    pub fn arguments(&self, slot: usize) -> &[Argument] {
        match &self.slots[slot].kind {
            SlotKind::Symbol(_, _, arguments) => arguments,
            SlotKind::Marker(..) => &[],
        }
    }
}
