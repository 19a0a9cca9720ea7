//! Reads a text, and shows diagnostics against it.

use crate::failure::{Failure, Outcome};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use grammar_core::{Diagnostic, FileId, Loc};
use grammar_tools::source::{Purpose, ReadError};
use grammar_tools::wording::printable;
use grammar_tools::{GrammarError, Source};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

/// How many errors, and how many warnings, are shown in full.
const MOST_SHOWN: usize = 50;

/// Reads a file, or for `-` standard input.
pub fn read(path: &Path, purpose: Purpose) -> Result<Source, ReadError> {
    if path == Path::new("-") {
        Source::from_reader("<stdin>".into(), io::stdin(), purpose)
    } else {
        Source::from_file(path, purpose)
    }
}

/// Prints diagnostics to standard error, and fails if one is an error.
pub fn report(source: &Source, diagnostics: &[Diagnostic]) -> Outcome {
    for (errors, what) in [(false, "warnings"), (true, "errors")] {
        let mut these = diagnostics.iter().filter(|d| d.is_error() == errors);
        these.by_ref().take(MOST_SHOWN).for_each(|diagnostic| show(source, diagnostic));
        if let more @ 1.. = these.count() {
            let title = Level::NOTE.primary_title(format!("{more} more {what} are not shown"));
            print(Group::with_title(title), "\n\n");
        }
    }
    if diagnostics.iter().any(Diagnostic::is_error) { Err(Failure::Reported) } else { Ok(()) }
}

/// Prints why a grammar is at fault, for `return Err(source::fail(..))`.
pub fn fail(source: &Source, error: impl Into<GrammarError>) -> Failure {
    report(source, &error.into().diagnostics).err().unwrap_or(Failure::Reported)
}

fn show(source: &Source, diagnostic: &Diagnostic) {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let mut files: Vec<FileId> = diagnostic.related.iter().map(|(loc, _)| loc.file).collect();
    files.retain(|&file| file != diagnostic.loc.file);
    files.sort();
    files.dedup();
    let snippets = [diagnostic.loc.file]
        .into_iter()
        .chain(files)
        .filter_map(|file| snippet(source, file, diagnostic));
    let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note)));
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(printable(help)));
    let title = level.primary_title(&diagnostic.message);
    print(title.elements(snippets).elements(notes.chain(help)), "\n\n");
}

/// The places of a diagnostic that are in one file, if there are any.
fn snippet<'a>(
    source: &'a Source,
    file: FileId,
    diagnostic: &'a Diagnostic,
) -> Option<Snippet<'a, Annotation<'a>>> {
    let source = source.file(file);
    let primary = Some(diagnostic.loc).filter(|loc| loc.file == file);
    let related = diagnostic.related.iter().filter(|(loc, _)| loc.file == file);
    let whole = related.clone().map(|(loc, _)| *loc).chain(primary).reduce(Loc::to)?;
    let (lines, first_line) = lines_around(source, whole);
    let within = |loc| {
        let range = source.range(loc);
        range.start - lines.start..range.end - lines.start
    };
    let related =
        related.map(|(loc, why)| AnnotationKind::Context.span(within(*loc)).label(printable(why)));
    let snippet = Snippet::source(&source.text[lines.clone()])
        .line_start(first_line)
        .path(&source.name)
        .annotations(primary.map(|loc| AnnotationKind::Primary.span(within(loc))))
        .annotations(related);
    Some(snippet)
}

/// The whole lines that hold `loc`, and the number of the first. The renderer takes time for
/// all the text that it is given.
fn lines_around(source: &Source, loc: Loc) -> (std::ops::Range<usize>, usize) {
    let range = source.range(loc);
    let start = source.text[..range.start].rfind('\n').map_or(0, |at| at + 1);
    let end =
        source.text[range.end..].find('\n').map_or(source.text.len(), |at| range.end + at + 1);
    // An empty last line is shown as the end of the one before it.
    let start = if start == end {
        source.text[..start.saturating_sub(1)].rfind('\n').map_or(0, |at| at + 1)
    } else {
        start
    };
    (start..end, source.text[..start].bytes().filter(|&byte| byte == b'\n').count() + 1)
}

/// Diagnostics for `--format json`. Lines and columns count from 1, columns in characters.
pub fn json(source: &Source, diagnostics: &[Diagnostic]) -> Value {
    let mut locators = BTreeMap::new();
    let mut place = |loc: Loc, message: &str| {
        let file = source.file(loc.file);
        let std::ops::Range { start, end } = file.range(loc);
        let locator = locators.entry(loc.file).or_insert_with(|| Locator::new(&file.text));
        let (line, column) = locator.line_and_column(start);
        let mut place =
            json!({"message": message, "line": line, "column": column, "start": start, "end": end});
        if !source.continued.is_empty() {
            place["file"] = json!(file.name);
        }
        place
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

/// Finds lines and columns in one text. It goes on from the place before, which keeps many errors on
/// one long line linear.
struct Locator<'a> {
    text: &'a str,
    breaks: Vec<usize>,
    offset: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    fn new(text: &'a str) -> Self {
        let breaks = text.match_indices('\n').map(|found| found.0).collect();
        Self { text, breaks, offset: 0, column: 1 }
    }

    fn line_and_column(&mut self, offset: usize) -> (usize, usize) {
        let line = self.breaks.partition_point(|&at| at < offset);
        let line_start = line.checked_sub(1).map_or(0, |before| self.breaks[before] + 1);
        if !(line_start..=offset).contains(&self.offset) {
            (self.offset, self.column) = (line_start, 1);
        }
        self.column += self.text[self.offset..offset].chars().count();
        self.offset = offset;
        (line + 1, self.column)
    }
}

/// Prints a remark that is neither an error nor a warning.
pub fn remark(message: &str) {
    print(Group::with_title(Level::NOTE.primary_title(message)), "\n");
}

/// Prints an error that has no place in any text.
pub fn complain(message: &str) {
    print(Group::with_title(Level::ERROR.primary_title(message)), "\n");
}

fn print(group: Group<'_>, ending: &str) {
    let coloured = io::stderr().is_terminal()
        && anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never;
    let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
    // There is nowhere left to tell of a failure to write here.
    _ = write!(anstream::stderr(), "{}{ending}", renderer.render(&[group]));
}
