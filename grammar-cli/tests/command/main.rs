//! The `grammar` command, run as a user runs it.

mod check;
mod conventions;
mod generate;
mod parse;
mod report;
mod samples;
mod support;
mod table;
mod theory;
