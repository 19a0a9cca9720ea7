//! The part of an error that does not depend on the type of the actions' errors.

use super::locator::Locator;
use super::message::Message;
use super::repair::Repair;
use crate::span::Span;
use alloc::boxed::Box;
use alloc::string::ToString;
use core::fmt;
use grammar_tables::lexer::Text;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No token starts at this character, the one that does is malformed, or an external lexer
    /// gave an error.
    InvalidToken,
    /// The token cannot come next.
    UnexpectedToken,
    /// The input ends too soon.
    UnexpectedEnd,
    /// The input is nested past the limit, or the grammar loops here without reading.
    TooDeep,
    /// The input has 4 GiB or more, or `glr` can read a part of it in too many ways to follow.
    TooLarge,
    /// An action returned an error, or reported one.
    Action,
    /// With `glr`: this part of the input has two trees, and nothing says which to take.
    Ambiguous,
}

/// An error, which displays as its message.
#[derive(Clone, PartialEq)]
pub(crate) struct Report {
    pub kind: ErrorKind,
    pub span: Span,
    pub line: usize,
    pub column: usize,
    pub incomplete: bool,
    pub message: Message,
    pub repair: Option<Repair>,
    pub opener: Option<Box<Opener>>,
}

/// The token that opened what an error leaves unclosed. It is located along with the error, so that
/// rendering many errors does not count lines for each.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Opener {
    pub span: Span,
    pub line: usize,
    pub column: usize,
}

impl Opener {
    pub const LABEL: &str = "this is not closed";

    pub fn new(span: Span, locator: &mut Locator<'_>) -> Self {
        let (line, column) = locator.locate(span.start);
        Self { span, line, column }
    }
}

impl Report {
    pub fn new(kind: ErrorKind, span: Span, message: Message, locator: &mut Locator<'_>) -> Self {
        let (line, column) = locator.locate(span.start);
        Self { kind, span, line, column, incomplete: false, message, repair: None, opener: None }
    }

    pub fn too_deep(span: Span, locator: &mut Locator<'_>) -> Self {
        Self::new(
            ErrorKind::TooDeep,
            span,
            Message::Fixed("the input is nested too deeply"),
            locator,
        )
    }

    pub fn too_large(text: Option<Text<'_>>) -> Self {
        let message = Message::Fixed("the input is too large: it must be under 4 GiB");
        Self::new(ErrorKind::TooLarge, Span::default(), message, &mut Locator::new(text))
    }

    pub fn too_many_choices(span: Span, locator: &mut Locator<'_>) -> Self {
        let message = Message::Fixed("the input can be read in too many ways here to try them all");
        Self::new(ErrorKind::TooLarge, span, message, locator)
    }

    pub fn ambiguous(span: Span, locator: &mut Locator<'_>) -> Self {
        let message = Message::Fixed("this is ambiguous: it can be read in two ways");
        Self::new(ErrorKind::Ambiguous, span, message, locator)
    }

    pub fn debug(&self, action: Option<&dyn fmt::Debug>, f: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        fields.field("kind", &self.kind).field("span", &self.span.range());
        fields.field("line", &self.line).field("column", &self.column);
        match action {
            Some(error) => fields.field("error", error).finish(),
            None => fields.field("message", &self.to_string()).finish(),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)?;
        let is_said = matches!(&self.message, Message::Syntax(message) if message.is_malformed);
        if self.kind == ErrorKind::InvalidToken && self.incomplete && !is_said {
            f.write_str("; the input ends in the middle of a token")?;
        }
        Ok(())
    }
}
