//! Finds an inherited attribute below the handle, and copies one that must stay there.

use super::stack::Stack;
use alloc::vec::Vec;
use grammar_tables::inherited::{InheritedId, InheritedLookup};
use grammar_tables::machine::Stack as _;

/// Chains of callers up to this long are followed every time. Longer ones are remembered, so that
/// deep recursion stays linear.
const SHORT_CHAIN: usize = 6;

/// Where an inherited attribute is, on the stack of its type.
#[derive(Clone, Copy, Debug, Default)]
pub struct Location {
    /// How many cells lie on top of it, apart from those of the rule that asks.
    pub cells: usize,
    /// Whether some caller needs it afterwards, so that the rule gets a copy.
    pub must_stay: bool,
}

impl Location {
    /// The location that is reached by going on from this one.
    #[inline]
    fn then(self, further: Self) -> Self {
        Self { cells: self.cells + further.cells, must_stay: self.must_stay || further.must_stay }
    }
}

/// An attribute of the rule that was called at the entry with `index` others below it.
#[derive(Clone, Copy)]
struct Question {
    index: usize,
    attribute: InheritedId,
}

impl<M: Copy> Stack<'_, M> {
    /// Finds the attribute with this number, of the rule that was called `depth` entries below the top.
    #[inline]
    pub fn locate(
        &mut self,
        lookup: &InheritedLookup<'_>,
        depth: usize,
        attribute: u32,
    ) -> Option<Location> {
        let index = self.height().checked_sub(depth + 1)?;
        let first = Question { index, attribute: InheritedId(attribute) };
        let (mut location, mut question) = (Location::default(), first);
        for _ in 0..SHORT_CHAIN {
            let (step, next) = self.follow(lookup, question)?;
            location = location.then(step);
            let Some(next) = next else { return Some(location) };
            question = next;
        }
        self.locate_and_remember(lookup, first)
    }

    /// The mark at the start of the alternative around an option, a group or a list, which was
    /// called `depth` entries below the top. It is passed down like the attribute with this number.
    #[cold]
    pub fn start_of_caller(&self, lookup: &InheritedLookup<'_>, depth: usize, attribute: u32) -> M {
        let (mut depth, mut attribute) = (depth, InheritedId(attribute));
        let state = |depth| self.state_at(self.height() - 1 - depth);
        while let Some(caller) = lookup.link(state(depth), attribute).and_then(|link| link.caller) {
            (depth, attribute) = (depth + caller.entries, caller.attribute);
        }
        self.mark(depth)
    }

    /// One step down the stack, and what to ask there unless the attribute has been reached.
    #[inline]
    fn follow(
        &self,
        lookup: &InheritedLookup<'_>,
        Question { index, attribute }: Question,
    ) -> Option<(Location, Option<Question>)> {
        let mut known = self.note(index).into_iter().flat_map(|note| &note.inherited);
        if let Some(&(_, location)) = known.find(|known| known.0 == attribute) {
            return Some((location, None));
        }
        let link = lookup.link(self.state_at(index), attribute)?;
        let step = Location { cells: link.cells, must_stay: link.must_stay };
        let Some(caller) = link.caller else { return Some((step, None)) };
        let index = index.checked_sub(caller.entries)?;
        Some((step, Some(Question { index, attribute: caller.attribute })))
    }

    #[inline(never)]
    fn locate_and_remember(
        &mut self,
        lookup: &InheritedLookup<'_>,
        mut question: Question,
    ) -> Option<Location> {
        let mut path = Vec::new();
        let mut location = loop {
            let (step, next) = self.follow(lookup, question)?;
            let Some(next) = next else { break step };
            path.push((question, step));
            question = next;
        };
        for (Question { index, attribute }, step) in path.into_iter().rev() {
            location = step.then(location);
            self.note_mut(index).inherited.push((attribute, location));
        }
        Some(location)
    }
}

/// An inherited attribute that its caller may pass more than once.
#[diagnostic::on_unimplemented(
    message = "the inherited attribute of type `{Self}` is passed more than once, so it must be `Clone`",
    note = "it passes into a repetition or a left-recursive call",
    note = "state that many rules share belongs in `self`"
)]
pub trait PassedAgain: Clone {}

#[diagnostic::do_not_recommend]
impl<T: Clone> PassedAgain for T {}

/// A clone, whose absence rustc explains in a grammar's terms.
#[inline(always)]
pub fn pass_again<T: PassedAgain>(attribute: &T) -> T {
    attribute.clone()
}

/// An attribute that must stay where it is. If it must be cloned, that is checked where it is passed,
/// so that the error shows there, and only there.
pub struct Original<'a, T>(pub &'a T);

/// What a method call on [`Original`] finds first.
pub trait Cloned<T> {
    /// A clone.
    fn again(self) -> Option<T>;
}

impl<T: Clone> Cloned<T> for Original<'_, T> {
    #[inline(always)]
    fn again(self) -> Option<T> {
        Some(self.0.clone())
    }
}

/// What it finds otherwise, in code that does not compile.
pub trait NotCloned<T> {
    /// Nothing.
    fn again(&self) -> Option<T> {
        None
    }
}

impl<T> NotCloned<T> for Original<'_, T> {}

/// Like [`Cloned`], for a copy.
pub trait Copied<T> {
    /// A copy.
    fn copied(self) -> Option<T>;
}

impl<T: Copy> Copied<T> for Original<'_, T> {
    #[inline(always)]
    fn copied(self) -> Option<T> {
        Some(*self.0)
    }
}

/// What a method call finds if the type is not `Copy`.
pub trait NotCopied<T> {
    /// Nothing.
    #[inline(always)]
    fn copied(&self) -> Option<T> {
        None
    }
}

impl<T> NotCopied<T> for Original<'_, T> {}
