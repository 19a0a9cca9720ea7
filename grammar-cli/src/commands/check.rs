//! `grammar check`.

use crate::failure::{Failure, Outcome};
use crate::load::{self, GrammarArgs, KindArgs};
use crate::output::{self, Format, Out};
use crate::{progress, source};
use grammar_core::conflict::{Example, Sort};
use grammar_core::{Diagnostic, Grammar};
use grammar_tools::check::{self, Conflict, Options, Row};
use grammar_tools::{Loaded, Parser, Source};
use serde_json::{Value, json};
use std::io::Write;

/// Report what is wrong with a grammar, with nothing compiled
///
/// For a `grammar!` these are the macro's own diagnostics. Conflicts are grouped by their cause,
/// each with an example and a remedy. In a .rs file every grammar is checked, unless one is named.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  grammar check src/parser.rs
  grammar check src/parsers.rs --grammar Calc --parser ll1
  grammar check gram.y --no-examples --format json")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    kind: KindArgs,
    /// Skip the search for example sentences
    #[arg(long)]
    no_examples: bool,
    /// Report every cause of conflict in full, not only the first few
    #[arg(long)]
    all: bool,
    /// How to print the result
    #[arg(long, default_value = "text")]
    format: Format,
}

pub fn run(args: Args, out: &mut Out) -> Outcome {
    let options = Options { examples: !args.no_examples, every_cause: args.all };
    let all = match args.format {
        Format::Text => args.grammar.open_all()?,
        Format::Json => vec![args.grammar.open()?],
    };
    let mut verdict = Ok(());
    for opened in all {
        let file = &opened.source.name;
        let title = opened.name.as_ref().map_or(file.clone(), |name| format!("{file}: {name}"));
        verdict = verdict.and(match load::quietly(opened, args.kind.parser, options.view()) {
            Ok(loaded) => check(out, &loaded, &title, options, args.format),
            Err(error) => conclude(out, &error.text, &error.diagnostics, args.format, json!({})),
        });
    }
    verdict
}

fn check(out: &mut Out, loaded: &Loaded, title: &str, options: Options, format: Format) -> Outcome {
    let mut diagnostics = loaded.file.warnings.clone();
    let parser = match load::try_parser(loaded) {
        Ok(parser) => parser,
        Err(error) => {
            diagnostics.extend(error.diagnostics);
            return conclude(out, &loaded.source, &diagnostics, format, counts(loaded, None));
        }
    };
    diagnostics.extend(progress::during("explaining conflicts", || {
        check::diagnose(loaded, &parser, options)
    }));
    let mut result = counts(loaded, Some(&parser));
    if format == Format::Json {
        let each = || check::conflicts(&loaded.file.grammar, &parser, options.examples);
        let conflicts = progress::during("finding examples", each);
        result["conflicts"] =
            conflicts.iter().map(|one| conflict_json(&loaded.file.grammar, one)).collect();
    }
    let verdict = conclude(out, &loaded.source, &diagnostics, format, result);
    if format == Format::Text {
        if let (Ok(()), Some(advice)) = (&verdict, loaded.space_advice()) {
            source::remark(advice);
        }
        let printed = writeln!(out, "{title}: {}", check::summary(loaded, &parser))
            .and_then(|()| out.flush());
        return verdict.and(printed.map_err(Failure::Output));
    }
    verdict
}

/// Prints the diagnostics: to standard error, or as part of `result`.
fn conclude(
    out: &mut Out,
    source: &Source,
    diagnostics: &[Diagnostic],
    format: Format,
    mut result: Value,
) -> Outcome {
    if format == Format::Text {
        return source::report(source, diagnostics);
    }
    result["diagnostics"] = source::json(source, diagnostics);
    let printed = output::json(out, &result);
    if diagnostics.iter().any(Diagnostic::is_error) { Err(Failure::Reported) } else { Ok(printed?) }
}

/// Only an LR kind has states, and conflicts of these two sorts.
fn counts(loaded: &Loaded, parser: Option<&Parser<'_>>) -> Value {
    let automaton = if let Some(Parser::Lr(automaton)) = parser { Some(automaton) } else { None };
    let counts = automaton.map(|automaton| automaton.counts()).unwrap_or_default();
    json!({
        "parser": loaded.kind.name(),
        "rules": loaded.file.grammar.productions().len(),
        "states": automaton.map_or(0, |automaton| automaton.states().len()),
        "shift_reduce": counts.shift_reduce,
        "reduce_reduce": counts.reduce_reduce,
        "conflicts": [],
    })
}

fn conflict_json(grammar: &Grammar, conflict: &Conflict) -> Value {
    let example = conflict.example.as_ref();
    let sentence = |example: &Example| -> Vec<_> {
        example.sentence().iter().map(|&token| &grammar[token].name).collect()
    };
    let mut entry = json!({
        "token": grammar[conflict.token].name,
        "ambiguous": example.is_some_and(|example| example.ambiguous),
        "example": example.map(sentence),
        "sort": conflict.sort.map_or("precedence", Sort::name),
        "rules": conflict.productions.iter().map(|rule| rule.0 + 1).collect::<Vec<_>>(),
    });
    match conflict.row {
        Row::State(state) => entry["state"] = state.index().into(),
        Row::Terminal(after) => entry["after"] = json!(grammar[after].name),
        Row::Nonterminal(_) => {}
    }
    entry
}
