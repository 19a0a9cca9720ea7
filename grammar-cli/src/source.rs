//! A text that was read, and diagnostics shown against it.

use crate::failure::{Failure, Outcome};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use grammar_core::read::{self, DecodeError, Decoded, Encoding};
use grammar_core::{Diagnostic, Loc};
use serde_json::{Value, json};
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

/// The size of an input to parse, in bytes.
const MAX_INPUT: usize = 256 << 20;
/// How many errors, and how many warnings, are shown in full.
const MOST_SHOWN: usize = 50;

#[derive(Clone)]
pub struct Source {
    /// What messages call it.
    pub name: String,
    pub text: String,
    pub encoding: Encoding,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Self {
        Self { name: name.into(), text: text.into(), encoding: Encoding::Utf8 }
    }

    /// Reads a grammar from a file, or for `-` from standard input.
    pub fn grammar(path: &Path) -> Outcome<Self> {
        Self::read(path, read::MAX_BYTES, read::decode)
    }

    /// Reads a text to parse, with its line ends as they are.
    pub fn input(path: &Path) -> Outcome<Self> {
        Self::read(path, MAX_INPUT, read::decode_verbatim)
    }

    fn read(
        path: &Path,
        limit: usize,
        decode: fn(&[u8]) -> Result<Decoded, DecodeError>,
    ) -> Outcome<Self> {
        let stdin = path == Path::new("-");
        let name = if stdin { "<stdin>".into() } else { path.display().to_string() };
        let unreadable =
            |why: &dyn std::fmt::Display| Failure::Usage(format!("cannot read {name}: {why}"));
        let reader: Box<dyn Read> = match stdin {
            true => Box::new(io::stdin()),
            false => Box::new(std::fs::File::open(path).map_err(|error| unreadable(&error))?),
        };
        let mut bytes = Vec::new();
        reader.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(|e| unreadable(&e))?;
        if bytes.len() > limit {
            complain(&format!("{name} is past the limit of {} MiB", limit >> 20));
            return Err(Failure::Reported);
        }
        let Decoded { text, encoding } = decode(&bytes).map_err(|error| unreadable(&error))?;
        Ok(Self { name, text, encoding })
    }

    /// Prints diagnostics to standard error, and fails if one is an error.
    pub fn report(&self, diagnostics: &[Diagnostic]) -> Outcome {
        for (errors, what) in [(false, "warnings"), (true, "errors")] {
            let mut these = diagnostics.iter().filter(|d| d.is_error() == errors);
            these.by_ref().take(MOST_SHOWN).for_each(|diagnostic| self.show(diagnostic));
            if let more @ 1.. = these.count() {
                let title = Level::NOTE.primary_title(format!("{more} more {what} are not shown"));
                print(Group::with_title(title), "\n\n");
            }
        }
        if diagnostics.iter().any(Diagnostic::is_error) { Err(Failure::Reported) } else { Ok(()) }
    }

    /// Prints an error, for `return Err(source.fail(..))`.
    pub fn fail(&self, error: Diagnostic) -> Failure {
        self.show(&error);
        Failure::Reported
    }

    fn show(&self, diagnostic: &Diagnostic) {
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let places = diagnostic.related.iter().map(|related| related.0);
        let (lines, first_line) = self.lines_around(places.fold(diagnostic.loc, Loc::to));
        let within = |loc| {
            let range = self.range(loc);
            range.start - lines.start..range.end - lines.start
        };
        let related = diagnostic.related.iter();
        let related = related
            .map(|(loc, why)| AnnotationKind::Context.span(within(*loc)).label(printable(why)));
        let snippet = Snippet::source(&self.text[lines.clone()])
            .line_start(first_line)
            .path(&self.name)
            .annotation(AnnotationKind::Primary.span(within(diagnostic.loc)))
            .annotations(related);
        let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note)));
        let help = diagnostic.help.iter().map(|help| Level::HELP.message(printable(help)));
        let title = level.primary_title(&diagnostic.message);
        print(title.element(snippet).elements(notes.chain(help)), "\n\n");
    }

    /// The whole lines that hold `loc`, and the number of the first. The renderer takes time for
    /// all the text that it is given.
    fn lines_around(&self, loc: Loc) -> (std::ops::Range<usize>, usize) {
        let range = self.range(loc);
        let start = self.text[..range.start].rfind('\n').map_or(0, |at| at + 1);
        let end =
            self.text[range.end..].find('\n').map_or(self.text.len(), |at| range.end + at + 1);
        // An empty last line is shown as the end of the one before it.
        let start = if start == end {
            self.text[..start.saturating_sub(1)].rfind('\n').map_or(0, |at| at + 1)
        } else {
            start
        };
        (start..end, self.text[..start].bytes().filter(|&byte| byte == b'\n').count() + 1)
    }

    /// `loc`, kept within the text and to whole characters.
    fn range(&self, loc: Loc) -> std::ops::Range<usize> {
        let floor =
            |at: usize| (0..=at.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at));
        floor(loc.range().start).unwrap_or(0)..floor(loc.range().end).unwrap_or(0)
    }

    /// Diagnostics for `--format json`. Lines and columns count from 1, columns in characters.
    pub fn json(&self, diagnostics: &[Diagnostic]) -> Value {
        let breaks: Vec<usize> = match diagnostics {
            [] => Vec::new(),
            _ => self.text.match_indices('\n').map(|found| found.0).collect(),
        };
        // Going on from the place before keeps many errors on one long line linear.
        let mut last = (0, 1);
        let mut place = |loc: Loc, message: &str| {
            let std::ops::Range { start, end } = self.range(loc);
            let line = breaks.partition_point(|&at| at < start);
            let line_start = line.checked_sub(1).map_or(0, |before| breaks[before] + 1);
            let from = if (line_start..=start).contains(&last.0) { last } else { (line_start, 1) };
            last = (start, from.1 + self.text[from.0..start].chars().count());
            json!({"message": message, "line": line + 1, "column": last.1, "start": start, "end": end})
        };
        let entry = |diagnostic: &Diagnostic| {
            let mut entry = place(diagnostic.loc, &diagnostic.message);
            entry["severity"] = if diagnostic.is_error() { "error" } else { "warning" }.into();
            entry["related"] = diagnostic.related.iter().map(|r| place(r.0, &r.1)).collect();
            entry["notes"] = json!(diagnostic.notes);
            entry["help"] = json!(diagnostic.help);
            entry
        };
        diagnostics.iter().map(entry).collect()
    }
}

/// Prints an error that has no place in any text.
pub fn complain(message: &str) {
    print(Group::with_title(Level::ERROR.primary_title(message)), "\n");
}

/// `text` with control characters escaped, so that a file cannot drive the terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() && c != '\n' { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

fn print(group: Group<'_>, ending: &str) {
    let coloured = io::stderr().is_terminal()
        && anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never;
    let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
    // There is nowhere left to tell of a failure to write here.
    _ = write!(anstream::stderr(), "{}{ending}", renderer.render(&[group]));
}
