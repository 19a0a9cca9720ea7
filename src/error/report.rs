//! The part of an error that does not depend on the type of the actions' errors.

use super::place::Locator;
use super::repair::Repair;
use crate::span::Span;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
pub(crate) use alloc::sync::Arc as Shared;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No token starts at this character, or an external lexer gave an error.
    InvalidToken,
    /// The token cannot come next.
    UnexpectedToken,
    /// The input ends too soon.
    UnexpectedEnd,
    /// The input is nested past the limit, or the grammar loops here without reading.
    TooDeep,
    /// The input has 4 GiB or more.
    TooLarge,
    /// An action returned an error.
    Action,
}

/// A set of expected tokens. The errors of one input share it, since there may be millions.
pub(crate) struct Expected {
    pub names: Vec<&'static str>,
    /// The set in words, with labels: `expected ")" or expression`.
    pub phrase: String,
}

/// An error. It displays as its message: `before`, the expected tokens, then `after`.
#[derive(Clone)]
pub(crate) struct Report {
    pub kind: ErrorKind,
    pub span: Span,
    pub line: usize,
    pub column: usize,
    pub incomplete: bool,
    pub before: String,
    pub expected: Option<Shared<Expected>>,
    pub after: String,
    pub repair: Option<Repair>,
}

impl Report {
    pub fn new(kind: ErrorKind, span: Span, before: String, locator: &mut Locator<'_>) -> Self {
        let (line, column) = locator.locate(span.start);
        let (incomplete, expected, after, repair) = Default::default();
        Self { kind, span, line, column, incomplete, before, expected, after, repair }
    }

    pub fn too_deep(span: Span, locator: &mut Locator<'_>) -> Self {
        Self::new(ErrorKind::TooDeep, span, "the input is nested too deeply".into(), locator)
    }

    pub fn too_large(text: Option<&str>) -> Self {
        let message = "the input is too large: it must be under 4 GiB".into();
        Self::new(ErrorKind::TooLarge, Span::default(), message, &mut Locator::new(text))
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
        let expected = self.expected.as_ref().map_or("", |expected| &expected.phrase);
        let missing = self.before.strip_prefix("missing ").and_then(|rest| rest.strip_suffix(": "));
        match missing.filter(|&missing| expected.strip_prefix("expected ") == Some(missing)) {
            Some(missing) => write!(f, "missing {missing}{}", self.after)?,
            None => write!(f, "{}{expected}{}", self.before, self.after)?,
        }
        if self.kind == ErrorKind::InvalidToken && self.incomplete {
            f.write_str("; the input ends in the middle of a token")?;
        }
        Ok(())
    }
}
