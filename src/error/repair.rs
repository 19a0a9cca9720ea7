//! What recovery did about an error.

use crate::span::Span;
use alloc::boxed::Box;
use core::fmt;

/// How a repair was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    Search,
    SkipAhead,
    ErrorAlternative,
}

/// The change to the input that let the parser go on after an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub(crate) inserted: Box<[&'static str]>,
    pub(crate) deleted: Box<[Span]>,
    pub(crate) strategy: Strategy,
}

impl Repair {
    /// The tokens that were put in, in order, spelled as in [`expected`](crate::Error::expected).
    pub fn inserted(&self) -> &[&'static str] {
        &self.inserted
    }

    /// The tokens that were taken out, in order. All that was skipped ahead over, or that `error`
    /// stands for, is one span.
    pub fn deleted(&self) -> &[Span] {
        &self.deleted
    }

    /// Whether no small repair was found, so that input was passed over until the parse could go on.
    pub fn skipped_ahead(&self) -> bool {
        self.strategy == Strategy::SkipAhead
    }

    /// Whether an alternative with `error` took the input.
    pub fn used_error_alternative(&self) -> bool {
        self.strategy == Strategy::ErrorAlternative
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.strategy, self.deleted.len()) {
            (Strategy::ErrorAlternative, _) => f.write_str("used an error alternative")?,
            (Strategy::SkipAhead, _) => f.write_str("skipped ahead")?,
            (Strategy::Search, 0) => return write!(f, "inserted {}", self.inserted.join(" ")),
            (Strategy::Search, 1) => f.write_str("deleted 1 token")?,
            (Strategy::Search, count) => write!(f, "deleted {count} tokens")?,
        }
        if self.inserted.is_empty() {
            return Ok(());
        }
        write!(f, " and inserted {}", self.inserted.join(" "))
    }
}
