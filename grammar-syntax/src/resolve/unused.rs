//! Warns of rules and tokens that no entry point reaches.

use super::rules::Resolver;
use super::tree::Node;
use crate::ast::ItemKind;
use grammar_core::{Diagnostic, NonterminalId, Symbol};
use std::collections::BTreeSet;

pub(super) fn warnings(resolver: &Resolver<'_>, starts: &[NonterminalId]) -> Vec<Diagnostic> {
    let (definition, tokens) = (resolver.definition, &resolver.tokens);
    let allowed = |index: &usize| {
        definition.rules[resolver.instances[*index].origin].attributes.allows_unused
    };
    let roots = starts
        .iter()
        .map(|start| start.index())
        .chain((0..resolver.instances.len()).filter(allowed));
    let mut used = reach(
        resolver,
        roots.map(|index| Symbol::Nonterminal(NonterminalId::new(index))).collect(),
    );
    for guard in &tokens.vocabulary.guards {
        if used.contains(&Symbol::Terminal(guard.token)) {
            used.insert(Symbol::Terminal(guard.base));
        }
    }
    let origin = |symbol: &Symbol| {
        if let Symbol::Nonterminal(id) = symbol {
            Some(resolver.instances[id.index()].origin)
        } else {
            None
        }
    };
    let used_rules: BTreeSet<usize> = used.iter().filter_map(origin).collect();

    let mut warnings = Vec::new();
    let mut warn = |loc, message: String, allowed_on: &str| {
        let help = format!("remove it, or put `#[allow(unused)]` on {allowed_on}");
        warnings.push(Diagnostic::warning(loc, message).with_help(help));
    };
    for (index, rule) in definition.rules.iter().enumerate() {
        if !used_rules.contains(&index) && !rule.attributes.allows_unused {
            warn(rule.name.loc, format!("the rule `{}` is never used", rule.name.text), "it");
        }
    }
    for &token in tokens.declared.iter().filter(|&&token| !used.contains(&Symbol::Terminal(token)))
    {
        let terminal = &tokens.vocabulary.grammar[token];
        warn(terminal.loc, format!("the token `{}` is never used", terminal.name), "it");
    }
    for atom in definition.disambiguated().chain(definition.soft.iter().map(|soft| &soft.keyword)) {
        if tokens.find(&atom.kind).is_none() && !tokens.named_in_prec.contains(&atom.kind) {
            warn(atom.loc, format!("`{}` is never used in a rule", atom.kind), "the header");
        }
    }
    warnings
}

fn reach(resolver: &Resolver<'_>, mut pending: Vec<Symbol>) -> BTreeSet<Symbol> {
    let mut used = BTreeSet::new();
    while let Some(symbol) = pending.pop() {
        if !used.insert(symbol) {
            continue;
        }
        let Symbol::Nonterminal(rule) = symbol else { continue };
        let mut nodes: Vec<&Node> =
            resolver.instances[rule.index()].alternatives.iter().flat_map(|a| &a.items).collect();
        while let Some(node) = nodes.pop() {
            match &node.kind {
                ItemKind::Leaf(target) => pending.push(target.symbol),
                _ => nodes.extend(node.children()),
            }
        }
    }
    used
}
