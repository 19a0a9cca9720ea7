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
    /// The edits at each place, if tokens were kept between some. Otherwise it is empty.
    pub(crate) places: Box<[EditCounts]>,
}

/// How many tokens were inserted and deleted at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct EditCounts {
    pub inserted: usize,
    pub deleted: usize,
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

impl Repair {
    fn describe(
        &self,
        deleted: usize,
        inserted: &[&str],
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        match (self.strategy, deleted) {
            (Strategy::ErrorAlternative, _) => f.write_str("used an error alternative")?,
            (Strategy::SkipAhead, _) => f.write_str("skipped ahead")?,
            (Strategy::Search, 0) => return write!(f, "inserted {}", inserted.join(" ")),
            (Strategy::Search, 1) => f.write_str("deleted 1 token")?,
            (Strategy::Search, count) => write!(f, "deleted {count} tokens")?,
        }
        if inserted.is_empty() {
            return Ok(());
        }
        write!(f, " and inserted {}", inserted.join(" "))
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.places.is_empty() {
            return self.describe(self.deleted.len(), &self.inserted, f);
        }
        let mut rest = &*self.inserted;
        for (index, place) in self.places.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "; further on, " })?;
            let (inserted, later) = rest.split_at(place.inserted);
            self.describe(place.deleted, inserted, f)?;
            rest = later;
        }
        Ok(())
    }
}
