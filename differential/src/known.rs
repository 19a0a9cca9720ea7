//! The shapes on which the product is known to be wrong. Whoever mends one deletes it here.

use crate::kinds::{Construction, Kind};
use crate::model::{Grammar, ItemKind};

/// Whether grammars may have a shape with a known fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shapes {
    /// They may not, so any difference is news.
    Sound,
    /// They may.
    All,
}

/// A grammar is not compiled on a kind for which one of these is true.
const KNOWN_FAULTS: &[fn(&Grammar, Kind) -> bool] = &[ll1_reopens_another_rule];

impl Shapes {
    pub(crate) fn admit_on(self, grammar: &Grammar, kind: Kind) -> bool {
        self == Self::All || !KNOWN_FAULTS.iter().any(|is_faulty| is_faulty(grammar, kind))
    }
}

/// After a stray token, `error` reopens a rule that has ended, and on `ll1` not the same one.
fn ll1_reopens_another_rule(grammar: &Grammar, kind: Kind) -> bool {
    kind.construction == Construction::Ll1 && grammar.items().any(|it| it.kind == ItemKind::Error)
}
