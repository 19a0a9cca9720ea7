//! Each cause of conflict with its two trees, for `page/conflicts.js`.

use super::numbering::number;
use crate::Loaded;
use crate::operator::{Relation, Relations};
use crate::{Parser, check};
use grammar_core::conflict::{Options, Witness, WitnessTree};
use grammar_core::{Grammar, TerminalId};
use serde_json::{Value, json};

/// The first `full_reports` causes get a search for an example.
pub fn describe(loaded: &Loaded, parser: &Parser<'_>, full_reports: usize) -> Vec<Value> {
    let grammar = &loaded.file.grammar;
    if let Parser::Operator(relations) = parser {
        return relation_conflicts(grammar, relations);
    }
    let options = Options { full_reports, ..Options::default() };
    let Some(explanation) = check::explain(loaded, parser, options) else { return Vec::new() };
    let reports = explanation.reports.iter().map(|report| {
        let mut data = json!({
            "title": report.title(grammar),
            "reason": report.reason(grammar),
            "help": explanation.diagnostic(grammar, report).help,
        });
        data["sort"] = report.sort.name().into();
        data["ambiguous"] = report.ambiguous().into();
        data["tokens"] = report.tokens.iter().map(|token| token.0).collect();
        data["ways"] = json!(report.ways.map(|way| way.map(|item| (item.production.0, item.dot))));
        if let Some(example) = &report.example {
            data["examples"] = examples(grammar, &example.witnesses);
        }
        if let Parser::Lr(automaton) = parser {
            let mut states: Vec<_> =
                report.conflicts.iter().map(|&at| automaton.conflicts()[at].state.0).collect();
            states.sort_unstable();
            states.dedup();
            data["states"] = states.into();
        }
        data
    });
    reports.collect()
}

fn relation_conflicts(grammar: &Grammar, relations: &Relations) -> Vec<Value> {
    let cell = |(row, column): (TerminalId, TerminalId)| {
        let (a, b) = (&grammar[row].name, &grammar[column].name);
        let spell = |relation: Relation| format!("`{a} {} {b}`", relation.sign());
        let held: Vec<_> = relations.cell(row, column).into_iter().map(spell).collect();
        let title = format!("precedence conflict between `{a}` and `{b}`");
        json!({"title": title, "reason": format!("the rules give {}", held.join(" and ")), "help": []})
    };
    relations.conflicts().into_iter().map(cell).collect()
}

/// The trees are the author's, without helpers, unless only those tell them apart.
fn examples(grammar: &Grammar, witnesses: &[Witness; 2]) -> Value {
    let shape = |tree: &WitnessTree| -> Vec<_> {
        tree.nodes.iter().map(|node| (number(grammar, node.symbol), node.depth)).collect()
    };
    let mut trees = witnesses.each_ref().map(|one| shape(&one.tree.without_helpers(grammar)));
    if trees[0] == trees[1] {
        trees = witnesses.each_ref().map(|one| shape(&one.tree));
    }
    let each = witnesses.iter().zip(trees).map(|(Witness { sentence, point, .. }, nodes)| {
        let sentence: Value = sentence.iter().map(|token| token.0).collect();
        json!({"sentence": sentence, "point": point, "nodes": nodes})
    });
    each.collect()
}
