//! The control flow of recursive descent: choices, loops and lists.

use super::frame::Key;
use super::{Descent, Scope};
use crate::emit::emitter::{label, number};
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

impl<'a> Descent<'a, '_> {
    /// An expression that parses `rule`. Unless `context` is given, it is the variable `context`.
    pub(super) fn rule(
        &mut self,
        rule: NonterminalId,
        context: Option<usize>,
        mut scope: Scope,
    ) -> TokenStream {
        let plan = &self.plan.rules[rule.index()];
        let items = self.parser.bnf.grammar[rule]
            .productions
            .iter()
            .map(|&production| Item { production, dot: 0 });
        let start = self.keep_boundary(items, 0, &scope.frame);
        if let Some(list) =
            context.and_then(|context| self.list(rule, &plan.contexts[context], &scope))
        {
            return list;
        }
        let first = self.node(plan.entry, scope.clone());
        let Some(repeat) = plan.repeat else { return code!({ #start #first }) };
        self.frames += 1;
        let (exit, left) = (label("exit", self.frames), scope.frame.define(Key::Cell(0, 0)));
        scope.exit = Some(self.frames);
        let mut turns = TokenStream::new();
        for arm in &self.plan[repeat].arms {
            // The arm's tokens, by the contexts that stop at them and those that reject them.
            let mut groups: BTreeMap<[Vec<usize>; 2], Vec<TerminalId>> = BTreeMap::new();
            for token in arm.tokens.iter() {
                let contexts = |list: fn(&Context) -> &Vec<TerminalId>| {
                    (0..plan.contexts.len())
                        .filter(|&index| list(&plan.contexts[index]).contains(&token))
                        .collect()
                };
                groups
                    .entry([contexts(|context| &context.stop), contexts(|context| &context.reject)])
                    .or_default()
                    .push(token);
            }
            for (contexts, tokens) in groups {
                let tokens = pattern(tokens);
                for (contexts, outcome) in contexts.iter().zip([code!(break #exit #left), reject()])
                {
                    let numbers = contexts.iter().map(|&index| number(index));
                    match context {
                        Some(context) if contexts.contains(&context) => {
                            turns.extend(code!(#tokens => #outcome,))
                        }
                        None if !contexts.is_empty() => turns.extend(
                            code!(#tokens if ::core::matches!(context, #(#numbers)|*) => #outcome,),
                        ),
                        _ => {}
                    }
                }
            }
            let (tokens, turn) = (pattern(arm.tokens.iter()), self.arm(arm, true, scope.clone()));
            turns.extend(tokens.map(|tokens| code!(#tokens => { #turn })));
        }
        code!({
            #start
            let mut #left = { #first };
            #exit: loop {
                #left = match run.kind() { #turns _ => break #exit #left };
            }
        })
    }

    /// A list, with its element written once and pushed in place. `None` if precedence treats the
    /// first element differently from the rest.
    fn list(
        &mut self,
        rule: NonterminalId,
        context: &Context,
        scope: &Scope,
    ) -> Option<TokenStream> {
        let (plan, written) = (&self.plan.rules[rule.index()], &self.parser.scheme[rule]);
        let ([first], [turn]) =
            (&self.plan[plan.entry].arms[..], &self.plan[plan.repeat?].arms[..])
        else {
            return None;
        };
        if written.form != Form::List || !context.reject.is_empty() {
            return None;
        }
        let after_separator = next_node(turn)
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
        let goes_on_at = |tokens: Option<TokenStream>| {
            tokens.map_or_else(
                || code!(break;),
                |tokens| code!(let (#tokens) = run.kind() else { break };),
            )
        };
        body.extend(goes_on_at(pattern(
            turn.tokens.iter().filter(|token| !context.stop.contains(token)),
        )));
        if let Some(node) = after_separator {
            body.extend(self.step(turn, &code!(run), &mut scope));
            body.extend((node.arms.len() > 1).then(|| goes_on_at(pattern(element.tokens.iter()))));
        }
        let empty =
            if written.result == TypeId::UNIT { code!(()) } else { code!(__grammar::Vec::new()) };
        Some(code!({ let mut #list = #empty; loop { #body } #list }))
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
        if let [only] = &node.arms[..] {
            return self.arm(only, false, scope);
        }
        let mut arms = pattern(node.reject.iter().copied())
            .map(|tokens| code!(#tokens => return ::core::option::Option::None,))
            .unwrap_or_default();
        for (_, arm) in
            node.arms.iter().enumerate().filter(|&(index, _)| Some(index) != node.default)
        {
            if let Some(tokens) = pattern(arm.tokens.iter()) {
                let code = self.arm(arm, true, scope.clone());
                arms.extend(code!(#tokens => { #code }));
            }
        }
        let otherwise =
            node.default.map_or_else(reject, |default| self.arm(&node.arms[default], false, scope));
        code!(match run.kind() { #arms _ => { #otherwise } })
    }

    fn arm(&mut self, mut arm: &'a Arm, mut known: bool, mut scope: Scope) -> TokenStream {
        let (plan, mut code) = (self.plan, TokenStream::new());
        while let Some(next) = next_node(arm) {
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

fn next_node(arm: &Arm) -> Option<NodeId> {
    match arm.step {
        Step::Match { next, .. } | Step::Call { next, .. } => Some(next),
        Step::Finish { .. } => None,
    }
}
