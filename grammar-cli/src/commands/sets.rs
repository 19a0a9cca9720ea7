//! `grammar sets`.

use crate::failure::Outcome;
use crate::load::GrammarArgs;
use crate::output::{self, Format, Out};
use crate::source;
use grammar_core::{Diagnostic, Grammar, ProductionId, Sets, TerminalSet, ll};
use grammar_tools::textbook::{BinaryRelation, Steps};
use grammar_tools::wording;
use serde_json::{Map, Value, json};
use std::io::{self, Write};

/// Print the nullable nonterminals, and the FIRST, FOLLOW and selection sets
///
/// `$` is the end of the input. ε is never a member: see the nullable column.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  grammar sets expr.bnf
  grammar sets expr.bnf --steps
  grammar sets gram.y --format json")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Show the twelve steps from the rules to the selection sets
    #[arg(long)]
    steps: bool,
    /// How to print the result
    #[arg(long, default_value = "text")]
    format: Format,
}

pub fn run(args: Args, out: &mut Out) -> Outcome {
    let loaded = args.grammar.load_written()?;
    let grammar = &loaded.file.grammar;
    let too_large = || {
        let message = format!("--steps is limited to {} symbols", Steps::MAX_SYMBOLS);
        source::fail(&loaded.source, Diagnostic::error(loaded.loc(), message))
    };
    let steps = args.steps.then(|| Steps::new(grammar).ok_or_else(too_large)).transpose()?;
    let sets = Sets::new(grammar);
    let table = ll::Table::new(grammar, &sets);
    if args.format == Format::Json {
        let mut value = json!({
            "nullable": nullable(grammar, sets.nullable()),
            "first": keyed(by_nonterminal(grammar, sets.first())),
            "follow": keyed(by_nonterminal(grammar, sets.follow())),
            "select": table.select().iter().map(|set| members(grammar, set)).collect::<Vec<_>>(),
            "rules": grammar.production_ids().map(|id| grammar.describe(id)).collect::<Vec<_>>(),
            "ll1": table.conflicts().is_empty(),
        });
        if let Some(steps) = &steps {
            let steps = (1..).zip(twelve(grammar, steps));
            value["steps"] = steps.map(|(number, step)| step.json(grammar, number)).collect();
        }
        return Ok(output::json(out, &value)?);
    }
    match &steps {
        None => print_sets(out, grammar, &sets, table.select())?,
        Some(steps) => {
            for (number, step) in (1..).zip(twelve(grammar, steps)) {
                step.print(out, grammar, number)?;
            }
        }
    }
    Ok(output::columns(out, &[vec![verdict(grammar, &table)]])?)
}

/// In alphabetical order, `$` last.
fn members<'a>(grammar: &'a Grammar, set: &TerminalSet) -> Vec<&'a str> {
    let mut names = wording::names(grammar, set.iter());
    names.sort_by_key(|&name| (name == "$", name));
    names
}

fn braced(names: &[&str]) -> String {
    [&["{"], names, &["}"]].concat().join(" ")
}

fn nullable<'a>(grammar: &'a Grammar, nullable: &[bool]) -> Vec<&'a str> {
    let rules = grammar.nonterminals().iter().zip(nullable);
    rules.filter(|rule| *rule.1).map(|rule| &*rule.0.name).collect()
}

/// A symbol's name, and those of some others.
type Row<'a> = (&'a str, Vec<&'a str>);

fn by_nonterminal<'a>(grammar: &'a Grammar, sets: &[TerminalSet]) -> Vec<Row<'a>> {
    let rules = grammar.nonterminals().iter().zip(sets);
    rules.map(|(rule, set)| (&*rule.name, members(grammar, set))).collect()
}

fn keyed(rows: Vec<Row>) -> Map<String, Value> {
    rows.into_iter().map(|(name, members)| (name.into(), members.into())).collect()
}

fn numbered(grammar: &Grammar, production: ProductionId) -> String {
    let width = grammar.productions().len().to_string().len();
    format!("{:>width$}. {}", production.0 + 1, grammar.describe(production))
}

fn by_rule(grammar: &Grammar, sets: &[TerminalSet]) -> Vec<Vec<String>> {
    let rules = grammar.production_ids().zip(sets);
    rules.map(|(rule, set)| vec![numbered(grammar, rule), braced(&members(grammar, set))]).collect()
}

fn print_sets(
    out: &mut Out,
    grammar: &Grammar,
    sets: &Sets,
    select: &[TerminalSet],
) -> io::Result<()> {
    let mut rows = vec![["Nonterminal", "Nullable", "FIRST", "FOLLOW"].map(String::from).into()];
    for (at, rule) in grammar.nonterminals().iter().enumerate() {
        let [first, follow] =
            [sets.first(), sets.follow()].map(|s| braced(&members(grammar, &s[at])));
        let nullable = if sets.nullable()[at] { "yes" } else { "no" };
        rows.push(vec![rule.name.clone(), nullable.into(), first, follow]);
    }
    output::columns(out, &rows)?;
    writeln!(out)?;
    let heading = vec!["Rule".into(), "Selection set".into()];
    output::columns(out, &[vec![heading], by_rule(grammar, select)].concat())?;
    writeln!(out)
}

fn verdict(grammar: &Grammar, table: &ll::Table) -> String {
    let Some(conflict) = table.conflicts().first() else {
        return "The grammar is LL(1): each nonterminal's selection sets are disjoint.".into();
    };
    let mut rules = conflict.ways.map(|way| way.production.0 + 1);
    rules.sort_unstable();
    let ([first, second], token) = (rules, &grammar[conflict.token].name);
    format!(
        "As written, the grammar is not LL(1): `{token}` selects both rule {first} and rule {second}."
    )
}

struct Step<'a> {
    name: &'static str,
    definition: &'static str,
    found: Found<'a>,
}

enum Found<'a> {
    Nullable(&'a [ProductionId], Vec<&'a str>),
    /// A relation's abbreviation, and what each symbol is related to.
    Pairs(&'static str, Vec<Row<'a>>),
    BySymbol(Vec<Row<'a>>),
    ByRule(&'a [TerminalSet]),
}

fn twelve<'a>(grammar: &'a Grammar, steps: &'a Steps) -> [Step<'a>; 12] {
    let name = |at: usize| grammar.name(steps.symbols[at]);
    let pairs = |abbreviation, relation: &BinaryRelation| {
        let rows =
            (0..steps.symbols.len()).map(|x| (name(x), relation.image(x).map(name).collect()));
        Found::Pairs(abbreviation, rows.filter(|row: &Row| !row.1.is_empty()).collect())
    };
    let first = steps.first.iter().enumerate().map(|(x, set)| (name(x), members(grammar, set)));
    let last = steps.followed_by_end.iter().map(|&rule| (&*grammar[rule].name, vec!["$"]));
    let closure = "the reflexive transitive closure of the step before";
    [
        (
            "Nullable",
            "what derives the empty string; ν below is a string of such symbols",
            Found::Nullable(&steps.nullable_rules, nullable(grammar, &steps.nullable)),
        ),
        (
            "Begins directly with",
            "A BDW X for a rule A -> ν X β",
            pairs("BDW", &steps.begins_directly_with),
        ),
        ("Begins with", closure, pairs("BW", &steps.begins_with)),
        ("First of each symbol", "the terminals t with X BW t", Found::BySymbol(first.collect())),
        (
            "First of each right side",
            "First of its symbols, up to one that is not nullable",
            Found::ByRule(&steps.first_of_rule),
        ),
        (
            "Followed directly by",
            "B FDB X for a rule A -> α B ν X γ",
            pairs("FDB", &steps.followed_directly_by),
        ),
        ("Direct end of", "X DEO A for a rule A -> α X ν", pairs("DEO", &steps.direct_end_of)),
        ("End of", closure, pairs("EO", &steps.end_of)),
        ("Followed by", "W FB Z where W EO X, X FDB Y and Y BW Z", pairs("FB", &steps.followed_by)),
        (
            "Followed by the end",
            "A FB $ where A EO the start symbol",
            Found::Pairs("FB", last.collect()),
        ),
        (
            "Follow",
            "the terminals t with A FB t",
            Found::BySymbol(by_nonterminal(grammar, &steps.follow)),
        ),
        (
            "Select",
            "First of the right side, with Follow of the left side if the rule is nullable",
            Found::ByRule(&steps.select),
        ),
    ]
    .map(|(name, definition, found)| Step { name, definition, found })
}

impl Step<'_> {
    fn print(self, out: &mut Out, grammar: &Grammar, number: usize) -> io::Result<()> {
        writeln!(out, "Step {number}. {}: {}", self.name, self.definition)?;
        let mut rows: Vec<Vec<String>> = match self.found {
            Found::Nullable(rules, names) => {
                let rules = rules.iter().map(|&rule| vec![numbered(grammar, rule)]);
                rules.chain([vec![format!("nonterminals {}", braced(&names))]]).collect()
            }
            Found::Pairs(relation, rows) => rows
                .iter()
                .map(|(x, ys)| vec![x.to_string(), relation.into(), ys.join(" ")])
                .collect(),
            Found::BySymbol(rows) => {
                rows.iter().map(|(x, set)| vec![x.to_string(), braced(set)]).collect()
            }
            Found::ByRule(sets) => by_rule(grammar, sets),
        };
        if rows.is_empty() {
            rows.push(vec!["no pairs".into()]);
        }
        rows.iter_mut().for_each(|row| row.insert(0, String::new()));
        output::columns(out, &rows)?;
        writeln!(out)
    }

    fn json(self, grammar: &Grammar, number: usize) -> Value {
        let mut step = json!({"step": number, "name": self.name});
        match self.found {
            Found::Nullable(rules, names) => {
                step["rules"] = rules.iter().map(|rule| rule.0 + 1).collect();
                step["nonterminals"] = names.into();
            }
            Found::Pairs(relation, rows) => {
                step["relation"] = relation.into();
                step["pairs"] =
                    rows.iter().flat_map(|(x, ys)| ys.iter().map(move |y| json!([x, y]))).collect();
            }
            Found::BySymbol(rows) => step["sets"] = keyed(rows).into(),
            Found::ByRule(sets) => {
                step["sets"] = sets.iter().map(|set| members(grammar, set)).collect()
            }
        }
        step
    }
}
