//! A parse as a list of moves, `[verb, production, state]`, for `page/parse.js` to replay.

use super::numbering::number;
use crate::Loaded;
use crate::Parser;
use crate::interpret::{Move, ShiftReduce};
use crate::operator;
use crate::parse::Parse;
use crate::parse::tree::{Line, Meaning, ParseTree};
use grammar_core::Symbol;
use grammar_core::machine::Action;
use serde_json::{Value, json};
use std::ops::ControlFlow;

const MOST_MOVES: usize = 100_000;
/// The most nodes of a tree that is drawn whole.
const MOST_NODES: usize = 400;

/// In place of a parse, the reason that there is none.
pub fn none(why: &str) -> Value {
    json!({"moves": [], "error": why})
}

#[derive(Default)]
struct Moves {
    list: Vec<Vec<Value>>,
    /// The position of an invalid character, at which the parse can only stop.
    invalid: Option<usize>,
}

impl Moves {
    fn add(&mut self, position: usize, verb: &str, production: Option<u32>) -> ControlFlow<()> {
        if self.invalid == Some(position) {
            self.list.push(vec!["reject".into()]);
            return ControlFlow::Break(());
        }
        self.list.push(vec![verb.into(), production.into()]);
        if self.list.len() > MOST_MOVES {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn shift_or_reduce(&mut self, position: usize, action: Action) -> ControlFlow<()> {
        match action {
            Action::Shift(_) => self.add(position, "shift", None),
            Action::Reduce(production) => self.add(position, "reduce", Some(production.0)),
            Action::Accept => self.add(position, "accept", None),
            Action::Error | Action::Fork(_) => self.add(position, "reject", None),
        }
    }
}

pub fn record(
    loaded: &Loaded,
    parser: &Parser<'_>,
    entry: usize,
    parse: &Parse,
    text: &str,
) -> Value {
    let (grammar, input) = (&loaded.file.grammar, &parse.terminals());
    let mut moves = Moves { invalid: parse.cut_short.then_some(input.len()), ..Moves::default() };
    let mut data = json!({"start": number(grammar, Symbol::Nonterminal(grammar.starts()[entry]))});
    match parser {
        Parser::Lr(automaton) => {
            data["firstState"] = entry.into();
            let mut choices = Vec::new();
            ShiftReduce::by_table(grammar, automaton)
                .guided_by(parse.productions(crate::parse::Order::Rightmost))
                .run(entry, input, |step| {
                    // Where a move led is seen at the next.
                    if let Some((last, top)) = moves.list.last_mut().zip(step.states.last()) {
                        last.push(top.0.into());
                    }
                    let is_choice = step.is_choice || matches!(step.action, Action::Fork(_));
                    choices.extend(is_choice.then_some(moves.list.len()));
                    moves.shift_or_reduce(step.position, step.action)
                });
            if parser.is_generalised() {
                data["choices"] = choices.into();
            }
        }
        Parser::Descent(plan) => {
            let machine = ShiftReduce::new(grammar, plan.machine(grammar).0);
            machine.run(entry, input, |step| moves.shift_or_reduce(step.position, step.action));
        }
        Parser::Pushdown(machine) => {
            data["topDown"] = true.into();
            machine.run(grammar.starts()[entry], input, |step| match step.action {
                Some(Move::Replace(production)) => {
                    moves.add(step.position, "predict", Some(production.0))
                }
                Some(Move::Advance) => moves.add(step.position, "match", None),
                Some(Move::Out) => moves.add(step.position, "out", None),
                Some(Move::Accept) => moves.add(step.position, "accept", None),
                None => moves.add(step.position, "reject", None),
            });
        }
        Parser::Operator(relations) => {
            let trace = operator::parse(grammar, relations, grammar.starts()[entry], input);
            _ = trace.steps.iter().try_for_each(|step| match step.action {
                operator::Move::Shift(_) => moves.add(step.position, "shift", None),
                operator::Move::Reduce(production) => {
                    moves.add(step.position, "reduce", Some(production.0))
                }
                operator::Move::Accept => moves.add(step.position, "accept", None),
                operator::Move::Reject => moves.add(step.position, "reject", None),
            });
        }
    }
    if moves.list.len() > MOST_MOVES {
        return none(&format!(
            "The parse takes more than {MOST_MOVES} steps. Try a shorter input."
        ));
    }
    // What lies far beyond an error would only make the page large.
    let tokens = parse.tokens.iter().take(MOST_MOVES);
    data["tokens"] =
        tokens.map(|token| json!([token.kind.0, text[token.start..token.end]])).collect();
    data["moves"] = moves.list.into();
    if let Some(error) = parse.errors.first().map(|error| &error.diagnostic) {
        data["error"] = json!(error.message);
    }
    if parse.cut_short {
        let after = &text[parse.tokens.last().map_or(0, |token| token.end)..];
        data["rest"] = after.trim_start().chars().take(12).collect::<String>().into();
    }
    data
}

/// A tree's nodes in pre-order, each as `[label, sort, depth]`, or `null` if they are too many.
pub fn whole_tree(tree: &ParseTree<'_>) -> Value {
    let node = |&Line { node, depth, .. }: &Line<'_>| match tree.meaning(node) {
        Meaning::Rule => json!([tree.name(node), "nonterminal", depth]),
        Meaning::Token => json!([node.text(), "terminal token", depth]),
        Meaning::Output(word) => json!([format!("{{{word}}}"), "output", depth]),
    };
    let lines = tree.outline();
    if lines.len() > MOST_NODES { Value::Null } else { lines.iter().map(node).collect() }
}
