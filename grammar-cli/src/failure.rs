//! How a subcommand ends, which decides the exit status.

use grammar_tools::load::{OpenError, UnknownEntry};
use grammar_tools::source::ReadError;
use std::io;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The grammar or the input is at fault, and the user has been told how. Status 1.
    Reported,
    /// A file is past a limit, as a message still to be printed. Status 1.
    TooLarge(String),
    /// Bad usage or an unreadable file, as a message still to be printed. Status 2.
    Usage(String),
    /// Standard output could not be written. A closed pipe ends the command quietly.
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::TooLarge { .. } => Self::TooLarge(error.to_string()),
            _ => Self::Usage(error.to_string()),
        }
    }
}

impl From<OpenError> for Failure {
    fn from(error: OpenError) -> Self {
        match error {
            OpenError::Read(error) => error.into(),
            _ => Self::Usage(error.to_string()),
        }
    }
}

impl From<UnknownEntry> for Failure {
    fn from(error: UnknownEntry) -> Self {
        Self::Usage(error.to_string())
    }
}
