//! From tokens to a [`Definition`].

mod attributes;
mod boundary;
pub mod concrete;
pub(crate) mod cursor;
mod declarations;
mod files;
mod foreign;
mod header;
mod named;
mod rules;
mod salvage;

pub(crate) use boundary::{ends_operand, missing_semicolon};
pub(crate) use declarations::KEYWORDS;
pub use files::{Files, GrammarFile, Reader};

use crate::ast::Definition;
use crate::rust::Token;
use cursor::Cursor;
use files::NoFiles;
use grammar_core::diagnostic::FileId;
use grammar_core::{Diagnostic, Loc};
use std::path::Path;

/// A `grammar!` in a Rust file.
#[derive(Clone, Copy, Debug)]
pub struct MacroCall<'a> {
    /// What stands inside it.
    pub tokens: &'a [Token],
    /// Where its name is.
    pub loc: Loc,
}

impl<'a> MacroCall<'a> {
    /// Every `grammar!` in the tokens of a Rust file, apart from those in `macro_rules!`.
    pub fn find_all(tokens: &'a [Token]) -> Vec<Self> {
        let calls = concrete::macro_calls(tokens).into_iter();
        calls.map(|call| Self { tokens: call.tokens, loc: call.name }).collect()
    }

    /// Reads its header, and gives the rest for [`Reader::items`]. If the header is wrong there is no
    /// rest, and [`Header::self_type`](crate::Header::self_type) stays empty.
    pub fn header(self) -> (Definition, &'a [Token]) {
        let (mut cursor, mut definition) =
            (Cursor::new(self.tokens, self.loc), Definition::default());
        match header::macro_header(&mut cursor, &mut definition.errors) {
            Ok(header) => (Definition { header, ..definition }, cursor.rest),
            Err(error) => {
                definition.errors.push(*error);
                (definition, &[])
            }
        }
    }
}

/// These read a text that stands alone, in which `include` is an error. For others there is [`Reader`].
impl Definition {
    /// Reads what stands inside `grammar! { .. }`, whose call is at `call`.
    pub fn from_macro(tokens: &[Token], call: Loc) -> Self {
        let (mut definition, items) = MacroCall { tokens, loc: call }.header();
        definition.add_items(items);
        definition
    }

    /// Reads the type under `#[derive(Grammar)]`. Its items follow by [`Reader::file`],
    /// for each of its files in order.
    ///
    /// # Errors
    ///
    /// If the type names no file.
    pub fn from_derive(
        tokens: &[Token],
        call: Loc,
    ) -> Result<(Self, Vec<GrammarFile>), Box<Diagnostic>> {
        let mut errors = Vec::new();
        let (header, files) = header::derive_header(&mut Cursor::new(tokens, call), &mut errors)?;
        Ok((Self { header, errors, ..Self::default() }, files))
    }

    /// Reads the items of a `.grammar` file, which has no header.
    pub fn add_items(&mut self, tokens: &[Token]) {
        Reader::new(&mut NoFiles, Path::new("")).items(tokens, self);
    }

    /// The same from the file's text. If that has a stray quote or bracket, no item is added, but
    /// [`Names`](crate::Names) still knows those that can be made out.
    pub fn add_file(&mut self, text: &str, file: FileId) {
        Reader::new(&mut NoFiles, Path::new("")).text(text, file, self);
    }

    /// Reads every `grammar!` in the tokens of a Rust file, apart from those in `macro_rules!`.
    pub fn find_all(tokens: &[Token]) -> Vec<Self> {
        let calls = MacroCall::find_all(tokens).into_iter();
        calls.map(|call| Self::from_macro(call.tokens, call.loc)).collect()
    }
}
