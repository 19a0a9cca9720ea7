//! How a derivation's productions look in the rules as they were written.

use crate::grammar::Role;
use crate::{Grammar, id};
use std::ops::Range;

id! {
    /// Indexes [`Shapes::rules`].
    pub RuleId
}

/// What the runtime needs to record a derivation, and to make a tree of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Shapes {
    /// The rules that nodes are named after.
    pub rules: Vec<Rule>,
    /// Indexed by production.
    pub productions: Vec<Shape>,
}

/// A rule as its author wrote it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rule {
    /// Its name.
    pub name: String,
    /// The names of its inherited attributes.
    pub inherited: Vec<String>,
}

/// One production.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    /// How many nodes it takes: its symbols, less those whose reductions name no production.
    pub children: usize,
    /// Its rule, or `None` for a hidden helper, whose children go to its parent.
    pub rule: Option<RuleId>,
    /// The rules that were written out in it, in pre-order.
    pub groups: Vec<Group>,
    /// Pairs of an attribute and one that is computed from it.
    pub edges: Vec<(Attribute, Attribute)>,
}

/// A run of a production's children that stands for one use of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// The index of the group that it lies in.
    pub parent: Option<usize>,
    /// The children, which may be none.
    pub children: Range<usize>,
    /// Its rule, or `None` if it is hidden.
    pub rule: Option<RuleId>,
}

/// What an attribute belongs to, seen from a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// The left side.
    This,
    /// The child with this index.
    Child(usize),
    /// The group with this index.
    Group(usize),
}

/// An attribute, seen from a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Attribute {
    /// What it belongs to.
    pub place: Place,
    /// 0 for the synthesized value, and `k + 1` for inherited attribute `k`.
    pub slot: usize,
}

impl Shapes {
    /// The shapes of a grammar with no attributes and nothing written out, for a machine in which
    /// every production is named by its reduction. Helpers and markers are hidden.
    pub fn plain(grammar: &Grammar) -> Self {
        let mut shapes = Self::default();
        for nonterminal in &grammar.nonterminals {
            shapes.rules.push(Rule { name: nonterminal.name.clone(), inherited: Vec::new() });
        }
        for production in &grammar.productions {
            let lhs = production.lhs;
            let rule = (grammar[lhs].role == Role::Rule).then_some(RuleId(lhs.0));
            shapes.productions.push(Shape {
                children: production.rhs.len(),
                rule,
                ..Shape::default()
            });
        }
        shapes
    }
}

/// Packs shapes for the runtime's `Shapes::new`.
///
/// All numbers are `u32`s, and one that may be absent is 0 or its value plus one. First come the
/// counts of productions and of rules, then for each of them the offset of its record.
///
/// - A production is its children, its rule, its counts of groups and of edges, and then those.
/// - A group is its parent, the start and end of its children, and its rule.
/// - An edge is two attributes, each a place and a slot. The place is 0 for the left side,
///   `2i + 1` for child `i` and `2g + 2` for group `g`.
/// - A rule is a length, and that many bytes: its names, with a NUL between them.
pub fn shapes(shapes: &Shapes) -> Vec<u8> {
    fn put(bytes: &mut Vec<u8>, numbers: &[usize]) {
        for &number in numbers {
            bytes.extend_from_slice(&(number as u32).to_le_bytes());
        }
    }
    let rule = |rule: Option<RuleId>| rule.map_or(0, |rule| rule.index() + 1);
    let place = |attribute: &Attribute| match attribute.place {
        Place::This => 0,
        Place::Child(child) => 2 * child + 1,
        Place::Group(group) => 2 * group + 2,
    };
    let (mut index, mut records) = (Vec::new(), Vec::new());
    let start = 4 * (2 + shapes.productions.len() + shapes.rules.len());
    put(&mut index, &[shapes.productions.len(), shapes.rules.len()]);
    for shape in &shapes.productions {
        put(&mut index, &[start + records.len()]);
        put(
            &mut records,
            &[shape.children, rule(shape.rule), shape.groups.len(), shape.edges.len()],
        );
        for group in &shape.groups {
            let parent = group.parent.map_or(0, |parent| parent + 1);
            put(
                &mut records,
                &[parent, group.children.start, group.children.end, rule(group.rule)],
            );
        }
        for (from, to) in &shape.edges {
            put(&mut records, &[place(from), from.slot, place(to), to.slot]);
        }
    }
    for rule in &shapes.rules {
        put(&mut index, &[start + records.len()]);
        let names = rule.inherited.iter().fold(rule.name.clone(), |all, name| all + "\0" + name);
        put(&mut records, &[names.len()]);
        records.extend_from_slice(names.as_bytes());
    }
    index.append(&mut records);
    index
}
