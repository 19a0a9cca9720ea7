//! How a subcommand ends, which decides the exit status.

use std::io;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The grammar or the input is at fault, and the user has been told how. Status 1.
    Reported,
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
