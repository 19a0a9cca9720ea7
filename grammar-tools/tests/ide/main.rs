//! What an editor is told. In the texts of these tests, `‸` is the cursor.

mod complete;
mod files;
mod fixes;
mod names;
mod robust;

use grammar_tools::ide::{Edit, Location, Problem, Project, Workspace, apply};
use grammar_tools::load::Notation;
use std::path::{Path, PathBuf};

/// Open files. The first has the cursor.
struct Editor {
    workspace: Workspace,
    path: PathBuf,
    cursor: usize,
}

impl Editor {
    fn new(name: &str, text: &str) -> Self {
        Self::with(&[(name, text)])
    }

    /// The files are in a folder that is not on the disk.
    fn with(files: &[(&str, &str)]) -> Self {
        Self::in_folder(Path::new("/no/such/folder"), files)
    }

    fn in_folder(folder: &Path, files: &[(&str, &str)]) -> Self {
        let mut workspace = Workspace::default();
        let mut open = |(name, text): &(&str, &str)| {
            workspace.open(
                &folder.join(name),
                &text.replace('‸', ""),
                Notation::of(name.as_ref(), text),
            )
        };
        let path = files.iter().map(&mut open).collect::<Vec<_>>().remove(0);
        Self { workspace, path, cursor: files[0].1.find('‸').unwrap_or(0) }
    }

    fn project(&self) -> Project {
        self.workspace.project(&self.path)
    }

    fn problems(&self) -> Vec<Problem> {
        self.project().check(&|| true).unwrap().problems
    }

    fn text(&self, path: &Path) -> String {
        self.workspace.read(path).unwrap().text
    }

    /// The first file after the edits.
    fn edited(&self, edits: &[Edit]) -> String {
        apply(&self.text(&self.path), edits.iter().filter(|edit| edit.location.path == self.path))
    }

    /// The first file, with `«»` round each of the places that are in it.
    fn marked(&self, places: impl IntoIterator<Item = Location>) -> String {
        let text = self.text(&self.path);
        let mark = |location: Location| Edit {
            text: format!("«{}»", text.get(location.range.clone()).unwrap_or("")),
            location,
        };
        self.edited(&places.into_iter().map(mark).collect::<Vec<_>>())
    }
}
