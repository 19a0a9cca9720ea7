//! What a generalised machine has beyond its tables: the conflicts that are left for run time.

use super::{Action, ReductionId};
use crate::record::{Array, Extent, Reader, Writer, record};
use alloc::vec::Vec;

crate::id::packed_ids! {
    /// A set of actions between which only later tokens can decide.
    pub ForkId;
}

record! {
    /// What a reduction means for two trees of one input.
    #[derive(Default)]
    pub struct Merit {
        /// How many alternatives marked `#[prefer]` it completes.
        pub preference: u32,
        /// Whether it adds an element to a list. Two trees do not differ in the elements before.
        pub appends: bool,
    }
}

/// The forks of a generalised machine, which also tries both readings of a soft keyword.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Forks {
    /// By fork: a shift or `Accept` if there is one, and then reductions.
    pub choices: Vec<Vec<Action>>,
    /// By reduction. One past the end has the default.
    pub merits: Vec<Merit>,
}

impl Forks {
    /// The merit of a reduction.
    pub fn merit(&self, id: ReductionId) -> Merit {
        self.merits.get(id.index()).copied().unwrap_or_default()
    }

    pub(super) fn write(&self, encode: impl Fn(Action) -> u32, writer: &mut Writer) {
        let mut codes = Vec::new();
        let append =
            |fork: &Vec<Action>| Extent::append(&mut codes, fork.iter().map(|&it| encode(it)));
        writer.array(&self.choices.iter().map(append).collect::<Vec<_>>());
        writer.array(&codes);
        writer.array(&self.merits);
    }
}

/// [`Forks`], as the runtime reads them.
#[derive(Clone, Copy, Debug)]
pub(super) struct PackedForks<'t> {
    forks: Array<'t, Extent>,
    codes: Array<'t, u32>,
    merits: Array<'t, Merit>,
}

impl<'t> PackedForks<'t> {
    pub const fn read(reader: &mut Reader<'t>) -> Self {
        Self { forks: reader.array(), codes: reader.array(), merits: reader.array() }
    }

    /// The codes of a fork's actions.
    #[inline]
    pub fn codes(&self, fork: ForkId) -> impl Iterator<Item = u32> + use<'t> {
        self.codes.slice(self.forks.at(fork.index())).iter()
    }

    #[inline]
    pub fn merit(&self, id: ReductionId) -> Merit {
        self.merits.get(id.index()).unwrap_or_default()
    }
}
