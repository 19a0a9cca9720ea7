//! Joins the states that end the operators of one level, such as `a + b •` and `a - b •`.
//!
//! They do the same on every token, but for the action that they run. Written as one, they need less
//! code, and the optimiser can often choose between their actions with no branch to mispredict.

use super::coder::{Coder, Held, state_number};
use crate::emit::syntax::numbered;
use grammar_core::ProductionId;
use grammar_core::machine::{Action, Reduction, StateId};
use grammar_syntax::scheme::Var;
use grammar_syntax::storage::SlotKind;
use grammar_syntax::types::TypeId;
use proc_macro2::TokenStream;

/// A state that a goto leads to, and the states that it is reached from.
pub(super) type GotoTarget = (StateId, Vec<StateId>);

/// The reduction that a state makes by default, if it can share its code with others.
struct Ending {
    production: ProductionId,
    reduction: Reduction,
    /// The type of each symbol's value, if it has one.
    values: Vec<Option<TypeId>>,
}

impl Coder<'_, '_> {
    fn ending(&self, state: StateId) -> Option<Ending> {
        let Action::Reduce(id) = self.flow.machine.states[state.index()].default else {
            return None;
        };
        let reduction = self.flow.machine.reductions[id.index()];
        let production =
            reduction.production.filter(|&id| reduction.pop > 1 && !self.inherits(id))?;
        self.type_in_hand(reduction.goto)?;
        let alternative = self.parser.bnf.alternative(&self.stacks.storage.layout, production);
        // A cell that the action does not read may have been emptied by a callee.
        let is_read = |cell: &Var| alternative.finish.inputs.iter().any(|input| input.var == *cell);
        let values = alternative.slots.iter().map(|slot| {
            let is_plain =
                matches!(slot.kind, SlotKind::Symbol(..)) && slot.cells.iter().all(is_read);
            is_plain.then(|| slot.cells.first().map(|&cell| alternative.type_of(cell)))
        });
        Some(Ending { production, reduction, values: values.collect::<Option<_>>()? })
    }

    /// Sorts the targets of a goto whose value is in hand into groups that can be written as one.
    pub(super) fn levels(&self, targets: Vec<GotoTarget>) -> Vec<Vec<GotoTarget>> {
        let key = |&(state, _): &GotoTarget| {
            let Ending { reduction, values, .. } = self.ending(state)?;
            Some((reduction.goto, values, &self.flow.machine.states[state.index()].actions))
        };
        let mut levels: Vec<(_, Vec<GotoTarget>)> = Vec::new();
        for target in targets {
            let own = key(&target);
            match levels.iter_mut().find(|(known, _)| own.is_some() && *known == own) {
                Some((_, level)) => level.push(target),
                None => levels.push((own, vec![target])),
            }
        }
        levels.into_iter().map(|(_, level)| level).collect()
    }

    /// The default action of a level's states, one of which is `last`.
    pub(super) fn end_level(&mut self, level: &[GotoTarget], last: &Held) -> TokenStream {
        let endings: Vec<Ending> =
            level.iter().filter_map(|target| self.ending(target.0)).collect();
        let Ending { reduction, values, .. } = &endings[0];
        let (mut operands, mut in_hand) = (TokenStream::new(), Vec::new());
        for (slot, ty) in values.iter().enumerate().rev().skip(1) {
            let (name, top) = (numbered("operand", slot), ty.map(|ty| self.stacks.pop(ty)));
            operands.extend(top.map(|top| code!(let #name = #top;)));
            in_hand.insert(0, ty.map(|_| name));
        }
        in_hand.push(last.value.clone().map(|(name, _)| name));
        let mut arms = Vec::new();
        for ending in &endings {
            let handle = std::slice::from_ref(last);
            let (action, value) =
                self.semantic_action(ending.production, *reduction, handle, &in_hand);
            arms.push(code!({ #action #value }));
        }
        let (other, states) = (arms.pop(), level.iter().map(|target| state_number(target.0)));
        let (state, value) = (&last.state, numbered("ended", 0));
        let (pop, jump) = (self.pop(reduction.pop - 1), self.jump(reduction.goto, Some(&value)));
        code!(#operands let #value = match #state { #(#states => #arms)* _ => #other }; #pop #jump)
    }
}
