//! The order in which a deferred evaluation goes through each alternative.
//!
//! The steps of all alternatives are numbered together. A step's number is also the state that the
//! walk is in there, by which inherited attributes are looked up.

use crate::record::{Array, Reader, Writer, packed_as, record};
use crate::{AlternativeId, StateId};
use alloc::vec::Vec;

/// Where a step leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Into the child with this index.
    Child(usize),
    /// On to the next step.
    Marker,
    /// Back to the parent.
    Finish,
}

record! {
    /// One step of the walk.
    pub struct Step {
        /// Whether generated code has something to run first.
        pub has_action: bool,
        /// What happens then.
        pub then: Move,
    }

    struct MoveRecord {
        child: Option<usize>,
        is_last: bool,
    }
}

packed_as!(
    Move as MoveRecord,
    |then| match then {
        Move::Child(index) => MoveRecord { child: Some(index), is_last: false },
        Move::Marker | Move::Finish => MoveRecord { child: None, is_last: then == Move::Finish },
    },
    |record| match record.child {
        Some(index) => Move::Child(index),
        None if record.is_last => Move::Finish,
        None => Move::Marker,
    },
);

/// The steps of every alternative, as the runtime reads them.
#[derive(Clone, Copy, Debug)]
pub struct VisitPlan<'t> {
    first_steps: Array<'t, StateId>,
    steps: Array<'t, Step>,
}

impl<'t> VisitPlan<'t> {
    /// Packs the steps of each alternative in turn. The last of each is a [`Move::Finish`].
    pub fn pack(alternatives: &[Vec<Step>]) -> Vec<u8> {
        let (mut writer, mut first_steps, mut steps) = (Writer::default(), Vec::new(), Vec::new());
        for alternative in alternatives {
            first_steps.push(StateId::new(steps.len()));
            steps.extend_from_slice(alternative);
        }
        writer.array(&first_steps);
        writer.array(&steps);
        writer.bytes
    }

    /// Reads what [`pack`](Self::pack) wrote.
    pub const fn new(bytes: &'t [u8]) -> Self {
        let mut reader = Reader(bytes);
        Self { first_steps: reader.array(), steps: reader.array() }
    }

    /// The state that lies below the root, for an entry point. These follow the steps.
    #[inline]
    pub fn start(&self, entry: usize) -> StateId {
        StateId::new(self.steps.len() + entry)
    }

    /// The number of an alternative's first step.
    #[inline]
    pub fn first_step(&self, alternative: AlternativeId) -> StateId {
        self.first_steps.at(alternative.index())
    }

    /// The step with a number.
    #[inline]
    pub fn step(&self, number: StateId) -> Step {
        self.steps.at(number.index())
    }
}
