//! A reduction in compiled code, whose handle may lie partly on the stacks and partly in locals.

use super::coder::{Coder, Held};
use crate::emit::backend::stacks::ActionSite;
use crate::emit::syntax::{local, number};
use grammar_core::ProductionId;
use grammar_core::machine::{GotoId, Reduction};
use grammar_syntax::scheme::Var;
use proc_macro2::{Ident, TokenStream};

impl Coder<'_, '_> {
    pub(super) fn reduce(&mut self, reduction: Reduction, held: &[Held]) -> TokenStream {
        // An inherited attribute is found by way of the stack, so all of the handle must be there.
        let looks_below = reduction.production.is_some_and(|id| self.inherits(id));
        let in_locals = if looks_below { 0 } else { reduction.pop.min(held.len()) };
        let (below, handle) = held.split_at(held.len() - in_locals);
        let flush = self.flush(below);
        // Only the first of those held can have its value on a stack already.
        let is_stacked = handle.first().is_some_and(|first| first.value.is_none());
        let values = handle[usize::from(is_stacked)..].iter().map(|held| held.value.as_ref());
        let in_hand: Vec<_> = values.map(|value| value.map(|(name, _)| name.clone())).collect();
        let (action, value) = match reduction.production {
            Some(production) => self.semantic_action(production, reduction, handle, &in_hand),
            None => self.hand_on(reduction.goto, handle.first()),
        };
        let (pop, jump) =
            (self.pop(reduction.pop - in_locals), self.jump(reduction.goto, value.as_ref()));
        code!(#flush #action #pop #jump)
    }

    pub(super) fn inherits(&self, id: ProductionId) -> bool {
        let alternative = self.parser.bnf.alternative(&self.stacks.storage.layout, id);
        let slot = self.parser.bnf.origins[id.index()].marker.unwrap_or(alternative.slots.len());
        let mut inputs =
            alternative.semantic_action(slot).into_iter().flat_map(|action| &action.inputs);
        inputs.any(|input| matches!(input.var, Var::Param(_)))
    }

    pub(super) fn pop(&self, count: usize) -> Option<TokenStream> {
        let has_notes = self.stacks.inherits()
            || !self.emitter.analysis.vocabulary.chosen_by_context.is_empty();
        let (method, entries) = (local(if has_notes { "pop" } else { "pop_plain" }), number(count));
        (count > 0).then(|| code!(states.#method(#entries);))
    }

    /// The code of a production, and its value if that is in hand. Its last symbols are `handle`, and
    /// the last of its values are `in_hand`.
    pub(super) fn semantic_action(
        &mut self,
        id: ProductionId,
        reduction: Reduction,
        handle: &[Held],
        in_hand: &[Option<Ident>],
    ) -> (TokenStream, Option<Ident>) {
        let origin = self.parser.bnf.origins[id.index()];
        let alternative = self.parser.bnf.alternative(&self.stacks.storage.layout, id);
        let slot = origin.marker.unwrap_or(reduction.pop);
        let boundary = &|symbol| {
            let depth = slot - alternative.slot_at(symbol, slot);
            match depth.checked_sub(handle.len()).map(number) {
                _ if depth == 0 => code!(run.boundary()),
                Some(on_stack) => code!(states.mark(#on_stack)),
                None => handle[handle.len() - 1 - depth].mark.clone(),
            }
        };
        let (rule, receiver) = (origin.rule, local("self"));
        let site = ActionSite { rule, alternative, slot, in_hand, boundary, receiver };
        let onto_stack = self.type_in_hand(reduction.goto).is_none();
        match origin.marker.and_then(|slot| alternative.semantic_action(slot)) {
            Some(marker) => (self.stacks.marker(self.emitter, &site, marker), None),
            None => self.stacks.finish(self.emitter, &site, onto_stack),
        }
    }

    /// The same for a skipped chain, whose value only has to be where the gotos of `column` expect it.
    fn hand_on(&self, column: GotoId, held: Option<&Held>) -> (TokenStream, Option<Ident>) {
        match (held.and_then(|held| held.value.clone()), self.type_in_hand(column)) {
            (Some((value, _)), Some(_)) => (TokenStream::new(), Some(value)),
            (Some((value, ty)), None) => (self.stacks.push(ty, &value), None),
            (None, Some(ty)) => {
                let top = self.stacks.pop(ty);
                (code!(let value = #top;), Some(local("value")))
            }
            (None, None) => (TokenStream::new(), None),
        }
    }
}
