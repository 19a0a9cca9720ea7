//! What an editor asks about a grammar, in any notation and whatever its errors.
//!
//! A [`Workspace`] holds the texts that are being edited. The [`Project`] of one of them is every
//! grammar that it is a part of, and answers the questions. Places are byte offsets, in texts whose
//! lines end in a line feed alone. Nothing here knows of a protocol.
//!
//! ```
//! use grammar_tools::ide::Workspace;
//! use grammar_tools::load::Notation;
//!
//! let text = "%% sum: sum '+' term | term; term: '1' |";
//! let mut workspace = Workspace::default();
//! let path = workspace.open("sums.y".as_ref(), text, Notation::Yacc);
//! let project = workspace.project(&path);
//! let found = project.definitions(text.find("term").unwrap());
//! assert_eq!(found[0].range.start, text.find("term:").unwrap());
//! ```

mod complete;
mod diagnose;
mod hover;
mod index;
mod navigate;
mod options;
mod project;
mod remedy;
mod rename;
mod workspace;

pub use complete::{Completion, Completions};
pub use diagnose::{Checked, Fix, Problem};
pub use hover::{Hover, RuleSets};
pub use index::Class;
pub use navigate::{Highlight, OutlineEntry, Use};
pub use project::Project;
pub use rename::RenameError;
pub use workspace::Workspace;

use std::ops::Range;
use std::path::PathBuf;

/// A stretch of a file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    /// In the spelling that [`Workspace::open`] gives.
    pub path: PathBuf,
    /// Its bytes.
    pub range: Range<usize>,
}

/// New text for a stretch of a file. Insertions at one place go there in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What is replaced.
    pub location: Location,
    /// What replaces it.
    pub text: String,
}

/// `text` after `edits`, which must not overlap.
pub fn apply<'a>(text: &str, edits: impl IntoIterator<Item = &'a Edit>) -> String {
    let mut edits = Vec::from_iter(edits);
    edits.sort_by_key(|edit| edit.location.range.start);
    let (mut edited, mut copied) = (String::new(), 0);
    for edit in edits {
        edited.extend([&text[copied..edit.location.range.start], &edit.text]);
        copied = edit.location.range.end;
    }
    edited + &text[copied..]
}
