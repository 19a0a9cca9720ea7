//! The state of one parse.
//!
//! Generated code returns `Option`s, which are no larger than its values. Why it gave up is noted
//! here; if nothing is, the input has a syntax error, which the tables will find again.

use super::faults::{Fault, Faults};
use super::guards::Answers;
use super::look_ahead::LookAhead;
use super::speculation::Speculation;
use super::stack::{Mark, Stack};
use crate::input::{Lexer, TokenSource};
use crate::lexer::Scanner;
use crate::span::{Boundary, Span};
use crate::unlikely;
use alloc::boxed::Box;
use alloc::vec::Vec;
use grammar_tables::{GotoId, ParserTables, StateId, Token, TokenKind};

/// The error type of actions, unless the grammar names another.
pub type BoxedError = Box<dyn core::error::Error + Send + Sync>;

/// How much of the thread's stack recursive descent may use, for each 1,024 levels that it admits.
/// Threads have 2 MiB by default, but the first has only 1 MiB on some systems.
const STACK_ALLOWANCE: usize =
    if cfg!(any(windows, target_family = "wasm")) { 3 << 18 } else { 3 << 19 };

/// A parser that admits few levels gets only this much for each, so that it fits a small thread.
const LEVEL_ALLOWANCE: usize = 4 << 10;
/// It gets at least this much in all.
const LEAST_ALLOWANCE: usize = 64 << 10;

/// How much of the stack a descent that admits `depth` levels may use.
#[inline(always)]
fn allowance(depth: usize) -> usize {
    let most = (STACK_ALLOWANCE / 1024).saturating_mul(depth.max(1024));
    LEVEL_ALLOWANCE.saturating_mul(depth).clamp(LEAST_ALLOWANCE, most)
}

/// Why a parse stopped, other than at a syntax error.
pub(super) enum Failure<E> {
    /// At the token that starts here.
    TooDeep(usize),
    /// In the look ahead from the token that starts here.
    TooManyChoices(usize),
    Action(Fault<E>),
}

/// What generated code needs of any parse, whatever drives it.
pub trait Cursor {
    /// What a token carries.
    type Value;
    /// The error type of actions.
    type Error;

    /// Consumes a token whose value nobody reads. This and [`take`](Self::take) give `None` if the
    /// token turns out to be malformed.
    fn pass(&mut self, scanner: Scanner) -> Option<()>;

    /// Starts to consume a token, which has no value if recovery inserted it.
    fn take(&mut self, scanner: Scanner) -> Option<(Span, Option<Self::Value>)>;

    /// Goes on to the token after the one taken.
    fn move_on(&mut self, span: Span);

    /// Consumes a token whose value is its text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&mut self, scanner: Scanner) -> Option<Self::Value>
    where
        Self::Value: Default,
    {
        let (span, text) = self.take(scanner)?;
        self.move_on(span);
        Some(text.unwrap_or_default())
    }

    /// Where the token starts that is about to be consumed.
    fn next_start(&self) -> usize;

    /// Takes the first skip whose action has yet to run, if it ends by `until`. Gives the index of
    /// that action, and the span and the text of the match.
    fn take_skipped(&mut self, until: usize) -> Option<(u16, Span, Self::Value)>;

    /// Notes that an action failed.
    fn note_failure(&mut self, span: Span, error: Self::Error);

    /// The value of an action that may have failed, in which case `span` says where.
    #[inline(always)]
    fn check<T>(
        &mut self,
        result: Result<T, Self::Error>,
        span: impl FnOnce(&Self) -> Span,
    ) -> Option<T> {
        result.map_err(|error| self.note_failure(span(self), error)).ok()
    }

    /// What an action that may use `fail!` or `report!` is given.
    fn faults(&self) -> Faults<Self::Error>;

    /// Keeps the errors that an action reported.
    fn note_reports(&mut self, faults: &Faults<Self::Error>);

    /// [`check`](Self::check), for an action that was given `faults`.
    #[inline(always)]
    fn check_faults<T>(
        &mut self,
        result: Result<T, Self::Error>,
        faults: &Faults<Self::Error>,
        span: impl FnOnce(&Self) -> Span,
    ) -> Option<T> {
        if !faults.reported.borrow().is_empty() {
            self.note_reports(faults);
        }
        self.check(result, |this| faults.place.get().unwrap_or_else(|| span(this)))
    }
}

/// A parse that reads tokens from a source.
pub struct Run<L, E> {
    pub(super) source: TokenSource<L>,
    pub(super) failure: Option<Failure<E>>,
    /// In `recover_*`: the errors that actions have reported.
    pub(super) reported: Option<Vec<Fault<E>>>,
    /// Made when a token first needs the stack, a guard or a look ahead.
    pub(super) context: Option<Box<Context>>,
    /// The address that the stack must stay above.
    floor: usize,
    /// Where values are large: what has been seen of the size of a level.
    levels: Levels,
}

/// What a parser keeps in order to choose tokens.
#[derive(Default)]
pub(super) struct Context {
    pub speculation: Speculation,
    pub look_ahead: LookAhead,
    pub answers: Answers,
    /// The tokens whose guards held, in order.
    pub guarded: Vec<Token>,
}

#[derive(Default)]
struct Levels {
    /// Where the stack stood when the latest began.
    latest: usize,
    /// The most bytes that one has taken.
    largest: usize,
}

/// About where the top of the stack is.
#[inline(always)]
fn stack_address() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr().addr()
}

impl<L: Lexer, E> Run<L, E> {
    #[inline]
    pub(super) fn new(lexer: L) -> Self {
        Self {
            source: TokenSource::new(lexer),
            failure: None,
            reported: None,
            context: None,
            floor: 0,
            levels: Levels::default(),
        }
    }

    /// Starts again from the first token, for a new stack.
    pub(super) fn rewind(&mut self) {
        self.source.rewind();
        (self.context, self.failure) = (None, None);
    }

    /// Starts a recursive descent that admits `depth` levels.
    #[inline]
    pub fn start_descent(&mut self, depth: u32) {
        self.levels.latest = stack_address();
        self.floor = self.levels.latest.saturating_sub(allowance(depth as usize));
    }

    /// Goes one level deeper, when `depth` more are allowed. Frames are as large as the user's
    /// values, so the stack is measured as well.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn descend(&mut self, depth: u32) -> Option<u32> {
        if depth == 0 || stack_address() < self.floor {
            return self.too_deep();
        }
        Some(depth - 1)
    }

    /// The same where values are large. One level may then take more than a thread has to spare, so
    /// there must be room for another as large as any so far.
    pub fn descend_with_large_values(&mut self, depth: u32) -> Option<u32> {
        let (here, Levels { latest, largest }) = (stack_address(), &mut self.levels);
        *largest = latest.saturating_sub(here).max(*largest);
        *latest = here;
        if here.saturating_sub(*largest) < self.floor {
            return self.too_deep();
        }
        self.descend(depth)
    }

    /// Pushes the state with this number, unless the stack is at its limit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push<M: Copy>(&mut self, stack: &mut Stack<'_, M>, state: u32, mark: M) -> Option<()> {
        if stack.push_number(state, mark) { Some(()) } else { self.too_deep() }
    }

    /// Pushes the state that a goto in the column with this number leads to.
    #[inline(never)]
    pub fn goto<M: Mark>(
        &mut self,
        tables: &ParserTables<'_>,
        stack: &mut Stack<'_, M>,
        column: u32,
    ) -> Option<()> {
        let state = tables.machine.goto(StateId(stack.top_number()), GotoId(column));
        self.push(stack, state.0, M::at(self.boundary()))
    }

    /// Fails, since the next token is nested too deep.
    #[inline(always)]
    pub(super) fn too_deep<T>(&mut self) -> Option<T> {
        self.fail(Failure::TooDeep(self.boundary().next_start));
        None
    }

    /// There is at most one failure, so the old value needs no code to drop it.
    #[inline(always)]
    pub(super) fn fail(&mut self, failure: Failure<E>) {
        unlikely();
        core::mem::forget(self.failure.replace(failure));
    }

    /// The number of the next token's kind.
    #[inline(always)]
    pub fn kind(&self) -> u16 {
        self.source.kind().0
    }

    /// Succeeds if the next token is of the kind with this number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&mut self, kind: u16) -> Option<&mut Self> {
        if self.kind() == kind { Some(self) } else { None }
    }

    /// Whether the lexer needs context to find the next token.
    #[inline(always)]
    pub fn is_undecided(&self) -> bool {
        self.source.is_undecided()
    }

    /// Settles what the next token is, where the parser `admits` the kinds with these numbers.
    #[inline(always)]
    pub fn choose(&mut self, tables: &ParserTables<'_>, admits: impl Fn(u16) -> bool) {
        self.source.choose(tables, |kind| admits(kind.0));
    }

    /// The gap before the next token.
    #[inline]
    pub fn boundary(&self) -> Boundary {
        self.source.boundary()
    }

    /// The entry point's value, if the input ends here.
    #[inline]
    pub fn finish<T>(&self, value: T) -> Option<T> {
        (self.source.kind() == TokenKind::END).then_some(value)
    }
}

impl<L: Lexer, E> Cursor for Run<L, E> {
    type Value = L::Value;
    type Error = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass(&mut self, scanner: Scanner) -> Option<()> {
        self.source.pass(scanner).map(|_| ())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, scanner: Scanner) -> Option<(Span, Option<L::Value>)> {
        self.source.take(scanner)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn move_on(&mut self, span: Span) {
        self.source.move_on(span);
    }

    #[inline(always)]
    fn next_start(&self) -> usize {
        self.boundary().next_start
    }

    #[inline(always)]
    fn take_skipped(&mut self, until: usize) -> Option<(u16, Span, L::Value)> {
        self.source.take_skipped(until)
    }

    #[inline(always)]
    fn note_failure(&mut self, span: Span, error: E) {
        self.fail(Failure::Action(Fault { span, error }));
    }

    #[inline(always)]
    fn faults(&self) -> Faults<E> {
        Faults::new(L::IS_REPAIRABLE && self.reported.is_some())
    }

    #[cold]
    fn note_reports(&mut self, faults: &Faults<E>) {
        self.reported.get_or_insert_default().extend(faults.reported.take());
    }
}

/// Runs code in which `?` must end only that code.
#[inline(always)]
pub fn attempt<T, E>(code: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    code()
}
