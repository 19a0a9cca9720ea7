//! A [`Machine`] at work, with the symbols that its states stand for.

use grammar_core::lr::Automaton;
use grammar_core::machine::{Action, Machine, StateId};
use grammar_core::{Grammar, Symbol, TerminalId};
use std::ops::ControlFlow;

/// One line of a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShiftReduceStep<'s> {
    /// The stack before the action, bottom first. An LR machine has one more state than symbols.
    pub states: &'s [StateId],
    /// The symbols read and not yet reduced. A reduction's handle is the last few.
    pub symbols: &'s [Symbol],
    /// How many tokens have been shifted.
    pub position: usize,
    /// What the machine does.
    pub action: Action,
}

/// A shift-reduce parser that shows each step.
///
/// ```
/// use grammar_core::{Grammar, LrKind, TerminalId, lr::Automaton};
/// use grammar_tools::interpret::ShiftReduce;
/// use std::ops::ControlFlow::Continue;
///
/// let grammar = Grammar::from_rules(&[("L", "L x"), ("L", "x")]);
/// let parser = ShiftReduce::by_table(&grammar, &Automaton::build(&grammar, LrKind::Slr).unwrap());
/// let mut heights = Vec::new();
/// parser.run(0, &[TerminalId(1); 2], |step| Continue(heights.push(step.symbols.len())));
/// assert_eq!(heights, [0, 1, 1, 2, 1]);
/// ```
#[derive(Clone, Debug)]
pub struct ShiftReduce<'a> {
    grammar: &'a Grammar,
    machine: Machine,
}

impl<'a> ShiftReduce<'a> {
    /// Runs any machine of `grammar`, a top-down one too.
    pub fn new(grammar: &'a Grammar, machine: Machine) -> Self {
        Self { grammar, machine }
    }

    /// Follows the ACTION table as textbooks print it, and so never reduces by default.
    pub fn by_table(grammar: &'a Grammar, automaton: &Automaton) -> Self {
        let mut machine = automaton.machine(grammar);
        for (state, id) in machine.states.iter_mut().zip(automaton.state_ids()) {
            (state.actions, state.default) = (automaton.actions(id), Action::Error);
        }
        Self { grammar, machine }
    }

    /// Shows `visit` each step on `input`, which has no end marker, from the entry point with this
    /// index. Silent reductions are left out, and each other one is numbered as its production.
    ///
    /// A machine whose conflicts were settled by force may reduce until `visit` breaks.
    pub fn run(
        &self,
        entry: usize,
        input: &[TerminalId],
        mut visit: impl FnMut(ShiftReduceStep<'_>) -> ControlFlow<()>,
    ) {
        let (mut states, mut symbols) = (vec![self.machine.starts[entry]], Vec::new());
        let (mut position, rows) = (0, &self.machine.states);
        while let Some(&top) = states.last() {
            let token = input.get(position).copied().unwrap_or(TerminalId::END);
            let action = rows[top.index()].action(token);
            let reduction = match action {
                Action::Reduce(id) => Some(self.machine.reductions[id.index()]),
                _ => None,
            };
            let step = ShiftReduceStep { states: &states, symbols: &symbols, position, action };
            if reduction.is_none_or(|r| r.production.is_some()) && visit(step).is_break() {
                return;
            }
            if let Action::Shift(target) = action {
                states.push(target);
                symbols.push(Symbol::Terminal(token));
                position += 1;
                continue;
            }
            let Some(reduction) = reduction else { return };
            if let Some(production) = reduction.production.map(|id| &self.grammar[id]) {
                symbols.truncate(symbols.len() - production.rhs.len());
                symbols.push(Symbol::Nonterminal(production.lhs));
            }
            states.truncate(states.len() - reduction.pop);
            let goto = states.last().and_then(|below| rows[below.index()].goto(reduction.goto));
            states.push(goto.expect("a machine has a goto for each of its reductions"));
        }
    }
}
