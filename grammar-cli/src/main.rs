//! The `grammar` command.

fn main() {}
