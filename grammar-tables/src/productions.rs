//! How a grammar's productions appear in a derivation, and in the tree of the rules as written.

use crate::id::packed_ids;
use crate::record::{Array, Extent, NameId, Reader, Writer, packed_as, record};
use crate::{AlternativeId, ProductionId};
use alloc::string::String;
use alloc::vec::Vec;

packed_ids! {
    /// Indexes [`Productions::rules`].
    pub RuleId;
}

/// What the runtime needs to record a derivation, and to make a tree of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Productions {
    /// The rules that nodes are named after.
    pub rules: Vec<RuleNames>,
    /// The map between the two numberings: for each [`ProductionId`] its alternative, or `None` if
    /// it is a marker's.
    pub alternative_of: Vec<Option<AlternativeId>>,
    /// Indexed by [`AlternativeId`].
    pub alternatives: Vec<ProductionInfo>,
}

/// A rule as its author wrote it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RuleNames {
    /// Its name.
    pub name: String,
    /// The names of its inherited attributes, and then those of its named ones.
    pub attributes: Vec<String>,
}

/// One alternative.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProductionInfo {
    /// How many nodes it takes: its symbols, less its markers.
    pub children: usize,
    /// Its rule, or `None` for a hidden helper, whose children go to its parent.
    pub rule: Option<RuleId>,
    /// The rules that were inlined into it, in pre-order.
    pub groups: Vec<Group>,
    /// Which of its attributes is computed from which.
    pub edges: Vec<Edge>,
}

/// What an attribute belongs to, seen from a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    /// The left side.
    This,
    /// The child with this index.
    Child(usize),
    /// The group with this index.
    Group(usize),
}

/// One of the attributes of a rule. They sort in the order in which a tree shows them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Attribute {
    /// The inherited one with this index.
    Inherited(usize),
    /// A synthesized one that has a name. These are numbered after the inherited ones.
    Named(usize),
    /// Its value.
    Synthesized,
}

record! {
    /// A run of a production's children that stands for one use of an inlined rule.
    pub struct Group {
        /// The index of the group that it lies in.
        pub parent: Option<usize>,
        /// The index of its first child.
        pub start: usize,
        /// The index past its last child. It may have none.
        pub end: usize,
        /// Its rule, or `None` if it is hidden.
        pub rule: Option<RuleId>,
    }

    /// An attribute, seen from a production.
    pub struct Occurrence {
        /// What it belongs to.
        pub owner: Owner,
        /// Which of its attributes it is.
        pub attribute: Attribute,
    }

    /// A dependency between two attributes of a production.
    pub struct Edge {
        /// The one that is needed.
        pub from: Occurrence,
        /// The one that is computed from it.
        pub to: Occurrence,
    }

    struct OwnerRecord {
        child: Option<usize>,
        group: Option<usize>,
    }

    struct AttributeRecord {
        index: Option<usize>,
        is_inherited: bool,
    }

    struct RuleRecord {
        name: NameId,
        /// The names of its attributes follow its own.
        attributes: usize,
    }

    struct AlternativeRecord {
        children: usize,
        rule: Option<RuleId>,
        groups: Extent,
        edges: Extent,
    }
}

packed_as!(
    Owner as OwnerRecord,
    |owner| match owner {
        Owner::This => OwnerRecord { child: None, group: None },
        Owner::Child(index) => OwnerRecord { child: Some(index), group: None },
        Owner::Group(index) => OwnerRecord { child: None, group: Some(index) },
    },
    |record| record
        .child
        .map(Owner::Child)
        .or(record.group.map(Owner::Group))
        .unwrap_or(Owner::This),
);
packed_as!(
    Attribute as AttributeRecord,
    |attribute| match attribute {
        Attribute::Inherited(index) => AttributeRecord { index: Some(index), is_inherited: true },
        Attribute::Named(index) => AttributeRecord { index: Some(index), is_inherited: false },
        Attribute::Synthesized => AttributeRecord { index: None, is_inherited: false },
    },
    |record| match record.index {
        Some(index) if record.is_inherited => Attribute::Inherited(index),
        Some(index) => Attribute::Named(index),
        None => Attribute::Synthesized,
    },
);

/// [`Productions`], as the runtime reads them.
#[derive(Clone, Copy, Debug)]
pub struct PackedProductions<'t> {
    names: &'t [&'static str],
    rules: Array<'t, RuleRecord>,
    alternative_of: Array<'t, Option<AlternativeId>>,
    alternatives: Array<'t, AlternativeRecord>,
    groups: Array<'t, Group>,
    edges: Array<'t, Edge>,
}

impl Productions {
    pub(crate) fn write(&self, writer: &mut Writer) {
        let mut rules = Vec::new();
        for RuleNames { name, attributes } in &self.rules {
            rules.push(RuleRecord { name: writer.name(name), attributes: attributes.len() });
            attributes.iter().for_each(|name| _ = writer.name(name));
        }
        let (mut alternatives, mut groups, mut edges) = (Vec::new(), Vec::new(), Vec::new());
        for info in &self.alternatives {
            alternatives.push(AlternativeRecord {
                children: info.children,
                rule: info.rule,
                groups: Extent::append(&mut groups, info.groups.iter().copied()),
                edges: Extent::append(&mut edges, info.edges.iter().copied()),
            });
        }
        writer.array(&rules);
        writer.array(&self.alternative_of);
        writer.array(&alternatives);
        writer.array(&groups);
        writer.array(&edges);
    }
}

impl<'t> PackedProductions<'t> {
    pub(crate) const fn read(reader: &mut Reader<'t>, names: &'t [&'static str]) -> Self {
        Self {
            names,
            rules: reader.array(),
            alternative_of: reader.array(),
            alternatives: reader.array(),
            groups: reader.array(),
            edges: reader.array(),
        }
    }

    /// For each rule in turn: its name, and then those of its attributes.
    pub fn rule_names(&self) -> impl Iterator<Item = &'t [&'static str]> {
        self.rules.iter().map(|rule| &self.names[rule.name.index()..][..=rule.attributes])
    }

    /// The alternative that a production is, unless it is a marker's.
    #[inline]
    pub fn alternative_of(&self, production: ProductionId) -> Option<AlternativeId> {
        self.alternative_of.at(production.index())
    }

    /// See [`ProductionInfo::children`].
    #[inline]
    pub fn children(&self, id: AlternativeId) -> usize {
        self.alternatives.at(id.index()).children
    }

    /// See [`ProductionInfo::rule`].
    #[inline]
    pub fn rule(&self, id: AlternativeId) -> Option<RuleId> {
        self.alternatives.at(id.index()).rule
    }

    /// How many [`ProductionInfo::groups`] there are.
    #[inline]
    pub fn group_count(&self, id: AlternativeId) -> usize {
        let Extent { start, end } = self.alternatives.at(id.index()).groups;
        end - start
    }

    /// One of the [`ProductionInfo::groups`].
    #[inline]
    pub fn group(&self, id: AlternativeId, index: usize) -> Option<Group> {
        let Extent { start, end } = self.alternatives.at(id.index()).groups;
        (start + index < end).then(|| self.groups.at(start + index))
    }

    /// See [`ProductionInfo::edges`].
    pub fn edges(&self, id: AlternativeId) -> impl Iterator<Item = Edge> {
        self.edges.slice(self.alternatives.at(id.index()).edges).iter()
    }
}
