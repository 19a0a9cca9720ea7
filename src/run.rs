//! The state of one parse.
//!
//! Generated code returns `Option`s, which are no larger than its values. Why it gave up is noted
//! here; if nothing is, the input has a syntax error, which the tables will find again.

use crate::scan::unlikely;
use crate::source::Source;
use crate::span::{Boundary, Span};
use crate::token::{END, Kind, Scanner};
use alloc::boxed::Box;

/// The error type of actions, unless the grammar names another.
pub type BoxedError = Box<dyn core::error::Error + Send + Sync>;

/// How much of the thread's stack recursive descent may use, for each 1,024 levels that it admits.
/// Threads have 2 MiB by default, but the first has only 1 MiB on some systems.
const STACK_ALLOWANCE: usize =
    if cfg!(any(windows, target_family = "wasm")) { 3 << 18 } else { 3 << 19 };

/// Why a parse stopped, other than at a syntax error.
pub(crate) enum Failure<E> {
    /// At the token that starts here.
    TooDeep(usize),
    Action(Span, E),
}

/// What generated code needs of any parse, whatever drives it.
pub trait Cursor {
    /// What a token carries.
    type Value;
    /// The error type of actions.
    type Error;

    /// As [`Source::pass`].
    fn pass(&mut self, scanner: Scanner) -> Option<()>;

    /// As [`Source::take`].
    fn take(&mut self, scanner: Scanner) -> Option<(Span, Option<Self::Value>)>;

    /// As [`Source::move_on`].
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

    /// Notes that an action failed.
    fn note_failure(&mut self, span: Span, error: Self::Error);

    /// The value of an action that may have failed, between two boundaries.
    #[inline(always)]
    fn check<T>(
        &mut self,
        result: Result<T, Self::Error>,
        span: impl FnOnce(&Self) -> Span,
    ) -> Option<T> {
        result.map_err(|error| self.note_failure(span(self), error)).ok()
    }
}

/// A parse that reads tokens from a source.
pub struct Run<S, E> {
    pub(crate) source: S,
    pub(crate) failure: Option<Failure<E>>,
    /// The address that the stack must stay above.
    floor: usize,
}

/// About where the top of the stack is.
#[inline(always)]
fn stack_address() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr().addr()
}

impl<S: Source, E> Run<S, E> {
    #[inline]
    pub(crate) fn new(source: S) -> Self {
        Self { source, failure: None, floor: 0 }
    }

    /// Starts a recursive descent that admits `depth` levels.
    #[inline]
    pub fn start_descent(&mut self, depth: u32) {
        self.floor = stack_address()
            .saturating_sub((STACK_ALLOWANCE / 1024).saturating_mul(depth.max(1024) as usize));
    }

    /// Goes one level deeper, when `depth` more are allowed. Frames are as large as the user's
    /// values, so the stack is measured as well.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn descend(&mut self, depth: u32) -> Option<u32> {
        if depth == 0 || stack_address() < self.floor {
            self.too_deep();
            return None;
        }
        Some(depth - 1)
    }

    /// Notes that the next token is nested too deep.
    #[inline(always)]
    pub(crate) fn too_deep(&mut self) {
        let failure = Failure::TooDeep(self.boundary().next_start);
        self.fail(failure);
    }

    /// There is at most one failure, so the old value needs no code to drop it.
    #[inline(always)]
    fn fail(&mut self, failure: Failure<E>) {
        unlikely();
        core::mem::forget(self.failure.replace(failure));
    }

    /// The kind of the next token.
    #[inline(always)]
    pub fn kind(&self) -> Kind {
        self.source.kind()
    }

    /// Succeeds if the next token is of this kind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&mut self, kind: Kind) -> Option<&mut Self> {
        if self.kind() == kind { Some(self) } else { None }
    }

    /// The gap before the next token.
    #[inline]
    pub fn boundary(&self) -> Boundary {
        self.source.boundary()
    }

    /// The entry point's value, if the input ends here.
    #[inline]
    pub fn finish<T>(&self, value: T) -> Option<T> {
        (self.kind() == END).then_some(value)
    }
}

impl<S: Source, E> Cursor for Run<S, E> {
    type Value = S::Value;
    type Error = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass(&mut self, scanner: Scanner) -> Option<()> {
        self.source.pass(scanner)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, scanner: Scanner) -> Option<(Span, Option<S::Value>)> {
        self.source.take(scanner)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn move_on(&mut self, span: Span) {
        self.source.move_on(span);
    }

    #[inline(always)]
    fn note_failure(&mut self, span: Span, error: E) {
        self.fail(Failure::Action(span, error));
    }
}

/// Runs code in which `?` must end only that code.
#[inline(always)]
pub fn attempt<T, E>(code: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    code()
}

/// An inherited attribute that its caller may pass more than once.
#[diagnostic::on_unimplemented(
    message = "the inherited attribute of type `{Self}` is passed more than once, so it must be `Clone`",
    note = "it passes into a repetition or a left-recursive call",
    note = "state that many rules share belongs in `self`"
)]
pub trait PassedAgain: Clone {}

#[diagnostic::do_not_recommend]
impl<T: Clone> PassedAgain for T {}

/// A clone, whose absence rustc explains in a grammar's terms.
#[inline(always)]
pub fn pass_again<T: PassedAgain>(attribute: &T) -> T {
    attribute.clone()
}

/// An attribute on a heap stack that must stay there. Whether it can be cloned is checked where it is
/// passed, so that the error shows there, and only there.
pub struct Original<'a, T>(pub &'a T);

/// What a method call on [`Original`] finds first.
pub trait Cloned<T> {
    /// A clone.
    fn again(self) -> Option<T>;
}

impl<T: Clone> Cloned<T> for Original<'_, T> {
    #[inline(always)]
    fn again(self) -> Option<T> {
        Some(self.0.clone())
    }
}

/// What it finds otherwise, in code that does not compile.
pub trait NotCloned<T> {
    /// Nothing.
    fn again(&self) -> Option<T> {
        None
    }
}

impl<T> NotCloned<T> for Original<'_, T> {}
