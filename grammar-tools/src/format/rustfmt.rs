//! Runs rustfmt on the Rust in a grammar.
//!
//! A process for each action would be slow. So a layout asks for what it needs, and makes do with
//! the code as written. Then one process answers all the requests, and the layout is made again.

use super::code::Form;
use super::style::Style;
use super::{Substance, tokenize};
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Stands between the requests of one run.
const SEPARATOR: &str = "struct __GrammarFmtSeparator;\n";
/// How often rustfmt is run for one text. It takes more than a few only if it refuses some code.
const MAX_RUNS: usize = 128;

/// The rustfmt of one directory, with the settings that apply there.
#[derive(Debug)]
pub struct Rustfmt {
    /// Where it runs. `None` if it is not installed.
    directory: Option<PathBuf>,
    style: Style,
    runs: usize,
    requests: BTreeSet<Request>,
    /// `None` for code that rustfmt cannot improve.
    answers: BTreeMap<Request, Option<String>>,
}

/// rustfmt is installed, but refuses its settings. This is what it said.
#[derive(Debug, thiserror::Error)]
#[error("rustfmt failed: {0}")]
pub struct RustfmtError(String);

/// A piece of Rust to format.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Request {
    pub form: Form,
    /// How many levels its first line is indented.
    pub depth: usize,
    /// With its other lines placed as if the first had no indentation. So is the answer.
    pub code: String,
}

impl Rustfmt {
    /// Leaves Rust as it is written.
    pub fn absent() -> Self {
        let (requests, answers) = (BTreeSet::new(), BTreeMap::new());
        Self { directory: None, style: Style::default(), runs: 0, requests, answers }
    }

    /// The program that `RUSTFMT` names, or else `rustfmt`, as it would format the file at `path`.
    /// It is [absent](Self::absent) if there is no such program.
    ///
    /// # Errors
    ///
    /// If rustfmt cannot read its `rustfmt.toml`.
    pub fn for_file(path: &Path) -> Result<Self, RustfmtError> {
        let path = std::path::absolute(path).unwrap_or_default();
        let directory = path.ancestors().skip(1).find(|it| it.is_dir()).unwrap_or(Path::new("."));
        let ask = |arguments: &[&str]| command(directory).args(arguments).output();
        match ask(&["--print-config", "current", "grammar.rs"]) {
            Ok(output) if output.status.success() => Ok(Self {
                directory: Some(directory.into()),
                style: Style::from_config(&String::from_utf8_lossy(&output.stdout)),
                ..Self::absent()
            }),
            // rustup has a `rustfmt` that only fails, where the component is not installed.
            Ok(output) if ask(&["--version"]).is_ok_and(|version| version.status.success()) => {
                Err(RustfmtError(String::from_utf8_lossy(&output.stderr).trim().into()))
            }
            _ => Ok(Self::absent()),
        }
    }

    /// Whether there is a program to run.
    pub fn is_installed(&self) -> bool {
        self.directory.is_some()
    }

    pub(super) fn style(&self) -> Style {
        self.style
    }

    /// The formatted code, if it is known yet.
    pub(super) fn ask(&mut self, request: Request) -> Option<String> {
        let answer = self.answers.get(&request).cloned();
        if answer.is_none() && self.is_installed() {
            self.requests.insert(request);
        }
        answer.flatten()
    }

    /// Formats all that has been asked for, and tells whether there was any.
    pub(super) fn answer_requests(&mut self) -> bool {
        let requests = Vec::from_iter(std::mem::take(&mut self.requests));
        if requests.is_empty() {
            self.runs = 0;
            return false;
        }
        self.answer(&requests);
        true
    }

    /// One piece that rustfmt cannot parse fails the whole run, so then each half is tried.
    fn answer(&mut self, requests: &[Request]) {
        let frames: Vec<_> =
            requests.iter().map(|request| Frame::new(request, self.style)).collect();
        let input: String = frames.iter().map(|frame| frame.text() + SEPARATOR).collect();
        self.runs += 1;
        let may_run = self.runs <= MAX_RUNS;
        let output = if may_run { self.run(&input).unwrap_or_default() } else { String::new() };
        let pieces: Vec<&str> = output.split_terminator(SEPARATOR).collect();
        if pieces.len() == requests.len() {
            let answers = frames.iter().zip(pieces).map(|(frame, piece)| frame.extract(piece));
            self.answers.extend(requests.iter().cloned().zip(answers));
        } else if may_run && requests.len() > 1 {
            let (first, second) = requests.split_at(requests.len() / 2);
            self.answer(first);
            self.answer(second);
        } else {
            self.answers.extend(requests.iter().map(|request| (request.clone(), None)));
        }
    }

    fn run(&self, input: &str) -> io::Result<String> {
        const SETTINGS: &str = "newline_style=Unix,match_arm_blocks=true";
        let mut child = command(self.directory.as_deref().ok_or(io::ErrorKind::NotFound)?)
            .args(["--edition", "2024", "--config", SETTINGS])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        // rustfmt reads all its input before it writes, so the pipes cannot both be full.
        let written = child.stdin.take().map_or(Ok(()), |mut it| it.write_all(input.as_bytes()));
        let output = child.wait_with_output()?;
        written?;
        let text = String::from_utf8(output.stdout).ok().filter(|_| output.status.success());
        Ok(text.unwrap_or_default())
    }
}

fn command(directory: &Path) -> Command {
    let program = std::env::var_os("RUSTFMT").unwrap_or_else(|| OsString::from("rustfmt"));
    let mut command = Command::new(program);
    command.current_dir(directory).stdin(Stdio::null());
    command
}

/// An item that holds a piece of code at its depth and column, written as rustfmt would write it.
struct Frame<'a> {
    request: &'a Request,
    style: Style,
    before: String,
    after: String,
    /// That of the line on which the code begins.
    indent: usize,
}

impl<'a> Frame<'a> {
    fn new(request: &'a Request, style: Style) -> Self {
        let is_arm = matches!(request.form, Form::Action { .. } | Form::Pattern);
        let modules = request.depth.saturating_sub(is_arm.into());
        let margin = |depth: usize| style.indentation(depth * style.tab_spaces);
        let (outer, inner) = (margin(modules), margin(modules + 1));
        let arm = |before: &str, after: &str| {
            (format!("const _: () = match x {{\n{inner}{before}"), format!("{after}\n{outer}}};"))
        };
        let (mut before, mut after) = match request.form {
            Form::Action { lead } => arm(&format!("{} => ", "P".repeat(lead.max(1))), ""),
            Form::Pattern => arm("", " => (),"),
            Form::Block => ("fn f() ".into(), String::new()),
            Form::Expression | Form::Argument => ("const _: () = ".into(), ";".into()),
            Form::Type => ("type T = ".into(), ";".into()),
            Form::Impl => (String::new(), " {}".into()),
        };
        before.insert_str(0, &outer);
        for depth in (0..modules).rev() {
            before.insert_str(0, &format!("{}mod m {{\n", margin(depth)));
            after += &format!("\n{}}}", margin(depth));
        }
        let indent = (modules + usize::from(is_arm)) * style.tab_spaces;
        Self { request, style, before, after: after + "\n", indent }
    }

    fn text(&self) -> String {
        let code = self.style.shift(&self.request.code, 0, self.indent);
        [&*self.before, &code, &self.after].concat()
    }

    /// The code in what rustfmt made of the frame, unless a setting has rewritten it.
    fn extract(&self, formatted: &str) -> Option<String> {
        let code = formatted.strip_prefix(&self.before)?.strip_suffix(&self.after)?;
        let code = self.style.shift(code.strip_suffix(',').unwrap_or(code), self.indent, 0);
        let substance = |code: &str| Some(Substance::of(code, &tokenize(code).ok()?));
        (substance(&code)? == substance(&self.request.code)?).then_some(code)
    }
}
