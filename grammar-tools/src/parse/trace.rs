//! The steps of a parse, as rows.

use super::{Order, Parse};
use crate::interpret::{Move, ShiftReduce, ShiftReduceStep};
use crate::operator;
use crate::{Loaded, Parser};
use grammar_core::machine::Action;
use grammar_core::{Grammar, ProductionId, Symbol, TerminalId};
use std::ops::ControlFlow;

/// Where a trace is cut off.
pub const MOST_STEPS: usize = 50_000;
/// How much of the top of the stack, and of the front of the input, a row holds.
const MOST_SYMBOLS: usize = 30;

/// The steps of a parse.
pub struct Trace {
    /// One for each step.
    pub rows: Vec<Row>,
    /// Whether the parse ended within [`MOST_STEPS`].
    pub complete: bool,
}

/// A configuration of the parser, and what it does next.
pub struct Row {
    /// The top of the stack, which comes last.
    pub stack: Vec<String>,
    /// The front of the input that is left.
    pub input: Vec<String>,
    /// For operator precedence: from the topmost terminal to the next token.
    pub relation: Option<operator::Relation>,
    /// The move, in words.
    pub action: String,
    /// The production that is predicted or reduced.
    pub rule: Option<ProductionId>,
    /// The symbols that a reduction takes off the stack.
    pub handle: Option<Vec<String>>,
}

struct Recorder<'a> {
    grammar: &'a Grammar,
    input: &'a [TerminalId],
    cut_short: bool,
    trace: Trace,
}

/// Runs the tokens of `parse` through `parser` again, and notes each step.
pub fn record(loaded: &Loaded, parser: &Parser<'_>, entry: usize, parse: &Parse) -> Trace {
    let (grammar, input) = (&loaded.file.grammar, &parse.terminals());
    let trace = Trace { rows: Vec::new(), complete: true };
    let mut recorder = Recorder { grammar, input, cut_short: parse.cut_short, trace };
    match parser {
        Parser::Lr(automaton) => {
            ShiftReduce::by_table(grammar, automaton)
                .guided_by(parse.productions(Order::Rightmost))
                .run(entry, input, |step| recorder.bottom_up(&step));
        }
        Parser::Descent(plan) => {
            let machine = ShiftReduce::new(grammar, plan.machine(grammar).0);
            machine.run(entry, input, |step| recorder.descent(&step));
        }
        Parser::Pushdown(machine) => machine.run(grammar.starts()[entry], input, |step| {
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
            Action::Fork(_) => Row::new(stack, "look ahead: no choice leads to a parse".into()),
        };
        let action = if step.is_choice {
            format!("look ahead, then {}", row.action)
        } else {
            row.action.clone()
        };
        self.add(step.position, Row { action, ..row })
    }

    /// With loops and shared prefixes, a rule's alternative is known only when it is finished.
    fn descent(&mut self, step: &ShiftReduceStep<'_>) -> ControlFlow<()> {
        let stack = self.names(step.symbols);
        let row = match step.action {
            Action::Shift(_) => Row::new(stack, "match".into()),
            Action::Reduce(id) => self.reduce(stack, "finish", ProductionId(id.0), step.symbols),
            Action::Accept => Row::new(stack, "accept".into()),
            Action::Error | Action::Fork(_) => Row::new(stack, "reject".into()),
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
        self.add(step.position, Row { relation: step.relation, ..row })
    }
}
