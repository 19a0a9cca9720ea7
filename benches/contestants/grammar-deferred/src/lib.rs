//! The default LR kind, with attributes evaluated after the parse.

include!("../../grammar-ll1/src/parsers.rs");
include!("../../grammar-ll1/src/entries.rs");

#[cfg(not(feature = "walk"))]
parsers!(deferred);
#[cfg(feature = "walk")]
parsers!(deferred, __walk);
