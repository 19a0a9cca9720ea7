//! Tells when a machine reduces forever, as one whose conflicts were settled by force can.
//!
//! Brent, "An Improved Monte Carlo Factorization Algorithm" (1980), has the cycle search.

use super::StateId;

/// Most runs of reductions are shorter than this, and need not be watched. A power of two.
pub(super) const GRACE: usize = 32;

/// Watches the reductions for one token. It never raises a false alarm.
pub(super) struct ReduceLoopDetector {
    steps: u64,
    /// A stack that grows past this has some state on top of itself, and whatever led from the one
    /// to the other will do so again.
    ceiling: usize,
    /// The height and top of an earlier stack, whose other entries are all still there.
    seen: (usize, StateId),
}

impl ReduceLoopDetector {
    /// Starts on a stack of a machine that has `states` states.
    #[inline]
    pub fn new(states: usize, height: usize, top: StateId) -> Self {
        Self { steps: 0, ceiling: height + states, seen: (height, top) }
    }

    /// Takes the stack after a reduction, and tells whether the run is now known to be endless.
    #[inline]
    pub fn loops(&mut self, height: usize, top: StateId) -> bool {
        if self.seen == (height, top) {
            return true;
        }
        self.steps += 1;
        if self.steps.is_power_of_two() || height < self.seen.0 {
            self.seen = (height, top);
        }
        height > self.ceiling
    }
}
