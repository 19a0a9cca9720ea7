//! Tells when a machine reduces forever, as one whose conflicts were settled by force can.
//!
//! Brent, "An Improved Monte Carlo Factorization Algorithm" (1980), has the cycle search.

use crate::tables::{State, Tables};

/// Most runs of reductions are shorter than this, and are only counted. A power of two.
const GRACE: u64 = 32;

/// Watches one run of reductions: take a new one after each shift. It never raises a false alarm.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Watchdog {
    steps: u64,
    first_height: usize,
    /// The height and top of an earlier stack, whose other entries are all still there.
    seen: (usize, State),
}

impl Watchdog {
    /// Takes the height of the stack and its top after a reduction, and tells whether the run is
    /// now known to be endless.
    #[inline(always)]
    pub fn loops(&mut self, tables: &Tables<'_>, height: usize, top: State) -> bool {
        self.steps += 1;
        self.steps >= GRACE && self.repeats(tables.state_count(), height, top)
    }

    #[inline]
    fn repeats(&mut self, states: usize, height: usize, top: State) -> bool {
        if self.steps == GRACE {
            self.first_height = height;
        } else if self.seen == (height, top) {
            return true;
        }
        if self.steps.is_power_of_two() || height < self.seen.0 {
            self.seen = (height, top);
        }
        // Some state was pushed on top of itself, and what led there will do so again.
        height > self.first_height + states
    }
}
