//! Tells apart names that are spelled alike, but come from different macro expansions.

use grammar_core::Loc;
use std::fmt;
use std::rc::Rc;

/// Which places have the same hygiene. By default all do, as in a file.
#[derive(Clone, Default)]
pub struct Hygiene(Option<Rc<dyn Fn(Loc, Loc) -> bool>>);

impl Hygiene {
    /// `is_same` is asked only about names that are spelled alike.
    pub fn new(is_same: impl Fn(Loc, Loc) -> bool + 'static) -> Self {
        Self(Some(Rc::new(is_same)))
    }

    /// Whether the tokens at two places come from the same expansion.
    pub fn is_same(&self, one: Loc, other: Loc) -> bool {
        one == other || self.0.as_ref().is_none_or(|is_same| is_same(one, other))
    }
}

impl fmt::Debug for Hygiene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Hygiene")
    }
}
