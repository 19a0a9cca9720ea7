//! The states at which the table driver hands a parse over to generated code.

use super::StateId;
use crate::record::{Array, Reader, Writer};
use alloc::vec::Vec;

crate::id::packed_ids! {
    /// A place in the generated code at which it can be entered.
    pub TargetId;
}

/// For each state, where its code is.
#[derive(Clone, Copy, Debug)]
pub struct CompiledStates<'t>(Array<'t, Option<TargetId>>);

impl<'t> CompiledStates<'t> {
    /// For a parser that has no such code.
    pub const NONE: Self = Self::new(&[0; 4]);

    /// Packs the states that have a target, which are in order.
    pub fn pack(entries: &[(StateId, TargetId)]) -> Vec<u8> {
        let (mut writer, mut targets) = (Writer::default(), Vec::new());
        for &(state, target) in entries {
            targets.resize(state.index(), None);
            targets.push(Some(target));
        }
        writer.array(&targets);
        writer.bytes
    }

    /// Reads what [`pack`](Self::pack) wrote.
    pub const fn new(bytes: &'t [u8]) -> Self {
        Self(Reader(bytes).array())
    }

    /// Where the code goes on with `state` on top of the stack, if it can.
    #[inline(always)]
    pub fn target(&self, state: StateId) -> Option<TargetId> {
        self.0.get(state.index())?
    }
}
