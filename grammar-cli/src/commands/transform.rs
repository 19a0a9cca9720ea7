//! `grammar transform`.

use crate::failure::Outcome;
use crate::load::GrammarArgs;
use crate::output::{self, Format, Out};
use crate::source;
use grammar_tools::transform::{self, Rewritings, Transformed};
use serde_json::json;
use std::io::Write;

/// Rewrite the grammar without changing its language
///
/// The result is plain BNF in textbook notation, with action symbols kept in place, and every
/// subcommand reads it back. Rust actions are left out. Rewritings are done in the order of
/// the options below.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  grammar transform expr.bnf --no-left-recursion --left-factor
  grammar transform json.ebnf --no-ebnf > json.bnf
  grammar transform expr.bnf --no-left-recursion | grammar check - --parser ll1")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Give each option, repetition and group a rule of its own (the others imply this)
    #[arg(long)]
    no_ebnf: bool,
    /// Drop the rules that derive no sentence, then those that cannot be reached
    #[arg(long)]
    reduce: bool,
    /// Remove direct and indirect left recursion, and cycles
    #[arg(long)]
    no_left_recursion: bool,
    /// Factor out the prefixes that a rule's alternatives share
    #[arg(long)]
    left_factor: bool,
    /// How to print the result
    #[arg(long, default_value = "text")]
    format: Format,
}

pub fn run(args: Args, out: &mut Out) -> Outcome {
    let loaded = args.grammar.load_written()?;
    let Args { reduce, no_left_recursion, left_factor, .. } = args;
    let rewritings = Rewritings { reduce, remove_left_recursion: no_left_recursion, left_factor };
    let Transformed { scheme, text, warnings } = transform::transform(&loaded, rewritings)
        .map_err(|error| source::fail(&loaded.source, error))?;
    source::report(&loaded.source, &warnings)?;
    match args.format {
        Format::Text => out.write_all(text.as_bytes())?,
        Format::Json => {
            let rules = scheme.rules().flat_map(|(left, alternatives)| {
                alternatives.into_iter().map(move |right| json!({"left": left, "right": right}))
            });
            output::json(out, &json!({"rules": rules.collect::<Vec<_>>(), "text": text}))?;
        }
    }
    Ok(())
}
