//! The table-driven half of the runtime, on machines that are packed as the tests run.

mod random;
mod tables;
