//! A grammar in several files. An `include` is read in its place, since the order of tokens and of
//! precedence lines matters.

use super::cursor::Cursor;
use super::declarations;
use crate::ast::Definition;
use crate::rust::{Token, tokenize_past_errors};
use grammar_core::{Diagnostic, FileId, Loc};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// How long a chain of files may be, each of which includes the next.
const MAX_DEPTH: usize = 64;

/// A file that `include` or `#[derive(Grammar)]` names.
#[derive(Clone, Debug)]
pub struct GrammarFile {
    /// As it is written.
    pub path: String,
    /// Where it is written.
    pub loc: Loc,
}

/// Where the texts of files come from. This crate reads none itself.
pub trait Files {
    /// Finds the file at `path`, which is where `named` leads. One file must always get one id,
    /// however its path is spelled.
    ///
    /// # Errors
    ///
    /// If there is no such text, or it may not be read.
    fn open(&mut self, path: &Path, named: &GrammarFile) -> Result<FileId, Box<Diagnostic>>;

    /// The text of a file that has been opened.
    fn text(&self, file: FileId) -> &str;
}

/// For a text that stands alone.
pub(super) struct NoFiles;

impl Files for NoFiles {
    fn open(&mut self, _: &Path, named: &GrammarFile) -> Result<FileId, Box<Diagnostic>> {
        Err(Box::new(Diagnostic::error(named.loc, "no file can be included here")))
    }

    fn text(&self, _: FileId) -> &str {
        ""
    }
}

/// Adds items to a [`Definition`], with those of the files that they include. Each file is read once.
pub struct Reader<'a> {
    files: &'a mut dyn Files,
    /// Where a path starts that is written outside any file.
    root: &'a Path,
    /// The files that are being read, outermost first.
    open: Vec<OpenFile>,
    begun: BTreeSet<FileId>,
}

struct OpenFile {
    id: FileId,
    path: PathBuf,
}

impl<'a> Reader<'a> {
    /// A path in a macro or an attribute will start at the folder `root`.
    pub fn new(files: &'a mut dyn Files, root: &'a Path) -> Self {
        Self { files, root, open: Vec::new(), begun: BTreeSet::new() }
    }

    /// Reads what follows a header.
    pub fn items(&mut self, tokens: &[Token], definition: &mut Definition) {
        let mut cursor = Cursor::new(tokens, definition.header.loc);
        while let Some(named) = declarations::items(&mut cursor, None, definition) {
            self.file(&named, definition);
        }
    }

    /// Reads the items of a file, unless that has been done.
    pub fn file(&mut self, named: &GrammarFile, definition: &mut Definition) {
        let folder = self.open.last().and_then(|file| file.path.parent()).unwrap_or(self.root);
        let path: PathBuf = folder.join(&named.path).components().collect();
        match self.files.open(&path, named).and_then(|id| self.check_nesting(id, named)) {
            Ok(id) if !self.begun.insert(id) => {}
            Ok(id) => {
                let text = self.files.text(id).to_owned();
                self.open.push(OpenFile { id, path });
                self.text(&text, id, definition);
                self.open.pop();
            }
            Err(error) => definition.errors.push(*error),
        }
    }

    /// If a text has a stray quote or bracket, its items serve only to look up names.
    pub(super) fn text(&mut self, text: &str, file: FileId, definition: &mut Definition) {
        let tokenized = tokenize_past_errors(text, file);
        match tokenized.first_error {
            None => self.items(&tokenized.tokens, definition),
            Some(error) => {
                definition.errors.push(error);
                self.items(&tokenized.tokens, definition.salvaged_mut());
            }
        }
    }

    fn check_nesting(&self, id: FileId, named: &GrammarFile) -> Result<FileId, Box<Diagnostic>> {
        let message = if let Some(first) = self.open.iter().position(|file| file.id == id) {
            let cycle = self.open[first..].iter().chain([&self.open[first]]);
            let names: Vec<_> = cycle.map(|file| format!("`{}`", file.path.display())).collect();
            let included = names[1..].join(", which includes ");
            format!("the files form a cycle: {} includes {included}", names[0])
        } else if self.open.len() == MAX_DEPTH {
            format!("files include each other deeper than the limit of {MAX_DEPTH}")
        } else {
            return Ok(id);
        };
        Err(Box::new(Diagnostic::error(named.loc, message)))
    }
}
