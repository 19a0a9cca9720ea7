//! The bindings of a grammar's alternatives, by which the children of a tree's node are found.

use crate::AlternativeId;
use crate::id::packed_ids;
use crate::productions::Owner;
use crate::record::{Array, Extent, NameId, Reader, Writer, record};
use alloc::string::String;
use alloc::vec::Vec;

packed_ids! {
    /// Indexes [`Fields::names`].
    pub FieldId;
}

/// Which items have which names. It is empty unless a tree is built.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fields {
    /// Each set of names that an item is bound to. It has several in `at @ (a, b):Pair`.
    pub names: Vec<Vec<String>>,
    /// By [`AlternativeId`]: the items that have names, sorted.
    pub bindings: Vec<Vec<Binding>>,
}

record! {
    /// An item that has names.
    pub struct Binding {
        /// The child or the group that stands for it.
        pub item: Owner,
        /// Its names.
        pub field: FieldId,
    }

    struct NamesRecord {
        first: NameId,
        count: usize,
    }
}

/// [`Fields`], as the runtime reads them.
#[derive(Clone, Copy, Debug)]
pub struct PackedFields<'t> {
    words: &'t [&'static str],
    names: Array<'t, NamesRecord>,
    alternatives: Array<'t, Extent>,
    bindings: Array<'t, Binding>,
}

impl Fields {
    /// The most sets of names that a tree can tell apart.
    pub const MAX: usize = (1 << 12) - 1;

    pub(crate) fn write(&self, writer: &mut Writer) {
        let (mut names, mut alternatives, mut bindings) = (Vec::new(), Vec::new(), Vec::new());
        for set in &self.names {
            names.push(NamesRecord { first: NameId::new(writer.names.len()), count: set.len() });
            set.iter().for_each(|name| _ = writer.name(name));
        }
        for own in &self.bindings {
            alternatives.push(Extent::append(&mut bindings, own.iter().copied()));
        }
        writer.array(&names);
        writer.array(&alternatives);
        writer.array(&bindings);
    }
}

impl<'t> PackedFields<'t> {
    pub(crate) const fn read(reader: &mut Reader<'t>, words: &'t [&'static str]) -> Self {
        Self {
            words,
            names: reader.array(),
            alternatives: reader.array(),
            bindings: reader.array(),
        }
    }

    /// See [`Fields::names`].
    pub fn names(&self) -> impl Iterator<Item = &'t [&'static str]> {
        self.names.iter().map(|set| &self.words[set.first.index()..][..set.count])
    }

    /// See [`Fields::bindings`].
    #[inline]
    pub fn bindings(
        &self,
        id: AlternativeId,
    ) -> impl DoubleEndedIterator<Item = Binding> + ExactSizeIterator + use<'t> {
        let extent = self.alternatives.get(id.index()).unwrap_or(Extent { start: 0, end: 0 });
        self.bindings.slice(extent).iter()
    }
}
