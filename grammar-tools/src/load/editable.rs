//! Opens a file that is being edited, where a mistake must cost no more than it has to.

use super::embedded::{crate_root, derives};
use super::files::{ReadFile, Texts};
use super::{Notation, Opened, open_with};
use crate::Source;
use grammar_core::{FileId, Loc};
use grammar_syntax::rust::{Token, loc_of, tokenize_past_errors};
use grammar_syntax::{Definition, MacroCall, Reader, concrete};
use std::path::Path;

pub(crate) struct Editable {
    pub opened: Opened,
    /// For a grammar that begins in a Rust file.
    pub rust: Option<RustPart>,
}

/// What a grammar has in a Rust file: the inside of a `grammar!`, or the type under a derive.
pub(crate) struct RustPart {
    pub tokens: Vec<Token>,
    pub comments: Vec<Loc>,
    pub loc: Loc,
}

/// The grammars of a file, of which a Rust file may have none.
///
/// Unlike [`open_with`], this finds them past a stray quote or bracket, has the names that follow a
/// faulty header, and keeps a Rust file as the first text of each.
pub(crate) fn open_for_editing(
    source: Source,
    notation: Notation,
    read: &mut ReadFile<'_>,
) -> Vec<Editable> {
    if notation != Notation::Rust {
        let found = open_with(source, notation, None, read).unwrap_or_default();
        return found.into_iter().map(|opened| Editable { opened, rust: None }).collect();
    }
    let file = tokenize_past_errors(&source.text, FileId::ROOT);
    let (path, mut found) = (Path::new(&source.name), Vec::new());
    let root = crate_root(path);
    let mut add = |tokens: &[Token], loc: Loc, define: &dyn Fn(&mut Reader<'_>) -> Definition| {
        let mut texts = Texts::new(read);
        texts.add(path, source.clone());
        let mut definition = define(&mut Reader::new(&mut texts, &root));
        let is_inside = |place: &Loc| loc.range().contains(&place.range().start);
        if let Some(error) = file.first_error.as_ref().filter(|error| is_inside(&error.loc)) {
            definition.errors = vec![error.clone()];
        }
        let (source, definition) = (texts.into_source(), Some(definition));
        let comments = file.comments.iter().copied().filter(is_inside).collect();
        let rust = Some(RustPart { tokens: tokens.into(), comments, loc });
        found.push(Editable { opened: Opened { source, notation, name: None, definition }, rust });
    };
    for call in concrete::macro_calls(&file.tokens) {
        add(call.tokens, call.body, &|reader| {
            of_macro(MacroCall { tokens: call.tokens, loc: call.name }, reader)
        });
    }
    let mut types = Vec::new();
    derives(&file.tokens, &mut types);
    for tokens in types {
        add(tokens, loc_of(tokens).unwrap_or_default(), &|reader| of_derive(tokens, reader));
    }
    found
}

fn of_macro(call: MacroCall<'_>, reader: &mut Reader<'_>) -> Definition {
    let (mut definition, items) = call.header();
    if !definition.header.self_type.is_empty() {
        reader.items(items, &mut definition);
        return definition;
    }
    let errors = definition.errors.clone();
    reader.items(call.tokens, &mut definition);
    definition.errors = errors;
    definition
}

fn of_derive(tokens: &[Token], reader: &mut Reader<'_>) -> Definition {
    let (mut definition, files) =
        Definition::from_derive(tokens, tokens[0].loc).unwrap_or_else(|error| {
            let mut definition = Definition::default();
            definition.errors.push(*error);
            (definition, Vec::new())
        });
    files.iter().for_each(|file| reader.file(file, &mut definition));
    definition
}
