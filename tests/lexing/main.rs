//! The lexers: the tables against a naive reference, and the code against the tables.

mod code;
mod random;
mod reference;
mod tables;
