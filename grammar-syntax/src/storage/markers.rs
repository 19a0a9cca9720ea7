//! Tells which markers, and which calls, are the same, so that they need not conflict.

use super::model::{Alternative, Layout, MarkerId, SemanticAction, SlotKind};
use crate::scheme::{Op, OpKind, Use, Var};
use crate::types::TypeId;
use std::collections::BTreeMap;

/// A variable as seen from one slot: by where it is, and not by its number in some alternative.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Address {
    /// The marker itself computes it, as the `index`th of its results.
    Own {
        index: usize,
        ty: TypeId,
    },
    /// An inherited attribute, which is found from below the handle, past the cells in that.
    Inherited {
        rule: usize,
        index: usize,
        slots_above: usize,
        cells_above: usize,
    },
    Boundary {
        slots_above: usize,
    },
    Cell {
        slots_above: usize,
        index: usize,
        cells_above: Option<usize>,
        ty: TypeId,
    },
    /// No slot holds it.
    Unstored(TypeId),
}

/// Markers with the same key do the same to the same cells.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct MarkerKey {
    ops: Vec<OpKey>,
    outputs: Vec<Address>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct OpKey {
    kind: OpKind,
    inputs: Vec<Address>,
    outputs: Vec<Address>,
}

impl Alternative {
    /// `own` are the variables that the marker in `slot` computes.
    fn address(&self, rule: usize, var: Var, slot: usize, own: &[Var]) -> Address {
        let ty = self.type_of(var);
        if let Some(index) = own.iter().position(|&defined| defined == var) {
            return Address::Own { index, ty };
        }
        match (var, self.cell_of(var)) {
            (Var::Param(index), _) => {
                let cells_above = self.stack(ty, slot).count();
                Address::Inherited { rule, index, slots_above: slot, cells_above }
            }
            (Var::Boundary(index), _) => {
                Address::Boundary { slots_above: slot - self.slot_at(index, slot) }
            }
            (_, Some((held, index))) => Address::Cell {
                slots_above: slot - held,
                index,
                cells_above: self.offset_of(var, slot),
                ty,
            },
            (_, None) => Address::Unstored(ty),
        }
    }

    fn marker_key(&self, rule: usize, slot: usize, marker: &SemanticAction) -> MarkerKey {
        let own: Vec<Var> = marker.ops.iter().flat_map(|op| &op.outputs).copied().collect();
        let address = |&var: &Var| self.address(rule, var, slot, &own);
        let op_key = |op: &Op| OpKey {
            kind: op.kind,
            inputs: op.inputs.iter().map(|input| address(&input.var)).collect(),
            outputs: op.outputs.iter().map(address).collect(),
        };
        MarkerKey {
            ops: marker.ops.iter().map(op_key).collect(),
            outputs: marker.outputs.iter().map(address).collect(),
        }
    }

    /// Whether two alternatives of one rule, alike so far, pass the same arguments in `slot`.
    pub(crate) fn same_arguments(&self, other: &Self, slot: usize) -> bool {
        let passed = |this: &Self| -> Vec<_> {
            this.arguments(slot)
                .iter()
                .map(|argument| (this.address(0, argument.value.var, slot, &[]), argument.passing))
                .collect()
        };
        passed(self) == passed(other)
    }
}

fn uses_mut(action: &mut SemanticAction) -> impl Iterator<Item = &mut Use> {
    action.ops.iter_mut().flat_map(|op| &mut op.inputs).chain(&mut action.inputs)
}

/// Gives each marker its id.
pub(super) fn identify(layout: &mut Layout) {
    let mut ids = BTreeMap::new();
    // A shared marker keeps every value that any of its alternatives uses later.
    let mut kept = Vec::new();
    for (rule, alternatives) in layout.rules.iter_mut().enumerate() {
        for alternative in alternatives {
            for slot in 0..alternative.slots.len() {
                let Some(action) = alternative.semantic_action(slot) else { continue };
                let key = alternative.marker_key(rule, slot, action);
                let SlotKind::Marker(id, action) = &mut alternative.slots[slot].kind else {
                    continue;
                };
                *id = *ids.entry(key).or_insert_with(|| {
                    kept.push(vec![None; uses_mut(action).count()]);
                    MarkerId::new(kept.len() - 1)
                });
                uses_mut(action)
                    .zip(&mut kept[id.index()])
                    .for_each(|(used, next)| *next = used.next.or(*next));
            }
        }
    }
    for slot in layout.rules.iter_mut().flatten().flat_map(|alternative| &mut alternative.slots) {
        if let SlotKind::Marker(id, action) = &mut slot.kind {
            uses_mut(action)
                .zip(&kept[id.index()])
                .for_each(|(used, next)| used.next = used.next.or(*next));
        }
    }
}
