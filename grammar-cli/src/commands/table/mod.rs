//! `grammar table`.

mod layout;
mod lr;
mod operator;
mod plan;
mod pushdown;

use crate::failure::Outcome;
use crate::load::{self, GrammarArgs, KindArgs};
use crate::output::{GraphFormat, Out};
use crate::source;
use grammar_tools::Parser;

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
    /// How to print the result
    #[arg(long, default_value = "text")]
    format: GraphFormat,
}

pub fn run(args: Args, out: &mut Out) -> Outcome {
    let loaded = args.grammar.load(args.kind.parser)?;
    let (file, format) = (&loaded.file, args.format);
    let parser = load::parser(&loaded)?;
    match &parser {
        Parser::Lr(automaton) => lr::print(out, &file.grammar, automaton, args.items, format)?,
        Parser::Pushdown(machine) => pushdown::print(out, &file.grammar, machine, format)?,
        Parser::Descent(choices) => plan::print(out, &file.grammar, choices, format)?,
        Parser::Operator(relations) => operator::print(out, &file.grammar, relations, format)?,
    }
    std::io::Write::flush(out)?;
    source::report(&loaded.source, parser.fault(&loaded).as_slice())
}
