//! `grammar report`.

use super::parse::InputArgs;
use crate::failure::{Failure, Outcome};
use crate::load::{self, GrammarArgs, KindArgs};
use crate::output::{self, Format, Out};
use crate::{progress, source};
use grammar_tools::report::Report;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Write one HTML page about the grammar, which needs no network
///
/// It has railroad diagrams, the sets, the classes, the automaton with linked states, the two trees
/// of each conflict, and with an input, a parse to step through. Conflicts and a rejected input are
/// shown on the page, and do not change the exit status.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  grammar report gram.y -o gram.html
  grammar report expr.bnf --parser ll1 --input 'id + id * id' -o expr.html
  grammar report src/json.rs data.json -o json.html")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    kind: KindArgs,
    /// The file to write, or - for standard output
    #[arg(long, short, value_name = "OUT.html", value_hint = clap::ValueHint::FilePath)]
    output: PathBuf,
    /// How to say what was written
    #[arg(long, default_value = "text")]
    format: Format,
}

pub fn run(args: Args, out: &mut Out) -> Outcome {
    let origin =
        args.input.is_given().then(|| args.input.origin(&args.grammar.file)).transpose()?;
    if [Some(&*args.grammar.file), args.input.input_file.as_deref()]
        .into_iter()
        .flatten()
        .any(|read| is_same(read, &args.output))
    {
        let path = args.output.display();
        return Err(Failure::Usage(format!("{path} is being read, so the report cannot go there")));
    }
    let loaded = args.grammar.load(args.kind.parser)?;
    let entry = loaded.entry(args.input.start.as_deref())?;
    let parser = load::parser(&loaded)?;
    let mut report = progress::during("describing the grammar", || Report::new(&loaded, &parser));
    if let Some(origin) = origin {
        let warnings = report
            .add_parse(entry, origin.read(&loaded)?)
            .map_err(|error| source::fail(&loaded.source, error))?;
        source::report(&loaded.source, &warnings)?;
    }

    let page = report.html();
    if args.output == Path::new("-") {
        return Ok(out.write_all(page.as_bytes())?);
    }
    let path = args.output.display().to_string();
    std::fs::write(&args.output, &page)
        .map_err(|error| Failure::Usage(format!("cannot write {path}: {error}")))?;
    let verdict = report.verdict();
    match args.format {
        Format::Text => output::columns(out, &[vec![format!("wrote {path}: {verdict}")]])?,
        Format::Json => {
            let conflicts = parser.conflict_count();
            output::json(
                out,
                &serde_json::json!({"path": path, "bytes": page.len(), "conflicts": conflicts}),
            )?;
        }
    }
    Ok(())
}

fn is_same(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
