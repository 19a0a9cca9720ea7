//! The steps of a parse, as rows.

use super::run::Parse;
use crate::load::Loaded;
use crate::output::{self, Out};
use crate::parser::Parser;
use grammar_core::interpret::{Move, ShiftReduce, ShiftReduceStep};
use grammar_core::machine::Action;
use grammar_core::{Grammar, ProductionId, Symbol, TerminalId, operator};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::ops::ControlFlow;

const MOST_STEPS: usize = 50_000;
/// How much of the top of the stack, and of the front of the input, a row holds.
const MOST_SYMBOLS: usize = 30;

pub struct Trace {
    rows: Vec<Row>,
    complete: bool,
}

struct Row {
    stack: Vec<String>,
    input: Vec<String>,
    relation: Option<&'static str>,
    action: String,
    rule: Option<ProductionId>,
    handle: Option<Vec<String>>,
}

struct Recorder<'a> {
    grammar: &'a Grammar,
    input: &'a [TerminalId],
    cut_short: bool,
    trace: Trace,
}

pub fn record(loaded: &Loaded, parser: &Parser<'_>, entry: usize, parse: &Parse) -> Trace {
    let (grammar, input) = (&loaded.file.grammar, &parse.terminals());
    let trace = Trace { rows: Vec::new(), complete: true };
    let mut recorder = Recorder { grammar, input, cut_short: parse.cut_short, trace };
    match parser {
        Parser::Lr(automaton) => {
            ShiftReduce::by_table(grammar, automaton)
                .run(entry, input, |step| recorder.bottom_up(&step));
        }
        Parser::Descent(plan) => {
            let machine = ShiftReduce::new(grammar, plan.machine(grammar).0);
            machine.run(entry, input, |step| recorder.descent(&step));
        }
        Parser::Pushdown(machine) => machine.run(grammar.starts[entry], input, |step| {
            let top = step.stack[step.stack.len() - 1];
            let action =
                step.action.map_or("Reject".into(), |action| machine.describe(top, action));
            let rule = if let Some(Move::Replace(rule)) = step.action { Some(rule) } else { None };
            let stack = top_of(step.stack, |symbol| symbol.name(grammar));
            recorder.add(step.position, Row { rule, ..Row::new(stack, action) })
        }),
        Parser::Operator(_) => {
            let mut steps = parse.operator.iter().flat_map(|trace| trace.replay(grammar));
            _ = steps.try_for_each(|(step, stack, _)| recorder.operator(step, &stack));
        }
    }
    recorder.trace
}

fn top_of<T>(stack: &[T], name: impl Fn(&T) -> String) -> Vec<String> {
    let hidden = stack.len().saturating_sub(MOST_SYMBOLS);
    (hidden > 0).then(|| "…".into()).into_iter().chain(stack[hidden..].iter().map(name)).collect()
}

impl Row {
    fn new(stack: Vec<String>, action: String) -> Self {
        Self { stack, input: Vec::new(), relation: None, action, rule: None, handle: None }
    }
}

impl Recorder<'_> {
    fn add(&mut self, position: usize, mut row: Row) -> ControlFlow<()> {
        let left = &self.input[position..];
        let invalid = self.cut_short && left.is_empty();
        if invalid {
            row = Row::new(row.stack, "reject: no token begins here".into());
        }
        row.input.extend(left.iter().take(MOST_SYMBOLS).map(|&t| self.grammar[t].name.clone()));
        row.input.push(if left.len() > MOST_SYMBOLS || self.cut_short { "…" } else { "$" }.into());
        self.trace.complete = self.trace.rows.len() < MOST_STEPS;
        self.trace.rows.extend(self.trace.complete.then_some(row));
        if invalid || !self.trace.complete {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn names(&self, symbols: &[Symbol]) -> Vec<String> {
        top_of(symbols, |&symbol| self.grammar.name(symbol).into())
    }

    /// A reduction, whose handle is at the top of `symbols`.
    fn reduce(
        &self,
        stack: Vec<String>,
        verb: &str,
        rule: ProductionId,
        symbols: &[Symbol],
    ) -> Row {
        let handle = self.names(&symbols[symbols.len() - self.grammar[rule].rhs.len()..]);
        let action = format!("{verb} {}: {}", rule.0 + 1, self.grammar.describe(rule));
        Row { rule: Some(rule), handle: Some(handle), ..Row::new(stack, action) }
    }

    fn bottom_up(&mut self, step: &ShiftReduceStep<'_>) -> ControlFlow<()> {
        let hidden = step.symbols.len().saturating_sub(MOST_SYMBOLS);
        let mut stack = vec![if hidden > 0 { "…".into() } else { step.states[0].0.to_string() }];
        for (&symbol, state) in step.symbols[hidden..].iter().zip(&step.states[hidden + 1..]) {
            stack.extend([self.grammar.name(symbol).into(), state.0.to_string()]);
        }
        let row = match step.action {
            Action::Shift(target) => Row::new(stack, format!("shift {}", target.0)),
            Action::Reduce(id) => self.reduce(stack, "reduce", ProductionId(id.0), step.symbols),
            Action::Accept => Row::new(stack, "accept".into()),
            Action::Error => Row::new(stack, "reject".into()),
        };
        self.add(step.position, row)
    }

    /// With loops and shared prefixes, a rule's alternative is known only when it is finished.
    fn descent(&mut self, step: &ShiftReduceStep<'_>) -> ControlFlow<()> {
        let stack = self.names(step.symbols);
        let row = match step.action {
            Action::Shift(_) => Row::new(stack, "match".into()),
            Action::Reduce(id) => self.reduce(stack, "finish", ProductionId(id.0), step.symbols),
            Action::Accept => Row::new(stack, "accept".into()),
            Action::Error => Row::new(stack, "reject".into()),
        };
        self.add(step.position, row)
    }

    fn operator(&mut self, step: operator::Step, symbols: &[Symbol]) -> ControlFlow<()> {
        let stack = ["$".into()].into_iter().chain(self.names(symbols)).collect();
        let row = match step.action {
            operator::Move::Shift(_) => Row::new(stack, "shift".into()),
            operator::Move::Reduce(rule) => self.reduce(stack, "reduce", rule, symbols),
            operator::Move::Accept => Row::new(stack, "accept".into()),
            operator::Move::Reject => Row::new(stack, "reject".into()),
        };
        self.add(
            step.position,
            Row { relation: step.relation.map(operator::Relation::sign), ..row },
        )
    }
}

impl Trace {
    pub fn print(&self, out: &mut Out) -> io::Result<()> {
        let relations = self.rows.iter().any(|row| row.relation.is_some());
        let handles = self.rows.iter().any(|row| row.handle.is_some());
        let cells = |[stack, relation, input, action, handle]: [String; 5]| -> Vec<String> {
            let (relation, handle) = (relations.then_some(relation), handles.then_some(handle));
            [Some(stack), relation, Some(input), Some(action), handle]
                .into_iter()
                .flatten()
                .collect()
        };
        let mut rows = vec![cells(["stack", "", "input", "action", "handle"].map(String::from))];
        for Row { stack, input, relation, action, handle, .. } in &self.rows {
            let handle =
                handle.as_ref().map(|all| if all.is_empty() { "ε".into() } else { all.join(" ") });
            let relation = relation.unwrap_or_default().into();
            rows.push(cells([
                stack.join(" "),
                relation,
                input.join(" "),
                action.clone(),
                handle.unwrap_or_default(),
            ]));
        }
        output::columns(out, &rows)?;
        if self.complete {
            Ok(())
        } else {
            writeln!(out, "the trace ends after {MOST_STEPS} steps")
        }
    }

    pub fn json(&self) -> Value {
        let step = |Row { stack, input, relation, action, rule, handle }: &Row| {
            let mut step = json!({"stack": stack, "input": input, "action": action});
            let optional = [
                ("relation", json!(relation)),
                ("rule", json!(rule.map(|rule| rule.0 + 1))),
                ("handle", json!(handle)),
            ];
            for (key, value) in optional.into_iter().filter(|entry| !entry.1.is_null()) {
                step[key] = value;
            }
            step
        };
        self.rows.iter().map(step).collect()
    }
}
