//! The command line of the examples that read one file.

mod input;

use grammar::Span;
use std::env;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

/// Why a run ended early.
pub enum Failure {
    /// The input is at fault, or the program in it failed.
    Input { status: u8, message: String },
    /// Bad usage, or trouble reading or writing.
    Io(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// Calls `process` with the name and text of the file on the command line, and standard output.
/// `-` is standard input. A file that is not UTF-8 gives the exit status `malformed`.
pub fn process_file(
    malformed: u8,
    process: impl FnOnce(&str, &str, &mut dyn Write) -> Result<(), Failure>,
) -> ExitCode {
    let outcome = argument().map_err(Failure::Io).and_then(|path| {
        let name = path.display().to_string();
        let unreadable = |error| io::Error::other(format!("cannot read {name}: {error}"));
        let text = String::from_utf8(input::read(&path).map_err(unreadable)?).map_err(|error| {
            let offset = error.utf8_error().valid_up_to();
            let cause = format!("the text is not valid UTF-8, from byte {offset} on");
            let shown = String::from_utf8_lossy(error.as_bytes());
            let message = Span::from(offset..offset).render(&name, &shown, cause);
            Failure::Input { status: malformed, message }
        })?;
        let mut output = BufWriter::new(io::stdout().lock());
        process(&name, &text, &mut output)?;
        Ok(output.flush()?)
    });
    let (status, message) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Io(error)) if error.kind() == ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Io(error)) => (2, error.to_string()),
        Err(Failure::Input { status, message }) => (status, message),
    };
    _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(status)
}

fn argument() -> io::Result<PathBuf> {
    let mut arguments = env::args_os().skip(1);
    match (arguments.next(), arguments.next()) {
        (Some(path), None) if path != "--help" && path != "-h" => Ok(path.into()),
        _ => Err(io::Error::other(concat!("usage: ", env!("CARGO_CRATE_NAME"), " FILE"))),
    }
}
