//! The shapes on which the product is known to be wrong. Whoever mends one deletes it here.

/// Whether grammars and inputs may have a shape with a known fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shapes {
    /// They may not, so any difference is news.
    Sound,
    /// They may.
    All,
}

/// Something in a grammar that brings out a known fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// Code that fails inside a group or a list has the span of that, not of the alternative.
    FailureInsideGroup,
}

impl Shapes {
    /// The argument only marks the place, so that deleting a fault finds all that avoids it.
    pub(crate) fn avoid(self, _: Fault) -> bool {
        self == Self::Sound
    }
}
