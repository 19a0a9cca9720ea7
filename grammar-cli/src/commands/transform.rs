//! `grammar transform`.

use crate::failure::Outcome;
use crate::load::GrammarArgs;
use crate::output::{self, Format, Out};
use crate::source;
use grammar_core::{Diagnostic, Loc};
use grammar_tools::load::Loaded;
use grammar_tools::read::{self, Notation};
use grammar_tools::textbook::{Refusal, Scheme};
use grammar_tools::wording::printable;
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
    let scheme = rewrite(&args, &loaded).map_err(|refusal| {
        let mut error = Diagnostic::from(refusal);
        if error.loc == Loc::default() {
            error.loc = loaded.loc();
        }
        source::fail(&loaded.source, error)
    })?;
    let text = printable(&scheme.to_string());
    if let Err(errors) = read::textbook(&text, Notation::Bnf) {
        let error = Diagnostic::error(loaded.loc(), "the result could not be read back");
        let error = errors.into_iter().fold(error, |error, cause| error.with_note(cause.message));
        return Err(source::fail(&loaded.source, error));
    }
    source::report(&loaded.source, &losses(&loaded))?;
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

fn rewrite(args: &Args, loaded: &Loaded) -> Result<Scheme, Refusal> {
    let mut scheme = Scheme::with_outputs(&loaded.file.grammar, &loaded.file.outputs);
    if args.reduce {
        scheme = scheme.reduced()?;
    }
    if args.no_left_recursion {
        scheme = scheme.without_left_recursion()?;
    }
    Ok(if args.left_factor { scheme.left_factored() } else { scheme })
}

/// What the file says about its language that textbook notation cannot.
fn losses(loaded: &Loaded) -> Vec<Diagnostic> {
    let grammar = &loaded.file.grammar;
    let ranked =
        grammar.terminals().iter().find(|token| token.precedence.is_some() || token.greedy);
    let precedence = ranked.map(|token| {
        Diagnostic::warning(token.loc, "textbook notation has no precedence, so it is left out")
            .with_note("the result has all the sentences of the rules, and may be ambiguous")
    });
    let entry = grammar.starts().get(1).map(|&second| {
        let (first, second) = (&grammar[grammar.starts()[0]].name, &grammar[second]);
        Diagnostic::warning(
            second.loc,
            format!("textbook notation has one start symbol: `{first}`"),
        )
    });
    precedence.into_iter().chain(entry).collect()
}
