//! The bindings of each alternative, as a tree needs them.

use crate::scheme::{BoundItem, Facet, Production, Scheme, Site};
use grammar_core::tables::fields::{Binding, FieldId, Fields};
use grammar_core::tables::productions::Occurrence;
use std::collections::BTreeMap;

impl Scheme {
    /// What `Node::field` goes by. The alternatives are those of each rule, in turn.
    pub fn fields(&self) -> Fields {
        let (mut names, mut ids) = (Vec::new(), BTreeMap::new());
        let mut binding = |bound: &BoundItem| {
            let field = *ids.entry(bound.names.clone()).or_insert_with(|| {
                names.push(bound.names.iter().map(|name| name.to_string()).collect());
                FieldId::new(names.len() - 1)
            });
            let item = Occurrence::from(Site { node: bound.item, facet: Facet::Synthesized }).owner;
            (field.index() < Fields::MAX).then_some(Binding { item, field })
        };
        let of_production = |production: &Production| {
            let mut own: Vec<_> = production.bound_items.iter().filter_map(&mut binding).collect();
            own.sort_by_key(|binding| binding.item);
            own
        };
        let productions = self.rules.iter().flat_map(|rule| &rule.productions);
        let bindings = productions.map(of_production).collect();
        if names.is_empty() { Fields::default() } else { Fields { names, bindings } }
    }
}
