//! The procedural macros of the `grammar` crate. Depend on that crate, not on this one.

mod emit;
