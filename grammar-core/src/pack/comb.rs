//! Row displacement: sparse rows are laid over one another so that no two entries meet.
//!
//! Tarjan and Yao, "Storing a Sparse Table" (1979): first fit, longest rows first.

use std::collections::HashMap;

/// A row's `[column, value]` entries, sorted by column.
pub(super) type Row = Vec<[u32; 2]>;

/// The column of a cell that no row uses. Cut to 16 bits it is still neither a terminal nor the
/// runtime's invalid token.
const VACANT: u32 = u32::MAX - 1;

/// Row `r` has an entry in column `c` exactly if `cells[bases[r] + c]` names `c`. That test is
/// enough because only equal rows share a base.
pub(super) struct Comb {
    pub bases: Vec<u32>,
    pub cells: Vec<[u32; 2]>,
}

impl Comb {
    pub fn new(rows: &[Row]) -> Self {
        // Flattened, a row is hashed and compared as one block of memory.
        let mut first_with: HashMap<&[u32], usize> = HashMap::new();
        let (mut twins, mut order) = (Vec::new(), Vec::new());
        for (index, row) in rows.iter().enumerate() {
            let twin = *first_with.entry(row.as_flattened()).or_insert(index);
            twins.push(twin);
            if twin == index {
                order.push((usize::MAX - row.len(), index));
            }
        }
        order.sort_unstable();

        let (mut bases, mut cells) = (vec![0; rows.len()], Vec::new());
        let (mut filled, mut taken) = (Bits(Vec::new()), Bits(Vec::new()));
        let (mut from, mut length) = (0, usize::MAX);
        for (_, index) in order {
            let row = &rows[index];
            // Gaps that were too small for one row rarely suit another of about its length.
            // Passing over them keeps the whole search near linear.
            if row.len() < length - length / 8 {
                (from, length) = (0, row.len());
            }
            let base = first_fit(row, from, &filled, &taken);
            from = base.saturating_sub(1024);
            bases[index] = base as u32;
            taken.insert(base);
            if let Some(last) = row.last() {
                cells.resize(cells.len().max(base + last[0] as usize + 1), [VACANT, 0]);
            }
            for entry in row {
                filled.insert(base + entry[0] as usize);
                cells[base + entry[0] as usize] = *entry;
            }
        }
        Self { bases: twins.iter().map(|&twin| bases[twin]).collect(), cells }
    }
}

/// The first free base at which `row` meets no filled cell. It tries 64 bases a step.
fn first_fit(row: &[[u32; 2]], mut base: usize, filled: &Bits, taken: &Bits) -> usize {
    loop {
        let (mut blocked, mut i) = (taken.window(base), 0);
        while blocked != u64::MAX && i < row.len() {
            blocked |= filled.window(base + row[i][0] as usize);
            i += 1;
        }
        if blocked != u64::MAX {
            return base + blocked.trailing_ones() as usize;
        }
        base += 64;
    }
}

/// A growing set of numbers. Its last word is always empty.
struct Bits(Vec<u64>);

impl Bits {
    fn insert(&mut self, bit: usize) {
        if self.0.len() < bit / 64 + 2 {
            self.0.resize(bit / 64 + 2, 0);
        }
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    /// The 64 bits that start at `bit`.
    #[inline(always)]
    fn window(&self, bit: usize) -> u64 {
        let (words, at) = (self.0.as_slice(), bit / 64);
        if at + 1 >= words.len() {
            return 0;
        }
        (((words[at + 1] as u128) << 64 | words[at] as u128) >> (bit % 64)) as u64
    }
}
