//! Where a rule whose values are on heap stacks finds its inherited attributes.
//!
//! Passing an attribute on unchanged copies nothing. Instead, the state in which a rule was called
//! has a [`Link`] for each of its attributes. It leads to a cell of the caller, or to an attribute of
//! the caller's own, about which a state further down says more.

use crate::StateId;
use crate::id::packed_ids;
use crate::record::{Array, Extent, Reader, Writer, packed_as, record};
use alloc::vec::Vec;

packed_ids! {
    /// An inherited attribute. Those of all rules are numbered together.
    pub InheritedId;
}

record! {
    /// Where one attribute is, seen from the state in which its rule was called.
    pub struct Link {
        /// The attribute.
        pub attribute: InheritedId,
        /// How many cells of its type the caller has on top of it.
        pub cells: usize,
        /// Where to ask next, if the value is itself inherited by the caller.
        pub caller: Option<Caller>,
        /// Whether the caller needs the value afterwards, so that the rule gets a copy.
        pub must_stay: bool,
    }

    /// An inherited attribute of the caller's own.
    pub struct Caller {
        /// How far down the stack the state is in which the caller was called. At least 1.
        pub entries: usize,
        /// The attribute.
        pub attribute: InheritedId,
    }
}

packed_as!(
    Option<Caller> as Caller,
    |caller| caller.unwrap_or(Caller { entries: 0, attribute: InheritedId(0) }),
    |caller| if caller.entries == 0 { None } else { Some(caller) },
);

/// The links of every state, as the runtime reads them.
#[derive(Clone, Copy, Debug)]
pub struct InheritedLookup<'t> {
    states: Array<'t, Extent>,
    links: Array<'t, Link>,
}

impl<'t> InheritedLookup<'t> {
    /// Packs the links of each state in turn.
    pub fn pack(states: &[Vec<Link>]) -> Vec<u8> {
        let (mut writer, mut links) = (Writer::default(), Vec::new());
        let extent = |row: &Vec<Link>| Extent::append(&mut links, row.iter().copied());
        writer.array(&states.iter().map(extent).collect::<Vec<_>>());
        writer.array(&links);
        writer.bytes
    }

    /// Reads what [`pack`](Self::pack) wrote.
    pub const fn new(bytes: &'t [u8]) -> Self {
        let mut reader = Reader(bytes);
        Self { states: reader.array(), links: reader.array() }
    }

    /// The link for an attribute of a rule that is called in `state`.
    #[inline]
    pub fn link(&self, state: StateId, attribute: InheritedId) -> Option<Link> {
        let links = self.links.slice(self.states.get(state.index())?);
        links.iter().find(|link| link.attribute == attribute)
    }
}
