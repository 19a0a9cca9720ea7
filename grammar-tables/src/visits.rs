//! The order in which a deferred evaluation goes through each alternative.
//!
//! The steps of all alternatives are numbered together. A step's number is also the state that the
//! walk is in there, by which inherited attributes are looked up.
//!
//! A rule with named attributes may be visited several times. For each such visit its alternatives
//! come once more, after those of the parser, and a step that makes the visit says how far on they are.

use crate::record::{Array, Reader, Writer, packed_as, record};
use crate::{AlternativeId, StateId};
use alloc::vec::Vec;

/// Where a step leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Into a child.
    Child {
        /// Which child.
        index: usize,
        /// What to add to the number of its alternative, for this visit to it.
        offset: u32,
    },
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

    /// How the walk goes through one alternative.
    pub struct Visit {
        /// The number of its first step.
        pub first_step: StateId,
        /// The number of its last, which is a [`Move::Finish`].
        pub last_step: StateId,
        /// Whether, in it and in all that it can derive, nothing is inherited and each action runs at
        /// the end of its production. Only the last steps need then be taken, in post-order.
        pub is_bottom_up: bool,
    }

    struct MoveRecord {
        child: Option<usize>,
        offset: u32,
        is_last: bool,
    }
}

packed_as!(
    Move as MoveRecord,
    |then| match then {
        Move::Child { index, offset } => MoveRecord { child: Some(index), offset, is_last: false },
        Move::Marker | Move::Finish => {
            MoveRecord { child: None, offset: 0, is_last: then == Move::Finish }
        }
    },
    |record| match record.child {
        Some(index) => Move::Child { index, offset: record.offset },
        None if record.is_last => Move::Finish,
        None => Move::Marker,
    },
);

/// The steps of one alternative, before they are numbered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Steps {
    /// The last is a [`Move::Finish`].
    pub steps: Vec<Step>,
    /// See [`Visit::is_bottom_up`].
    pub is_bottom_up: bool,
}

/// The steps of every alternative, as the runtime reads them.
#[derive(Clone, Copy, Debug)]
pub struct VisitPlan<'t> {
    visits: Array<'t, Visit>,
    steps: Array<'t, Step>,
}

impl<'t> VisitPlan<'t> {
    /// Packs the steps of each alternative in turn.
    pub fn pack(alternatives: &[Steps]) -> Vec<u8> {
        let (mut writer, mut visits, mut steps) = (Writer::default(), Vec::new(), Vec::new());
        for alternative in alternatives {
            let first_step = StateId::new(steps.len());
            steps.extend_from_slice(&alternative.steps);
            let last_step = StateId::new(steps.len() - 1);
            visits.push(Visit { first_step, last_step, is_bottom_up: alternative.is_bottom_up });
        }
        writer.array(&visits);
        writer.array(&steps);
        writer.bytes
    }

    /// Reads what [`pack`](Self::pack) wrote.
    pub const fn new(bytes: &'t [u8]) -> Self {
        let mut reader = Reader(bytes);
        Self { visits: reader.array(), steps: reader.array() }
    }

    /// The state that lies below the root, for an entry point. These follow the steps.
    #[inline]
    pub fn start(&self, entry: usize) -> StateId {
        StateId::new(self.steps.len() + entry)
    }

    /// How to go through an alternative.
    #[inline]
    pub fn visit(&self, alternative: AlternativeId) -> Visit {
        self.visits.at(alternative.index())
    }

    /// The step with a number.
    #[inline]
    pub fn step(&self, number: StateId) -> Step {
        self.steps.at(number.index())
    }
}
