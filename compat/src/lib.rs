//! Runs the Rust snippets of the release's manual.

#![cfg(doctest)]

macro_rules! pages {
    ($($name:ident $path:literal)*) => { $(#[doc = include_str!($path)] mod $name {})* };
}

pages! {
    readme "../release/README.md"
    tutorial "../release/docs/tutorial.md"
    language "../release/docs/language.md"
    attributes "../release/docs/attributes.md"
    conflicts "../release/docs/conflicts.md"
    errors "../release/docs/errors.md"
    migrating "../release/docs/migrating.md"
    limits "../release/docs/limits.md"
}
