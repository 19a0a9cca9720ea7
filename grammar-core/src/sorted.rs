//! A map and a set in sorted vectors, for the macro's path.
//!
//! The standard B-trees would be over a quarter of the code that users compile for it. These have
//! the same interface and order. An insertion moves the entries after it, which costs nothing that
//! matters at the size of a grammar.

use std::borrow::Borrow;

/// A map whose entries are in the order of their keys.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Map<K, V>(Vec<(K, V)>);

/// A key, and where its entry is or would go.
pub struct Entry<'a, K, V> {
    entries: &'a mut Vec<(K, V)>,
    key: K,
    place: Result<usize, usize>,
}

/// One search for all types.
fn search(mut high: usize, compare: &dyn Fn(usize) -> std::cmp::Ordering) -> Result<usize, usize> {
    let mut low = 0;
    while low < high {
        let middle = (low + high) / 2;
        match compare(middle) {
            std::cmp::Ordering::Less => low = middle + 1,
            std::cmp::Ordering::Greater => high = middle,
            std::cmp::Ordering::Equal => return Ok(middle),
        }
    }
    Err(low)
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Ord, V> Map<K, V> {
    /// An empty map.
    pub fn new() -> Self {
        Self::default()
    }

    fn find<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, usize>
    where
        K: Borrow<Q>,
    {
        search(self.0.len(), &|index| self.0[index].0.borrow().cmp(key))
    }

    /// The value for `key`.
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        if let Ok(index) = self.find(key) { Some(&self.0[index].1) } else { None }
    }

    /// The same, to be changed.
    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        if let Ok(index) = self.find(key) { Some(&mut self.0[index].1) } else { None }
    }

    /// Whether `key` has a value.
    pub fn contains_key(&self, key: &K) -> bool {
        self.find(key).is_ok()
    }

    /// Sets the value for `key`, and gives the one that it had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.find(&key) {
            Ok(index) => return Some(std::mem::replace(&mut self.0[index].1, value)),
            Err(index) => self.0.insert(index, (key, value)),
        }
        None
    }

    /// The place for `key`.
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { place: self.find(&key), entries: &mut self.0, key }
    }

    /// The keys, in order.
    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.0.iter().map(|entry| &entry.0)
    }
}

impl<'a, K, V> Entry<'a, K, V> {
    /// The value, which is `make()` if there was none.
    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
        let (Ok(index) | Err(index)) = self.place;
        if self.place.is_err() {
            self.entries.insert(index, (self.key, make()));
        }
        &mut self.entries[index].1
    }

    /// The value, which is `value` if there was none.
    pub fn or_insert(self, value: V) -> &'a mut V {
        self.or_insert_with(|| value)
    }

    /// The value, which is the default if there was none.
    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }
}

/// A set whose members are in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Set<K>(Vec<K>);

impl<K> Default for Set<K> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Ord> Set<K> {
    /// An empty set.
    pub fn new() -> Self {
        Self::default()
    }

    fn find(&self, member: &K) -> Result<usize, usize> {
        search(self.0.len(), &|index| self.0[index].cmp(member))
    }

    /// Whether `member` is one.
    pub fn contains(&self, member: &K) -> bool {
        self.find(member).is_ok()
    }

    /// Adds `member`, and tells whether it was new.
    pub fn insert(&mut self, member: K) -> bool {
        let Err(index) = self.find(&member) else { return false };
        self.0.insert(index, member);
        true
    }
}

/// Each is read as a slice of its elements, and filled from any sequence of them.
macro_rules! as_a_collection {
    ($name:ident<$($parameter:ident),*>, $element:ty, $pattern:pat => $($argument:ident),*) => {
        impl<$($parameter),*> std::ops::Deref for $name<$($parameter),*> {
            type Target = [$element];

            fn deref(&self) -> &[$element] {
                &self.0
            }
        }

        impl<$($parameter),*> IntoIterator for $name<$($parameter),*> {
            type Item = $element;
            type IntoIter = std::vec::IntoIter<$element>;

            fn into_iter(self) -> Self::IntoIter {
                self.0.into_iter()
            }
        }

        impl<'a, $($parameter),*> IntoIterator for &'a $name<$($parameter),*> {
            type Item = &'a $element;
            type IntoIter = std::slice::Iter<'a, $element>;

            fn into_iter(self) -> Self::IntoIter {
                self.0.iter()
            }
        }

        impl<$($parameter),*> Extend<$element> for $name<$($parameter),*> where K: Ord {
            fn extend<I: IntoIterator<Item = $element>>(&mut self, elements: I) {
                for $pattern in elements {
                    self.insert($($argument),*);
                }
            }
        }

        impl<$($parameter),*> FromIterator<$element> for $name<$($parameter),*> where K: Ord {
            fn from_iter<I: IntoIterator<Item = $element>>(elements: I) -> Self {
                let mut all = Self::new();
                all.extend(elements);
                all
            }
        }
    };
}

as_a_collection!(Map<K, V>, (K, V), (key, value) => key, value);
as_a_collection!(Set<K>, K, member => member);

impl<K: Ord, V> std::ops::Index<&K> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

#[cfg(test)]
mod tests {
    use super::{Map, Set};
    use std::collections::BTreeMap;

    #[test]
    fn they_agree_with_the_standard_map() {
        let (mut map, mut set, mut model) = (Map::new(), Set::new(), BTreeMap::new());
        for step in 0..500u32 {
            let key = step * step % 101;
            assert_eq!(set.insert(key), !model.contains_key(&key));
            match step % 2 {
                0 => assert_eq!(map.insert(key, step), model.insert(key, step)),
                _ => assert_eq!(map.entry(key).or_insert(step), model.entry(key).or_insert(step)),
            }
            assert_eq!(map.get(&(step % 101)), model.get(&(step % 101)));
        }
        assert!(set.iter().eq(model.keys()) && map.into_iter().eq(model));
    }
}
