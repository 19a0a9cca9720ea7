//! A [`Machine`] at work, with the symbols that its states stand for.

use grammar_core::grammar::Production;
use grammar_core::lr::Automaton;
use grammar_core::machine::{Action, Event, Machine, Outcome, PackedMachine, Reduction, StateId};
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
        let packed = self.machine.pack();
        let machine = PackedMachine::new(&packed);
        let (mut states, mut symbols, mut position) = (vec![machine.start(entry)], Vec::new(), 0);
        loop {
            let token = input.get(position).copied().unwrap_or(TerminalId::END);
            let outcome = machine.feed(&mut states, token.into(), |states, event| {
                let (action, symbol, handle) = match event {
                    Event::Shift(state) => (Action::Shift(state), Symbol::Terminal(token), 0),
                    Event::Reduce(id, Reduction { production: Some(production), .. }) => {
                        let Production { lhs, rhs, .. } = &self.grammar[production];
                        (Action::Reduce(id), Symbol::Nonterminal(*lhs), rhs.len())
                    }
                    Event::Reduce(..) => return ControlFlow::Continue(()),
                };
                visit(ShiftReduceStep { states, symbols: &symbols, position, action })?;
                position += usize::from(matches!(event, Event::Shift(_)) && position < input.len());
                symbols.truncate(symbols.len() - handle);
                symbols.push(symbol);
                ControlFlow::Continue(())
            });
            let action = match outcome {
                // An endless run of reductions is shown for as long as `visit` wants.
                Outcome::Shifted(_) | Outcome::Loops => continue,
                Outcome::Accepted => Action::Accept,
                Outcome::Rejected => Action::Error,
                Outcome::Stopped | Outcome::TooDeep => return,
            };
            _ = visit(ShiftReduceStep { states: &states, symbols: &symbols, position, action });
            return;
        }
    }
}
