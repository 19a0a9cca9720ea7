//! Runs a machine's tables over a source of tokens.

use super::run::Run;
use super::speculation::{Head, Speculation};
use super::stack::{Mark, Stack};
use crate::input::{Lexer, TokenSource};
use core::ops::ControlFlow;
use grammar_tables::machine::{Event, Outcome, Stack as _};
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
        compiled: impl Fn(u32) -> bool,
        handlers: Handlers<'_, H, Self, M, V>,
    ) -> Option<Progress> {
        let pauses = |state: StateId| compiled(state.0);
        let outcome = self.step_through(tables, states, pauses, |run, states, event| match event {
            Event::Reduce(id, _) => match handlers.actions.get(id.index()) {
                Some(Some(handler)) => handler(host, run, states, values),
                _ => Some(()),
            },
            Event::Shift(_) => match handlers.tokens.get(run.source.kind().index()) {
                Some(Some(handler)) => handler(host, run, states, values),
                _ => run.source.pass(L::ANY_TOKEN).map(|_| ()),
            },
        });
        match outcome {
            Outcome::Accepted => Some(Progress::Accepted),
            Outcome::Shifted(_) => Some(Progress::HandedOver),
            Outcome::Rejected | Outcome::Stopped => None,
            Outcome::TooDeep | Outcome::Loops => self.too_deep(),
        }
    }

    /// Whether the input is a sentence. No action runs.
    #[inline(never)]
    pub(super) fn recognizes(&mut self, tables: &ParserTables<'_>, entry: usize) -> bool {
        let stack = &mut Stack::new(tables, entry, ());
        let outcome = self.step_through(
            tables,
            stack,
            |_| false,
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
        stack.current = M::at(self.source.boundary());
        loop {
            if tables.vocabulary.fallback(self.source.kind()).is_some() {
                choose_by_stack(&mut self.source, &mut self.speculation, tables, stack);
            }
            let outcome = tables.machine.feed(stack, self.source.kind(), |stack, event| {
                if sink(self, stack, event).is_none() {
                    return ControlFlow::Break(());
                } else if let Event::Shift(_) = event {
                    stack.current = M::at(self.source.boundary());
                }
                ControlFlow::Continue(())
            });
            match outcome {
                Outcome::Shifted(state) if !pauses(state) => {}
                _ => return outcome,
            }
        }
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
