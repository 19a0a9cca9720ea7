//! The `grammar` command, run as a user runs it.

mod browser;
mod check;
mod context;
mod conventions;
mod convert;
mod corpus;
mod fmt;
mod generate;
mod include;
mod live;
mod macros;
mod named;
mod parse;
mod patterns;
mod play;
mod report;
mod samples;
mod server;
mod slips;
mod support;
mod table;
mod theory;
