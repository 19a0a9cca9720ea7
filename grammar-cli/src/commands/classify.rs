//! `grammar classify`.

use crate::failure::Outcome;
use crate::load::{self, GrammarArgs};
use crate::output::{self, Format, Out};
use crate::progress;
use grammar_tools::load::{Opened, View};
use grammar_tools::read::{self, RawRule, RawSymbol};
use grammar_tools::textbook::{self, ChomskyType, Verdict};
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

type Typed = (String, ChomskyType);

pub fn run(args: Args, out: &mut Out) -> Outcome {
    let opened = args.grammar.open()?;
    let (rules, verdicts) = match beyond_context_free(&opened) {
        Some(rules) => (rules, Vec::new()),
        None => {
            let grammar = &load::reporting(opened, None, View::Written)?.file.grammar;
            let typed = |rule| (grammar.describe(rule), ChomskyType::of_production(grammar, rule));
            let verdicts = progress::during("classifying", || textbook::classify(grammar));
            (grammar.production_ids().map(typed).collect(), verdicts)
        }
    };
    let overall = rules.iter().map(|rule| rule.1).min().unwrap_or(ChomskyType::RightLinear);
    match args.format {
        Format::Text => print(out, &rules, overall, &verdicts)?,
        Format::Json => {
            let rules =
                rules.iter().map(|(rule, found)| json!({"rule": rule, "type": found.number()}));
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

/// The rules of a textbook file, if one has several symbols on its left, or if there is only one,
/// such as `B -> a A`, taken out of its grammar. Errors are the loader's.
fn beyond_context_free(opened: &Opened) -> Option<Vec<Typed>> {
    let rules = read::raw_rules(&opened.source.text, opened.textbook()?).ok()?;
    let side = |symbols: &[RawSymbol]| match symbols {
        [] => "ε".into(),
        _ => symbols.iter().map(|symbol| &*symbol.name).collect::<Vec<_>>().join(" "),
    };
    let typed = |rule: &RawRule| {
        (format!("{} -> {}", side(&rule.left), side(&rule.right)), ChomskyType::of_rule(rule))
    };
    let undefined = |rule: &RawRule| {
        let is_name = |symbol: &RawSymbol| symbol.name.starts_with(char::is_uppercase);
        rule.right.iter().any(|s| s.nonterminal && is_name(s) && !rule.left.contains(s))
    };
    let lone = matches!(&rules[..], [only] if undefined(only));
    (lone || rules.iter().any(|rule| rule.left.len() > 1))
        .then(|| rules.iter().map(typed).collect())
}

fn print(
    out: &mut Out,
    rules: &[Typed],
    overall: ChomskyType,
    verdicts: &[Verdict],
) -> io::Result<()> {
    let width = rules.len().to_string().len();
    let mut rows = vec![vec!["Rule".to_string(), "Chomsky type".into()]];
    for (number, (rule, found)) in (1..).zip(rules) {
        rows.push(vec![
            format!("{number:>width$}. {rule}"),
            format!("{} {}", found.number(), found.name()),
        ]);
    }
    output::columns(out, &rows)?;

    write!(out, "\nThe grammar is of type {}, {}", overall.number(), overall.name())?;
    let narrower = match overall {
        ChomskyType::Unrestricted => Some(ChomskyType::ContextSensitive),
        ChomskyType::ContextSensitive => Some(ChomskyType::ContextFree),
        ChomskyType::ContextFree => Some(ChomskyType::RightLinear),
        ChomskyType::RightLinear => None,
    };
    if let Some((narrower, at)) = narrower.zip(rules.iter().position(|rule| rule.1 == overall)) {
        write!(out, ": rule {} is not of the form {}", at + 1, narrower.form())?;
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
