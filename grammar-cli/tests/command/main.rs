//! The `grammar` command, run as a user runs it.

mod check;
mod conventions;
mod parse;
mod samples;
mod support;
mod table;
