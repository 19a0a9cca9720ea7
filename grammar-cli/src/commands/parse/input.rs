//! The text to parse.

use crate::failure::{Failure, Outcome};
use crate::source;
use grammar_tools::source::Purpose;
use grammar_tools::{Loaded, Source, parse};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

/// The arguments that name a text, and the rule to parse it as.
#[derive(clap::Args)]
pub struct InputArgs {
    /// The text to parse, or - for standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub input_file: Option<PathBuf>,
    /// The text to parse, given here
    #[arg(long, value_name = "TEXT", conflicts_with = "input_file", allow_hyphen_values = true)]
    input: Option<String>,
    /// The entry point of the parse [default: the first]
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
}

pub enum Origin<'a> {
    File(&'a Path),
    Argument(&'a str),
}

impl InputArgs {
    pub fn is_given(&self) -> bool {
        self.input_file.is_some() || self.input.is_some()
    }

    /// Where the text is: on standard input, if none is given.
    pub fn origin(&self, grammar: &Path) -> Outcome<Origin<'_>> {
        let (file, text) = (self.input_file.as_deref(), self.input.as_deref());
        let stdin = Path::new("-");
        let usage = |problem| {
            Err(Failure::Usage(format!("{problem}: give an input file, or --input TEXT")))
        };
        match (text, file.unwrap_or(stdin)) {
            (Some(text), _) => Ok(Origin::Argument(text)),
            (_, input) if input == stdin && grammar == stdin => {
                usage("standard input is the grammar")
            }
            _ if file.is_none() && std::io::stdin().is_terminal() => {
                usage("there is nothing to parse")
            }
            (_, input) => Ok(Origin::File(input)),
        }
    }
}

impl Origin<'_> {
    pub fn read(&self, loaded: &Loaded) -> Outcome<Source> {
        let mut input = match *self {
            Self::File(path) if loaded.reads_bytes() => source::read(path, Purpose::Bytes)?,
            Self::Argument(text) if loaded.reads_bytes() => {
                Source::of_bytes("<input>", text.into())
            }
            Self::File(path) => source::read(path, Purpose::Input)?,
            Self::Argument(text) => Source::new("<input>", text),
        };
        source::report(&input, parse::guessed_encoding(&input).as_slice())?;
        parse::prepare_input(loaded, &mut input);
        Ok(input)
    }
}
