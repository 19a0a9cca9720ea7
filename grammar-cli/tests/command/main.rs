//! The `grammar` command, run as a user runs it.

mod conventions;
mod support;
