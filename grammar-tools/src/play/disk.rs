//! The grammar's files as the disk has them, and the loading of a draft in their place.

use super::question::Draft;
use crate::load::{self, LoadError, Notation, OpenError, View};
use crate::source::{Purpose, ReadError};
use crate::{Loaded, Source};
use serde_json::{Value, json};
use std::io;
use std::path::{Path, PathBuf};

pub struct Disk {
    notation: Notation,
    wanted: Option<String>,
    /// The grammar's own file, then each that it names. A draft can reach no other.
    files: Vec<File>,
    /// Counts the changes.
    revision: u64,
}

struct File {
    /// As the loader asks for it.
    path: PathBuf,
    /// The last text that it had, so that the moment in which an editor replaces it loses nothing.
    text: Option<String>,
    /// Why it cannot be read now.
    problem: Option<String>,
}

/// Why a draft gives no grammar.
pub enum Unloadable {
    Open(OpenError),
    Load(Box<LoadError>),
}

impl File {
    fn new(path: &Path) -> Self {
        let mut file = Self { path: path.into(), text: None, problem: None };
        file.refresh();
        file
    }

    fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// Reads it again, and tells whether it has changed. Times of modification can be too coarse.
    fn refresh(&mut self) -> bool {
        match Source::from_file(&self.path, Purpose::Grammar) {
            Ok(Source { text, .. }) => {
                let is_new = self.problem.take().is_some() || self.text.as_ref() != Some(&text);
                self.text = Some(text);
                is_new
            }
            Err(error) => self.problem.replace(error.to_string()) != self.problem,
        }
    }

    /// Its text in `draft`, else on the disk.
    fn source(&self, draft: Option<&Draft>) -> Result<Source, ReadError> {
        match draft.and_then(|draft| draft.texts.get(&self.name())).or(self.text.as_ref()) {
            Some(text) => Source::from_reader(self.name(), text.as_bytes(), Purpose::Grammar),
            None => Source::from_file(&self.path, Purpose::Grammar),
        }
    }
}

impl Disk {
    pub fn new(path: &Path, notation: Notation, wanted: Option<&str>) -> Self {
        let (files, wanted) = (vec![File::new(path)], wanted.map(String::from));
        let mut disk = Self { notation, wanted, files, revision: 0 };
        disk.follow_names();
        disk
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Looks at the files, and gives their texts unless the page has them from revision `known`.
    pub fn news(&mut self, known: Option<u64>) -> Value {
        if self.files.iter_mut().fold(false, |changed, file| file.refresh() | changed) {
            self.revision += 1;
            self.follow_names();
        }
        let mut news = json!({"revision": self.revision, "problem": self.files[0].problem});
        if known != Some(self.revision) {
            let text =
                |file: &File| Some(json!({"name": file.name(), "text": file.text.as_ref()?}));
            news["files"] = self.files.iter().filter_map(text).collect();
        }
        news
    }

    /// Finds the files that the first one names, directly or through others.
    fn follow_names(&mut self) {
        self.files.truncate(1);
        let Ok(source) = self.files[0].source(None) else { return };
        // What is wrong with the grammar is told when a draft is loaded.
        _ = load::open_with(source, self.notation, self.wanted.as_deref(), &mut |path| {
            let known = self.files.iter().position(|file| file.path == path);
            let index = known.unwrap_or(self.files.len());
            self.files.extend(known.is_none().then(|| File::new(path)));
            self.files[index].source(None)
        });
    }

    pub fn load(&self, draft: &Draft) -> Result<Loaded, Unloadable> {
        let mut read = |path: &Path| match self.files.iter().find(|file| file.path == path) {
            Some(file) => file.source(Some(draft)),
            None => {
                let why = "the page reads only the files that the grammar on the disk names";
                let cause = io::Error::new(io::ErrorKind::PermissionDenied, why);
                Err(ReadError::Io { name: path.display().to_string(), cause })
            }
        };
        let source = read(&self.files[0].path).map_err(|error| Unloadable::Open(error.into()))?;
        let all = load::open_with(source, self.notation, self.wanted.as_deref(), &mut read);
        let first = all.map_err(Unloadable::Open)?.swap_remove(0);
        first.load(draft.kind, View::PARSER).map_err(Unloadable::Load)
    }
}
