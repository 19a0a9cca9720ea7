//! A [`Machine`] at work, with the symbols that its states stand for.

use grammar_core::grammar::Production;
use grammar_core::lr::Automaton;
use grammar_core::machine::{
    Action, Event, Machine, Outcome, PackedMachine, Reduction, ReductionId, Stack, StateId,
};
use grammar_core::{Grammar, ProductionId, Symbol, TerminalId};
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
    /// Whether that is one of a fork's actions. The fork itself is shown only if none is known to be right.
    pub is_choice: bool,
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
    /// A rightmost derivation of the input, which tells what to do at each fork.
    guide: Option<Vec<ProductionId>>,
}

impl<'a> ShiftReduce<'a> {
    /// Runs any machine of `grammar`, a top-down one too.
    pub fn new(grammar: &'a Grammar, machine: Machine) -> Self {
        Self { grammar, machine, guide: None }
    }

    /// Follows the ACTION table as textbooks print it, and so never reduces by default.
    pub fn by_table(grammar: &'a Grammar, automaton: &Automaton) -> Self {
        let mut machine = automaton.machine(grammar);
        for (state, id) in machine.states.iter_mut().zip(automaton.state_ids()) {
            let keep_fork = |(token, action)| match state.action(token) {
                fork @ Action::Fork(_) => (token, fork),
                _ => (token, action),
            };
            let actions = automaton.actions(id).into_iter().map(keep_fork).collect();
            (state.actions, state.default) = (actions, Action::Error);
        }
        Self::new(grammar, machine)
    }

    /// Takes the way of this rightmost derivation at each fork. With none, a run ends at the first.
    #[must_use]
    pub fn guided_by(self, guide: Option<Vec<ProductionId>>) -> Self {
        Self { guide, ..self }
    }

    /// The reductions of the guide, the last first, each with how many tokens are shifted before it.
    fn reductions(&self, mut position: usize) -> Vec<(ProductionId, usize)> {
        let mut form = Vec::new();
        let place = |&production: &ProductionId| {
            while let Some(Symbol::Terminal(_)) = form.pop() {
                position -= 1;
            }
            form.extend(&self.grammar[production].rhs);
            (production, position)
        };
        self.guide.iter().flatten().map(place).collect()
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
        let (mut symbols, mut position) = (Vec::new(), 0);
        let mut stack = Guided { states: vec![machine.start(entry)], choice: None };
        let mut due =
            if self.machine.forks.is_some() { self.reductions(input.len()) } else { Vec::new() };
        loop {
            let token = input.get(position).copied().unwrap_or(TerminalId::END);
            let outcome = machine.feed(&mut stack, token.into(), |Guided { states, .. }, event| {
                let is_choice = matches!(
                    machine.action(states[states.len() - 1], token.into()),
                    Action::Fork(_)
                );
                let (action, symbol, handle) = match event {
                    Event::Shift(state) => (Action::Shift(state), Symbol::Terminal(token), 0),
                    Event::Reduce(id, Reduction { production: Some(production), .. }) => {
                        let Production { lhs, rhs, .. } = &self.grammar[production];
                        due.pop();
                        (Action::Reduce(id), Symbol::Nonterminal(*lhs), rhs.len())
                    }
                    Event::Reduce(..) => return ControlFlow::Continue(()),
                };
                visit(ShiftReduceStep { states, symbols: &symbols, position, action, is_choice })?;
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
                Outcome::Stopped | Outcome::TooDeep | Outcome::Exhausted => return,
                Outcome::Forked => {
                    let fork = machine.action(stack.top(), token.into());
                    stack.choice = self.guide.as_ref().map(|_| match due.last() {
                        Some(&(production, at)) if at == position => {
                            Action::Reduce(ReductionId(production.0))
                        }
                        _ => self.machine.choices(&fork)[0],
                    });
                    if stack.choice.is_some() {
                        continue;
                    }
                    fork
                }
            };
            let (states, symbols) = (&stack.states, &symbols);
            _ = visit(ShiftReduceStep { states, symbols, position, action, is_choice: false });
            return;
        }
    }
}

/// A stack, and the action for the fork at which it has stopped.
struct Guided {
    states: Vec<StateId>,
    choice: Option<Action>,
}

impl Stack for Guided {
    fn under(&self, count: usize) -> StateId {
        self.states.under(count)
    }

    fn height(&self) -> usize {
        self.states.height()
    }

    fn pop(&mut self, count: usize) {
        Stack::pop(&mut self.states, count);
    }

    fn push(&mut self, state: StateId, refund: usize) -> Option<StateId> {
        Stack::push(&mut self.states, state, refund)
    }

    fn next_choice(&mut self) -> Option<Action> {
        self.choice.take()
    }
}
