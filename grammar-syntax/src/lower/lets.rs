//! Action symbols, and the `let`s in them that later code can name.

use super::Lowerer;
use super::actions::{Input, Sight};
use super::frame::{Binding, BindingKind, FrameVar};
use crate::ast::ActionCode;
use crate::rust::Name;
use crate::rust::bindings::Pattern;
use crate::rust::types::has_placeholder;
use crate::rust::uses::Let;
use crate::scheme::{Attribute, Op, OpKind, Output, Step, Timing, Use, Var};
use crate::types::{Elided, Type, TypeId};
use grammar_core::Loc;
use std::collections::BTreeSet;

impl Lowerer<'_> {
    pub(super) fn action_symbol(&mut self, code: &ActionCode) {
        let frame = self.frames.top();
        let bound = self.inputs(code, Sight::Left);
        let scope = self.frames.scope.len();
        for declaration in &code.uses.lets {
            match declaration {
                Let::Untyped(name) => {
                    self.bind_local(name, false, TypeId::UNIT, BindingKind::UntypedLet)
                }
                Let::Typed { pattern, ty: written, .. } => {
                    let ty = self.types.written(
                        written,
                        &self.instance().substitutions,
                        Elided::Borrowed,
                    );
                    self.bind_let(pattern, (!has_placeholder(written)).then_some(ty));
                }
                Let::InMacro(name) => self.bind_again(name, &bound),
            }
        }
        self.find_guards(code, scope);
        let lets = self.frames.scope[scope..]
            .iter()
            .filter(|binding| binding.kind != BindingKind::UntypedLet);
        let (outputs, lets) =
            lets.map(|binding| (binding.place.var, binding.attribute.clone())).unzip();
        let (action, reads) = self.action(code, bound, Output::Lets(lets), frame);
        let id = self.add_action(action);
        self.run(frame, OpKind::Action(id), reads, outputs, code.loc);
    }

    fn bind_let(&mut self, pattern: &Pattern, ty: Option<TypeId>) {
        match pattern {
            Pattern::Ignore => {}
            Pattern::Tuple(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    let field = ty.map(|tuple| self.types.field(tuple, index));
                    self.bind_let(part, field);
                }
            }
            Pattern::Name { name, mutable } => match ty {
                Some(ty) => self.bind_local(name, *mutable, ty, BindingKind::Let),
                None => self.bind_local(name, *mutable, TypeId::UNIT, BindingKind::UntypedLet),
            },
        }
    }

    fn bind_local(&mut self, name: &Name, mutable: bool, ty: TypeId, kind: BindingKind) {
        let place =
            FrameVar { frame: self.frames.top(), var: self.frames.production().new_local(ty) };
        self.frames.scope.push(Binding {
            attribute: Attribute::named(name, mutable, ty),
            place,
            kind,
        });
    }

    /// Makes later code read whatever `name` means at the end of an action symbol, since a macro there
    /// may have declared it again. That moves the value, so it is not done where the old variable
    /// could still be needed: by the alternative around a group, or by a `let` that borrows from it.
    fn bind_again(&mut self, name: &Name, inputs: &[Input]) {
        let may_be_borrowed = self.frames.scope.iter().any(|binding| {
            binding.kind == BindingKind::Let && self.types.can_borrow(binding.attribute.ty)
        });
        let mut bindings = inputs.iter().map(|input| &input.binding);
        if let Some(Binding { attribute, place, .. }) =
            bindings.find(|old| old.attribute.name.text == name.text)
            && place.frame == self.frames.top()
            && !may_be_borrowed
        {
            self.bind_local(name, attribute.mutable, attribute.ty, BindingKind::Let);
        }
    }

    /// Marks the guards among the bindings from `scope` on, which `code` declares. One can outlive its
    /// action only if it still has its name and its value at the end, and its type means something outside.
    fn find_guards(&mut self, code: &ActionCode, scope: usize) {
        if code.uses.has_items || code.uses.may_return_ok {
            return;
        }
        let mentioned: BTreeSet<Loc> =
            code.uses.mentions.iter().filter_map(|each| each.bound_at).collect();
        let typed = code.uses.lets.iter().filter_map(|declaration| match declaration {
            Let::Typed { pattern, has_value: true, .. } => Some(pattern.names()),
            _ => None,
        });
        let unmentioned: BTreeSet<Loc> =
            typed.flatten().map(|name| name.loc).filter(|loc| !mentioned.contains(loc)).collect();
        let mut later_names = BTreeSet::new();
        for Binding { attribute, kind, .. } in self.frames.scope[scope..].iter_mut().rev() {
            if later_names.insert(attribute.name.text.clone())
                && *kind == BindingKind::Let
                && attribute.name.text.starts_with('_')
                && unmentioned.contains(&attribute.name.loc)
                && !self.types.can_borrow(attribute.ty)
            {
                *kind = BindingKind::Guard;
            }
        }
    }

    /// Gives each guard from `scope` on a last use here, so that it lives until now.
    pub(super) fn release_guards(&mut self, scope: usize) {
        for at in scope..self.frames.scope.len() {
            let Binding { attribute, place, kind } = &self.frames.scope[at];
            let (var, loc) = (place.var, attribute.name.loc);
            if *kind == BindingKind::Guard && self.frames.used.insert(loc) {
                let ty = self.types.intern(Type::Guard(attribute.ty));
                self.retype_let(var, ty);
                let production = self.frames.production();
                let (inputs, outputs) = (vec![Use::new(var, loc)], vec![production.new_local(ty)]);
                let op = Op { kind: OpKind::Move, inputs, outputs, timing: Timing::Floating, loc };
                production.steps.push(Step::Run(op));
            }
        }
    }

    /// Changes the type in which the `let` that defines `var` leaves its action.
    fn retype_let(&mut self, var: Var, ty: TypeId) {
        let production = self.frames.production();
        if let Var::Local(index) = var {
            production.locals[index] = ty;
        }
        for step in &production.steps {
            if let Step::Run(Op { kind: OpKind::Action(id), outputs, .. }) = step
                && let Some(at) = outputs.iter().position(|&output| output == var)
                && let Output::Lets(lets) = &mut self.actions[id.index()].output
            {
                lets[at].ty = ty;
            }
        }
    }

    /// A `let` that nothing later uses stays inside its action, which may then move it.
    pub(super) fn drop_unused_lets(&mut self) {
        let top = self.frames.top();
        for step in &mut self.frames.stack[top].production.steps {
            if let Step::Run(Op { kind: OpKind::Action(id), outputs, .. }) = step
                && let Output::Lets(lets) = &mut self.actions[id.index()].output
            {
                let all = std::mem::take(outputs).into_iter().zip(std::mem::take(lets));
                (*outputs, *lets) = all
                    .filter(|(_, attribute)| self.frames.used.contains(&attribute.name.loc))
                    .unzip();
            }
        }
    }
}
