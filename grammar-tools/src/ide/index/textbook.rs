//! The index of a file in textbook notation.

use super::{Class, Index, Occurrence, Symbol};
use crate::read::bnf::survey;
use crate::read::{TextbookNotation, unquote};
use std::collections::HashMap;

pub(super) fn index(text: &str, notation: TextbookNotation) -> Index {
    let survey = survey(text, notation);
    let mut index = Index::default();
    index.words.extend(survey.comments.iter().map(|&loc| (loc, Class::Comment)));
    index.rules_start = survey.rules.first().map(|first| first.loc);
    let (mut rules, mut terminals) = (HashMap::new(), HashMap::new());
    for rule in &survey.rules {
        let Some((name, loc)) = &rule.left else { continue };
        let symbol = Symbol { item: Some(rule.loc), ..Symbol::new(name, Class::Rule, *loc) };
        let id = *rules.entry(name).or_insert_with(|| index.add(symbol));
        index.occurrences.push(Occurrence { loc: *loc, symbol: Some(id), is_declaration: true });
    }
    for (name, loc) in survey.rules.iter().flat_map(|rule| &rule.uses) {
        // `+` and `"+"` are one terminal, which its first use declares.
        let id = rules.get(name).copied().unwrap_or_else(|| {
            let declare = || index.add(Symbol::new(name, Class::Token, *loc));
            *terminals.entry(unquote(name)).or_insert_with(declare)
        });
        let is_declaration = index[id].loc == *loc;
        index.occurrences.push(Occurrence { loc: *loc, symbol: Some(id), is_declaration });
    }
    index
}
