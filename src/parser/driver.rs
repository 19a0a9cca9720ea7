//! Runs a machine's tables over a source of tokens.

use super::run::Run;
use super::speculation::Head;
use super::stack::{Mark, Stack};
use crate::input::Lexer;
use core::ops::ControlFlow;
use grammar_tables::machine::{self, Action, CompiledStates, Event, Outcome, Stack as _};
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

impl<H: ?Sized, L: Lexer, E, M, V> Handlers<'_, H, Run<L, E>, M, V> {
    /// Does what a step calls for.
    #[inline(always)]
    pub(super) fn handle(
        &self,
        event: Event,
        host: &mut H,
        run: &mut Run<L, E>,
        states: &mut Stack<'static, M>,
        values: &mut V,
    ) -> Option<()> {
        match event {
            Event::Reduce(id, _) => match self.actions.get(id.index()) {
                Some(Some(handler)) => handler(host, run, states, values),
                _ => Some(()),
            },
            Event::Shift(_) => match self.tokens.get(run.source.kind().index()) {
                Some(Some(handler)) => handler(host, run, states, values),
                _ => run.source.pass(L::ANY_TOKEN).map(|_| ()),
            },
        }
    }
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
            |run, states, event| handlers.handle(event, host, run, states, values),
        );
        self.progress(outcome)
    }

    #[inline(always)]
    pub(super) fn progress(&mut self, outcome: Outcome) -> Option<Progress> {
        match outcome {
            Outcome::Accepted => Some(Progress::Accepted),
            Outcome::Shifted(_) => Some(Progress::HandedOver),
            Outcome::Rejected | Outcome::Stopped | Outcome::Forked | Outcome::Exhausted => None,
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
        if L::LOOKS_AHEAD && outcome == Outcome::TooDeep {
            // A replay would miss what is nested only inside a look ahead.
            self.too_deep::<()>();
        }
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
        let mut top = parser.top();
        loop {
            if parser.run.depends_on_context(tables) {
                parser.run.consult(tables, parser.stack);
                if L::LOOKS_AHEAD
                    && tables.vocabulary.fallback(parser.run.source.kind()).is_some()
                    && parser.run.look_past_keyword(tables, parser.stack).is_none()
                {
                    return Outcome::Stopped;
                }
            }
            let token = parser.run.source.kind();
            let outcome = machine.feed_with_jumps(
                parser,
                top,
                token,
                #[inline(always)]
                |Driven { run, stack }, event| match sink(run, stack, event) {
                    Some(()) => ControlFlow::Continue(()),
                    None => ControlFlow::Break(()),
                },
            );
            match outcome {
                Outcome::Shifted(state) if !pauses(state) => top = state,
                Outcome::Shifted(_) if parser.run.is_undecided() => {
                    parser.run.choose_by_stack(tables, parser.stack);
                    return outcome;
                }
                Outcome::Forked if L::LOOKS_AHEAD => {
                    if parser.run.look_ahead(tables, parser.stack, token.into()).is_none() {
                        return Outcome::Stopped;
                    }
                    top = parser.top();
                }
                _ => return outcome,
            }
        }
    }

    /// Settles what the next token is, if that depends on what `stack` admits.
    #[inline(always)]
    pub fn choose_by_stack<M: Mark>(
        &mut self,
        tables: &ParserTables<'_>,
        stack: &mut Stack<'_, M>,
    ) {
        if self.depends_on_context(tables) {
            self.consult(tables, stack);
        }
    }

    #[inline(always)]
    fn depends_on_context(&self, tables: &ParserTables<'_>) -> bool {
        self.is_undecided() || tables.vocabulary.fallback(self.source.kind()).is_some()
    }

    #[inline(never)]
    fn consult<M: Mark>(&mut self, tables: &ParserTables<'_>, stack: &mut Stack<'_, M>) {
        if self.source.is_settled() {
            return;
        }
        let (context, top) = (self.context.get_or_insert_default(), Head(stack.height() - 1));
        let admits = |kind| context.speculation.admits(&tables.machine, stack, top, kind);
        self.source.choose(tables, admits);
        if L::LOOKS_AHEAD && context.speculation.budget().is_exhausted() {
            return self.give_up_choosing();
        }
        // More text may have been skipped.
        *stack.mark_at(top.0) = M::at(self.boundary());
    }
}

/// The stack as the stepper sees it: each entry is marked with the place that the input has come to.
pub(super) struct Driven<'a, 't, L, E, M> {
    pub run: &'a mut Run<L, E>,
    pub stack: &'a mut Stack<'t, M>,
}

impl<L: Lexer, E, M: Mark> machine::Stack for Driven<'_, '_, L, E, M> {
    #[inline(always)]
    fn under(&self, count: usize) -> StateId {
        self.stack.under(count)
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

    #[inline(always)]
    fn next_choice(&mut self) -> Option<Action> {
        self.run.context.as_mut().filter(|_| L::LOOKS_AHEAD)?.look_ahead.choices.pop()
    }
}
