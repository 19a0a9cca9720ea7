//! `grammar parse`.

mod input;
mod trace;
mod tree;

pub use input::InputArgs;

use crate::failure::{Failure, Outcome};
use crate::load::{self, GrammarArgs, KindArgs};
use crate::output::{self, GraphFormat, Out};
use crate::progress;
use crate::source;
use grammar_core::{Grammar, LrKind, Symbol};
use grammar_tools::load::Loaded;
use grammar_tools::parse::tree::ParseTree;
use grammar_tools::parse::{self, Order, Parse, Runtime};
use grammar_tools::wording;
use grammar_tools::wording::printable;
use grammar_tools::{Kind, Parser};
use serde_json::{Value, json};
use std::io::{self, Write};

/// Past this many steps a derivation has only its rules, since its forms grow with the square.
const MOST_FORMS: usize = 2_000;

/// Parse an input, and accept or reject it
///
/// The input is a file, --input, or else standard input. A `grammar!` brings its own lexer, and its
/// Rust actions are not run. For a textbook or yacc file, input is terminal names, with white space
/// between them where needed; the words of `{word}` action symbols are printed as the output.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  grammar parse src/json.rs data.json
  grammar parse expr.bnf --input 'id + id * id' --parser slr --trace
  grammar parse expr.bnf --input '( id + * id' --recover --derivation left
  grammar parse expr.bnf --input 'id + id' --tree --format dot | dot -Tsvg > tree.svg")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    kind: KindArgs,
    /// Show each step: the stack, the input left, the action and any handle
    #[arg(long)]
    trace: bool,
    /// Show the parse tree
    #[arg(long)]
    tree: bool,
    /// Show a derivation
    #[arg(long, value_name = "SIDE")]
    derivation: Option<Side>,
    /// Repair each syntax error and go on; the rest is then shown for the repaired input
    #[arg(long)]
    recover: bool,
    /// How to print the result; dot draws the tree
    #[arg(long, default_value = "text")]
    format: GraphFormat,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Side {
    #[value(alias = "leftmost")]
    Left,
    #[value(alias = "rightmost")]
    Right,
}

/// The parts of the result that were asked for, and that the input has.
struct Shown<'a> {
    trace: Option<parse::trace::Trace>,
    tree: Option<ParseTree<'a>>,
    /// For an ambiguous input.
    second_tree: Option<ParseTree<'a>>,
    derivation: Option<Steps>,
    output: Option<Vec<&'a str>>,
}

struct Steps {
    order: Order,
    /// Numbered from 1.
    rules: Vec<u32>,
    /// The start symbol, and then the form after each step. Empty for a long derivation.
    forms: Vec<Vec<Symbol>>,
}

pub fn run(args: Args, out: &mut Out) -> Outcome {
    if args.format == GraphFormat::Dot && (args.trace || args.derivation.is_some()) {
        return Err(Failure::Usage("--format dot draws only the tree".into()));
    }
    let origin = args.input.origin(&args.grammar.file)?;
    let loaded = args.grammar.load(args.kind.parser)?;
    let entry = loaded.entry(args.input.start.as_deref())?;
    let parser = load::parser(&loaded)?;
    source::report(&loaded.source, parser.obstacle(&loaded).as_slice())?;
    let runtime = load::runtime(&loaded, &parser, entry, args.recover)?;
    let mut input = origin.read(&loaded)?;
    let parse = progress::during("parsing", || runtime.parse_source(&mut input));
    let shown = show(&args, &loaded, &parser, &runtime, &parse, &input.text);

    let errors: Vec<_> =
        parse.errors.iter().map(|error| loaded.advise(&error.diagnostic, &input)).collect();
    let grammar = &loaded.file.grammar;
    let printed = match args.format {
        GraphFormat::Text => text(out, grammar, &shown),
        GraphFormat::Dot => {
            shown.tree.iter().chain(&shown.second_tree).try_for_each(|tree| tree::dot(out, tree))
        }
        GraphFormat::Json => {
            output::json(out, &json(&loaded, &parse, source::json(&input, &errors), &shown))
        }
    };
    let printed = printed.and_then(|()| out.flush());
    let verdict = match args.format {
        GraphFormat::Json if !errors.is_empty() => Err(Failure::Reported),
        _ => source::report(&input, &errors),
    };
    let printed = printed.and_then(|()| match (args.format, errors.len()) {
        (GraphFormat::Text, 0) if parse.is_ambiguous() => {
            writeln!(out, "accepted, and ambiguous: it has more than one tree")
        }
        (GraphFormat::Text, 0) => writeln!(out, "accepted"),
        (GraphFormat::Text, errors) => {
            writeln!(out, "rejected: {}", wording::count(errors, "error"))
        }
        _ => Ok(()),
    });
    verdict.and(printed.map_err(Failure::Output))
}

fn show<'a>(
    args: &Args,
    loaded: &Loaded,
    parser: &Parser<'_>,
    runtime: &'a Runtime<'_>,
    parse: &Parse,
    text: &'a str,
) -> Shown<'a> {
    let (grammar, outputs) = (&loaded.file.grammar, &loaded.file.outputs);
    let wants_tree = args.tree || args.format == GraphFormat::Dot;
    let has_outputs = outputs.iter().any(|outputs| !outputs.is_empty());
    let tree = (wants_tree || has_outputs).then(|| runtime.tree(parse, text)).flatten();
    Shown {
        trace: args.trace.then(|| parse::trace::record(loaded, parser, runtime.entry, parse)),
        output: tree.as_ref().filter(|_| has_outputs).map(ParseTree::translation),
        tree: tree.filter(|_| wants_tree),
        second_tree: wants_tree.then(|| runtime.second_tree(parse, text)).flatten(),
        derivation: args.derivation.and_then(|side| steps(grammar, parse, side)),
    }
}

fn steps(grammar: &Grammar, parse: &Parse, side: Side) -> Option<Steps> {
    let order = match side {
        Side::Left => Order::Leftmost,
        Side::Right => Order::Rightmost,
    };
    let productions = parse.productions(order)?;
    let mut forms = Vec::new();
    if productions.len() <= MOST_FORMS {
        forms = parse::sentential_forms(grammar, &productions, order);
    }
    Some(Steps { order, rules: productions.iter().map(|rule| rule.0 + 1).collect(), forms })
}

fn names<'a>(grammar: &'a Grammar, form: &[Symbol]) -> Vec<&'a str> {
    form.iter().map(|&symbol| grammar.name(symbol)).collect()
}

fn text(out: &mut Out, grammar: &Grammar, shown: &Shown<'_>) -> io::Result<()> {
    if let Some(trace) = &shown.trace {
        trace::text(out, trace)?;
        writeln!(out)?;
    }
    for tree in shown.tree.iter().chain(&shown.second_tree) {
        tree::text(out, tree)?;
        writeln!(out)?;
    }
    if let Some(Steps { order, rules, forms }) = &shown.derivation {
        let side = if *order == Order::Leftmost { "leftmost" } else { "rightmost" };
        let numbers: Vec<String> = rules.iter().map(u32::to_string).collect();
        writeln!(out, "{side} derivation: {}", numbers.join(" "))?;
        let row = |(step, form): (usize, &Vec<Symbol>)| {
            let form = if form.is_empty() { "ε".into() } else { names(grammar, form).join(" ") };
            match step.checked_sub(1).map(|before| rules[before]) {
                None => vec![format!("   {form}")],
                Some(rule) => {
                    let production = grammar.describe(grammar_core::ProductionId(rule - 1));
                    vec![format!("=> {form}"), format!("by {rule}: {production}")]
                }
            }
        };
        output::columns(out, &forms.iter().enumerate().map(row).collect::<Vec<_>>())?;
        writeln!(out)?;
    }
    shown
        .output
        .iter()
        .try_for_each(|words| writeln!(out, "output: {}", printable(&words.join(" "))))
}

fn json(loaded: &Loaded, parse: &Parse, mut errors: Value, shown: &Shown<'_>) -> Value {
    for (index, error) in parse.errors.iter().enumerate() {
        errors[index]["expected"] = json!(error.expected);
        if let Some((inserted, deleted)) = &error.repair {
            errors[index]["repair"] = json!({"inserted": inserted, "deleted": deleted});
        }
    }
    let mut result = json!({"parser": loaded.kind.name(), "accepted": parse.errors.is_empty()});
    result["errors"] = errors;
    if let Some(trace) = &shown.trace {
        result["trace"] = trace::json(trace);
    }
    if let Some(tree) = &shown.tree {
        result["tree"] = tree::json(tree);
    }
    if loaded.kind == Kind::Lr(LrKind::Glr) {
        result["ambiguous"] =
            json!(parse.is_ambiguous() || parse.errors.iter().any(|error| error.is_ambiguity));
    }
    if let Some(tree) = &shown.second_tree {
        result["second_tree"] = tree::json(tree);
    }
    if let Some(Steps { rules, forms, .. }) = &shown.derivation {
        result["derivation"] = json!(rules);
        result["forms"] = forms.iter().map(|form| names(&loaded.file.grammar, form)).collect();
    }
    if let Some(words) = &shown.output {
        result["output"] = json!(words);
    }
    result
}
