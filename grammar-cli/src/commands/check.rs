//! `grammar check`.

use crate::failure::{Failure, Outcome};
use crate::load::{self, GrammarArgs, KindArgs};
use crate::output::{self, Format, Out};
use crate::progress;
use crate::source;
use grammar_core::analysis::sets;
use grammar_core::conflict::{self, Example, Options, Sort};
use grammar_core::grammar::Role;
use grammar_core::{Diagnostic, Grammar, ProductionId, Symbol, TerminalId, ll};
use grammar_syntax::Examples;
use grammar_tools::Parser;
use grammar_tools::Source;
use grammar_tools::load::{Loaded, View};
use grammar_tools::operator::{Relation, Relations};
use grammar_tools::wording::{self, count};
use serde_json::{Value, json};
use std::io::Write;

/// How many conflicts get an example each. A weak construction can give a real grammar 50,000.
const MOST_EXAMPLES: usize = 1_000;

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
    let mut options = Options { examples: !args.no_examples, ..Options::default() };
    if args.all {
        options.full_reports = usize::MAX;
    }
    let all = match args.format {
        Format::Text => args.grammar.open_all()?,
        Format::Json => vec![args.grammar.open()?],
    };
    let view = View::Parser(if options.examples { Examples::Search } else { Examples::Skip });
    let mut verdict = Ok(());
    for opened in all {
        let file = &opened.source.name;
        let title = opened.name.as_ref().map_or(file.clone(), |name| format!("{file}: {name}"));
        verdict = verdict.and(match load::quietly(opened, args.kind.parser, view) {
            Ok(loaded) => check(out, &loaded, &title, options, args.format),
            Err(refusal) => {
                conclude(out, &refusal.text, &refusal.diagnostics, args.format, json!({}))
            }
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
    diagnostics
        .extend(progress::during("explaining conflicts", || diagnose(loaded, &parser, options)));
    let mut result = counts(loaded, Some(&parser));
    if format == Format::Json {
        let each = || conflicts(&loaded.file.grammar, &parser, options.examples);
        result["conflicts"] = progress::during("finding examples", each).into();
    }
    let verdict = conclude(out, &loaded.source, &diagnostics, format, result);
    if format == Format::Text {
        let printed =
            writeln!(out, "{title}: {}", summary(loaded, &parser)).and_then(|()| out.flush());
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

fn diagnose(loaded: &Loaded, parser: &Parser<'_>, options: Options) -> Vec<Diagnostic> {
    let grammar = &loaded.file.grammar;
    // The macro tells of only the first few causes, so `--all` has to explain them afresh.
    let in_full = options.full_reports == usize::MAX && parser.conflict_count() > 0;
    if loaded.planned().is_some() && !in_full {
        return loaded.macro_errors().to_vec();
    }
    let mut diagnostics =
        if loaded.planned().is_some() { Vec::new() } else { useless_rules(grammar) };
    let Some(fault) = parser.fault(loaded) else { return diagnostics };
    let dialect = loaded.notation.dialect();
    let options = Options { dialect, strict: loaded.is_strict(), ..options };
    let explain_ll =
        |conflicts| conflict::explain_ll(grammar, conflicts, &options).diagnostics(grammar);
    diagnostics.extend(match parser {
        Parser::Lr(automaton) => {
            let mut errors =
                conflict::explain_lr(grammar, automaton, &options).diagnostics(grammar);
            errors.extend(loaded.file.expect.map(|_| fault));
            errors
        }
        Parser::Pushdown(machine) => explain_ll(machine.conflicts()),
        Parser::Descent(plan) => explain_ll(plan.conflicts()),
        Parser::Operator(relations) => crowded_cells(grammar, relations),
    });
    diagnostics
}

/// The textbook reader keeps such rules, for `classify` and `transform` to work on.
fn useless_rules(grammar: &Grammar) -> Vec<Diagnostic> {
    let (productive, reachable) = (sets::productive(grammar), sets::reachable(grammar));
    let rules = grammar.nonterminals().iter().enumerate().filter(|rule| rule.1.role == Role::Rule);
    let diagnostics =
        rules.filter_map(|(index, rule)| match (productive[index], reachable[index]) {
            (_, false) => {
                Some(Diagnostic::warning(rule.loc, format!("`{}` is never reached", rule.name)))
            }
            (false, _) => {
                Some(Diagnostic::error(rule.loc, format!("`{}` derives no sentence", rule.name)))
            }
            _ => None,
        });
    diagnostics.collect()
}

/// An error for each row of the table of relations that has a conflict.
fn crowded_cells(grammar: &Grammar, relations: &Relations) -> Vec<Diagnostic> {
    let error = |cells: &[(TerminalId, TerminalId)]| {
        let row = cells[0].0;
        let user = grammar.productions().iter().find(|p| p.rhs.contains(&Symbol::Terminal(row)));
        let (name, loc) = (&grammar[row].name, user.map_or(grammar[row].loc, |user| user.loc));
        let columns = wording::names(grammar, cells.iter().map(|cell| cell.1)).join(" ");
        let mut error = Diagnostic::error(
            loc,
            format!("precedence conflict: `{name}` has several relations to {columns}"),
        );
        error.notes.extend(cells.iter().take(5).map(|&(_, column)| {
            let relation = |r: Relation| format!("{name} {} {}", r.sign(), grammar[column].name);
            relations.cell(row, column).into_iter().map(relation).collect::<Vec<_>>().join(" and ")
        }));
        error.with_help("declare the operators' precedence, or give each level a rule of its own")
    };
    relations.conflicts().chunk_by(|a, b| a.0 == b.0).map(error).collect()
}

fn summary(loaded: &Loaded, parser: &Parser<'_>) -> String {
    let rules = count(loaded.file.grammar.productions().len(), "rule");
    let conflicts = match parser {
        Parser::Lr(automaton) => {
            let expected =
                !automaton.conflicts().is_empty() && automaton.counts() == loaded.expected();
            let (states, conflicts) = (
                count(automaton.states().len(), "state"),
                wording::conflict_counts(automaton.counts()),
            );
            format!("{states}, {conflicts}{}", if expected { ", as expected" } else { "" })
        }
        _ if parser.conflict_count() == 0 => "no conflicts".into(),
        _ => count(parser.conflict_count(), "conflict"),
    };
    format!("{}: {rules}, {conflicts}", loaded.kind.name())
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

/// Every conflict on its own: an LR state and a token, or two ways on and a token.
fn conflicts(grammar: &Grammar, parser: &Parser<'_>, search: bool) -> Vec<Value> {
    let entry =
        |token: TerminalId, sort: &str, rules: &[ProductionId], example: Option<Example>| {
            let sentence = example.iter().flat_map(Example::sentence).map(|&t| &grammar[t].name);
            json!({
                "token": grammar[token].name,
                "ambiguous": example.as_ref().is_some_and(|example| example.ambiguous),
                "example": example.as_ref().map(|_| sentence.collect::<Vec<_>>()),
                "sort": sort,
                "rules": rules.iter().map(|rule| rule.0 + 1).collect::<Vec<_>>(),
            })
        };
    let top_down = |conflicts: &[ll::Conflict]| {
        let first = &conflicts[..conflicts.len().min(MOST_EXAMPLES)];
        let mut examples = search
            .then(|| conflict::examples_ll(grammar, first, matches!(parser, Parser::Pushdown(_))))
            .into_iter()
            .flatten();
        let each = conflicts.iter().map(|conflict| {
            let sort = match conflict.sort {
                ll::ConflictSort::FirstFirst => Sort::FirstFirst,
                ll::ConflictSort::FirstFollow => Sort::FirstFollow,
            };
            entry(
                conflict.token,
                sort.name(),
                &conflict.ways.map(|way| way.production),
                examples.next().flatten(),
            )
        });
        each.collect()
    };
    match parser {
        Parser::Pushdown(machine) => top_down(machine.conflicts()),
        Parser::Descent(plan) => top_down(plan.conflicts()),
        Parser::Lr(automaton) => {
            let first = &automaton.conflicts()[..automaton.conflicts().len().min(MOST_EXAMPLES)];
            let mut examples = search
                .then(|| conflict::examples_lr(grammar, automaton, first))
                .into_iter()
                .flatten();
            let each = automaton.conflicts().iter().map(|conflict| {
                let sort = if conflict.shift { Sort::ShiftReduce } else { Sort::ReduceReduce };
                let mut entry = entry(
                    conflict.token,
                    sort.name(),
                    &conflict.reductions,
                    examples.next().flatten(),
                );
                entry["state"] = conflict.state.0.into();
                entry
            });
            each.collect()
        }
        Parser::Operator(relations) => {
            let each = relations.conflicts().into_iter().map(|(row, column)| {
                let mut entry = entry(column, "precedence", &[], None);
                entry["after"] = json!(grammar[row].name);
                entry
            });
            each.collect()
        }
    }
}
