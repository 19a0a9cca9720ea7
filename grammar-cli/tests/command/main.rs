//! The `grammar` command, run as a user runs it.

mod check;
mod context;
mod conventions;
mod convert;
mod corpus;
mod generate;
mod include;
mod macros;
mod parse;
mod patterns;
mod report;
mod samples;
mod slips;
mod support;
mod table;
mod theory;
