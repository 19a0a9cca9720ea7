//! User code: what it reads, and the final action and the arguments of an alternative.

use super::frame::{Binding, BindingKind, FrameVar, Repeat};
use super::{Lowerer, OFFER_DEFERRED};
use crate::ast::ActionCode;
use crate::resolve::tree::Instance;
use crate::rust::uses::Mention;
use crate::rust::{Delimiter, Name, Spelling};
use crate::scheme::{
    Action, ActionId, Argument, Attribute, Naming, Op, OpKind, Output, Passing, Step, Timing, Use,
    Var,
};
use crate::types::{Substitutions, Type, TypeId};
use grammar_core::{Diagnostic, Loc};
use std::collections::BTreeSet;
use std::rc::Rc;

/// A binding that some code uses.
pub(super) struct Input {
    pub binding: Binding,
    first_use: Loc,
}

/// Which bindings some code can name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sight {
    /// Those to its left.
    Left,
    /// Those of the whole alternative, as an argument can.
    BothWays,
}

/// Arguments with the same key are one action.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ArgumentKey {
    code: Spelling,
    inputs: Vec<InputKey>,
    result: TypeId,
    substitutions: Substitutions,
    is_in_inline_rule: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct InputKey {
    name: Rc<str>,
    member: Option<Rc<str>>,
    naming: Naming,
    mutable: bool,
    ty: TypeId,
}

impl ArgumentKey {
    fn new(action: &Action, result: TypeId) -> Self {
        let input = |&Attribute { ref name, ref member, mutable, ty, naming }| InputKey {
            name: name.text.clone(),
            member: member.as_ref().map(|member| member.text.clone()),
            naming,
            mutable,
            ty,
        };
        Self {
            code: Spelling::of(&action.tokens),
            inputs: action.inputs.iter().map(input).collect(),
            result,
            substitutions: action.substitutions.clone(),
            is_in_inline_rule: action.is_in_inline_rule,
        }
    }
}

/// Whether some of `code` computes with a `mut` variable.
fn may_be_changed(variable: &Attribute, code: &[ActionCode]) -> bool {
    let computes_with_it = |code: &ActionCode| {
        !code.is_variable(variable)
            && code.uses.free_names().iter().any(|name| name.text == variable.name.text)
    };
    variable.mutable && code.iter().any(computes_with_it)
}

impl Lowerer<'_> {
    /// The nearest binding of `name` that `fits`, and which way it lies.
    pub(super) fn nearest(
        &self,
        name: &Name,
        sight: Sight,
        fits: &dyn Fn(&Name) -> bool,
    ) -> Option<(&Binding, Sight)> {
        let is_it = |binding: &&Binding| {
            binding.attribute.name.text == name.text && fits(&binding.attribute.name)
        };
        let left = self.frames.scope.iter().rfind(is_it).map(|binding| (binding, Sight::Left));
        left.or_else(|| {
            Some((self.frames.ahead.iter().find(is_it)?, sight))
                .filter(|_| sight == Sight::BothWays)
        })
    }

    /// Finds the attribute that a mention means, as rustc would: a binding from another expansion of
    /// a macro hides nothing. If there are only such bindings, rustc is left to judge the nearest.
    fn resolve(
        &self,
        Mention { name, bound_at, .. }: &Mention,
        sight: Sight,
    ) -> Option<(&Binding, Sight)> {
        let by_spelling = self.nearest(name, sight, &|_| true)?;
        let is_same = |loc| self.hygiene.is_same(loc, name.loc);
        if bound_at.is_some_and(is_same) {
            return None;
        }
        let by_hygiene = self.nearest(name, sight, &|bound| is_same(bound.loc));
        by_hygiene.or(bound_at.is_none().then_some(by_spelling))
    }

    /// Records that `name` uses `binding`, unless it cannot.
    fn use_binding(&mut self, name: &Name, binding: Binding, sight: Sight) -> Option<Binding> {
        let (text, bound_at) = (&name.text, binding.attribute.name.loc);
        if binding.kind == BindingKind::UntypedLet {
            let error = Diagnostic::error(
                bound_at,
                format!("`{text}` is used after this action, so it needs a type"),
            );
            let error = error.with_related(
                name.loc,
                format!("`{text}` is used here, outside the action that declares it"),
            );
            self.diagnostics.push(
                error.with_help(format!("write `let {text}: Type = ..;`, with no `_` in the type")),
            );
            return None;
        } else if sight == Sight::BothWays && !self.evaluation.is_deferred() {
            let error = Diagnostic::error(
                name.loc,
                format!(
                    "`{text}` has no value yet: it is bound at or to the right of this argument"
                ),
            );
            self.diagnostics.push(error.with_help(OFFER_DEFERRED));
        }
        self.frames.used.insert(bound_at);
        Some(binding)
    }

    pub(super) fn inputs(&mut self, code: &ActionCode, sight: Sight) -> Vec<Input> {
        let (mut inputs, mut seen) = (Vec::new(), BTreeSet::new());
        for mention @ Mention { name, .. } in &code.uses.mentions {
            if let Some((binding, sight)) = self.resolve(mention, sight)
                && let Some(binding) = self.member(binding.clone(), mention)
                && let Attribute { name: bound, member, .. } = &binding.attribute
                && seen.insert((bound.loc, member.as_ref().map(|member| member.loc)))
                && let Some(binding) = self.use_binding(name, binding, sight)
            {
                let written = binding.attribute.member.as_ref().and(mention.member.as_ref());
                let first_use = written.map_or(name.loc, |member| name.loc.to(member.loc));
                inputs.push(Input { binding, first_use });
            }
        }
        inputs
    }

    /// The action for `code`, and what it reads as variables of `frame`.
    pub(super) fn action(
        &mut self,
        code: &ActionCode,
        bound: Vec<Input>,
        output: Output,
        frame: usize,
    ) -> (Action, Vec<Use>) {
        let (mut inputs, mut reads) = (Vec::new(), Vec::new());
        for Input { binding, first_use } in bound {
            reads.push(Use::new(
                self.frames.reach(binding.place, &binding.attribute, frame),
                first_use,
            ));
            inputs.push(binding.attribute);
        }
        let here = Var::Boundary(self.frames.stack[frame].production.symbols.len());
        let start = FrameVar { frame: 0, var: Var::Boundary(0) };
        if let Some(loc) = code.uses.span {
            let start =
                self.frames.reach(start, &Attribute::anonymous(TypeId::BOUNDARY, loc), frame);
            reads.push(Use::new(
                self.frames.build(frame, OpKind::Span, &[start, here], TypeId::SPAN, loc),
                loc,
            ));
            inputs.push(Attribute::span(loc));
        }
        if code.uses.can_fail {
            let start =
                self.frames.reach(start, &Attribute::anonymous(TypeId::START, code.loc), frame);
            reads.extend([start, here].map(|var| Use::new(var, code.loc)));
        }
        let action = Action {
            tokens: code.tokens.clone(),
            loc: code.loc,
            lint_levels: self.instance().lint_levels.clone(),
            substitutions: self.instance().substitutions.clone(),
            inputs,
            output,
            can_fail: code.uses.can_fail,
            may_return_ok: code.uses.may_return_ok,
            is_in_inline_rule: self.instance().is_inline,
        };
        (action, reads)
    }

    pub(super) fn add_action(&mut self, action: Action) -> ActionId {
        self.actions.push(action);
        ActionId::new(self.actions.len() - 1)
    }

    pub(super) fn run(
        &mut self,
        frame: usize,
        kind: OpKind,
        inputs: Vec<Use>,
        outputs: Vec<Var>,
        loc: Loc,
    ) {
        let op = Op { kind, inputs, outputs, timing: Timing::Fixed, loc };
        self.frames.stack[frame].production.steps.push(Step::Run(op));
    }

    /// The bindings that nothing uses. They go to the last action, where rustc warns about them.
    pub(super) fn unused_bindings(&self) -> Vec<Input> {
        let mut unused = Vec::new();
        for (at, binding) in self.frames.scope.iter().enumerate() {
            let name = &binding.attribute.name;
            let shadows = |later: &Binding| later.attribute.name.text == name.text;
            if binding.kind == BindingKind::Item
                && !name.text.starts_with('_')
                && !self.frames.used.contains(&name.loc)
                && !self.frames.scope[at + 1..].iter().any(shadows)
            {
                unused.push(Input { binding: binding.clone(), first_use: name.loc });
            }
        }
        unused
    }

    pub(super) fn final_action(&mut self, code: &ActionCode, ty: TypeId) -> Option<Var> {
        let mut bound = self.inputs(code, Sight::Left);
        bound.extend(self.unused_bindings());
        // A value that is handed on unchanged costs nothing, and may make a tail call.
        match (&code.tokens[..], &bound[..]) {
            ([only], [])
                if ty == TypeId::UNIT
                    && only.group(Delimiter::Parenthesis).is_some_and(<[_]>::is_empty) =>
            {
                return None;
            }
            (_, [Input { binding, .. }])
                if code.is_variable(&binding.attribute) && binding.attribute.ty == ty =>
            {
                return (ty != TypeId::UNIT).then_some(binding.place.var);
            }
            _ => {}
        }
        let result = (ty != TypeId::UNIT).then(|| self.frames.production().new_local(ty));
        let output = Output::Value(self.instance().declared_result);
        let (action, inputs) = self.action(code, bound, output, 0);
        let kind = OpKind::Action(self.add_action(action));
        let op = Op {
            kind,
            inputs,
            outputs: result.into_iter().collect(),
            timing: Timing::Floating,
            loc: code.loc,
        };
        self.frames.production().steps.push(Step::Run(op));
        result
    }

    /// The arguments of a call of `callee`, which are evaluated from left to right.
    pub(super) fn arguments(&mut self, given: &[ActionCode], callee: &Instance) -> Vec<Argument> {
        let (top, mut arguments, mut copies) = (self.frames.top(), Vec::new(), Vec::new());
        let types = callee.inherited.iter().zip(&callee.declared_inherited);
        for (at, (code, (attribute, &declared))) in given.iter().zip(types).enumerate() {
            let argument = self.argument(code, attribute.ty, declared);
            let (Use { var, loc, .. }, later) = (argument.value, &given[at + 1..]);
            let copy =
                argument.attribute.as_ref().filter(|it| may_be_changed(it, later)).map(|_| {
                    let option = self.types.intern(Type::Option(attribute.ty));
                    self.frames.build(top, OpKind::TryCopy, &[var], option, loc)
                });
            arguments.push(argument);
            copies.push(copy.map(|copy| (copy, attribute.ty)));
        }
        // A value that cannot be copied is moved only now, so that later arguments may borrow it.
        for (argument, copy) in arguments.iter_mut().zip(copies) {
            if let Some((copy, ty)) = copy {
                let Use { var, loc, .. } = argument.value;
                argument.value.var =
                    self.frames.build(top, OpKind::UnwrapOr, &[copy, var], ty, loc);
                argument.attribute = None;
            }
        }
        arguments
    }

    /// An argument for an inherited attribute of type `ty`, written as `declared`, in the top frame.
    fn argument(&mut self, code: &ActionCode, ty: TypeId, declared: TypeId) -> Argument {
        let top = self.frames.top();
        let bound = self.inputs(code, Sight::BothWays);
        // It is evaluated once, before the outermost option or repetition in which none of its names
        // is bound.
        let innermost = bound.iter().map(|input| input.binding.place.frame).max().unwrap_or(0);
        let frame = (innermost..top)
            .find(|&frame| self.frames.stack[frame + 1].repeat != Repeat::Once)
            .unwrap_or(top);
        let repeats =
            self.frames.stack[frame + 1..].iter().any(|inner| inner.repeat == Repeat::Many);
        let (place, attribute) = match &bound[..] {
            // A variable is passed as it is, unless a repetition could change it between calls.
            [Input { binding, .. }]
                if code.is_variable(&binding.attribute)
                    && binding.attribute.ty == ty
                    && !(binding.attribute.mutable && frame < top) =>
            {
                (binding.place, binding.attribute.clone())
            }
            _ => {
                let (action, reads) = self.action(code, bound, Output::Value(declared), frame);
                let key = ArgumentKey::new(&action, ty);
                let id = self
                    .known_arguments
                    .get(&key)
                    .copied()
                    .unwrap_or_else(|| self.add_action(action));
                self.known_arguments.insert(key, id);
                let var = self.frames.stack[frame].production.new_local(ty);
                self.run(frame, OpKind::Action(id), reads, vec![var], code.loc);
                (FrameVar { frame, var }, Attribute::anonymous(ty, code.loc))
            }
        };
        let value = Use::new(self.frames.reach(place, &attribute, top), code.loc);
        let attribute = attribute.if_named();
        Argument { value, passing: if repeats { Passing::Clone } else { Passing::Pass }, attribute }
    }
}
