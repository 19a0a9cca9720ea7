//! The lexers: the tables against a naive reference, and the code against the tables.

mod bytes;
mod code;
mod compiled;
mod patterns;
mod random;
mod reference;
mod tables;
