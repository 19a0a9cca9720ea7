//! What a parse that fails returns.

mod cause;
#[cfg(feature = "miette")]
mod diagnostic;
mod lines;
mod locator;
mod message;
mod render;
mod repair;
mod report;

pub use cause::{BoxedCause, Cause, NoCause, OwnCause, Probe};
pub use lines::LineIndex;
pub(crate) use locator::Locator;
pub(crate) use message::{Expected, Message, Shared, SyntaxMessage};
pub(crate) use render::Quoted;
pub use repair::Repair;
pub(crate) use repair::{EditCounts, Strategy};
pub use report::ErrorKind;
pub(crate) use report::{Opener, Report};

use crate::span::Span;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};
use grammar_tables::lexer::Text;

/// Why an input was refused, and where. `E` is the error type of the grammar's actions.
///
/// It displays as `1:5: expected "(" or Num, found "*"`.
#[derive(Clone)]
pub struct Error<E = Box<dyn core::error::Error + Send + Sync>>(Box<Inner<E>>);

#[derive(Clone)]
struct Inner<E> {
    report: Report,
    action: Option<E>,
    cause: Option<Cause<E>>,
}

/// What a `recover_*` method returns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recovered<T, E = Box<dyn core::error::Error + Send + Sync>> {
    /// The value of the repaired input. There is none if an inserted token has no value, if an action
    /// failed, if the input is too deep or too large, or if no repair was found.
    pub value: Option<T>,
    /// Every error, in the order of the input.
    pub errors: Vec<Error<E>>,
}

impl<E> Error<E> {
    pub(crate) fn new(report: Report) -> Self {
        Self(Box::new(Inner { report, action: None, cause: None }))
    }

    /// An action failed on `span`, or reported an error there.
    pub(crate) fn of_action(span: Span, error: E, locator: &mut Locator<'_>) -> Self {
        let report = Report::new(ErrorKind::Action, locator.clamp(span), Message::Action, locator);
        Self(Box::new(Inner { report, action: Some(error), cause: None }))
    }

    pub(crate) fn set_action_error(&mut self, error: E, cause: Cause<E>) {
        (self.0.action, self.0.cause) = (Some(error), Some(cause));
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.report.kind
    }

    /// The token at which the error was found, or the part of the input whose action failed.
    pub fn span(&self) -> Span {
        self.0.report.span
    }

    /// The line on which the span starts, from 1. It is 0 with an external lexer.
    pub fn line(&self) -> usize {
        self.0.report.line
    }

    /// The column at which the span starts, in characters from 1. It is 0 with an external lexer.
    pub fn column(&self) -> usize {
        self.0.report.column
    }

    /// Exactly the tokens that could have come next, sorted, and spelled `"+"`, `Num` or
    /// `end of input`. It is empty unless this is a syntax error.
    pub fn expected(&self) -> &[&'static str] {
        match &self.0.report.message {
            Message::Syntax(message) => &message.expected.names,
            Message::Action | Message::Fixed(_) => &[],
        }
    }

    /// The token that opened a bracket or a block, if the error is that this was not closed. With an
    /// external lexer only `recover_*` knows it.
    pub fn opener(&self) -> Option<Span> {
        self.0.report.opener.as_ref().map(|opener| opener.span)
    }

    /// Whether more input could cure the error, so that a REPL should ask for another line.
    pub fn is_incomplete(&self) -> bool {
        self.0.report.incomplete
    }

    /// The error that an action returned or reported, or with `type LexerError` the lexer's.
    pub fn action_error(&self) -> Option<&E> {
        self.0.action.as_ref()
    }

    /// The same by value.
    ///
    /// # Errors
    ///
    /// An error that holds none comes back as it was.
    pub fn into_action_error(mut self) -> Result<E, Self> {
        self.0.action.take().ok_or(self)
    }

    /// What a `recover_*` method did to get past the error.
    pub fn repair(&self) -> Option<&Repair> {
        self.0.report.repair.as_ref()
    }
}

impl<E: Display> Error<E> {
    /// The message without its line and column.
    pub fn message(&self) -> impl Display + '_ {
        match &self.0.action {
            Some(error) => error as &dyn Display,
            None => &self.0.report,
        }
    }

    /// The message, the line of `input` that it is about, and carets under the span.
    ///
    /// ```text
    /// error: expected "(" or Num, found "*"
    ///  --> sum.txt:1:5
    ///   |
    /// 1 | 1 + * 2
    ///   |     ^
    /// ```
    ///
    /// A long line is cut down to the part around the span, and control characters are escaped.
    /// The [opener](Self::opener), if any, is shown in a note. There is no final newline.
    pub fn render(&self, file_name: &str, input: &str) -> String {
        let locate = |span: Span| span.line_column(input);
        render::report(&self.0.report, &self.message().to_string(), file_name, input, &locate)
    }

    /// The same for the input of a `#[parser(bytes)]`. Each byte beyond ASCII is shown as `?`.
    pub fn render_bytes(&self, file_name: &str, input: &[u8]) -> String {
        self.render(file_name, &Text::show_bytes(input))
    }
}

impl<E: Display> Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line() > 0 {
            write!(f, "{}:{}: ", self.line(), self.column())?;
        }
        write!(f, "{}", self.message())
    }
}

impl<E: PartialEq> PartialEq for Error<E> {
    fn eq(&self, other: &Self) -> bool {
        self.0.report == other.0.report && self.0.action == other.0.action
    }
}

impl<E: Eq> Eq for Error<E> {}

impl<E: Debug> Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.report.debug(self.0.action.as_ref().map(|error| error as &dyn Debug), f)
    }
}

impl<E: Debug + Display> core::error::Error for Error<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.cause?(self.0.action.as_ref()?)
    }
}

/// An action failed on `span`.
#[cold]
pub fn action_failed<E>(span: Span, error: E, text: Option<Text<'_>>) -> Error<E> {
    Error::of_action(span, error, &mut Locator::new(text))
}

/// Tells an error how to find its `source()`. [`Probe`] gives the function.
pub fn with_cause<E>(mut error: Error<E>, cause: Cause<E>) -> Error<E> {
    error.0.cause = Some(cause);
    error
}

/// The token that begins at `start` is nested past the limit.
#[cold]
pub(crate) fn too_deep<E>(start: usize, text: Option<Text<'_>>) -> Error<E> {
    Error::new(Report::too_deep(character_at(start, text), &mut Locator::new(text)))
}

/// The look ahead from the token that begins at `start` has passed its budget.
#[cold]
pub(crate) fn too_many_choices<E>(start: usize, text: Option<Text<'_>>) -> Error<E> {
    Error::new(Report::too_many_choices(character_at(start, text), &mut Locator::new(text)))
}

fn character_at(start: usize, text: Option<Text<'_>>) -> Span {
    let width = text.and_then(|text| Some(text.width(text.chars_from(start).next()?)));
    Span { start, end: start + width.unwrap_or(0) }
}

/// The text has 4 GiB or more.
#[cold]
pub fn too_large<E>(text: Option<Text<'_>>) -> Error<E> {
    Error::new(Report::too_large(text))
}
