//! The open documents, and what is checked again when one changes.

use super::convert::{Lines, Spelling};
use super::{Server, uri};
use grammar_tools::ide::{Project, RuleSets};
use grammar_tools::load::Notation;
use grammar_tools::source::LineEnd;
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Uri,
};
use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};
use std::io;
use std::path::{Path, PathBuf};

pub struct Document {
    pub spelling: Spelling,
    pub version: i32,
    pub notation: Notation,
    /// With a line feed for each line end, which leaves every line and column as it is.
    pub lines: Lines,
    /// Made for the first request after a change.
    pub project: OnceCell<Project>,
    /// The files of its grammars, at the last check.
    pub files: BTreeSet<PathBuf>,
    /// From the last check that found any.
    pub sets: Vec<RuleSets>,
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

impl Document {
    fn is_of_macro(&self) -> bool {
        matches!(self.notation, Notation::Rust | Notation::Grammar)
    }

    fn names(&self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        self.is_of_macro() && self.lines.text.contains(&*name)
    }
}

impl Server<'_> {
    pub fn path_of(&self, uri: &Uri) -> Option<PathBuf> {
        let open = self.documents.iter().find(|(_, document)| document.spelling.uri == *uri);
        open.map(|(path, _)| path.clone())
    }

    pub fn spellings(&self) -> HashMap<PathBuf, Spelling> {
        self.documents.iter().map(|(path, open)| (path.clone(), open.spelling.clone())).collect()
    }

    pub fn open(
        &mut self,
        DidOpenTextDocumentParams { text_document: item }: DidOpenTextDocumentParams,
    ) {
        let (path, text) = (uri::to_path(item.uri.as_str()), with_line_feeds(&item.text));
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let notation = Notation::named(&extension).or(Notation::named(&item.language_id));
        let notation = notation.unwrap_or_else(|| Notation::of(&path, &text));
        let path = self.workspace.open(&path, &text, notation);
        let document = Document {
            spelling: Spelling { uri: item.uri, line_end: LineEnd::of(&item.text) },
            version: item.version,
            notation,
            lines: Lines::new(text, self.client.encoding),
            project: OnceCell::new(),
            files: BTreeSet::new(),
            sets: Vec::new(),
        };
        self.documents.insert(path.clone(), document);
        // Not every client watches files, so this is when new ones are noticed.
        self.workspace.forget_disk();
        self.changed(&path);
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams) {
        let Some(path) = self.path_of(&params.text_document.uri) else { return };
        let Some(document) = self.documents.get_mut(&path) else { return };
        for change in params.content_changes {
            let whole = 0..document.lines.text.len();
            let range = change.range.map_or(whole, |range| document.lines.offsets(range));
            let mut text = std::mem::take(&mut document.lines.text);
            if !text.contains('\n') || range.len() == text.len() {
                document.spelling.line_end = LineEnd::of(&change.text);
            }
            text.replace_range(range, &with_line_feeds(&change.text));
            document.lines = Lines::new(text, self.client.encoding);
        }
        document.version = params.text_document.version;
        self.workspace.open(&path, &document.lines.text, document.notation);
        self.changed(&path);
    }

    pub fn close(&mut self, params: DidCloseTextDocumentParams) -> io::Result<()> {
        let Some(path) = self.path_of(&params.text_document.uri) else { return Ok(()) };
        self.checker.cancel(&path);
        let published = self.withdraw(&path);
        self.documents.remove(&path);
        self.workspace.close(&path);
        self.changed(&path);
        published
    }

    pub fn disk_changed(&mut self) {
        self.workspace.forget_disk();
        self.check_where(|_, document| document.is_of_macro());
    }

    /// Checks the documents that the file at `changed` was a part of, or may now be.
    fn changed(&mut self, changed: &Path) {
        let own = self.documents.get(changed);
        let is_named =
            |path: &&PathBuf| own.is_some_and(|it| it.names(path) || it.files.contains(*path));
        let named: BTreeSet<PathBuf> = self.documents.keys().filter(is_named).cloned().collect();
        self.check_where(|path, document| {
            path == changed
                || document.files.contains(changed)
                || document.names(changed)
                || named.contains(path)
        });
    }

    fn check_where(&mut self, is_affected: impl Fn(&Path, &Document) -> bool) {
        let spellings = self.spellings();
        for (path, document) in &mut self.documents {
            // A project holds a snapshot of every text, and a rename reads all of those.
            document.project.take();
            if is_affected(path, document) {
                self.checker.request(path, &self.workspace, self.client.encoding, &spellings);
            }
        }
    }
}
