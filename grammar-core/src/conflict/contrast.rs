//! Tells apart in words two trees that are drawn alike, since a drawing leaves helpers out.

use super::example::{Example, WitnessTree};
use super::{overlap, spelling};
use crate::grammar::Role;
use crate::{Grammar, ProductionId, Symbol};

/// The first node at which the trees use different alternatives of a rule.
pub(super) fn alternatives(grammar: &Grammar, example: &Example) -> Option<[ProductionId; 2]> {
    let [a, b] = example.witnesses.each_ref().map(|one| one.tree.without_helpers(grammar).nodes);
    let pairs = a.iter().zip(&b).filter_map(|(a, b)| Some([a.production?, b.production?]));
    pairs.into_iter().find(|&[a, b]| !overlap::is_one(grammar, a, b))
}

/// How the trees of an example differ.
pub(super) fn trees(grammar: &Grammar, example: &Example) -> String {
    if let Some(pair) = alternatives(grammar, example) {
        let [first, second] = pair.map(|used| spelling::production(grammar, used, None));
        return format!("the first tree uses {first}, and the second uses {second}");
    }
    let general = "the two differ only in what each option, list or group matches";
    match example.witnesses.each_ref().map(|one| matches(grammar, &one.tree)) {
        [first, second] if first == second => general.into(),
        [first, second] => format!("{general}:\n    first:  {first}\n    second: {second}"),
    }
}

/// A tree's sentence, with brackets round what each option, list or group matches.
fn matches(grammar: &Grammar, tree: &WitnessTree) -> String {
    let (mut words, mut open) = (Vec::<&str>::new(), Vec::<(usize, Symbol)>::new());
    for node in &tree.nodes {
        while open.pop_if(|helper| helper.0 >= node.depth).is_some() {
            words.push("⟩");
        }
        match node.symbol {
            Symbol::Terminal(token) => words.push(&grammar[token].name),
            // A list contains itself once for each element.
            Symbol::Nonterminal(rule) if grammar[rule].role == Role::Helper => {
                let is_same_list = open.last().is_some_and(|helper| helper.1 == node.symbol);
                if !is_same_list {
                    open.push((node.depth, node.symbol));
                    words.push("⟨");
                }
            }
            Symbol::Nonterminal(_) => {}
        }
    }
    words.extend(open.iter().map(|_| "⟩"));
    words.join(" ")
}

/// Where two alternatives overlap, given the production that each has there.
pub(super) fn overlap(grammar: &Grammar, productions: [ProductionId; 2]) -> String {
    let shared = spelling::dotted(grammar, &grammar[productions[0]].rhs, None);
    let when = match productions.map(|one| overlap::empty_lists(grammar, one).is_empty()) {
        [false, false] => ", when both lists are empty",
        [true, true] => "",
        _ => ", when the list is empty",
    };
    format!("both alternatives match `{shared}`{when}")
}
