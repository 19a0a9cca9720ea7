//! Named attributes. One rule hands its attributes to another by name, with `..x` or with no action,
//! so all the attributes of one name are one symbol.

use super::{Class, Index, Occurrence, Symbol, SymbolId};
use crate::Source;
use grammar_core::Loc;
use grammar_syntax::concrete::{Alternative, Item, ItemKind};
use grammar_syntax::rust::{Delimiter, Token, is_single_colon};
use std::collections::HashMap;

/// What is known of a grammar's named attributes, beside their occurrences.
#[derive(Default)]
pub(in crate::ide) struct NamedAttributes {
    by_name: HashMap<String, SymbolId>,
    /// Those of each rule that has any, and of each binding to such a rule.
    pub of: HashMap<SymbolId, Vec<SymbolId>>,
    /// Each variable that also names an attribute, as in `=> { length }`, with that attribute.
    pub shorthands: HashMap<Loc, SymbolId>,
}

struct Indexer<'a> {
    source: &'a Source,
    index: &'a mut Index,
    /// They are added last, since the index finds the others by their order.
    found: Vec<Occurrence>,
}

/// `items` are those of all the grammar's files.
pub(super) fn add(index: &mut Index, source: &Source, items: &[Item<'_>]) {
    let mut indexer = Indexer { source, index, found: Vec::new() };
    items.iter().for_each(|item| indexer.declare(item));
    if indexer.found.is_empty() {
        return;
    }
    for item in items {
        let ItemKind::Rule(alternatives) = &item.kind else { continue };
        for alternative in alternatives {
            indexer.bind(alternative.items);
            indexer.members(alternative.items);
            indexer.members(alternative.action);
            if item.named_attributes().is_some() {
                indexer.labels(alternative);
            }
        }
    }
    indexer.index.occurrences.extend(indexer.found);
}

/// The first token of each part of a list in which a colon follows that, or nothing does.
fn names(list: &[Token]) -> impl Iterator<Item = (&Token, bool)> {
    list.split(|token| token.is(',')).filter_map(|part| {
        let has_colon = is_single_colon(part, 1);
        Some((part.first().filter(|_| has_colon || part.len() == 1)?, has_colon))
    })
}

impl Indexer<'_> {
    fn attribute(&self, name: &Token) -> Option<SymbolId> {
        self.index.named.by_name.get(name.ident()?).copied()
    }

    fn attributes_of(&self, name: &Token) -> Option<&Vec<SymbolId>> {
        self.index.named.of.get(&self.index.symbol_at(name.loc)?)
    }

    fn refer(&mut self, name: &Token, id: SymbolId) {
        self.found.push(Occurrence { loc: name.loc, symbol: Some(id), is_declaration: false });
    }

    fn declare(&mut self, rule: &Item<'_>) {
        let Some(list) = rule.named_attributes() else { return };
        let mut declared = Vec::new();
        for (name, _) in names(list).filter(|&(_, has_colon)| has_colon) {
            let text = &self.source.file(name.loc.file).text[name.loc.range()];
            let id = self.attribute(name).unwrap_or_else(|| {
                self.index.add(Symbol::new(text, Class::NamedAttribute, name.loc))
            });
            self.index.named.by_name.insert(text.into(), id);
            self.found.push(Occurrence { loc: name.loc, symbol: Some(id), is_declaration: true });
            declared.push(id);
        }
        let own = rule.head.iter().find_map(|name| {
            self.index.symbol_at(name.loc).filter(|&id| self.index[id].loc == name.loc)
        });
        self.index.named.of.extend(own.map(|rule| (rule, declared)));
    }

    /// A binding has the attributes of its rule, or of such a rule in its group.
    fn bind(&mut self, items: &[Token]) {
        for colon in (1..items.len()).filter(|&at| is_single_colon(items, at)) {
            let Some(item) = items.get(colon + 1) else { continue };
            let symbols = item.group(Delimiter::Parenthesis).unwrap_or(std::slice::from_ref(item));
            let attributes = symbols.iter().find_map(|symbol| self.attributes_of(symbol)).cloned();
            let binding = self.index.symbol_at(items[colon - 1].loc);
            self.index.named.of.extend(binding.zip(attributes));
        }
    }

    /// Finds each `binding.attribute`.
    fn members(&mut self, tokens: &[Token]) {
        tokens.iter().filter_map(Token::inner).for_each(|inner| self.members(inner));
        for window in tokens.windows(3).filter(|window| window[1].is('.')) {
            let is_own =
                |id: &SymbolId| self.attributes_of(&window[0]).is_some_and(|all| all.contains(id));
            if let Some(id) = self.attribute(&window[2]).filter(is_own) {
                self.refer(&window[2], id);
            }
        }
    }

    /// Finds the names in `=> { name: expression, .. }`.
    fn labels(&mut self, alternative: &Alternative<'_>) {
        let fields = alternative.action.get(2).and_then(|it| it.group(Delimiter::Brace));
        for (name, has_colon) in names(fields.unwrap_or_default()) {
            match self.attribute(name) {
                Some(id) if has_colon => self.refer(name, id),
                Some(id) => _ = self.index.named.shorthands.insert(name.loc, id),
                None => {}
            }
        }
    }
}
