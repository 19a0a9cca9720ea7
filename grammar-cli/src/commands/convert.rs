//! `grammar convert`.

use crate::failure::{Failure, Outcome};
use crate::load::{GrammarArgs, KindArgs};
use crate::output::{self, Format, Out};
use crate::{progress, source};
use grammar_core::LrKind;
use grammar_tools::Kind;
use grammar_tools::convert::{self, Conversion, ConvertError, TypeName};
use std::io::Write;

/// Print a Rust module with a `grammar!` for the same automaton
///
/// The module compiles and parses at once: each named token has its own name as its text, and
/// white space is skipped. Actions are carried over as comments. From a `grammar!`, only the
/// bare rules are kept.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  grammar convert gram.y > src/gram.rs
  grammar convert expr.bnf --parser ll1 --name Calculator")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    kind: KindArgs,
    /// The name of the parser's type [default: from the file's name]
    #[arg(long)]
    name: Option<String>,
    /// How to print the result
    #[arg(long, default_value = "text")]
    format: Format,
}

pub fn run(args: Args, out: &mut Out) -> Outcome {
    let name = match &args.name {
        Some(name) => TypeName::new(name).map_err(|error| Failure::Usage(error.to_string()))?,
        None => TypeName::for_file(&args.grammar.file),
    };
    let mut loaded = args.grammar.load(args.kind.parser)?;
    if args.kind.parser.is_none() && loaded.file.glr.is_some() {
        loaded.kind = Kind::Lr(LrKind::Glr);
    }
    let converted = progress::during("converting", || convert::convert(&loaded, &name));
    let Conversion { module, warnings, error } = converted.map_err(|error| match error {
        ConvertError::Grammar(error) => source::fail(&loaded.source, error),
        _ => Failure::Usage(error.to_string()),
    })?;
    source::report(&loaded.source, &warnings)?;
    match args.format {
        Format::Text => out.write_all(module.as_bytes())?,
        Format::Json => {
            output::json(out, &serde_json::json!({"name": name.as_str(), "module": module}))?;
        }
    }
    out.flush()?;
    source::report(&loaded.source, error.as_slice())
}
