//! `grammar convert`.

mod module;
mod names;

use crate::failure::{Failure, Outcome};
use crate::load::{GrammarArgs, KindArgs};
use crate::output::{self, Format, Out};
use crate::progress;
use crate::source;
use grammar_core::lr::Automaton;
use grammar_core::{Diagnostic, Grammar, ProductionId};
use grammar_syntax::{Analysis, Definition, Examples, rust::tokenize};
use grammar_tools::Kind;
use grammar_tools::load::Loaded;
use std::io::Write;

/// Print a Rust module with a `grammar!` for the same automaton
///
/// The module compiles and parses at once: each named token has its own name as its text, and
/// white space is skipped. Actions are carried over as comments. From a `grammar!`, only the
/// bare rules are kept.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  grammar convert gram.y > src/gram.rs
  grammar convert expr.bnf --parser ll1 --name Calculator")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    kind: KindArgs,
    /// The name of the parser's type [default: from the file's name]
    #[arg(long)]
    name: Option<String>,
    /// How to print the result
    #[arg(long, default_value = "text")]
    format: Format,
}

pub fn run(args: Args, out: &mut Out) -> Outcome {
    let name = match args.name {
        Some(name) if names::identifier(&name, "") == name && !name.is_empty() => name,
        Some(name) => return Err(Failure::Usage(format!("`{name}` cannot be the name of a type"))),
        None => names::type_name(&args.grammar.file),
    };
    let mut loaded = args.grammar.load(args.kind.parser)?;
    let gained = give_implied_precedence(&mut loaded.file.grammar);
    let grammar = &loaded.file.grammar;
    let mut options = vec![loaded.kind.name().to_string()];
    match loaded.kind {
        Kind::Operator => return Err(Failure::Usage("`grammar!` has no `operator` kind".into())),
        Kind::Ll1 => {}
        Kind::Lr(kind) => {
            let automaton =
                loaded.automaton(kind).map_err(|error| source::fail(&loaded.source, error))?;
            source::report(&loaded.source, &changed_winners(grammar, &automaton))?;
            source::report(&loaded.source, &newly_settled(grammar, &automaton, &gained))?;
            options.extend(expect(&automaton));
        }
    }
    options.extend(grammar.error().map(|_| "recover".into()));
    let module = module::write(&loaded, &name, &options.join(", "));
    match args.format {
        Format::Text => out.write_all(module.as_bytes())?,
        Format::Json => output::json(out, &serde_json::json!({"name": name, "module": module}))?,
    }
    out.flush()?;
    source::report(&loaded.source, refusal(&loaded, &module).as_slice())
}

/// Yacc takes some grammars that `grammar!` does not, such as one with a rule that derives itself,
/// and `ll1` has no way to expect a conflict.
fn refusal(loaded: &Loaded, module: &str) -> Option<Diagnostic> {
    let definition = Definition::find_all(&tokenize(module, 0).ok()?).pop()?;
    let analysis =
        progress::during("checking the module", || Analysis::new(&definition, Examples::Skip));
    let first = analysis.diagnostics.into_iter().find(Diagnostic::is_error)?;
    let error =
        Diagnostic::error(loaded.loc(), format!("the module will not compile: {}", first.message));
    Some(error.with_help("`grammar check` on the module tells more"))
}

fn expect(automaton: &Automaton) -> Option<String> {
    let counts = automaton.counts();
    let counts = [("shift_reduce", counts.shift_reduce), ("reduce_reduce", counts.reduce_reduce)];
    let left = counts.iter().filter(|count| count.1 > 0).map(|(sort, n)| format!("{sort} = {n}"));
    let left: Vec<String> = left.collect();
    (!left.is_empty()).then(|| format!("expect({})", left.join(", ")))
}

/// A reduce/reduce conflict goes to the earlier rule. Yacc may scatter the alternatives of a rule
/// over the file, and `grammar!` has them together, so another may come to be the earlier.
fn changed_winners(grammar: &Grammar, automaton: &Automaton) -> Vec<Diagnostic> {
    let places = module::places(grammar);
    let gathered = |&production: &ProductionId| (places[production.index()], production);
    let mut changed = std::collections::BTreeSet::new();
    for conflict in automaton.conflicts().iter().filter(|conflict| !conflict.shift) {
        let winner = conflict.reductions.iter().copied().min_by_key(gathered);
        changed.extend(winner.map(|new| (conflict.reductions[0], new)).filter(|p| p.0 != p.1));
    }
    let warning = |(old, new): (ProductionId, ProductionId)| {
        let message = "this alternative wins a reduce/reduce conflict, but loses it in the module";
        Diagnostic::warning(grammar[old].loc, message)
            .with_related(grammar[new].loc, "this one wins there, since its rule begins earlier")
            .with_help("in the module, move the first one's rule above the other's")
    };
    changed.into_iter().map(warning).collect()
}

/// In Bison a rule may go without the precedence of its last token. `grammar!` cannot say that.
fn give_implied_precedence(grammar: &mut Grammar) -> Vec<ProductionId> {
    let mut gained = Vec::new();
    for id in grammar.production_ids() {
        if let (None, Some(implied)) =
            (grammar[id].precedence, grammar.implied_precedence(&grammar[id].rhs))
        {
            grammar.set_precedence(id, Some(implied));
            gained.push(id);
        }
    }
    gained
}

fn newly_settled(
    grammar: &Grammar,
    automaton: &Automaton,
    gained: &[ProductionId],
) -> Vec<Diagnostic> {
    let message = "in the module this alternative has the precedence of its last token, which settles a conflict";
    let settles =
        |&&id: &&ProductionId| automaton.settled().iter().any(|choice| choice.production == id);
    gained.iter().filter(settles).map(|&id| Diagnostic::warning(grammar[id].loc, message)).collect()
}
