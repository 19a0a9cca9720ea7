//! Guarded tokens in recursive descent. Their guards wait until the viable answers would part ways,
//! or the token is consumed.

use super::Descent;
use crate::emit::actions::allow_signature;
use crate::emit::syntax::number;
use grammar_core::TerminalId;
use grammar_core::ll::{Context, NodeId};
use grammar_syntax::Guard;
use proc_macro2::TokenStream;
use std::collections::BTreeSet;

impl Descent<'_, '_> {
    /// Writes the method that asks guards. Gives the statement that, after each token, notes which wait.
    pub(super) fn write_guards(&mut self) -> Option<TokenStream> {
        let emitter = &mut *self.emitter;
        let guards = Some(&emitter.guards).filter(|guards| !guards.is_empty())?;
        let (name, lifetimes, run, allow) = (
            emitter.private_name("guards"),
            emitter.lifetimes(),
            emitter.run_type(),
            allow_signature(),
        );
        let method = code! {
            #[inline]
            #allow
            fn #name<#lifetimes>(
                &mut self,
                run: &mut #run,
                way: ::core::option::Option<&dyn ::core::ops::Fn(::core::primitive::u16) -> ::core::primitive::usize>,
            ) -> ::core::option::Option<()> {
                run.ask_guards(self, &[#(#guards),*], way)
            }
        };
        emitter.methods.extend(method);
        let pairs = emitter.guard_pairs();
        Some(code!(run.await_guards(#pairs, admits);))
    }

    fn ask(&self, way: &TokenStream) -> TokenStream {
        let (receiver, name) = (&self.receiver, self.emitter.private_name("guards"));
        code!(#receiver.#name(run, #way)?;)
    }

    /// A statement to come before `token` is consumed, if that is guarded.
    pub(super) fn ask_before(&self, token: TerminalId) -> Option<TokenStream> {
        self.emitter.analysis.vocabulary.is_guarded(token).then(|| self.ask(&code!(__GrammarNone)))
    }

    /// A statement to come before a choice, where `way` numbers what each token leads to.
    pub(super) fn ask_at(&self, way: impl Fn(TerminalId) -> Option<usize>) -> Option<TokenStream> {
        let guards = &self.emitter.analysis.vocabulary.guards;
        // In `prefix_*`, the input may end where no guard holds.
        let end = self.emitter.analysis.interface.header.options.prefix.then_some(TerminalId::END);
        let refused = |guard: &Guard| [guard.base].into_iter().chain(end);
        guards.iter().find(|guard| refused(guard).any(|other| way(other) != way(guard.token)))?;
        let tokens: BTreeSet<_> =
            guards.iter().flat_map(|it| refused(it).chain([it.token])).collect();
        let arms = tokens.into_iter().filter_map(|token| {
            let (kind, way) = (number(token.index()), number(way(token)? + 1));
            Some(code!(#kind => #way,))
        });
        Some(self.ask(&code!(__GrammarSome(&|kind| match kind { #(#arms)* _ => 0 }))))
    }

    /// The same for the choice at a node.
    pub(super) fn ask_at_node(&self, id: NodeId) -> Option<TokenStream> {
        let node = &self.plan[id];
        self.ask_at(|token| {
            node.arms.iter().position(|arm| arm.tokens.contains(token)).or(node.default)
        })
    }

    /// The same at the head of a loop. Unless `context` is given, it is the variable `context`.
    pub(super) fn ask_at_loop(
        &self,
        repeat: NodeId,
        contexts: &[Context],
        context: Option<usize>,
    ) -> Option<TokenStream> {
        let ask = |index: usize| {
            self.ask_at(|token| {
                let arm = self.plan[repeat].arms.iter().position(|arm| arm.tokens.contains(token));
                arm.filter(|_| contexts[index].admits(token))
            })
        };
        if let Some(context) = context {
            return ask(context);
        }
        let arms = (0..contexts.len()).filter_map(|index| {
            let (ask, index) = (ask(index)?, number(index));
            Some(code!(#index => { #ask }))
        });
        let arms: TokenStream = arms.collect();
        (!arms.is_empty()).then(|| code!(match context { #arms _ => {} };))
    }
}
