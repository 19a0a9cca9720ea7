//! The texts of a grammar that is in several files.

use crate::source::{ReadError, Source};
use grammar_core::{Diagnostic, FileId};
use grammar_syntax::{Files, GrammarFile};
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

/// Gives the text of a file that a grammar names, or refuses to.
pub type ReadFile<'a> = dyn FnMut(&Path) -> Result<Source, ReadError> + 'a;

/// The texts that have been read for one grammar.
pub(super) struct Texts<'a, 'r> {
    read: &'a mut ReadFile<'r>,
    /// By [`FileId`].
    sources: Vec<Source>,
    ids: BTreeMap<PathBuf, FileId>,
}

impl<'a, 'r> Texts<'a, 'r> {
    pub fn new(read: &'a mut ReadFile<'r>) -> Self {
        Self { read, sources: Vec::new(), ids: BTreeMap::new() }
    }

    /// Adds a text that is at hand, as that of the file at `path`.
    pub fn add(&mut self, path: &Path, source: Source) -> FileId {
        let id = FileId::new(self.sources.len());
        self.ids.insert(identity(path), id);
        self.sources.push(source);
        id
    }

    /// Reads a file, unless that has been done.
    pub fn load(&mut self, path: &Path) -> Result<FileId, ReadError> {
        match self.ids.get(&identity(path)) {
            Some(&known) => Ok(known),
            None => (self.read)(path).map(|source| self.add(path, source)),
        }
    }

    /// The first text, continued in the others. There must be one.
    pub fn into_source(mut self) -> Source {
        let first = self.sources.remove(0);
        Source { continued: self.sources, ..first }
    }
}

impl Files for Texts<'_, '_> {
    fn open(&mut self, path: &Path, named: &GrammarFile) -> Result<FileId, Box<Diagnostic>> {
        self.load(path).map_err(|error| Box::new(Diagnostic::error(named.loc, error.to_string())))
    }

    fn text(&self, file: FileId) -> &str {
        &self.sources[file.index()].text
    }
}

/// One spelling for all the paths of a file. One that an editor has not saved is not on the disk.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let mut plain = PathBuf::new();
        for component in std::path::absolute(path).unwrap_or_else(|_| path.into()).components() {
            match component {
                Component::ParentDir => _ = plain.pop(),
                other => plain.push(other),
            }
        }
        plain
    })
}
