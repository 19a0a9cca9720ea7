//! What the release's programs did, and must still do.

mod checksums;
mod examples;
mod grammar_file;
mod run;
