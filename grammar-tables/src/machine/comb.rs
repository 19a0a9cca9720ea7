//! Row displacement: sparse rows are laid over one another so that no two entries meet.
//!
//! Tarjan and Yao, "Storing a Sparse Table" (1979): first fit, longest rows first.

use crate::record::{Array, Reader, Writer, record};
use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

/// A row's `[column, value]` entries, sorted by column. As arrays, rows are compared as one block of
/// memory, which matters to an unoptimised build.
pub(crate) type Row = Vec<[u32; 2]>;

/// The column of a cell that no row uses. Cut to 16 bits it is still neither a terminal nor an
/// invalid token.
const VACANT: u32 = u32::MAX - 1;

record! {
    /// An entry of a table in which every column and value fits 16 bits.
    struct NarrowCell {
        column: u16,
        value: u16,
    }

    /// An entry of any other table.
    struct WideCell {
        column: u32,
        value: u32,
    }
}

/// The cells of a [`Comb`]. One of the two arrays is empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PackedComb<'t> {
    narrow: Array<'t, NarrowCell>,
    wide: Array<'t, WideCell>,
}

impl<'t> PackedComb<'t> {
    pub const fn read(reader: &mut Reader<'t>) -> Self {
        Self { narrow: reader.array(), wide: reader.array() }
    }

    /// The entry in `column` of the row that starts at `base`, or else `default`.
    #[inline(always)]
    pub fn get_or(&self, base: u32, column: u32, default: u32) -> u32 {
        let at = base as usize + column as usize;
        match self.narrow.get(at) {
            Some(cell) if cell.column as u32 == column => cell.value as u32,
            Some(_) => default,
            None => self.wide_or(at, column, default),
        }
    }

    #[cold]
    #[inline(never)]
    fn wide_or(&self, at: usize, column: u32, default: u32) -> u32 {
        self.wide.get(at).filter(|cell| cell.column == column).map_or(default, |cell| cell.value)
    }
}

/// Row `r` has an entry in column `c` exactly if `cells[bases[r] + c]` names `c`. That test is
/// enough because only equal rows share a base.
pub(crate) struct Comb {
    pub bases: Vec<u32>,
    cells: Vec<[u32; 2]>,
}

impl Comb {
    /// Writes the cells, with vacant ones after them so that every row has `columns` of them.
    pub fn write(mut self, columns: usize, writer: &mut Writer) {
        let last_base = self.bases.iter().max().map_or(0, |&base| base as usize);
        self.cells.resize(self.cells.len().max(last_base + columns), [VACANT, 0]);
        let fits = |&[_, value]: &[u32; 2]| value <= u16::MAX.into();
        let (mut narrow, mut wide) = (Vec::new(), Vec::new());
        if columns <= usize::from(VACANT as u16) && self.cells.iter().all(fits) {
            for &[column, value] in &self.cells {
                narrow.push(NarrowCell { column: column as u16, value: value as u16 });
            }
        } else {
            wide.extend(self.cells.iter().map(|&[column, value]| WideCell { column, value }));
        }
        writer.array(&narrow);
        writer.array(&wide);
    }

    pub fn new(rows: &[Row]) -> Self {
        let twins = first_equal_rows(rows);
        let distinct = (0..rows.len()).filter(|&index| twins[index] == index);
        let mut order: Vec<_> =
            distinct.map(|index| (usize::MAX - rows[index].len(), index)).collect();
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

/// For each row, the index of the first that is equal to it.
fn first_equal_rows(rows: &[Row]) -> Vec<usize> {
    let mut by_checksum: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    let mut twins = Vec::with_capacity(rows.len());
    for (index, row) in rows.iter().enumerate() {
        let (mut checksum, mut rest) = (0u32, &row[..]);
        while let [[column, value], later @ ..] = rest {
            (checksum, rest) = (checksum.wrapping_mul(31) ^ *column ^ (*value << 12), later);
        }
        let alike = by_checksum.entry(checksum).or_default();
        let twin = alike.iter().find(|&&other| rows[other].as_flattened() == row.as_flattened());
        twins.push(twin.copied().unwrap_or(index));
        if twins[index] == index {
            alike.push(index);
        }
    }
    twins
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
