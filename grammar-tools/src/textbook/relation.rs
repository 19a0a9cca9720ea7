//! Relations on a finite set, as bit matrices. The closure is Warshall's, "A Theorem on Boolean
//! Matrices", 1962.

/// A set of pairs of the numbers below some size.
///
/// ```
/// use grammar_tools::textbook::BinaryRelation;
///
/// let relation = BinaryRelation::from_pairs(3, [(0, 1), (1, 2)]);
/// let closure: Vec<_> = relation.closure().pairs().collect();
/// assert_eq!(closure, [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BinaryRelation {
    rows: Vec<Vec<u64>>,
}

impl BinaryRelation {
    /// The relation with these pairs, whose members must be below `size`.
    pub fn from_pairs(size: usize, pairs: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut relation = Self { rows: vec![vec![0; size.div_ceil(64)]; size] };
        pairs.into_iter().for_each(|(left, right)| relation.insert(left, right));
        relation
    }

    /// Adds a pair.
    pub fn insert(&mut self, left: usize, right: usize) {
        self.rows[left][right / 64] |= 1 << (right % 64);
    }

    /// Whether it has this pair.
    pub fn contains(&self, left: usize, right: usize) -> bool {
        self.rows[left][right / 64] >> (right % 64) & 1 == 1
    }

    /// What `left` is related to, in order.
    pub fn image(&self, left: usize) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(move |&right| self.contains(left, right))
    }

    /// Every pair, in order.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows.len()).flat_map(|left| self.image(left).map(move |right| (left, right)))
    }

    /// The reflexive transitive closure.
    pub fn closure(&self) -> Self {
        let mut closure = self.clone();
        for middle in 0..self.rows.len() {
            closure.insert(middle, middle);
            let onward = closure.rows[middle].clone();
            for left in 0..self.rows.len() {
                if closure.contains(left, middle) {
                    unite(&mut closure.rows[left], &onward);
                }
            }
        }
        closure
    }

    /// The composition: `(a, c)` wherever this has `(a, b)` and `next` has `(b, c)`.
    pub fn then(&self, next: &Self) -> Self {
        let mut product = Self::from_pairs(self.rows.len(), []);
        for (left, middle) in self.pairs() {
            unite(&mut product.rows[left], &next.rows[middle]);
        }
        product
    }
}

fn unite(row: &mut [u64], other: &[u64]) {
    row.iter_mut().zip(other).for_each(|(word, more)| *word |= more);
}
