//! The text to parse.

use crate::failure::{Failure, Outcome};
use crate::load::Loaded;
use crate::source::Source;
use grammar_core::read::{Encoding, is_blank, straighten};
use grammar_core::{Diagnostic, Loc, interpret};
use std::collections::HashSet;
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

pub enum Place<'a> {
    File(&'a Path),
    Argument(&'a str),
}

impl InputArgs {
    pub fn is_given(&self) -> bool {
        self.input_file.is_some() || self.input.is_some()
    }

    /// Where the text is: on standard input, if none is given.
    pub fn place(&self, grammar: &Path) -> Outcome<Place<'_>> {
        let (file, text) = (self.input_file.as_deref(), self.input.as_deref());
        let stdin = Path::new("-");
        let usage = |problem| {
            Err(Failure::Usage(format!("{problem}: give an input file, or --input TEXT")))
        };
        match (text, file.unwrap_or(stdin)) {
            (Some(text), _) => Ok(Place::Argument(text)),
            (_, input) if input == stdin && grammar == stdin => {
                usage("standard input is the grammar")
            }
            _ if file.is_none() && std::io::stdin().is_terminal() => {
                usage("there is nothing to parse")
            }
            (_, input) => Ok(Place::File(input)),
        }
    }
}

impl Place<'_> {
    pub fn read(&self, loaded: &Loaded) -> Outcome<Source> {
        let mut input = match *self {
            Self::File(path) => Source::input(path)?,
            Self::Argument(text) => Source::new("<input>", text),
        };
        if input.encoding == Encoding::Latin1
            && let Some((at, c)) = input.text.char_indices().find(|found| !found.1.is_ascii())
        {
            let message = "the input is not UTF-8, and is read as Latin-1";
            input.report(&[Diagnostic::warning(Loc::new(at, at + c.len_utf8()), message)])?;
        }
        if loaded.lexer.is_none() {
            input.text = plain_names(loaded, &input.text);
        }
        Ok(input)
    }
}

/// Terminal names get the same allowances as the grammar that they are from: any line ends and
/// typography, `ε` for no input, and a final `$`. What a terminal has a use for stays as it is.
fn plain_names(loaded: &Loaded, text: &str) -> String {
    let texts = interpret::texts(&loaded.file);
    let used: HashSet<char> = texts.iter().flatten().flat_map(|text| text.chars()).collect();
    let mut text: String =
        text.chars().map(|c| if used.contains(&c) { c } else { straighten(c) }).collect();
    if !used.contains(&'\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    let padding = |c| is_blank(c) && !used.contains(&c);
    let mut kept = text.trim_end_matches(padding);
    if !used.contains(&'$') {
        kept = kept.strip_suffix('$').unwrap_or(kept).trim_end_matches(padding);
    }
    let empty = ['ε', 'λ']
        .iter()
        .any(|c| !used.contains(c) && kept.trim_start_matches(padding) == c.to_string());
    if empty { String::new() } else { kept.into() }
}
