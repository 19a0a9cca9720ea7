//! The production under construction, and the names in scope in it.

use crate::scheme::{Attribute, OpKind, Production, Step, Var};
use crate::types::TypeId;
use grammar_core::Loc;
use std::collections::BTreeSet;

/// How often a frame's production runs for each run of the one around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repeat {
    Once,
    Maybe,
    Many,
}

/// An alternative of the user's, or a helper inside the frame before it.
pub(super) struct Frame {
    pub production: Production,
    pub repeat: Repeat,
    /// The variables of the frame before it that become the helper's inherited attributes.
    pub captures: Vec<Capture>,
}

pub(super) struct Capture {
    pub var: Var,
    pub attribute: Attribute,
}

/// A variable of one frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct FrameVar {
    pub frame: usize,
    pub var: Var,
}

#[derive(Clone)]
pub(super) struct Binding {
    pub attribute: Attribute,
    pub place: FrameVar,
    pub kind: BindingKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BindingKind {
    Inherited,
    Item,
    Let,
    /// A `let _name` that is there only to be dropped at the end of its scope.
    Guard,
    /// A `let` that cannot outlive its action symbol, kept to explain that.
    UntypedLet,
}

#[derive(Default)]
pub(super) struct Frames {
    pub stack: Vec<Frame>,
    /// What is bound so far, innermost last.
    pub scope: Vec<Binding>,
    /// The bindings at or to the right of the current item, leftmost first.
    pub ahead: Vec<Binding>,
    /// Where each binding that some code has used is bound.
    pub used: BTreeSet<Loc>,
}

impl Frames {
    pub fn top(&self) -> usize {
        self.stack.len() - 1
    }

    pub fn production(&mut self) -> &mut Production {
        let top = self.top();
        &mut self.stack[top].production
    }

    pub fn open(&mut self, repeat: Repeat) {
        self.stack.push(Frame { production: Production::default(), repeat, captures: Vec::new() });
    }

    /// `place` as a variable of `frame`, handed down through every helper in between.
    pub fn reach(&mut self, place: FrameVar, attribute: &Attribute, frame: usize) -> Var {
        let mut var = place.var;
        for helper in &mut self.stack[place.frame + 1..=frame] {
            let known = helper
                .captures
                .iter()
                .position(|capture| capture.var == var && capture.attribute.ty == attribute.ty);
            var = Var::Param(known.unwrap_or_else(|| {
                helper.captures.push(Capture { var, attribute: attribute.clone() });
                helper.captures.len() - 1
            }));
        }
        var
    }

    /// Adds one of our own computations to `frame`, and gives its result.
    pub fn build(
        &mut self,
        frame: usize,
        kind: OpKind,
        inputs: &[Var],
        ty: TypeId,
        loc: Loc,
    ) -> Var {
        let production = &mut self.stack[frame].production;
        let output = production.new_local(ty);
        production.steps.push(Step::lazy(kind, inputs, vec![output], loc));
        output
    }
}
