//! The shapes on which the product is known to be wrong. Whoever mends one deletes it here.

use crate::kinds::Kind;
use crate::model::Grammar;

/// Whether grammars may have a shape with a known fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shapes {
    /// They may not, so any difference is news.
    Sound,
    /// They may.
    All,
}

/// A grammar is not compiled on a kind for which one of these is true.
const KNOWN_FAULTS: &[fn(&Grammar, Kind) -> bool] = &[];

impl Shapes {
    pub(crate) fn admit_on(self, grammar: &Grammar, kind: Kind) -> bool {
        self == Self::All || !KNOWN_FAULTS.iter().any(|is_faulty| is_faulty(grammar, kind))
    }
}
