//! The examples, run as a user runs them, and again on other kinds of parser.

mod assembler;
mod build;
mod corpus;
mod decaf;
mod highlight;
mod json;
mod lines;
mod lox;
mod python;
mod run;
mod scheme;
mod toml;
