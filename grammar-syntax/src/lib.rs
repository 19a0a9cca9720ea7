//! The `grammar!` language, for the macro and the command alike.
//!
//! Data flows one way: [`rust`] tokens are parsed into a [`Definition`], whose [`Names`] are resolved
//! and whose rules are lowered to a [`scheme`], whose [`visits`] are ordered. That is given a
//! recognizer, [`storage`] for its values and a back end, which make a [`plan`].
//! [`Analysis::new`] runs it all.
//!
//! This crate serves `grammar-macros` and `grammar-cli`, and may change in any release.

mod analysis;
mod ast;
mod fields;
mod header;
mod inline;
mod interface;
mod lower;
pub mod outline;
mod parse;
pub mod plan;
mod resolve;
pub mod rust;
pub mod scheme;
mod spelling;
pub mod storage;
pub mod types;
pub mod visits;
mod vocabulary;

pub use analysis::{Analysis, Examples};
pub use ast::Definition;
pub use header::{Expect, Header, Kind, Options};
pub use interface::{EntryPoint, Interface};
pub use parse::{Files, GrammarFile, MacroCall, Reader, concrete};
pub use resolve::names::{Declaration, DeclarationId, DeclarationKind, Names, Reference};
pub use vocabulary::{Conversion, Guard, TokenInfo, Vocabulary};
