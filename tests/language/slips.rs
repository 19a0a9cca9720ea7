//! Mistakes in a grammar that are easy to make.
