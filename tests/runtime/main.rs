//! The table-driven half of the runtime, on machines that are packed as the tests run.

mod errors;
mod fixture;
mod generalised;
mod lox;
mod properties;
mod random;
mod recovery;
mod render;
mod tables;
mod trees;
