//! Recursive descent.

include!("parsers.rs");
include!("entries.rs");

parsers!(ll1);
