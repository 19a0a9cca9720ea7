//! Finds an inherited attribute below the handle.

use crate::tables::{State, long};
use alloc::vec::Vec;

/// Chains of callers up to this long are followed every time. Longer ones are remembered, so that
/// deep recursion stays linear.
const SHORT_CHAIN: usize = 6;

/// Where each state says that the attributes of the rules it calls are.
///
/// All numbers are `u32`s. First come the offsets of each state's links and of their end. A link is
/// an attribute, the cells to pass over, the entries to step down (0 if the cell is reached), and
/// twice the attribute to ask for there, plus 1 if the value must stay.
#[derive(Clone, Copy, Debug)]
pub struct Links(pub &'static [u8]);

/// The cells above an attribute, and whether it must stay.
type Found = (usize, bool);

/// Follows links down one stack.
pub(super) struct Finder {
    links: Links,
    /// What is known at each entry of the stack.
    known: Vec<Vec<(u32, Found)>>,
    path: Vec<(usize, u32, Found)>,
}

impl Finder {
    pub fn new(links: Links) -> Self {
        Self { links, known: Vec::new(), path: Vec::new() }
    }

    /// The stack has been cut to `height` entries.
    #[inline]
    pub fn truncate(&mut self, height: usize) {
        if self.known.len() > height {
            self.known.truncate(height);
        }
    }

    pub fn find(
        &mut self,
        state_at: &dyn Fn(usize) -> State,
        mut entry: usize,
        mut param: u32,
    ) -> Option<Found> {
        let bytes = self.links.0;
        self.path.clear();
        let mut found = loop {
            if let Some(known) =
                self.known.get(entry).and_then(|known| known.iter().find(|known| known.0 == param))
            {
                break known.1;
            }
            let row = 4 * state_at(entry) as usize;
            let mut links =
                bytes[long(bytes, row) as usize..long(bytes, row + 4) as usize].chunks_exact(16);
            let link = links.find(|link| long(link, 0) == param)?;
            let step = (long(link, 4) as usize, long(link, 12) & 1 == 1);
            if long(link, 8) == 0 {
                break step;
            }
            self.path.push((entry, param, step));
            (entry, param) = (entry.checked_sub(long(link, 8) as usize)?, long(link, 12) / 2);
        };
        for &(entry, param, (cells, stays)) in self.path.iter().rev() {
            found = (found.0 + cells, found.1 || stays);
            if self.path.len() > SHORT_CHAIN {
                self.known.resize(self.known.len().max(entry + 1), Vec::new());
                self.known[entry].push((param, found));
            }
        }
        Some(found)
    }
}
