//! The texts that are being edited, and the search for the grammars that a file is a part of.

use super::project::{Grammar, Project};
use crate::Source;
use crate::load::{Notation, identity};
use crate::source::{Purpose, ReadError};
use std::collections::{BTreeMap, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// How many entries of directories are looked at, to find the files that name another.
const MAX_ENTRIES: usize = 20_000;

/// The open texts, which stand in for their files. A clone is a cheap snapshot for another thread.
#[derive(Clone, Debug, Default)]
pub struct Workspace {
    folders: Vec<PathBuf>,
    documents: BTreeMap<PathBuf, Document>,
    /// By directory: the files under it that may name others, as they are on the disk.
    scans: Arc<Mutex<BTreeMap<PathBuf, Arc<Documents>>>>,
}

type Documents = BTreeMap<PathBuf, Document>;

#[derive(Clone, Debug)]
struct Document {
    text: Arc<str>,
    notation: Notation,
}

impl Document {
    fn may_name_files(&self) -> bool {
        match self.notation {
            Notation::Rust => self.text.contains("grammar!") || self.text.contains("grammar("),
            Notation::Grammar => self.text.contains("include"),
            _ => false,
        }
    }
}

impl Workspace {
    /// For a `.grammar` file in no crate, the files that include it are sought in `folders`.
    pub fn new(folders: &[PathBuf]) -> Self {
        Self { folders: folders.iter().map(|folder| identity(folder)).collect(), ..Self::default() }
    }

    /// Has `text` stand in for a file, and gives the spelling of its path that all else here uses.
    pub fn open(&mut self, path: &Path, text: &str, notation: Notation) -> PathBuf {
        let path = identity(path);
        self.documents.insert(path.clone(), Document { text: text.into(), notation });
        path
    }

    /// Lets the file on the disk count again.
    pub fn close(&mut self, path: &Path) {
        self.documents.remove(path);
        self.forget_disk();
    }

    /// Forgets which files on the disk name others, since they may have changed.
    pub fn forget_disk(&mut self) {
        self.scans = Arc::default();
    }

    /// The open text of a file, or else that on the disk.
    pub fn read(&self, path: &Path) -> Result<Source, ReadError> {
        let (path, name) = (identity(path), path.display().to_string());
        match self.documents.get(&path) {
            Some(document) => Ok(Source::new(&name, &document.text)),
            // Reading a pipe or a terminal could take for ever.
            None if path.exists() && !path.is_file() => {
                Err(ReadError::Io { name, cause: std::io::Error::other("it is no plain file") })
            }
            None => Source::from_file(&path, Purpose::Grammar).map(|text| Source { name, ..text }),
        }
    }

    /// Every grammar that the file is a part of.
    ///
    /// A `.grammar` file has its options, and often half its names, from the files that name it.
    /// Only if there are none is it a grammar by itself.
    pub fn project(&self, path: &Path) -> Project {
        let mut grammars = self.grammars(path);
        if grammars.first().is_some_and(|own| own.notation == Notation::Grammar) {
            let users = self.possible_users(path).into_iter().flat_map(|user| self.grammars(&user));
            let users = Vec::from_iter(users.filter(|user| user.file(path).is_some()));
            let is_whole = |part: &Grammar| {
                let holds = |user: &Grammar| user.paths[1..].contains(&part.paths[0]);
                !users.iter().any(holds)
            };
            let keep: Vec<bool> = users.iter().map(is_whole).collect();
            // Files that include each other in a cycle have no outermost one.
            if keep.contains(&true) {
                grammars = users.into_iter().zip(keep).filter(|it| it.1).map(|it| it.0).collect();
            }
        }
        Project { workspace: self.clone(), path: path.into(), grammars }
    }

    /// Those that begin in this file.
    fn grammars(&self, path: &Path) -> Vec<Grammar> {
        let Ok(source) = self.read(path) else { return Vec::new() };
        let notation = self.notation(path, &source.text);
        Grammar::all_in(source, notation, self)
    }

    pub(super) fn notation(&self, path: &Path, text: &str) -> Notation {
        self.documents.get(path).map_or_else(|| Notation::of(path, text), |open| open.notation)
    }

    /// The files that hold the name of this one, or of one of those, and so on.
    fn possible_users(&self, path: &Path) -> Vec<PathBuf> {
        let on_disk = self.scan(self.search_root(path));
        let closed = on_disk.iter().filter(|(path, _)| !self.documents.contains_key(*path));
        let open = self.documents.iter().filter(|(_, document)| document.may_name_files());
        let mut others: Vec<_> = open.chain(closed).filter(|(other, _)| *other != path).collect();
        let (mut found, mut next) = (vec![path], 0);
        while let Some(name) = found.get(next).map(|file| file.file_name().unwrap_or_default()) {
            let name = name.to_string_lossy();
            let users = others.extract_if(.., |(_, document)| document.text.contains(&*name));
            found.extend(users.map(|(user, _)| user.as_path()));
            next += 1;
        }
        found[1..].iter().map(|&user| user.into()).collect()
    }

    /// The file's crate, or else its folder of the workspace, or else its directory.
    fn search_root<'a>(&'a self, path: &'a Path) -> &'a Path {
        let above = || path.ancestors().skip(1);
        above()
            .find(|directory| directory.join("Cargo.toml").is_file())
            .or_else(|| above().find(|directory| self.folders.iter().any(|it| it == directory)))
            .or(path.parent())
            .unwrap_or(path)
    }

    fn scan(&self, root: &Path) -> Arc<Documents> {
        let mut scans = self.scans.lock().unwrap_or_else(PoisonError::into_inner);
        scans.entry(root.into()).or_insert_with(|| Arc::new(scan(root))).clone()
    }
}

/// The files under `root` that may name others. The nearest are looked at first.
fn scan(root: &Path) -> Documents {
    let (mut found, mut directories) = (Documents::new(), VecDeque::from([root.to_path_buf()]));
    let mut budget = MAX_ENTRIES;
    while let Some(directory) = directories.pop_front() {
        for entry in directory.read_dir().into_iter().flatten().flatten().take(budget) {
            budget -= 1;
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            if entry.file_type().is_ok_and(|file_type| file_type.is_dir()) {
                let is_ours =
                    !(name.starts_with('.') || name == "target" || name == "node_modules");
                directories.extend(is_ours.then_some(path));
            } else if (name.ends_with(".rs") || name.ends_with(".grammar"))
                && path.is_file()
                && let Ok(Source { text, .. }) = Source::from_file(&path, Purpose::Grammar)
            {
                let document = Document { notation: Notation::of(&path, &text), text: text.into() };
                found.extend(document.may_name_files().then(|| (identity(&path), document)));
            }
        }
    }
    found
}
