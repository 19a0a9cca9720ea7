//! `grammar table`.

mod layout;
mod lr;
mod operator;
mod plan;
mod predictive;
mod pushdown;

use crate::failure::{Failure, Outcome};
use crate::load::{self, GrammarArgs, KindArgs};
use crate::output::{GraphFormat, Out};
use crate::source;
use grammar_tools::{Kind, Parser};
use std::io::Write;

/// Print a parser's tables
///
/// For ll1 that is the pushdown machine, for an LR kind the item sets with ACTION and GOTO, and for
/// operator the precedence relations and functions. A cell with a conflict shows all its entries,
/// and the exit status is then 1, unless the file expects those conflicts.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  grammar table expr.bnf --parser slr
  grammar table postfix.bnf --parser ll1
  grammar table postfix.bnf --parser ll1 --predictive
  grammar table calc.y --parser operator
  grammar table src/parser.rs --format dot | dot -Tsvg > automaton.svg")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    kind: KindArgs,
    /// Which items of an LR state to list [default: all, or kernel past 200 rules]
    #[arg(long)]
    items: Option<lr::Items>,
    /// For ll1: the table of nonterminal by token, in place of the machine
    #[arg(long, conflicts_with = "items")]
    predictive: bool,
    /// How to print the result
    #[arg(long, default_value = "text")]
    format: GraphFormat,
}

pub fn run(args: Args, out: &mut Out) -> Outcome {
    if args.predictive {
        return run_predictive(args, out);
    }
    let loaded = args.grammar.load(args.kind.parser)?;
    let (file, format) = (&loaded.file, args.format);
    let parser = load::parser(&loaded)?;
    match &parser {
        Parser::Lr(automaton) => lr::print(out, &file.grammar, automaton, args.items, format)?,
        Parser::Pushdown(machine) => pushdown::print(out, &file.grammar, machine, format)?,
        Parser::Descent(choices) => plan::print(out, &file.grammar, choices, format)?,
        Parser::Operator(relations) => operator::print(out, &file.grammar, relations, format)?,
    }
    out.flush()?;
    source::report(&loaded.source, parser.fault(&loaded).as_slice())
}

/// The table is that of the rules as they stand, but the exit status is that of the `ll1` parser.
fn run_predictive(args: Args, out: &mut Out) -> Outcome {
    if args.kind.parser.is_some_and(|kind| kind != Kind::Ll1) {
        return Err(Failure::Usage("--predictive is for --parser ll1".into()));
    }
    let print = match args.format {
        GraphFormat::Text => predictive::text,
        GraphFormat::Json => predictive::json,
        GraphFormat::Dot => {
            return Err(Failure::Usage("--predictive has no graph: use text or json".into()));
        }
    };
    let loaded = args.grammar.load(Some(Kind::Ll1))?;
    print(out, &loaded.file.grammar)?;
    out.flush()?;
    let parser = load::parser(&loaded)?;
    if matches!(parser, Parser::Descent(_)) {
        source::remark(
            "the parser turns left recursion into loops and shares prefixes, which this table \
             cannot; leave out --predictive to see its choices",
        );
    }
    source::report(&loaded.source, parser.fault(&loaded).as_slice())
}
