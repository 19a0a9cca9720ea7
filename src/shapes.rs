//! How productions look in a tree, in the format that `grammar_core::pack::shapes` describes.

use crate::tables::long;

/// What an attribute belongs to, seen from a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The left side.
    This,
    /// The child with this index.
    Child(u32),
    /// The group with this index.
    Group(u32),
}

/// A grammar's packed shapes. Trees borrow their names from it.
#[derive(Clone, Copy, Debug)]
pub struct Shapes(&'static [u8]);

/// One production's record.
#[derive(Clone, Copy)]
pub(crate) struct Shape(&'static [u8]);

/// A run of a production's children that stands for a rule.
pub(crate) struct Group {
    pub parent: Option<u32>,
    pub start: u32,
    pub end: u32,
    pub rule: Option<u32>,
}

impl Shapes {
    /// Reads what `grammar_core::pack::shapes` wrote. Other bytes may panic later.
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self(bytes)
    }

    #[inline]
    fn record(self, index: u32) -> &'static [u8] {
        &self.0[long(self.0, 8 + 4 * index as usize) as usize..]
    }

    #[inline]
    pub(crate) fn production(self, production: u32) -> Shape {
        Shape(self.record(production))
    }

    /// A rule's name, and then those of its inherited attributes.
    pub(crate) fn names(self, rule: u32) -> impl Iterator<Item = &'static str> {
        let record = self.record(long(self.0, 0) + rule);
        let names = record[4..][..long(record, 0) as usize].split(|&byte| byte == 0);
        names.map(|name| core::str::from_utf8(name).unwrap_or_default())
    }
}

impl Shape {
    #[inline]
    pub fn children(self) -> usize {
        long(self.0, 0) as usize
    }

    #[inline]
    pub fn rule(self) -> Option<u32> {
        long(self.0, 4).checked_sub(1)
    }

    #[inline]
    pub(crate) fn has_groups(self) -> bool {
        long(self.0, 8) > 0
    }

    #[inline]
    pub fn group(self, index: u32) -> Option<Group> {
        (index < long(self.0, 8)).then(|| {
            let [parent, start, end, rule] = self.quad(index);
            Group { parent: parent.checked_sub(1), start, end, rule: rule.checked_sub(1) }
        })
    }

    /// Pairs of an attribute and one that is computed from it, each as a place and a slot.
    pub fn edges(self) -> impl Iterator<Item = [(Place, u32); 2]> {
        let place = |code: u32| match code {
            0 => Place::This,
            _ if code % 2 == 1 => Place::Child(code / 2),
            _ => Place::Group(code / 2 - 1),
        };
        (0..long(self.0, 12)).map(move |edge| {
            let [from, from_slot, to, to_slot] = self.quad(long(self.0, 8) + edge);
            [(place(from), from_slot), (place(to), to_slot)]
        })
    }

    /// The group or edge at `index`, counting through both.
    fn quad(self, index: u32) -> [u32; 4] {
        [0, 4, 8, 12].map(|field| long(self.0, 16 + 16 * index as usize + field))
    }
}
