//! Runs a machine's tables over a source of tokens.

use super::run::Run;
use super::speculation::{Head, Speculation};
use super::stack::{Mark, Stack};
use crate::input::{Lexer, TokenSource};
use core::ops::ControlFlow;
use grammar_tables::machine::{self, CompiledStates, Event, Outcome, Stack as _};
use grammar_tables::{ParserTables, StateId};

/// Generated code for one token or one reduction. It is given the user's `self`, the parse, the
/// states as they are before the step, and the stacks of values.
pub type Handler<H, R, M, V> = fn(&mut H, &mut R, &mut Stack<'static, M>, &mut V) -> Option<()>;

/// All of a parser's handlers. Each is a small function of its own, which keeps both the compiler's
/// time and the frames of a debug build small. A step past the end of its list has none.
pub struct Handlers<'a, H: ?Sized, R, M, V> {
    /// By the kind of a token that has a value: consumes it, and pushes that.
    pub tokens: &'a [Option<Handler<H, R, M, V>>],
    /// By reduction, or for a walk by step: runs the semantic action.
    pub actions: &'a [Option<Handler<H, R, M, V>>],
}

/// Why a part of a parser has returned, other than by failing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// The input is a sentence, and its value is on its stack.
    Accepted,
    /// The state on top is one for the other part: for code, or for the tables.
    HandedOver,
}

impl<L: Lexer, E> Run<L, E> {
    /// Parses from the tables, until the input ends or a token is shifted to a state that is
    /// `compiled` as code.
    #[inline(always)]
    pub fn drive<H: ?Sized, M: Mark, V>(
        &mut self,
        tables: &ParserTables<'_>,
        (host, states, values): (&mut H, &mut Stack<'static, M>, &mut V),
        compiled: &CompiledStates<'_>,
        handlers: Handlers<'_, H, Self, M, V>,
    ) -> Option<Progress> {
        let pauses = |state: StateId| compiled.target(state).is_some();
        let outcome = self.step_through(
            tables,
            states,
            pauses,
            #[inline(always)]
            |run, states, event| match event {
                Event::Reduce(id, _) => match handlers.actions.get(id.index()) {
                    Some(Some(handler)) => handler(host, run, states, values),
                    _ => Some(()),
                },
                Event::Shift(_) => match handlers.tokens.get(run.source.kind().index()) {
                    Some(Some(handler)) => handler(host, run, states, values),
                    _ => run.source.pass(L::ANY_TOKEN).map(|_| ()),
                },
            },
        );
        match outcome {
            Outcome::Accepted => Some(Progress::Accepted),
            Outcome::Shifted(_) => Some(Progress::HandedOver),
            Outcome::Rejected | Outcome::Stopped => None,
            Outcome::TooDeep | Outcome::Loops => self.too_deep(),
        }
    }

    /// Whether the input is a sentence. No action runs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn recognizes(&mut self, tables: &ParserTables<'_>, entry: usize) -> bool {
        let stack = &mut Stack::new(tables, entry, ());
        let outcome = self.step_through(
            tables,
            stack,
            |_| false,
            #[inline(always)]
            |run, _, event| match event {
                Event::Shift(_) => run.source.pass(L::ANY_TOKEN).map(|_| ()),
                Event::Reduce(..) => Some(()),
            },
        );
        outcome == Outcome::Accepted
    }

    /// Feeds tokens to the stepper up to the first that is not shifted, or is shifted to a state that
    /// `pauses`. On a shift, `sink` must consume the token.
    #[inline(always)]
    pub(super) fn step_through<'t, M: Mark>(
        &mut self,
        tables: &ParserTables<'_>,
        stack: &mut Stack<'t, M>,
        pauses: impl Fn(StateId) -> bool,
        mut sink: impl FnMut(&mut Self, &mut Stack<'t, M>, Event) -> Option<()>,
    ) -> Outcome {
        let (machine, parser) = (&tables.machine, &mut Driven { run: self, stack });
        loop {
            let Run { source, speculation, .. } = parser.run;
            if tables.vocabulary.fallback(source.kind()).is_some() {
                choose_by_stack(source, speculation, tables, parser.stack);
            }
            let token = source.kind();
            let outcome = machine.feed(
                parser,
                token,
                #[inline(always)]
                |Driven { run, stack }, event| match sink(run, stack, event) {
                    Some(()) => ControlFlow::Continue(()),
                    None => ControlFlow::Break(()),
                },
            );
            match outcome {
                Outcome::Shifted(state) if !pauses(state) => {}
                _ => return outcome,
            }
        }
    }
}

/// The stack as the stepper sees it: each entry is marked with the place that the input has come to.
struct Driven<'a, 't, L, E, M> {
    run: &'a mut Run<L, E>,
    stack: &'a mut Stack<'t, M>,
}

impl<L: Lexer, E, M: Mark> machine::Stack for Driven<'_, '_, L, E, M> {
    #[inline(always)]
    fn top(&self) -> StateId {
        self.stack.top()
    }

    #[inline(always)]
    fn height(&self) -> usize {
        self.stack.height()
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        self.stack.pop(count);
    }

    #[inline(always)]
    fn push(&mut self, state: StateId, refund: usize) -> Option<StateId> {
        self.stack.push_step(state, refund, M::at(self.run.boundary()))
    }
}

#[inline(never)]
fn choose_by_stack<M: Copy>(
    source: &mut TokenSource<impl Lexer>,
    speculation: &mut Option<alloc::boxed::Box<Speculation>>,
    tables: &ParserTables<'_>,
    stack: &mut Stack<'_, M>,
) {
    let (speculation, top) = (speculation.get_or_insert_default(), Head(stack.height() - 1));
    source.choose(tables, |kind| speculation.admits(&tables.machine, stack, top, kind));
}
