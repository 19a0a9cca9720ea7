//! One step of a production in recursive descent: a token, a call, or a computation.

use super::context::Follow;
use super::frame::{Frame, Key, copy};
use super::{Descent, Scope};
use crate::emit::syntax::{label, number, numbered};
use grammar_core::ll::{Arm, Step};
use grammar_core::{Item, NonterminalId};
use grammar_syntax::scheme::{Attribute, Form, Naming, Op, OpKind, Passing, Use, Var};
use grammar_syntax::storage::{Alternative, SemanticAction};
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

/// Whether a helper shares `var` with its caller, so that it must stay where it is.
fn is_callers(var: Var, scope: &Scope) -> bool {
    scope.is_helper && matches!(var, Var::Param(_))
}

/// An expression for the boundary before a symbol, when `filled` slots are.
fn boundary(alternative: &Alternative, symbol: usize, filled: usize, frame: &Frame) -> TokenStream {
    match alternative.slot_at(symbol, filled) {
        slot if slot == filled => code!(run.boundary()),
        slot => frame.name("boundary", slot).into_token_stream(),
    }
}

impl<'a> Descent<'a, '_> {
    pub(super) fn alternative(&self, item: Item) -> &'a Alternative {
        self.parser.bnf.alternative(self.layout, item.production)
    }

    /// Keeps the boundary before `slot`, if a later step of one of `items` needs it.
    pub(super) fn keep_boundary(
        &self,
        items: impl IntoIterator<Item = Item>,
        slot: usize,
        frame: &Frame,
    ) -> Option<TokenStream> {
        let needs = |item| {
            let alternative = self.alternative(item);
            let is_it = |used: &Use, at| matches!(used.var, Var::Boundary(index) if alternative.slot_at(index, at) == slot);
            let mut actions = alternative.semantic_actions().filter(|&(at, _)| at > slot);
            actions.any(|(at, action)| action.inputs.iter().any(|input| is_it(input, at)))
                || (slot + 1..alternative.slots.len()).any(|at| {
                    alternative.arguments(at).iter().any(|argument| is_it(&argument.value, at))
                })
        };
        let name = frame.name("boundary", slot);
        items.into_iter().any(needs).then(|| code!(let #name = run.boundary();))
    }

    /// Statements that take an arm's step, unless it finishes a production. `run` may test the token.
    pub(super) fn step(&mut self, arm: &Arm, run: &TokenStream, scope: &mut Scope) -> TokenStream {
        let (slot, alternative) = (arm.items[0].dot, self.alternative(arm.items[0]));
        let mut code = self
            .keep_boundary(arm.items.iter().copied(), slot, &scope.frame)
            .filter(|_| slot > 0)
            .unwrap_or_default();
        let is_read = |item: &Item| {
            let alternative = self.alternative(*item);
            let arguments = (0..alternative.slots.len())
                .flat_map(|slot| alternative.arguments(slot))
                .map(|argument| &argument.value);
            let mut uses = alternative
                .semantic_actions()
                .flat_map(|(_, action)| &action.inputs)
                .chain(arguments);
            uses.any(|used| alternative.slots[slot].cells.contains(&used.var))
        };
        match (arm.step, alternative.semantic_action(slot)) {
            (_, Some(marker)) => {
                code.extend(self.semantic_action(alternative, slot, marker, scope))
            }
            (Step::Match { token, next }, _) => {
                let value =
                    arm.items.iter().any(is_read).then(|| scope.frame.define(Key::Cell(slot, 0)));
                // The token was taken for guarded only until its guard is asked.
                let (ask, kind) = (self.ask_before(token), number(token.index()));
                let run = if ask.is_some() { &code!(run.at(#kind)?) } else { run };
                code.extend(ask);
                code.extend(self.emitter.consume(token, &self.receiver, run, value.as_ref()));
                code.extend(self.choose_at(next, scope.follow.as_ref()));
            }
            (Step::Call { rule, context, .. }, _) => {
                let call = self.call(arm, rule, context, scope, &mut code);
                code.extend(call);
            }
            (Step::Finish { .. }, _) => {}
        }
        code
    }

    fn call(
        &mut self,
        arm: &Arm,
        rule: NonterminalId,
        context: usize,
        scope: &mut Scope,
        code: &mut TokenStream,
    ) -> TokenStream {
        let (slot, alternative) = (arm.items[0].dot, self.alternative(arm.items[0]));
        let can_name = self.parser.scheme[self.parser.bnf.grammar[arm.items[0].production].lhs]
            .form
            != Form::Inline;
        self.frames += 1;
        let (mut arguments, mut inner) = (Vec::new(), Frame::new(self.frames));
        for (index, argument) in alternative.arguments(slot).iter().enumerate() {
            if let Var::Boundary(symbol) = argument.value.var {
                let start = inner.define_param(index, false);
                let value = boundary(alternative, symbol, slot, &scope.frame);
                code.extend(code!(let #start = #value;));
                continue;
            }
            let next = arm
                .items
                .iter()
                .find_map(|&item| self.alternative(item).arguments(slot)[index].value.next);
            // A shared variable takes its name here, since in a helper's loop that would move it.
            let shared = Some(&self.parser.scheme[rule].params[index]).filter(|param| {
                argument.passing == Passing::Share
                    && param.naming != Naming::Anonymous
                    && !is_callers(argument.value.var, scope)
            });
            let name =
                argument.attribute.as_ref().or(shared).filter(|_| can_name && !scope.is_foreign);
            // An action that is a method hands its inputs back by assignment.
            let is_assigned = argument.passing == Passing::Share
                && !is_callers(argument.value.var, scope)
                && self
                    .emitter
                    .analysis
                    .actions
                    .iter()
                    .any(|action| action.is_method() && !action.inputs.is_empty());
            let name =
                name.map(|name| Attribute { mutable: name.mutable || is_assigned, ..name.clone() });
            if is_assigned {
                scope.frame.take_name_away(Key::of(alternative, argument.value.var), code);
            }
            let value = scope.frame.read(
                self.emitter,
                alternative,
                Use { next, ..argument.value },
                name.as_ref(),
                code,
            );
            let (types, ty) =
                (&self.emitter.analysis.types, alternative.type_of(argument.value.var));
            let is_borrowed = types.can_borrow(ty) || types.is_reference(ty);
            match argument.passing {
                // If it cannot be used again, rustc would suggest changing our function.
                Passing::Pass if next.is_some() && !is_borrowed => {
                    arguments.push(code!({ #value }))
                }
                Passing::Pass => arguments.push(value.into_token_stream()),
                Passing::Clone => arguments.push(copy(
                    self.emitter,
                    &value,
                    alternative.type_of(argument.value.var),
                    argument.value.loc,
                )),
                Passing::Share | Passing::Locate => {
                    inner.share(index, &scope.frame, Key::of(alternative, argument.value.var))
                }
            }
        }
        let (in_tail, value) =
            (scope.in_tail && self.calls.can_jump(arm), scope.frame.define(Key::Cell(slot, 0)));
        let follow = arm.step.next().and_then(|next| self.set_at(next, scope.follow.as_ref()));
        if self.parser.scheme[rule].form.is_helper() {
            let name = inner.name("follow", 0);
            code.extend(follow.iter().map(|set| code!(let #name = #set;)));
            let follow = follow.map(|_| Follow::new(name));
            let is_foreign = scope.is_foreign || !can_name;
            let body = self.rule(
                rule,
                Some(context),
                Scope {
                    frame: inner,
                    in_tail,
                    is_helper: true,
                    is_foreign,
                    exit: None,
                    follow,
                    ..*scope
                },
            );
            return code!(let mut #value = #body;);
        }
        if in_tail && self.calls.loop_of(scope.function).contains(&rule) {
            let (variant, again) = (numbered("Rule", rule.index()), label("again", 0));
            return code!(let mut #value = { next = __GrammarNext::#variant((#(#arguments,)*)); continue #again };);
        }
        let depth = if self.calls.is_guarded(arm) {
            let descend = self.emitter.private_name("descend");
            code!(Self::#descend(run, depth)?)
        } else {
            code!(depth)
        };
        let ((function, context), receiver) = (self.rule_function(rule, context), &self.receiver);
        let follow = follow.map(|set| code!(#set,));
        // In a debug build, `?` would keep three more copies of the value in the frame.
        code! {
            let ::core::option::Option::Some(mut #value) =
                ({ let depth = #depth; #receiver.#function(run, depth, #context #follow #(#arguments),*) })
            else { return ::core::option::Option::None };
        }
    }

    fn semantic_action(
        &mut self,
        alternative: &Alternative,
        slot: usize,
        action: &SemanticAction,
        scope: &mut Scope,
    ) -> TokenStream {
        action.ops.iter().map(|op| self.op(alternative, slot, op, scope)).collect()
    }

    pub(super) fn op(
        &mut self,
        alternative: &Alternative,
        slot: usize,
        op: &Op,
        scope: &mut Scope,
    ) -> TokenStream {
        let action = if let OpKind::Action(id) = op.kind {
            Some((id, &self.emitter.analysis.actions[id.index()]))
        } else {
            None
        };
        let in_place = action.filter(|(_, action)| self.writes_in_place && !action.is_method());
        let (mut code, mut inputs) = (TokenStream::new(), Vec::new());
        for (index, &input) in op.inputs.iter().enumerate() {
            inputs.push(match input.var {
                Var::Boundary(symbol) => boundary(alternative, symbol, slot, &scope.frame),
                var => {
                    if action.is_some()
                        && in_place.is_none()
                        && input.next.is_some()
                        && !is_callers(var, scope)
                    {
                        scope.frame.take_name_away(Key::of(alternative, var), &mut code);
                    }
                    let name = in_place.and_then(|(_, action)| action.inputs.get(index));
                    scope
                        .frame
                        .read(self.emitter, alternative, input, name, &mut code)
                        .into_token_stream()
                }
            });
        }
        let outputs: Vec<Ident> =
            op.outputs.iter().map(|&var| scope.frame.define(Key::of(alternative, var))).collect();
        code.extend(match in_place {
            Some((id, action)) => {
                self.emitter.action_in_place(id, &inputs[action.inputs.len()..], &outputs)
            }
            None => self.emitter.op(op, alternative, &self.receiver, &inputs, &outputs),
        });
        code
    }

    /// Statements that finish a production, and its value.
    pub(super) fn finish(&mut self, item: Item, scope: &mut Scope) -> (TokenStream, TokenStream) {
        let alternative = self.alternative(item);
        let mut code = self.semantic_action(alternative, item.dot, &alternative.finish, scope);
        let Some(&var) = alternative.finish.outputs.first() else { return (code, code!(())) };
        let used = Use { var, loc: self.parser.bnf.grammar[item.production].loc, next: None };
        let value = scope.frame.read(self.emitter, alternative, used, None, &mut code);
        (code, value.into_token_stream())
    }
}
