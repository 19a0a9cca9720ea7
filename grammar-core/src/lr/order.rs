//! Sorting by integer keys.
//!
//! The standard sorts are compiled afresh for each element type and key, and every user of the
//! macro would wait for that. These share one copy.

use crate::Item;

/// The items by key, and those with equal keys in the order that they had.
pub(crate) fn sorted<T: Copy>(items: &[T], key: &dyn Fn(T) -> u64) -> Vec<T> {
    arrange(items, key, false)
}

/// The first item with each key, by key.
pub(crate) fn distinct<T: Copy>(items: &[T], key: &dyn Fn(T) -> u64) -> Vec<T> {
    arrange(items, key, true)
}

/// The key that orders by `major`, then by `minor`.
pub(crate) fn pair(major: u32, minor: u32) -> u64 {
    (major as u64) << 32 | minor as u64
}

/// The key that orders items as they compare.
pub(crate) fn of_item(item: Item) -> u64 {
    pair(item.production.0, item.dot as u32)
}

/// Sorts wide integers that have the key in their high half and the index in their low half.
fn arrange<T: Copy>(items: &[T], key: &dyn Fn(T) -> u64, distinct: bool) -> Vec<T> {
    let (mut keys, mut arranged) =
        (Vec::with_capacity(items.len()), Vec::with_capacity(items.len()));
    for &item in items {
        keys.push((key(item) as u128) << 64 | keys.len() as u128);
    }
    keys.sort_unstable();
    if distinct {
        drop_repeats(&mut keys);
    }
    for &key in &keys {
        arranged.push(items[key as u64 as usize]);
    }
    arranged
}

fn drop_repeats(keys: &mut Vec<u128>) {
    keys.dedup_by_key(|key| *key >> 64);
}
