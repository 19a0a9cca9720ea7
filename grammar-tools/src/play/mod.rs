//! The [report](crate::report), live: a page with editors, and the answers to what it asks.
//!
//! There is no network here. A server hands out [`page`], and passes each [`Question`] on to a
//! [`Playground`]. That only ever reads, and only the files that the grammar on the disk names.
//!
//! ```
//! use grammar_tools::load::Notation;
//! use grammar_tools::play::{Playground, Question};
//!
//! let path = std::env::temp_dir().join(format!("sums-{}.bnf", std::process::id()));
//! std::fs::write(&path, "E -> E + id | id")?;
//! let question = Question::read("parse", br#"{"kind": "slr", "input": "id +"}"#)?;
//! let reply = |answer: serde_json::Value| assert_eq!(answer["errors"][0]["column"], 5);
//! Playground::new(&path, Notation::Bnf, None).answer_all([(question, reply)]);
//! # std::fs::remove_file(path)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod disk;
mod question;

pub use question::{BadQuestion, Question};

use crate::Kind;
use crate::load::Notation;
use crate::report::page::Page;
use answer::Subject;
use disk::Disk;
use question::Asks;
use serde_json::{Value, json};
use std::path::Path;

/// What a page begins with.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The kind of parser, if it is not to be the file's own.
    pub kind: Option<Kind>,
    /// The entry point, if it is not to be the first.
    pub start: Option<String>,
    /// The text to parse.
    pub input: String,
}

/// The live page for the grammar at `path`. It posts each question to `/TOPIC` on its own server.
pub fn page(path: &Path, settings: &Settings) -> String {
    Page::LIVE.html(&json!({
        "name": path.file_name().unwrap_or_default().to_string_lossy(),
        "kinds": Kind::ALL.map(Kind::name).as_slice(),
        "kind": settings.kind.map(Kind::name),
        "start": settings.start,
        "input": settings.input,
    }))
}

/// One grammar on the disk, which any number of pages may edit their own drafts of.
pub struct Playground {
    disk: Disk,
}

impl Playground {
    /// Reads the grammar at `path`. If that is a Rust file with several, `wanted` names one.
    pub fn new(path: &Path, notation: Notation, wanted: Option<&str>) -> Self {
        Self { disk: Disk::new(path, notation, wanted) }
    }

    /// Answers each question by calling the function that comes with it. A parser is built once for
    /// all the questions in a row that are about one draft, as they are while an input is typed.
    pub fn answer_all(&mut self, asked: impl IntoIterator<Item = (Question, impl FnOnce(Value))>) {
        let mut asked = asked.into_iter().peekable();
        while let Some((question, reply)) = asked.next() {
            let (draft, topic) = match question.0 {
                Asks::Disk { known } => {
                    reply(self.disk.news(known));
                    continue;
                }
                Asks::About { draft, topic } => (draft, topic),
            };
            let (loaded, revision) = (self.disk.load(&draft), self.disk.revision());
            let subject = Subject::new(&loaded);
            reply(subject.answer(&topic));
            while self.disk.revision() == revision
                && let Some((question, reply)) = asked.next_if(|next| next.0.keeps(&draft))
            {
                reply(match question.0 {
                    Asks::Disk { known } => self.disk.news(known),
                    Asks::About { topic, .. } => subject.answer(&topic),
                });
            }
        }
    }
}
