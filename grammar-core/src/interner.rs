//! Numbers for short strings of integers.
//!
//! The constructions look up a key for each transition. In the macro, which runs unoptimised, a
//! `HashMap` would take most of their time.

/// Gives each distinct key the next number, from 0.
pub(crate) struct Interner {
    /// The keys, end to end.
    words: Vec<u32>,
    /// Key `i` is `words[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    /// A hash table with linear probing. Its length is a power of two.
    table: Box<[Bucket]>,
}

#[derive(Clone, Copy)]
struct Bucket {
    hash: u32,
    number: u32,
}

const VACANT: Bucket = Bucket { hash: 0, number: u32::MAX };

/// What [`Interner::intern`] makes of a key.
pub(crate) struct Interned {
    pub number: u32,
    pub is_new: bool,
}

impl Interner {
    pub fn new() -> Self {
        Self { words: Vec::new(), bounds: vec![0], table: vec![VACANT; 64].into() }
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn key(&self, number: usize) -> &[u32] {
        let bounds = self.bounds.as_slice();
        &self.words[bounds[number]..bounds[number + 1]]
    }

    /// The hash of `key`, and the bucket that has it or would get it.
    fn find(&self, key: &[u32]) -> (u32, usize) {
        let (mut wide, mut i) = (1u64, 0);
        while i < key.len() {
            wide = (wide ^ wide >> 29 ^ key[i] as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            i += 1;
        }
        let (hash, mask) = ((wide >> 32) as u32, self.table.len() - 1);
        let mut at = hash as usize & mask;
        while self.table[at].number != VACANT.number {
            let Bucket { hash: other, number } = self.table[at];
            if other == hash && self.key(number as usize) == key {
                break;
            }
            at = (at + 1) & mask;
        }
        (hash, at)
    }

    pub fn contains(&self, key: &[u32]) -> bool {
        let (_, at) = self.find(key);
        self.table[at].number != VACANT.number
    }

    pub fn intern(&mut self, key: &[u32]) -> Interned {
        let (hash, at) = self.find(key);
        if self.table[at].number != VACANT.number {
            return Interned { number: self.table[at].number, is_new: false };
        }
        let number = self.len() as u32;
        self.table[at] = Bucket { hash, number };
        self.words.extend_from_slice(key);
        self.bounds.push(self.words.len());
        if number as usize * 2 >= self.table.len() {
            self.grow();
        }
        Interned { number, is_new: true }
    }

    fn grow(&mut self) {
        let larger = vec![VACANT; self.table.len() * 4].into();
        let old = std::mem::replace(&mut self.table, larger);
        let mask = self.table.len() - 1;
        for &bucket in &old {
            if bucket.number != VACANT.number {
                let mut at = bucket.hash as usize & mask;
                while self.table[at].number != VACANT.number {
                    at = (at + 1) & mask;
                }
                self.table[at] = bucket;
            }
        }
    }
}
