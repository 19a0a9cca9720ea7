//! The pushdown translator.

include!("../../grammar-ll1/src/parsers.rs");
include!("../../grammar-ll1/src/entries.rs");

parsers!(ll1, table);
