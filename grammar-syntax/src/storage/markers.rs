//! Tells which markers, and which calls, are the same, so that they need not conflict.

use super::model::{Alternative, Layout, MarkerId, SemanticAction, SlotKind};
use crate::scheme::{Use, Var};
use std::collections::BTreeMap;

impl Alternative {
    /// Spells a variable by where it is, seen from `slot`, rather than by its number.
    fn spell(&self, rule: usize, var: Var, slot: usize, own: &[Var]) -> String {
        match (var, own.iter().position(|&defined| defined == var), self.cell_of(var)) {
            (_, Some(index), _) => format!("own {index} {:?}", self.type_of(var)),
            // An inherited attribute is found from below the handle, past the cells in it.
            (Var::Param(index), ..) => {
                let cells = self.stack(self.type_of(var), slot).count();
                format!("param {rule} {index} below {slot} {cells}")
            }
            (Var::Boundary(index), ..) => format!("boundary {}", slot - self.slot_at(index, slot)),
            (.., cell) => format!(
                "cell {:?}",
                (
                    cell.map(|(held, cell)| (slot - held, cell)),
                    self.offset_of(var, slot),
                    self.type_of(var)
                )
            ),
        }
    }

    /// Whether two alternatives of one rule, alike so far, pass the same arguments in `slot`.
    pub(crate) fn same_arguments(&self, other: &Self, slot: usize) -> bool {
        let spelled = |this: &Self| -> Vec<_> {
            this.arguments(slot)
                .iter()
                .map(|argument| (this.spell(0, argument.value.var, slot, &[]), argument.mode))
                .collect()
        };
        spelled(self) == spelled(other)
    }
}

fn uses_mut(hook: &mut SemanticAction) -> impl Iterator<Item = &mut Use> {
    hook.ops.iter_mut().flat_map(|op| &mut op.inputs).chain(&mut hook.inputs)
}

pub(super) fn identify(layout: &mut Layout) {
    let mut ids = BTreeMap::new();
    // A shared marker keeps every value that any of its alternatives uses later.
    let mut kept = Vec::new();
    for (rule, alternatives) in layout.rules.iter_mut().enumerate() {
        for alternative in alternatives {
            for slot in 0..alternative.slots.len() {
                let Some(hook) = alternative.hook(slot) else { continue };
                let own: Vec<Var> = hook.ops.iter().flat_map(|op| &op.outputs).copied().collect();
                let vars = hook
                    .ops
                    .iter()
                    .flat_map(|op| op.inputs.iter().map(|input| &input.var).chain(&op.outputs));
                let vars: Vec<_> = vars
                    .chain(&hook.outputs)
                    .map(|&var| alternative.spell(rule, var, slot, &own))
                    .collect();
                let kinds: Vec<_> = hook.ops.iter().map(|op| (op.kind, op.inputs.len())).collect();
                let SlotKind::Marker(id, hook) = &mut alternative.slots[slot].kind else {
                    continue;
                };
                *id = *ids.entry(format!("{kinds:?} {vars:?}")).or_insert_with(|| {
                    kept.push(vec![None; uses_mut(hook).count()]);
                    MarkerId::new(kept.len() - 1)
                });
                uses_mut(hook)
                    .zip(&mut kept[id.index()])
                    .for_each(|(used, next)| *next = used.next.or(*next));
            }
        }
    }
    for slot in layout.rules.iter_mut().flatten().flat_map(|alternative| &mut alternative.slots) {
        if let SlotKind::Marker(id, hook) = &mut slot.kind {
            uses_mut(hook)
                .zip(&kept[id.index()])
                .for_each(|(used, next)| used.next = used.next.or(*next));
        }
    }
}
