//! The default LR kind.

include!("../../grammar-ll1/src/parsers.rs");
include!("../../grammar-ll1/src/entries.rs");

parsers!(ielr);
