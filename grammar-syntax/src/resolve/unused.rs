//! Warns of rules and tokens that no entry point reaches.

use super::rules::Resolver;
use super::tree::{Node, children};
use crate::ast::ItemKind;
use grammar_core::{Diagnostic, NonterminalId, Symbol};
use std::collections::BTreeSet;

pub(super) fn warnings(resolver: &Resolver<'_>, starts: &[NonterminalId]) -> Vec<Diagnostic> {
    let (definition, tokens) = (resolver.definition, &resolver.tokens);
    let allowed =
        |index: &usize| definition.rules[resolver.origins[*index]].attributes.allows_unused;
    let roots = starts
        .iter()
        .map(|start| start.index())
        .chain((0..resolver.instances.len()).filter(allowed));
    let used = reach(
        resolver,
        roots.map(|index| Symbol::Nonterminal(NonterminalId::new(index))).collect(),
    );
    let origin = |symbol: &Symbol| {
        if let Symbol::Nonterminal(id) = symbol { Some(resolver.origins[id.index()]) } else { None }
    };
    let used_rules: BTreeSet<usize> = used.iter().filter_map(origin).collect();

    let mut unused = Vec::new();
    for (index, rule) in definition.rules.iter().enumerate() {
        if !used_rules.contains(&index) && !rule.attributes.allows_unused {
            unused.push((
                rule.name.loc,
                format!("the rule `{}` is never used", rule.name.text),
                "it",
            ));
        }
    }
    for &token in tokens.declared.iter().filter(|&&token| !used.contains(&Symbol::Terminal(token)))
    {
        let terminal = &tokens.vocabulary.grammar[token];
        unused.push((terminal.loc, format!("the token `{}` is never used", terminal.name), "it"));
    }
    let soft = definition.soft.iter().map(|(keyword, _)| keyword);
    for atom in
        definition.precedence.iter().flat_map(|line| &line.1).chain(&definition.greedy).chain(soft)
    {
        if tokens.find(&atom.kind).is_none() && !tokens.named_in_prec.contains(&atom.kind) {
            unused.push((
                atom.loc,
                format!("`{}` is never used in a rule", atom.kind),
                "the header",
            ));
        }
    }
    let warn = |(loc, message, place)| {
        Diagnostic::warning(loc, message)
            .with_help(format!("remove it, or put `#[allow(unused)]` on {place}"))
    };
    unused.into_iter().map(warn).collect()
}

fn reach(resolver: &Resolver<'_>, mut pending: Vec<Symbol>) -> BTreeSet<Symbol> {
    let mut used = BTreeSet::new();
    while let Some(symbol) = pending.pop() {
        let (true, Symbol::Nonterminal(rule)) = (used.insert(symbol), symbol) else { continue };
        let mut nodes: Vec<&Node> =
            resolver.instances[rule.index()].alternatives.iter().flat_map(|a| &a.items).collect();
        while let Some(node) = nodes.pop() {
            match &node.kind {
                ItemKind::Leaf(target) => pending.push(target.symbol),
                _ => nodes.extend(children(node)),
            }
        }
    }
    used
}
