//! The walk over a derivation: the runtime goes from node to node, and generated code only handles values.

use super::stacks::Stacks;
use super::{Start, handlers};
use crate::emit::emitter::Emitter;
use crate::emit::syntax::number;
use grammar_core::tables::visits::{Move, Step, VisitPlan};
use grammar_syntax::plan::{Parser, StackLayout};
use grammar_syntax::storage::SlotKind;
use proc_macro2::Literal;

/// A grammar may have two walks, which `purpose` tells apart.
pub fn write<'a>(
    emitter: &mut Emitter<'_>,
    parser: &'a Parser,
    storage: &'a StackLayout,
    purpose: &str,
) -> Start<'a> {
    let stacks = Stacks::new(emitter, &parser.scheme, storage, purpose);
    stacks.write_lookup(emitter, None);
    let boundary = |child| {
        let child = number(child);
        code!(run.boundary(#child))
    };
    let (mut actions, mut plan) = (Vec::new(), Vec::new());
    for (rule, alternative) in storage.layout.alternatives() {
        let mut steps = Vec::new();
        for slot in 0..=alternative.slots.len() {
            let action = handlers::action(emitter, &stacks, (rule, alternative, slot), &boundary);
            let then = match alternative.slots.get(slot).map(|slot| &slot.kind) {
                Some(SlotKind::Symbol(_, child, _)) => Move::Child(*child),
                Some(SlotKind::Marker(..)) => Move::Marker,
                None => Move::Finish,
            };
            steps.push(Step { has_action: !action.is_empty(), then });
            actions.push(action);
        }
        plan.push(steps);
    }
    let plan = Literal::byte_string(&VisitPlan::pack(&plan));
    let handlers = handlers::handlers(emitter, &stacks, &actions);
    let (value, error) = (emitter.value_type(), emitter.error_type());
    let walk = code!(__grammar::Walk<'_, impl __grammar::Lexer<Value = #value>, #error>);
    let body = code! {
        run.evaluate(&const { __grammar::VisitPlan::new(#plan) }, entry, (self, stacks), #handlers)?;
    };
    handlers::shared_start(emitter, stacks, purpose, &walk, &body)
}
