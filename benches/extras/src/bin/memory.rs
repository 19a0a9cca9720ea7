//! The most heap, in kilobytes, that each parser holds beyond its result, on the 5 MB inputs.

use common::generate;
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(HELD.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        HELD.fetch_sub(layout.size(), Relaxed);
        PEAK.fetch_max(HELD.fetch_add(size, Relaxed) + size, Relaxed);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn beyond_result<T>(parse: impl FnOnce() -> Option<T>) -> usize {
    PEAK.store(HELD.load(Relaxed), Relaxed);
    let result = parse();
    assert!(result.is_some());
    (PEAK.load(Relaxed) - HELD.load(Relaxed)).div_ceil(1000)
}

fn main() {
    let [json, lang, calc] = [generate::json, generate::lang, generate::calc].map(|make| make(5_000_000));
    macro_rules! measure {
        ($($name:literal $krate:ident)*) => {$(
            println!("json {} {}", $name, beyond_result(|| $krate::json(&json)));
            println!("lang {} {}", $name, beyond_result(|| $krate::lang(&lang)));
            println!("calc {} {}", $name, beyond_result(|| $krate::calc(&calc)));
        )*};
    }
    measure! {
        "hand" y_hand
        "grammar-ll1" y_grammar_ll1
        "grammar-lr" y_grammar_lr
        "grammar-table" y_grammar_table
        "grammar-deferred" y_grammar_deferred
        "grammar-tree" y_grammar_tree
        "pest" y_pest
    }
}
