//! The parser's tables, for `page/lr.js` and `page/automaton.js`.

use super::numbering::{SetPool, number};
use crate::operator::{Functions, Relation, Relations};
use grammar_core::analysis::sets;
use grammar_core::grammar::Resolution;
use grammar_core::ll::{Plan, Step};
use grammar_core::lr::Automaton;
use grammar_core::{Grammar, Item, Symbol, TerminalSet};
use serde_json::{Value, json};

/// A real language has thousands of states, so each is an array without keys:
///
/// | Index | Holds |
/// |---|---|
/// | 0 | the symbol that leads into it, or -1 |
/// | 1 | its kernel items, each as `[production, dot, lookahead set]` |
/// | 2 | the states that it leads to, as [`runs`] |
/// | 3 | for each goto, the lookahead set of the items that the closure adds |
/// | 4 | if it has the item of an entry point: `[start symbol, whether that has been read]` |
///
/// The page derives the closure and the actions from these.
pub fn lr(grammar: &Grammar, automaton: &Automaton, pool: &mut SetPool) -> Value {
    let empty = TerminalSet::new(grammar);
    let states = automaton.state_ids().map(|id| {
        let state = &automaton[id];
        let mut lookahead =
            |item| pool.number(automaton.lookahead(grammar, id, item).unwrap_or(&empty));
        let kernel = state
            .kernel()
            .iter()
            .map(|&item| json!([item.production.0, item.dot, lookahead(item)]));
        let kernel: Value = kernel.collect();
        let first_items = state.gotos().iter().map(|goto| grammar[goto.0].productions.first());
        let closure = first_items
            .map(|first| first.map(|&production| lookahead(Item { production, dot: 0 })));
        let mut row = vec![
            state.symbol().map_or(json!(-1), |symbol| number(grammar, symbol).into()),
            kernel,
            runs(state.transitions().map(|transition| transition.1.0).collect()).into(),
            closure.collect(),
        ];
        let start = state.start_item().map(|item| (Symbol::Nonterminal(item.start), item.read));
        row.extend(start.map(|(start, read)| json!([number(grammar, start), read])));
        row
    });
    let productive = sets::productive_productions(grammar);
    let unproductive = grammar.production_ids().filter(|id| !productive[id.index()]);
    let settled = automaton.settled().iter().map(|choice| {
        let winner = match choice.resolution {
            Resolution::Shift => "shift",
            Resolution::Reduce => "reduce",
            Resolution::Error => "error",
        };
        json!([choice.state.0, choice.token.0, choice.production.0, winner])
    });
    let mut data = json!({
        "barren": unproductive.map(|id| id.0).collect::<Value>(),
        "conflicted": automaton.conflicts().iter().map(|conflict| conflict.state.0).collect::<Value>(),
    });
    // `json!` would copy these.
    (data["states"], data["settled"]) = (states.collect(), settled.collect());
    data
}

/// Numbers as runs: the distance from the run before, then a length. The hundreds of keywords
/// that a state may shift lead to consecutive states.
fn runs(mut numbers: Vec<u32>) -> Vec<u32> {
    numbers.sort_unstable();
    let (mut runs, mut end) = (Vec::new(), 0);
    for run in numbers.chunk_by(|a, b| a + 1 == *b) {
        runs.extend([run[0] - end, run.len() as u32]);
        end = run[0] + run.len() as u32;
    }
    runs
}

pub fn descent(grammar: &Grammar, plan: &Plan, pool: &mut SetPool) -> Value {
    let nodes = plan.nodes().iter().map(|node| {
        let arms = node.arms.iter().enumerate().map(|(index, arm)| {
            let mut data = match arm.step {
                Step::Match { token, next } => json!({"match": token.0, "next": next.0}),
                Step::Call { rule, context, next, .. } => {
                    let context = &plan.rules()[rule.index()].contexts[context];
                    let until: Value = context.stop.iter().chain(&context.reject).map(|t| t.0).collect();
                    json!({"call": number(grammar, Symbol::Nonterminal(rule)), "until": until, "next": next.0})
                }
                Step::Finish { production, repeats } => {
                    match plan.rules()[grammar[production].lhs.index()].repeat.filter(|_| repeats) {
                        Some(next) => json!({"finish": production.0, "next": next.0}),
                        None => json!({"finish": production.0}),
                    }
                }
            };
            data["items"] = arm.items.iter().map(|item| json!([item.production.0, item.dot])).collect();
            data["tokens"] = pool.number(&arm.tokens).into();
            data["default"] = (node.default == Some(index)).into();
            data
        });
        arms.collect::<Value>()
    });
    let entries: Value = plan.rules().iter().map(|rule| rule.entry.0).collect();
    json!({"nodes": nodes.collect::<Value>(), "entries": entries})
}

pub fn operator(grammar: &Grammar, relations: &Relations, pool: &mut SetPool) -> Value {
    let mut rows =
        vec![Relation::ALL.map(|_| TerminalSet::new(grammar)); grammar.terminals().len()];
    for (row, relation, column) in relations.entries() {
        rows[row.index()][relation as usize].insert(column);
    }
    let mut data = match Functions::new(relations) {
        Ok(Functions { f, g }) => json!({"f": f, "g": g}),
        Err(cycle) => json!({"cycle": cycle.describe(grammar)}),
    };
    data["relations"] =
        rows.iter().map(|row| json!(row.each_ref().map(|set| pool.number(set)))).collect();
    data
}
