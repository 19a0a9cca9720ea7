//! `grammar classify`.

use crate::failure::Outcome;
use crate::load::{self, GrammarArgs};
use crate::output::{self, Format, Out};
use crate::{progress, source};
use grammar_tools::classify::{Classification, TypedRule};
use grammar_tools::load::View;
use grammar_tools::read::raw_warnings;
use grammar_tools::textbook::Verdict;
use serde_json::json;
use std::io::{self, Write};

/// Name every class that the grammar is in, and say why it is not in the others
///
/// The rules are judged alone, without their precedence. In textbook notation a rule may have
/// several symbols on its left; such a grammar gets only its Chomsky type.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  grammar classify expr.bnf
  echo 'a S b -> a A c B b' | grammar classify -")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// How to print the result
    #[arg(long, default_value = "text")]
    format: Format,
}

pub fn run(args: Args, out: &mut Out) -> Outcome {
    let opened = args.grammar.open()?;
    let classification = match Classification::beyond_context_free(&opened) {
        Some(classification) => {
            let warnings =
                opened.textbook().map(|notation| raw_warnings(&opened.source.text, notation));
            source::report(&opened.source, &warnings.unwrap_or_default())?;
            classification
        }
        None => {
            let grammar = &load::reporting(opened, None, View::Written)?.file.grammar;
            progress::during("classifying", || Classification::new(grammar))
        }
    };
    let Classification { rules, verdicts } = &classification;
    let overall = classification.chomsky_type();
    match args.format {
        Format::Text => print(out, &classification)?,
        Format::Json => {
            let rules = rules
                .iter()
                .map(|rule| json!({"rule": rule.text, "type": rule.chomsky_type.number()}));
            let classes = verdicts.iter().map(|Verdict { class, member, reason, settled, .. }| {
                json!({"class": class.name(), "member": member, "reason": reason, "settled": settled})
            });
            let (rules, classes): (Vec<_>, Vec<_>) = (rules.collect(), classes.collect());
            output::json(
                out,
                &json!({"type": overall.number(), "rules": rules, "classes": classes}),
            )?;
        }
    }
    Ok(())
}

fn print(out: &mut Out, classification: &Classification) -> io::Result<()> {
    let Classification { rules, verdicts } = classification;
    let overall = classification.chomsky_type();
    let width = rules.len().to_string().len();
    let mut rows = vec![vec!["Rule".to_string(), "Chomsky type".into()]];
    for (number, TypedRule { text, chomsky_type }) in (1..).zip(rules) {
        rows.push(vec![
            format!("{number:>width$}. {text}"),
            format!("{} {}", chomsky_type.number(), chomsky_type.name()),
        ]);
    }
    output::columns(out, &rows)?;

    write!(out, "\nThe grammar is of type {}, {}", overall.number(), overall.name())?;
    if let Some(why) = classification.why_not_narrower() {
        write!(out, ": {why}")?;
    }
    writeln!(out, ".\n")?;
    if verdicts.is_empty() {
        return writeln!(out, "The other classes are of whole context-free grammars only.");
    }
    let row = |verdict: &Verdict| {
        let answer = verdict.member.map_or("unknown", |member| if member { "yes" } else { "no" });
        let settled = if verdict.settled { "; precedence settles every conflict" } else { "" };
        vec![verdict.class.name().into(), answer.into(), format!("{}{settled}", verdict.reason)]
    };
    output::columns(out, &verdicts.iter().map(row).collect::<Vec<_>>())
}
