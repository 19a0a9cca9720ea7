//! The lexers: tables against a naive reference.

mod random;
mod reference;
mod tables;
