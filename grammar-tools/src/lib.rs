//! What can be done with a grammar without compiling it. Nothing here prints, exits or reads
//! standard input.
//!
//! A [`Source`] is [opened](load::open) to find its grammars. Each is [loaded](load::Opened::load),
//! whatever its notation, into a [`Loaded`] grammar, from which a [`Parser`] of any [`Kind`] is built.
//!
//! | To | Use |
//! |---|---|
//! | find what is wrong with it | [`check`] |
//! | run it on a text | [`parse`] |
//! | look at its parser | [`table`], [`report`], [`play`] |
//! | name its classes, or rewrite it | [`classify`], [`transform`] |
//! | make sentences of it | [`generate`] |
//! | turn it into a `grammar!` | [`convert`] |
//! | lay out its text | [`mod@format`] |
//! | serve an editor | [`ide`] |
//!
//! Those are built on [`read`], [`textbook`], [`operator`] and [`interpret`], which work on plain
//! grammars.
//!
//! ```
//! use grammar_tools::load::{self, Notation, View};
//! use grammar_tools::{Parser, Source, parse::Runtime};
//!
//! let source = Source::new("sums.bnf", "E -> E + id | id");
//! let loaded = load::open(source, Notation::Bnf, None)?.remove(0).load(None, View::PARSER)?;
//! let parser = Parser::build(&loaded, loaded.kind)?;
//! let runtime = Runtime::new(&loaded, &parser, 0, false)?;
//! let parse = runtime.parse(&mut "id + + id".into());
//! assert_eq!(parse.errors[0].expected, ["id"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod check;
pub mod classify;
pub mod convert;
mod error;
pub mod format;
pub mod generate;
pub mod ide;
pub mod interpret;
mod kind;
pub mod load;
pub mod operator;
pub mod parse;
mod parser;
pub mod play;
mod random;
pub mod read;
pub mod report;
pub mod source;
pub mod table;
pub mod textbook;
pub mod transform;
pub mod wording;

pub use error::GrammarError;
pub use kind::Kind;
pub use load::Loaded;
pub use parser::Parser;
pub use source::Source;
