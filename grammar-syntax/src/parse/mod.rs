//! From tokens to a [`Definition`].

mod attributes;
mod boundary;
pub(crate) mod cursor;
mod declarations;
mod foreign;
mod header;
mod rules;
mod salvage;

pub(crate) use boundary::{ends_operand, missing_semicolon};
pub(crate) use declarations::KEYWORDS;

use crate::ast::Definition;
use crate::rust::{Token, has_operator, tokenize_past_errors};
use cursor::Cursor;
use grammar_core::diagnostic::FileId;
use grammar_core::{Diagnostic, Loc};

/// A file that `#[derive(Grammar)]` names.
#[derive(Clone, Debug)]
pub struct GrammarFile {
    /// Relative to the crate's manifest.
    pub path: String,
    /// Where the path is written.
    pub loc: Loc,
}

impl Definition {
    /// Reads what stands inside `grammar! { .. }`, whose call is at `call`. If even the header is
    /// wrong, [`Header::self_type`](crate::Header::self_type) stays empty.
    pub fn from_macro(tokens: &[Token], call: Loc) -> Self {
        let (mut cursor, mut definition) = (Cursor::new(tokens, call), Self::default());
        match header::macro_header(&mut cursor, &mut definition.errors) {
            Ok(header) => {
                definition.header = header;
                definition.add_items(cursor.rest);
            }
            Err(error) => definition.errors.push(*error),
        }
        definition
    }

    /// Reads the type under `#[derive(Grammar)]`. Its items follow by [`add_file`](Self::add_file),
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
        declarations::items(&mut Cursor::new(tokens, self.header.loc), None, self);
    }

    /// The same from the file's text. If that has a stray quote or bracket, no item is added, but
    /// [`Names`](crate::Names) still knows those that can be made out.
    pub fn add_file(&mut self, text: &str, file: FileId) {
        let tokenized = tokenize_past_errors(text, file);
        match tokenized.first_error {
            None => self.add_items(&tokenized.tokens),
            Some(error) => {
                self.errors.push(error);
                self.salvaged_mut().add_items(&tokenized.tokens);
            }
        }
    }

    /// Reads every `grammar!` in the tokens of a Rust file, apart from those in `macro_rules!`.
    pub fn find_all(tokens: &[Token]) -> Vec<Self> {
        let mut found = Vec::new();
        for (at, token) in tokens.iter().enumerate() {
            let Some(inner) = token.inner() else { continue };
            let follows_macro = |name, gap| {
                at >= gap
                    && tokens[at - gap].is_word(name)
                    && has_operator(tokens, at - gap + 1, "!")
            };
            if follows_macro("grammar", 2) {
                found.push(Self::from_macro(inner, tokens[at - 2].loc));
            } else if !follows_macro("macro_rules", 3) {
                found.extend(Self::find_all(inner));
            }
        }
        found
    }
}
