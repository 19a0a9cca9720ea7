//! `grammar generate`.

use crate::failure::Outcome;
use crate::load::{self, GrammarArgs, KindArgs};
use crate::output::{self, Format, Out};
use crate::{progress, source};
use grammar_tools::generate::{self, Coverage, Generated, Sentences};
use grammar_tools::wording::printable;
use serde_json::json;
use std::io::Write;

/// Print random sentences of the language, one a line
///
/// Each is an input that `grammar parse` accepts with the same parser, so none breaks a precedence
/// declaration. With textbook notation each is a sentence of the rules, whatever their conflicts.
/// Tokens with patterns get real text. A line break in a sentence is printed as \n; JSON is exact.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  grammar generate expr.bnf --count 5 --seed 7
  grammar generate src/json.rs --max-tokens 200
  grammar generate gram.y --cover > cases.txt")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    kind: KindArgs,
    /// How many sentences [default: 10; with --cover, at least as many as that needs]
    #[arg(long, short = 'n', value_name = "N")]
    count: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The most tokens in a sentence [default: 40 more than the shortest has]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=1_000_000))]
    max_tokens: Option<u32>,
    /// Use every rule, passing --max-tokens only where a rule needs it; warn of any that cannot be
    #[arg(long)]
    cover: bool,
    /// The entry point [default: the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// How to print the result
    #[arg(long, default_value = "text")]
    format: Format,
}

pub fn run(args: Args, out: &mut Out) -> Outcome {
    let loaded = args.grammar.load(args.kind.parser)?;
    let grammar = &loaded.file.grammar;
    let entry = loaded.entry(args.start.as_deref())?;
    let parser;
    let max_tokens = args.max_tokens.map(|most| most as usize);
    let mut sentences = Sentences::new(&loaded, entry, args.seed, max_tokens)
        .map_err(|error| source::fail(&loaded.source, error))?;
    if generate::needs_parser(&loaded) {
        parser = load::parser(&loaded)?;
        source::report(&loaded.source, parser.obstacle(&loaded).as_slice())?;
        sentences.filter_by(load::runtime(&loaded, &parser, entry, false)?);
    }

    let mut coverage = Coverage::default();
    if args.cover {
        coverage = progress::during("covering the rules", || sentences.cover());
        source::report(&loaded.source, &coverage.warnings)?;
    }
    let count = args.count.unwrap_or(if args.cover { 0 } else { 10 }).max(coverage.sentences);
    let mut rejected = None;
    let sentences =
        (0..count).map_while(|_| sentences.make().map_err(|error| rejected = Some(error)).ok());
    match args.format {
        Format::Text => {
            for Generated { text, .. } in sentences {
                writeln!(out, "{}", printable(&text).replace('\n', "\\n"))?;
            }
        }
        Format::Json => {
            let mut head = json!({"seed": args.seed});
            if args.cover {
                head["unused"] = coverage.unused.iter().map(|rule| rule.0 + 1).collect();
            }
            let sentences = sentences.map(|Generated { text, bytes, tokens }| {
                let tokens: Vec<_> = tokens.iter().map(|&token| &grammar[token].name).collect();
                let mut sentence = json!({"text": text, "tokens": tokens});
                if let Some(bytes) = bytes {
                    sentence["bytes"] = bytes.into();
                }
                sentence
            });
            output::json_with_list(out, &head, "sentences", sentences)?;
        }
    }
    rejected.map_or(Ok(()), |error| Err(source::fail(&loaded.source, error)))
}
