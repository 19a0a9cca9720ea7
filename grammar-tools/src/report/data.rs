//! What `page/model.js` reads.

use super::numbering::{SetPool, number};
use super::{attributes, conflicts, machine};
use crate::Loaded;
use crate::Parser;
use crate::wording;
use crate::wording::count;
use grammar_core::grammar::Role;
use grammar_core::{Sets, Symbol};
use serde_json::{Map, Value, json};
use std::path::Path;

/// The first `explained_causes` causes of conflict get a search for an example.
pub fn describe(loaded: &Loaded, parser: &Parser<'_>, explained_causes: usize) -> Value {
    let grammar = &loaded.file.grammar;
    let (sets, mut pool) = (Sets::new(grammar), SetPool::default());
    let rule = |rule| number(grammar, Symbol::Nonterminal(rule));
    let terminals = grammar.terminals().iter().map(|terminal| &terminal.name);
    let roles = grammar.nonterminals().iter().map(|rule| match rule.role {
        Role::Rule => 'r',
        Role::Helper => 'h',
        Role::Marker => 'm',
    });
    let productions = grammar.productions().iter().map(|production| {
        let rhs = production.rhs.iter().map(|&symbol| number(grammar, symbol));
        [rule(production.lhs)].into_iter().chain(rhs).collect::<Value>()
    });
    let outputs = loaded.file.outputs.iter().enumerate().filter(|entry| !entry.1.is_empty());
    let outputs = outputs.map(|(production, outputs)| {
        (
            production.to_string(),
            outputs.iter().map(|output| json!([output.position, output.word])).collect(),
        )
    });
    // The page may be passed on, so it has the file's name without its directory.
    let name = Path::new(&loaded.source.name).file_name().unwrap_or_default().to_string_lossy();
    let clean = parser.fault(loaded).is_none();
    let mut data = json!({
        "name": name,
        "parser": loaded.kind.name(),
        "clean": clean,
        "verdict": verdict(parser, clean),
        "terminals": grammar.terminals().len(),
        "symbols": terminals.chain(grammar.nonterminals().iter().map(|rule| &rule.name)).collect::<Vec<_>>(),
        "roles": roles.collect::<String>(),
        "starts": grammar.starts().iter().copied().map(rule).collect::<Value>(),
        "productions": productions.collect::<Value>(),
        "outputs": outputs.collect::<Map<_, _>>(),
        "nullable": grammar.nonterminal_ids().filter(|n| sets.nullable()[n.index()]).map(rule).collect::<Value>(),
        "first": sets.first().iter().map(|set| pool.number(set)).collect::<Value>(),
        "follow": sets.follow().iter().map(|set| pool.number(set)).collect::<Value>(),
        "select": grammar.production_ids().map(|p| pool.number(&sets.select(grammar, p))).collect::<Value>(),
    });
    data["conflicts"] = conflicts::describe(loaded, parser, explained_causes).into();
    if let Some(rules) = attributes::describe(loaded) {
        data["attributes"] = rules;
    }
    match parser {
        Parser::Lr(automaton) => data["lr"] = machine::lr(grammar, automaton, &mut pool),
        Parser::Descent(plan) => data["descent"] = machine::descent(grammar, plan, &mut pool),
        Parser::Operator(relations) => {
            data["operator"] = machine::operator(grammar, relations, &mut pool)
        }
        // Its table is the selection sets.
        Parser::Pushdown(_) => {}
    }
    data["sets"] = pool.finish().into();
    data
}

pub fn verdict(parser: &Parser<'_>, clean: bool) -> String {
    match (parser, parser.conflict_count()) {
        (_, 0) => "no conflicts".into(),
        (Parser::Lr(automaton), _) => {
            let excuse = match (parser.is_generalised(), clean) {
                (true, _) => ", left to run time",
                (false, true) => ", as expected",
                (false, false) => "",
            };
            wording::conflict_counts(automaton.counts()) + excuse
        }
        (_, conflicts) => count(conflicts, "conflict"),
    }
}
