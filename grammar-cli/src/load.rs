//! The arguments that name a grammar and a kind of parser, and loading with errors printed.

use crate::failure::{Failure, Outcome};
use crate::{progress, source};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use grammar_core::LrKind;
use grammar_tools::load::{self, LoadError, Notation, Opened, View};
use grammar_tools::parse::Runtime;
use grammar_tools::source::Purpose;
use grammar_tools::{GrammarError, Kind, Loaded, Parser};
use std::path::PathBuf;

/// The arguments that name a grammar.
#[derive(clap::Args)]
pub struct GrammarArgs {
    /// The grammar: a .rs, .grammar, .y, .yy, .bnf or .ebnf file, or - for standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: PathBuf,
    /// How the grammar is written [default: by its extension, else by its look]
    #[arg(long, value_parser = notations())]
    notation: Option<Notation>,
    /// Which grammar of a .rs file that holds several, by the type in its header
    #[arg(long, value_name = "NAME")]
    pub grammar: Option<String>,
}

/// The argument of subcommands that build a parser.
#[derive(clap::Args)]
pub struct KindArgs {
    /// The kind of parser [default: what the file says, else lalr for yacc and ielr for the rest]
    #[arg(long, value_name = "KIND", value_parser = kinds())]
    pub parser: Option<Kind>,
}

fn notations() -> impl TypedValueParser<Value = Notation> {
    one_of(&Notation::ALL, |notation| {
        let names = notation.names();
        PossibleValue::new(names[0]).aliases(&names[1..])
    })
}

fn kinds() -> impl TypedValueParser<Value = Kind> {
    one_of(&Kind::ALL, |kind| {
        PossibleValue::new(kind.name()).aliases((kind == Kind::Lr(LrKind::Lr1)).then_some("clr"))
    })
}

/// Reads an enum of the library, which does not depend on clap.
fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    spelling: fn(T) -> PossibleValue,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().copied().map(spelling)).try_map(move |word| {
        all.iter().copied().find(|&one| spelling(one).matches(&word, false)).ok_or("unknown value")
    })
}

impl GrammarArgs {
    /// Each grammar of the file, or only the one that `--grammar` names. There is at least one.
    pub fn open_all(&self) -> Outcome<Vec<Opened>> {
        let source = source::read(&self.file, Purpose::Grammar)?;
        let notation = self.notation.unwrap_or_else(|| Notation::of(&self.file, &source.text));
        if notation != Notation::Rust && self.grammar.is_some() {
            return Err(Failure::Usage("--grammar is for a .rs file".into()));
        }
        Ok(load::open(source, notation, self.grammar.as_deref())?)
    }

    pub fn open(&self) -> Outcome<Opened> {
        let mut all = self.open_all()?;
        let names: Vec<&str> = all.iter().filter_map(|opened| opened.name.as_deref()).collect();
        if names.is_empty() {
            return Ok(all.swap_remove(0));
        }
        let (file, names) = (self.file.display(), names.join(", "));
        Err(Failure::Usage(format!(
            "{file} has several grammars; choose one with --grammar: {names}"
        )))
    }

    /// Reads the grammar of a parser, and prints its warnings and errors.
    pub fn load(&self, kind: Option<Kind>) -> Outcome<Loaded> {
        reporting(self.open()?, kind, View::PARSER)
    }

    /// Reads the grammar as it is written, and prints its warnings and errors.
    pub fn load_written(&self) -> Outcome<Loaded> {
        reporting(self.open()?, None, View::Written)
    }
}

/// Reads a grammar, and prints only its progress.
pub fn quietly(opened: Opened, kind: Option<Kind>, view: View) -> Result<Loaded, Box<LoadError>> {
    progress::during("analysing the grammar", || opened.load(kind, view))
}

/// Reads a grammar, and prints its warnings and errors.
pub fn reporting(opened: Opened, kind: Option<Kind>, view: View) -> Outcome<Loaded> {
    let loaded = quietly(opened, kind, view)
        .map_err(|error| source::fail(&error.text, error.diagnostics))?;
    source::report(&loaded.source, &loaded.file.warnings)?;
    Ok(loaded)
}

/// Builds the grammar's parser, and prints only its progress.
pub fn try_parser(loaded: &Loaded) -> Result<Parser<'_>, GrammarError> {
    let doing = format!("building the {} automaton", loaded.kind.name());
    progress::during(&doing, || Parser::build(loaded, loaded.kind))
}

/// Builds the grammar's parser, conflicts and all, or prints why there can be none.
pub fn parser(loaded: &Loaded) -> Outcome<Parser<'_>> {
    try_parser(loaded).map_err(|error| source::fail(&loaded.source, error))
}

/// Readies a parser for input, and prints the warnings and errors of that.
pub fn runtime<'a>(
    loaded: &'a Loaded,
    parser: &'a Parser<'a>,
    entry: usize,
    recover: bool,
) -> Outcome<Runtime<'a>> {
    let runtime = Runtime::new(loaded, parser, entry, recover)
        .map_err(|error| source::fail(&loaded.source, error))?;
    source::report(&loaded.source, &runtime.warnings())?;
    Ok(runtime)
}
