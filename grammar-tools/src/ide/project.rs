//! The grammars that one file is a part of.

use super::hover::RuleSets;
use super::index::{Index, Occurrence};
use super::{Edit, Location, Workspace};
use crate::Source;
use crate::load::{self, Notation, Opened, identity};
use grammar_core::{FileId, Loc};
use std::cell::OnceCell;
use std::path::{Path, PathBuf};

/// One file, with every grammar that it is a part of, at one moment. Positions are in that file.
pub struct Project {
    pub(super) workspace: Workspace,
    pub(super) path: PathBuf,
    pub(super) grammars: Vec<Grammar>,
}

/// A grammar, with the names in all its files.
pub(super) struct Grammar {
    pub opened: Opened,
    pub notation: Notation,
    /// By [`FileId`].
    pub paths: Vec<PathBuf>,
    pub index: Index,
    /// Computed when they are first wanted. `None` if the grammar has errors.
    pub sets: OnceCell<Option<RuleSets>>,
}

impl Grammar {
    /// Those that begin in `source`. Only a Rust file can have several, or none.
    pub fn all_in(source: Source, notation: Notation, workspace: &Workspace) -> Vec<Self> {
        let found = load::open_for_editing(source, notation, &mut |path| workspace.read(path));
        let grammar = |load::Editable { opened, rust }| {
            let files = [&opened.source].into_iter().chain(&opened.source.continued);
            let paths = files.map(|file| identity(Path::new(&file.name))).collect();
            let index = Index::new(&opened, rust);
            Self { opened, notation, paths, index, sets: OnceCell::new() }
        };
        found.into_iter().map(grammar).collect()
    }

    pub fn file(&self, path: &Path) -> Option<FileId> {
        self.paths.iter().position(|own| own == path).map(FileId::new)
    }

    /// The whole text of a file.
    pub fn text_of(&self, file: FileId) -> &str {
        &self.opened.source.file(file).text
    }

    pub fn text(&self, loc: Loc) -> &str {
        &self.text_of(loc.file)[self.location(loc).range]
    }

    pub fn location(&self, loc: Loc) -> Location {
        let path = self.paths.get(loc.file.index()).unwrap_or(&self.paths[0]).clone();
        Location { path, range: self.opened.source.file(loc.file).range(loc) }
    }

    pub fn replace(&self, loc: Loc, text: impl Into<String>) -> Edit {
        Edit { location: self.location(loc), text: text.into() }
    }

    pub fn insert_before(&self, loc: Loc, text: impl Into<String>) -> Edit {
        self.replace(Loc { end: loc.start, ..loc }, text)
    }

    pub fn insert_after(&self, loc: Loc, text: impl Into<String>) -> Edit {
        self.replace(Loc { start: loc.end, ..loc }, text)
    }

    /// A line break, and the indentation of the line on which `loc` begins.
    pub fn new_line(&self, loc: Loc) -> String {
        let before = self.text(Loc { start: 0, end: loc.start, ..loc });
        let line = before.rsplit('\n').next().unwrap_or_default();
        format!("\n{}", &line[..line.len() - line.trim_start_matches([' ', '\t']).len()])
    }
}

impl Project {
    /// The files that its grammars are in.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.grammars.iter().flat_map(|grammar| &grammar.paths).map(PathBuf::as_path)
    }

    /// Each grammar, with the id that it has for the file.
    pub(super) fn parts(&self) -> impl Iterator<Item = (&Grammar, FileId)> {
        self.grammars.iter().filter_map(|grammar| Some((grammar, grammar.file(&self.path)?)))
    }

    /// The name at `position`, in each grammar that has one there.
    pub(super) fn occurrences_at(
        &self,
        position: usize,
    ) -> impl Iterator<Item = (&Grammar, &Occurrence)> {
        self.parts().filter_map(move |(grammar, file)| {
            Some((grammar, grammar.index.occurrence_at(file, position)?))
        })
    }
}
