//! User code: actions, action symbols and arguments.

use super::Lowerer;
use super::frame::{Binding, BindingKind, FrameVar, Repeat, nameless};
use crate::ast::Code;
use crate::rust::pattern::Pattern;
use crate::rust::uses::{Let, Uses};
use crate::rust::{Delimiter, Name, text_of};
use crate::scheme::{
    Action, ActionId, Argument, Attribute, Op, OpKind, Output, Passing, SPAN_INPUT, Step, Timing,
    Use, Var,
};
use crate::types::{BORROWED, TypeId, mentions};
use grammar_core::{Diagnostic, Loc};

/// The bindings that some code uses, each with the place of its first use.
type Inputs = Vec<(Binding, Loc)>;

impl Lowerer<'_> {
    /// Finds what `name` means here. Only an argument may look to the right.
    fn look_up(&mut self, name: &Name, is_argument: bool) -> Option<Binding> {
        let is_it = |binding: &&Binding| binding.attribute.name.text == name.text;
        let left = self.frames.scope.iter().rev().find(is_it);
        let binding =
            left.or_else(|| self.frames.ahead.iter().find(is_it).filter(|_| is_argument))?.clone();
        let (text, bound_at) = (&name.text, binding.attribute.name.loc);
        if binding.origin == BindingKind::UntypedLet {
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
        } else if left.is_none() && !self.evaluation.is_deferred() {
            let error = Diagnostic::error(
                name.loc,
                format!(
                    "`{text}` has no value yet: it is bound at or to the right of this argument"
                ),
            );
            self.diagnostics.push(error.with_help(
                "add `deferred` to `#[parser(..)]`, to evaluate attributes after parsing",
            ));
        }
        self.frames.used.push(bound_at);
        Some(binding)
    }

    fn inputs(&mut self, uses: &Uses, is_argument: bool) -> Inputs {
        uses.names
            .iter()
            .filter_map(|name| Some((self.look_up(name, is_argument)?, name.loc)))
            .collect()
    }

    /// The action for `code`, and what it reads as variables of `frame`.
    fn action(
        &mut self,
        code: &Code,
        uses: &Uses,
        bound: Inputs,
        output: Output,
        frame: usize,
    ) -> (Action, Vec<Use>) {
        let (mut inputs, mut reads) = (Vec::new(), Vec::new());
        for (binding, loc) in bound {
            reads.push(Use::new(self.frames.reach(binding.place, &binding.attribute, frame), loc));
            inputs.push(binding.attribute);
        }
        let here = Var::Boundary(self.frames.stack[frame].production.symbols.len());
        if let Some(loc) = uses.span {
            let start = FrameVar { frame: 0, var: Var::Boundary(0) };
            let start = self.frames.reach(start, &nameless(TypeId::BOUNDARY, loc), frame);
            reads.push(Use::new(
                self.frames.build(frame, OpKind::Span, &[start, here], TypeId::SPAN, loc),
                loc,
            ));
            inputs.push(Attribute {
                name: Name { text: SPAN_INPUT.into(), loc },
                mutable: false,
                ty: TypeId::SPAN,
            });
        }
        if uses.can_fail {
            reads.extend([Var::Boundary(0), here].map(|var| Use::new(var, code.loc)));
        }
        let action = Action {
            tokens: code.tokens.clone(),
            loc: code.loc,
            lint_levels: self.instance().lint_levels.clone(),
            substitutions: self.instance().substitutions.clone(),
            inputs,
            output,
            can_fail: uses.can_fail,
            is_in_inline_rule: self.instance().is_inline,
        };
        (action, reads)
    }

    fn add_action(&mut self, action: Action) -> ActionId {
        self.actions.push(action);
        ActionId::new(self.actions.len() - 1)
    }

    fn run(&mut self, frame: usize, kind: OpKind, inputs: Vec<Use>, outputs: Vec<Var>, loc: Loc) {
        let op = Op { kind, inputs, outputs, timing: Timing::Fixed, loc };
        self.frames.stack[frame].production.steps.push(Step::Run(op));
    }

    pub(super) fn action_symbol(&mut self, code: &Code) {
        let (frame, uses) = (self.frames.top(), Uses::of(&code.tokens));
        let bound = self.inputs(&uses, false);
        let scope = self.frames.scope.len();
        for declaration in &uses.lets {
            match declaration {
                Let::Untyped(name) => {
                    self.bind_let(&Pattern::Name { name: name.clone(), mutable: false }, None)
                }
                Let::Typed(pattern, written) => {
                    let ty = self.types.written(written, &self.instance().substitutions, BORROWED);
                    let is_whole = !mentions(written, "_") || text_of(written).contains("'_");
                    self.bind_let(pattern, is_whole.then_some(ty));
                }
            }
        }
        let lets =
            self.frames.scope[scope..].iter().filter(|binding| binding.origin == BindingKind::Let);
        let (outputs, lets) =
            lets.map(|binding| (binding.place.var, binding.attribute.clone())).unzip();
        let (action, reads) = self.action(code, &uses, bound, Output::Lets(lets), frame);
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
            Pattern::Name { name, mutable } => {
                let origin = if ty.is_some() { BindingKind::Let } else { BindingKind::UntypedLet };
                let attribute = Attribute {
                    name: name.clone(),
                    mutable: *mutable,
                    ty: ty.unwrap_or(TypeId::UNIT),
                };
                let place = FrameVar {
                    frame: self.frames.top(),
                    var: self.frames.production().new_local(attribute.ty),
                };
                self.frames.scope.push(Binding { attribute, place, origin });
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

    pub(super) fn final_action(&mut self, code: &Code, ty: TypeId) -> Option<Var> {
        let uses = Uses::of(&code.tokens);
        let mut bound = self.inputs(&uses, false);
        // Bindings that nothing uses go to the last action, where rustc warns about them.
        for (at, binding) in self.frames.scope.iter().enumerate() {
            let name = &binding.attribute.name;
            let is_shadowed = self.frames.scope[at + 1..]
                .iter()
                .any(|later| later.attribute.name.text == name.text);
            if binding.origin == BindingKind::Item
                && !is_shadowed
                && !name.text.starts_with('_')
                && !self.frames.used.contains(&name.loc)
            {
                bound.push((binding.clone(), name.loc));
            }
        }
        // A value that is handed on unchanged costs nothing, and may make a tail call.
        match (&code.tokens[..], &bound[..]) {
            ([only], [])
                if ty == TypeId::UNIT
                    && only.group(Delimiter::Parenthesis).is_some_and(<[_]>::is_empty) =>
            {
                return None;
            }
            ([only], [(binding, _)])
                if only.is_word(&binding.attribute.name.text) && binding.attribute.ty == ty =>
            {
                return (ty != TypeId::UNIT).then_some(binding.place.var);
            }
            _ => {}
        }
        let result = (ty != TypeId::UNIT).then(|| self.frames.production().new_local(ty));
        let output = Output::Value(self.declared_result());
        let (action, inputs) = self.action(code, &uses, bound, output, 0);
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

    /// An argument for an inherited attribute of type `ty`, written as `declared`, in the top frame.
    pub(super) fn argument(&mut self, code: &Code, ty: TypeId, declared: TypeId) -> Argument {
        let (top, uses) = (self.frames.top(), Uses::of(&code.tokens));
        let bound = self.inputs(&uses, true);
        // It is evaluated once, outside every option and repetition that its names allow.
        let innermost = bound.iter().map(|(binding, _)| binding.place.frame).max().unwrap_or(0);
        let frame = (innermost..top)
            .find(|&frame| self.frames.stack[frame + 1].repeat != Repeat::Once)
            .unwrap_or(top);
        let repeats =
            self.frames.stack[frame + 1..].iter().any(|inner| inner.repeat == Repeat::Many);
        let (place, attribute) = match (&code.tokens[..], &bound[..]) {
            ([only], [(binding, _)])
                if only.ident().is_some()
                    && binding.attribute.ty == ty
                    && !(binding.attribute.mutable && frame < top) =>
            {
                (binding.place, binding.attribute.clone())
            }
            _ => {
                let (action, reads) =
                    self.action(code, &uses, bound, Output::Value(declared), frame);
                let inputs: Vec<_> = action
                    .inputs
                    .iter()
                    .map(|input| (&input.name.text, input.mutable, input.ty))
                    .collect();
                let spelling = format!(
                    "{} {:?}",
                    text_of(&code.tokens),
                    (inputs, ty, &action.substitutions, action.is_in_inline_rule)
                );
                let id = self
                    .known_arguments
                    .get(&spelling)
                    .copied()
                    .unwrap_or_else(|| self.add_action(action));
                self.known_arguments.insert(spelling, id);
                let var = self.frames.stack[frame].production.new_local(ty);
                self.run(frame, OpKind::Action(id), reads, vec![var], code.loc);
                (FrameVar { frame, var }, nameless(ty, code.loc))
            }
        };
        let value = Use::new(self.frames.reach(place, &attribute, top), code.loc);
        let attribute = (!attribute.name.text.is_empty()).then_some(attribute);
        Argument { value, mode: if repeats { Passing::Clone } else { Passing::Pass }, attribute }
    }
}
