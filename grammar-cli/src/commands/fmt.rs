//! `grammar fmt`.

use crate::failure::{Failure, Outcome};
use crate::output::Out;
use crate::source;
use grammar_tools::Source;
use grammar_tools::format::{FormatError, format};
use grammar_tools::load::Notation;
use grammar_tools::source::{LineEnd, Purpose};
use grammar_tools::wording::printable;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Format .grammar files, and the `grammar!` calls in .rs files
///
/// Files are changed in place, and one with a syntax error is left as it is. Actions go through
/// rustfmt if that is installed.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  grammar fmt src/parser.rs src/tokens.grammar
  grammar fmt --check src/*.rs
  grammar fmt - < src/calc.grammar")]
pub struct Args {
    /// The files, or - to format standard input to standard output
    #[arg(required = true, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Change nothing, but print a diff and exit with 1 if a file is not formatted
    #[arg(long)]
    check: bool,
}

/// One file's failure does not stop the others. The worst decides the exit status.
pub fn run(args: Args, out: &mut Out) -> Outcome {
    let mut verdict = Ok(());
    for path in &args.files {
        match (format_file(path, args.check, out), &verdict) {
            (Err(Failure::Output(error)), _) => return verdict.and(Err(Failure::Output(error))),
            (Err(Failure::Usage(message)), _) => {
                if let Err(Failure::Usage(earlier)) = &verdict {
                    source::complain(earlier);
                }
                verdict = Err(Failure::Usage(message));
            }
            (Err(Failure::TooLarge(message)), _) => {
                source::complain(&message);
                verdict = verdict.and(Err(Failure::Reported));
            }
            (outcome, _) => verdict = verdict.and(outcome),
        }
    }
    verdict
}

fn format_file(path: &Path, check: bool, out: &mut Out) -> Outcome {
    let source = source::read(path, Purpose::Rewrite)?;
    let Source { name, text, .. } = &source;
    let is_stdin = path == Path::new("-");
    let notation = match Notation::of(path, text) {
        // A file of only tokens has no look of its own.
        guess if is_stdin && guess != Notation::Rust => Notation::Grammar,
        // A guess is no ground for rewriting a file.
        _ if !is_stdin && path.extension().is_none_or(|it| it != "rs" && it != "grammar") => {
            return Err(Failure::Usage(format!("{name}: {}", FormatError::Notation)));
        }
        known => known,
    };
    let formatted = format(text, notation, path).map_err(|error| match error {
        FormatError::Syntax(error) => source::fail(&source, error),
        other => Failure::Usage(format!("{name}: {other}")),
    })?;
    if check && formatted != *text {
        // The status matters more than the diff, so a closed pipe does not hide it.
        _ = out.write_all(diff(name, text, &formatted).as_bytes());
        return Err(Failure::Reported);
    } else if is_stdin && !check {
        out.write_all(formatted.as_bytes())?;
    } else if formatted != *text {
        replace(path, &formatted)
            .map_err(|cause| Failure::Usage(format!("cannot write {name}: {cause}")))?;
    }
    Ok(())
}

fn diff(name: &str, old: &str, new: &str) -> String {
    let line_end = LineEnd::of(old);
    let (old_lines, new_lines) = (line_end.remove(old), line_end.remove(new));
    if old_lines == new_lines {
        return format!("{}: its line ends are mixed\n", printable(name));
    }
    let diff = similar::TextDiff::from_lines(&*old_lines, &*new_lines);
    let text = diff.unified_diff().header(name, name).to_string();
    text.split('\t').map(printable).collect::<Vec<_>>().join("\t")
}

/// Writes a new file and renames it over the old, so that no reader and no crash sees half of it.
/// A symbolic link stays one, and the permissions stay as they are.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    if metadata.permissions().readonly() || !metadata.is_file() {
        return Err(io::Error::other("it is read-only, or no plain file"));
    }
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
    file.write_all(text.as_bytes())?;
    file.as_file().set_permissions(metadata.permissions())?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}
