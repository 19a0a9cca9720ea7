//! Places in the input.

use core::ops::Range;

/// A range of the input, as byte offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just past the last byte.
    pub end: usize,
}

impl Span {
    /// The same range, for slicing: `&input[span.range()]`.
    #[inline]
    #[must_use]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The smallest span that covers both.
    #[inline]
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

impl From<Span> for Range<usize> {
    #[inline]
    fn from(span: Span) -> Self {
        span.range()
    }
}

/// The gap between two tokens, which holds only skipped text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Boundary {
    /// Where the token before it ends, or 0.
    pub last_end: usize,
    /// Where the token after it starts.
    pub next_start: usize,
}

impl Boundary {
    /// The tokens between two boundaries. If there is none, the span is empty and stands at the
    /// end of the token before.
    #[inline]
    pub fn until(self, later: Self) -> Span {
        Span { start: self.next_start.min(later.last_end), end: later.last_end }
    }
}
