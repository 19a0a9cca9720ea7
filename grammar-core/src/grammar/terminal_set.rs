//! Sets of terminals, a bit each.

use crate::{Grammar, TerminalId};

/// A set of one grammar's terminals. Sets that are combined must come from the same grammar.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TerminalSet {
    words: Box<[u64]>,
}

// Plain `while` loops: the macro runs unoptimised, where an iterator costs several calls a step.
impl TerminalSet {
    /// The empty set.
    pub fn new(grammar: &Grammar) -> Self {
        Self { words: vec![0; grammar.terminals().len().div_ceil(64)].into() }
    }

    /// Every terminal, the end of the input included.
    pub fn full(grammar: &Grammar) -> Self {
        let mut set = Self::new(grammar);
        grammar.terminal_ids().for_each(|terminal| _ = set.insert(terminal));
        set
    }

    /// Whether `terminal` is a member.
    #[inline(always)]
    pub fn contains(&self, terminal: TerminalId) -> bool {
        self.words[terminal.index() / 64] >> (terminal.0 % 64) & 1 == 1
    }

    /// Adds `terminal`, and tells whether it was new.
    pub fn insert(&mut self, terminal: TerminalId) -> bool {
        let new = !self.contains(terminal);
        self.words[terminal.index() / 64] |= 1 << (terminal.0 % 64);
        new
    }

    /// Takes `terminal` out.
    pub fn remove(&mut self, terminal: TerminalId) {
        self.words[terminal.index() / 64] &= !(1 << (terminal.0 % 64));
    }

    /// Adds every member of `other`, and tells whether any was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let (mut gained, mut i, len) = (0, 0, self.words.len());
        while i < len {
            gained |= other.words[i] & !self.words[i];
            self.words[i] |= other.words[i];
            i += 1;
        }
        gained != 0
    }

    /// Keeps only the members that `other` has too, and tells whether any was lost.
    pub fn intersect_with(&mut self, other: &Self) -> bool {
        let (mut lost, mut i, len) = (0, 0, self.words.len());
        while i < len {
            lost |= self.words[i] & !other.words[i];
            self.words[i] &= other.words[i];
            i += 1;
        }
        lost != 0
    }

    /// The members of both.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.intersect_with(other);
        both
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members, in the order of their ids.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> + '_ {
        let (mut next, mut bits) = (0, 0u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                bits = *self.words.get(next)?;
                next += 1;
            }
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(TerminalId::new((next - 1) * 64 + bit))
        })
    }
}
