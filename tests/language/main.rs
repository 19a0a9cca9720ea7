//! The `grammar!` language, through its public interface and on every kind of parser.

#![forbid(unsafe_code)]

#[macro_use]
mod harness;

mod advice;
mod attributes;
mod context;
mod crates;
mod editor;
mod external;
mod glr;
mod guards;
mod guest;
mod headers;
mod include;
mod indent;
mod limits;
mod messages;
mod methods;
mod named;
mod one_meaning;
mod own_errors;
mod ownership;
mod prefix;
mod properties;
#[path = "../runtime/random.rs"]
mod random;
mod rules;
mod rust;
mod scan;
mod skips;
mod slips;
mod stack;
mod tokens;
mod translations;
