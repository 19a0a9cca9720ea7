//! The control flow of recursive descent: choices, loops and lists.

use super::frame::{Frame, Key};
use super::{Descent, Function, Scope};
use crate::emit::syntax::{label, number, unwrap};
use grammar_core::ll::{Arm, Context, NodeId, Step};
use grammar_core::{Item, NonterminalId, TerminalId};
use grammar_syntax::scheme::Form;
use grammar_syntax::types::TypeId;
use proc_macro2::TokenStream;
use std::collections::BTreeMap;

fn pattern(tokens: impl IntoIterator<Item = TerminalId>) -> Option<TokenStream> {
    let kinds: Vec<_> = tokens.into_iter().map(|token| number(token.index())).collect();
    (!kinds.is_empty()).then(|| code!(#(#kinds)|*))
}

fn reject() -> TokenStream {
    code!(return ::core::option::Option::None)
}

fn apart(arm: &TokenStream) -> TokenStream {
    code!((|| ::core::option::Option::Some({ #arm }))())
}

impl<'a> Descent<'a, '_> {
    /// An expression that parses `rule`. Unless `context` is given, it is the variable `context`.
    pub(super) fn rule(
        &mut self,
        rule: NonterminalId,
        context: Option<usize>,
        mut scope: Scope,
    ) -> TokenStream {
        let plan = &self.plan.rules()[rule.index()];
        let items = self.parser.bnf.grammar[rule]
            .productions
            .iter()
            .map(|&production| Item { production, dot: 0 });
        let start = self.keep_boundary(items, 0, &scope.frame);
        let after_turn = self.enter_loop(rule, context, &mut scope.follow);
        if let Some(list) =
            context.and_then(|context| self.list(rule, &plan.contexts[context], &scope))
        {
            return code!({ #after_turn #list });
        }
        let first = if self.is_split(rule) {
            self.call_part(Function::Head(rule), &scope)
        } else if self.sets_arms_apart(rule, plan.entry) {
            let node = &self.plan[plan.entry];
            unwrap(&self.choice(plan.entry, |this, index| {
                apart(&this.arm(&node.arms[index], node.default != Some(index), scope.clone()))
            }))
        } else {
            self.node(plan.entry, scope.clone())
        };
        let Some(repeat) = plan.repeat else { return code!({ #start #first }) };
        self.frames += 1;
        let (exit, left) = (label("exit", self.frames), scope.frame.define(Key::Cell(0, 0)));
        scope.exit = Some(self.frames);
        let (mut turns, are_apart) = (TokenStream::new(), self.sets_arms_apart(rule, repeat));
        for arms in self.turns(repeat) {
            let mut tokens: Vec<TerminalId> =
                arms.iter().flat_map(|arm| arm.tokens.iter()).collect();
            let stop = code!(break #exit #left);
            match context.map(|context| &plan.contexts[context]) {
                Some(context) => {
                    let rejected = pattern(
                        tokens.iter().copied().filter(|token| context.reject.contains(token)),
                    );
                    turns.extend(
                        rejected
                            .map(|tokens| code!(#tokens => return ::core::option::Option::None,)),
                    );
                    tokens.retain(|&token| context.admits(token));
                }
                None => turns.extend(in_contexts(&plan.contexts, &tokens, &stop)),
            }
            if let Some(tokens) = pattern(tokens) {
                let turn = self.turn(&arms, scope.clone());
                let turn = if are_apart { apart(&turn) } else { turn };
                turns.extend(code!(#tokens => { #turn }));
            }
        }
        let turn = code!(match run.kind() { #turns _ => break #exit #left });
        let turn = if are_apart { unwrap(&turn) } else { turn };
        let ask = self.ask_at_loop(repeat, &plan.contexts, context);
        code!({
            #start
            #after_turn
            let mut #left = { #first };
            #exit: loop {
                #ask
                #left = #turn;
            }
        })
    }

    /// A debug build gives a frame room for the values of all its arms at once. Where they can
    /// recurse, each gets a frame of its own, which a release build merges again.
    fn sets_arms_apart(&self, rule: NonterminalId, node: NodeId) -> bool {
        let arms = &self.plan[node].arms;
        (arms.len() > 1 || self.plan.rules()[rule.index()].repeat == Some(node))
            && !self.parser.scheme[rule].form.is_helper()
            && !(self.is_split(rule) && self.has_few_turns(rule))
            && self.calls.loop_of(rule).is_empty()
            && !self.calls.made_from(arms).is_empty()
    }

    /// The arms of a loop, with the binary operators of each level together.
    fn turns(&self, repeat: NodeId) -> Vec<Vec<&'a Arm>> {
        let mut turns: Vec<Vec<&Arm>> = Vec::new();
        for arm in &self.plan[repeat].arms {
            let operand = |arm| match self.right_operand(arm)?.step {
                Step::Call { rule, context, .. } => Some((rule, context)),
                _ => None,
            };
            match turns
                .iter_mut()
                .find(|known| operand(arm).is_some() && operand(known[0]) == operand(arm))
            {
                Some(level) => level.push(arm),
                None => turns.push(vec![arm]),
            }
        }
        turns
    }

    /// Whether a loop is so small that each of its contexts can be inlined into the looser ones.
    pub(super) fn has_few_turns(&self, rule: NonterminalId) -> bool {
        self.plan.rules()[rule.index()].repeat.is_some_and(|repeat| self.turns(repeat).len() <= 3)
    }

    /// If all that an arm does is pass over a token and call a rule: the arm of that call.
    fn right_operand(&self, arm: &Arm) -> Option<&'a Arm> {
        let Step::Match { token, next } = arm.step else { return None };
        let [call @ Arm { step: Step::Call { rule, next, .. }, .. }] = &self.plan[next].arms[..]
        else {
            return None;
        };
        let is_plain = !self.layout.is_read[token.index()]
            && self.emitter.analysis.vocabulary[token].conversion.is_none()
            && !self.emitter.analysis.vocabulary.is_guarded(token);
        let is_simple = self
            .parser
            .scheme
            .rules
            .get(rule.index())
            .is_some_and(|callee| !callee.form.is_helper() && callee.params.is_empty());
        let has_spans = [1, 2].iter().any(|&slot| {
            self.keep_boundary(arm.items.iter().copied(), slot, &Frame::default()).is_some()
        });
        let ends = matches!(self.plan[*next].arms[..], [Arm { step: Step::Finish { .. }, .. }]);
        (is_plain && is_simple && ends && !has_spans).then_some(call)
    }

    /// One turn of a loop. Operators of one level share the code for their right operand, and part
    /// only at their actions, where the choice often needs no branch.
    fn turn(&mut self, arms: &[&'a Arm], mut scope: Scope) -> TokenStream {
        let calls: Vec<&Arm> = arms.iter().filter_map(|arm| self.right_operand(arm)).collect();
        if calls.len() < 2 {
            return self.arm(arms[0], true, scope);
        }
        let tokens: Vec<TerminalId> = arms.iter().flat_map(|arm| arm.tokens.iter()).collect();
        let scanner = self.emitter.common_scanner(&tokens);
        let skips = self.emitter.run_skip_actions(&self.receiver, &code!(run));
        let choose =
            arms[0].step.next().and_then(|next| self.choose_at(next, scope.follow.as_ref()));
        let guarded = calls.iter().find(|call| self.calls.is_guarded(call)).unwrap_or(&calls[0]);
        let operand = self.step(guarded, &code!(run), &mut scope);
        let finish = |call: &&Arm| call.step.next().map(|next| self.node(next, scope.clone()));
        let mut finishes: Vec<_> = calls.iter().map(finish).collect();
        let (last, kinds) = (finishes.pop(), tokens.iter().map(|token| number(token.index())));
        let choice = code!(match operator { #(#kinds => { #finishes })* _ => { #last } });
        // In a closure the optimiser sees two ways that meet again, which it can merge. Not in a helper,
        // which shares its caller's locals, nor where actions in place may borrow from them.
        let choice =
            if scope.is_helper || self.writes_in_place { choice } else { unwrap(&apart(&choice)) };
        code! {
            let operator = run.kind();
            #skips
            run.pass(#scanner)?;
            #choose
            #operand
            #choice
        }
    }

    /// The choice at the start of a rule, with each arm that calls other rules in a function of its own.
    pub(super) fn head(&mut self, rule: NonterminalId, scope: &Scope) -> TokenStream {
        let entry = self.plan.rules()[rule.index()].entry;
        self.choice(entry, |this, index| {
            match this.calls.made_from([&this.plan[entry].arms[index]]).is_empty() {
                true => this.first_arm(rule, index, scope.clone()),
                false => this.call_part(Function::Arm(rule, index), scope),
            }
        })
    }

    pub(super) fn first_arm(
        &mut self,
        rule: NonterminalId,
        index: usize,
        scope: Scope,
    ) -> TokenStream {
        let node = &self.plan[self.plan.rules()[rule.index()].entry];
        let start = self.keep_boundary(node.arms[index].items.iter().copied(), 0, &scope.frame);
        let arm = self.arm(&node.arms[index], node.default != Some(index), scope);
        code!(#start #arm)
    }

    /// A list, with its element written once and pushed in place. `None` if precedence treats the
    /// first element differently from the rest.
    fn list(
        &mut self,
        rule: NonterminalId,
        context: &Context,
        scope: &Scope,
    ) -> Option<TokenStream> {
        let (plan, written) = (&self.plan.rules()[rule.index()], &self.parser.scheme[rule]);
        let ([first], [turn]) =
            (&self.plan[plan.entry].arms[..], &self.plan[plan.repeat?].arms[..])
        else {
            return None;
        };
        if written.form != Form::List || !context.reject.is_empty() {
            return None;
        }
        let after_separator = turn
            .step
            .next()
            .filter(|_| written.productions[1].symbols.len() == 3)
            .map(|node| &self.plan[node]);
        let element = after_separator.map_or(turn, |node| &node.arms[0]);
        let context_of =
            |arm: &Arm| if let Step::Call { context, .. } = arm.step { context } else { 0 };
        if context_of(first) != context_of(element)
            || after_separator.is_some_and(|node| !node.reject.is_empty())
        {
            return None;
        }
        let mut scope = scope.clone();
        let list = scope.frame.define(Key::Cell(0, 0));
        let mut body = self.step(element, &self.tested(element, false), &mut scope);
        let (alternative, end) = (self.alternative(element.items[0]), element.items[0].dot + 1);
        if let Some((push, before)) = alternative.finish.ops.split_last() {
            body.extend(before.iter().map(|op| self.op(alternative, end, op, &mut scope)));
            let value =
                scope.frame.read(self.emitter, alternative, push.inputs[1], None, &mut body);
            body.extend(code!(#list.push(#value);));
        }
        body.extend(
            self.goes_on_at(turn.tokens.iter().filter(|token| !context.stop.contains(token))),
        );
        if let Some(node) = after_separator {
            body.extend(self.step(turn, &code!(run), &mut scope));
            body.extend((node.arms.len() > 1).then(|| self.goes_on_at(element.tokens.iter())));
        }
        let empty =
            if written.result == TypeId::UNIT { code!(()) } else { code!(__grammar::Vec::new()) };
        Some(code!(let mut #list = #empty; loop { #body } #list))
    }

    /// Statements that leave a list unless one of `tokens` is next.
    fn goes_on_at(&self, tokens: impl Iterator<Item = TerminalId>) -> TokenStream {
        let tokens: Vec<TerminalId> = tokens.collect();
        let ask = self.ask_at(|token| tokens.contains(&token).then_some(0));
        pattern(tokens).map_or_else(
            || code!(break;),
            |tokens| code!(#ask let (#tokens) = run.kind() else { break };),
        )
    }

    /// `run`, after a test of the next token if the arm consumes one that is not `known`.
    fn tested(&self, arm: &Arm, known: bool) -> TokenStream {
        match arm.step {
            Step::Match { token, .. } if !known => {
                let kind = number(token.index());
                code!(run.at(#kind)?)
            }
            _ => code!(run),
        }
    }

    /// Statements and then a value, for all that follows a node.
    fn node(&mut self, id: NodeId, scope: Scope) -> TokenStream {
        let node = &self.plan[id];
        match &node.arms[..] {
            [only] => self.arm(only, false, scope),
            arms => self.choice(id, |this, index| {
                this.arm(&arms[index], node.default != Some(index), scope.clone())
            }),
        }
    }

    fn choice(
        &mut self,
        id: NodeId,
        mut write_arm: impl FnMut(&mut Self, usize) -> TokenStream,
    ) -> TokenStream {
        let node = &self.plan[id];
        let rejected = pattern(node.reject.iter().copied());
        let mut arms = rejected
            .map(|tokens| code!(#tokens => return ::core::option::Option::None,))
            .unwrap_or_default();
        for (index, arm) in
            node.arms.iter().enumerate().filter(|&(index, _)| Some(index) != node.default)
        {
            if let Some(tokens) = pattern(arm.tokens.iter()) {
                let code = write_arm(self, index);
                arms.extend(code!(#tokens => { #code }));
            }
        }
        let otherwise = node.default.map_or_else(reject, |default| write_arm(self, default));
        let choice = code!(match run.kind() { #arms _ => { #otherwise } });
        match self.ask_at_node(id) {
            Some(ask) => code!({ #ask #choice }),
            None => choice,
        }
    }

    fn arm(&mut self, mut arm: &'a Arm, mut known: bool, mut scope: Scope) -> TokenStream {
        let (plan, mut code) = (self.plan, TokenStream::new());
        while let Some(next) = arm.step.next() {
            code.extend(self.step(arm, &self.tested(arm, known), &mut scope));
            let [only] = &plan[next].arms[..] else {
                code.extend(self.node(next, scope));
                return code;
            };
            (arm, known) = (only, false);
        }
        let (finish, value) = self.finish(arm.items[0], &mut scope);
        match scope
            .exit
            .filter(|_| matches!(arm.step, Step::Finish { repeats: false, .. }))
            .map(|exit| label("exit", exit))
        {
            Some(exit) => code!(#code #finish break #exit #value),
            None => code!(#code #finish #value),
        }
    }
}

/// The `match` arms for those of `tokens` that some values of `context` stop at or reject.
fn in_contexts(contexts: &[Context], tokens: &[TerminalId], stop: &TokenStream) -> TokenStream {
    let mut groups: BTreeMap<(bool, Vec<usize>), Vec<TerminalId>> = BTreeMap::new();
    for &token in tokens {
        for rejects in [false, true] {
            let applies = |&index: &usize| {
                if rejects { &contexts[index].reject } else { &contexts[index].stop }
                    .contains(&token)
            };
            groups
                .entry((rejects, (0..contexts.len()).filter(applies).collect()))
                .or_default()
                .push(token);
        }
    }
    let mut arms = TokenStream::new();
    for ((rejects, contexts), tokens) in groups.into_iter().filter(|group| !group.0.1.is_empty()) {
        let (tokens, contexts) = (pattern(tokens), contexts.into_iter().map(number));
        let outcome = if rejects { reject() } else { stop.clone() };
        arms.extend(code!(#tokens if ::core::matches!(context, #(#contexts)|*) => #outcome,));
    }
    arms
}
