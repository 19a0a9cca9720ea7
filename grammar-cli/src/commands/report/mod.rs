//! `grammar report`: the grammar as compact data, and a script that draws what is looked at.

mod conflicts;
mod data;
mod machine;
mod moves;
mod numbering;

use super::parse::InputArgs;
use crate::failure::{Failure, Outcome};
use crate::load::{self, GrammarArgs, KindArgs};
use crate::output::{self, Format, Out};
use crate::progress;
use grammar_tools::Parser;
use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};

const PAGE: &str = include_str!("page/index.html");
const STYLE: &str = include_str!("page/style.css");
/// Each may use those before it at once, and any of them once the page is drawn.
const SCRIPTS: [&str; 10] = [
    include_str!("page/dom.js"),
    include_str!("page/model.js"),
    include_str!("page/railroad.js"),
    include_str!("page/tree.js"),
    include_str!("page/rules.js"),
    include_str!("page/lr.js"),
    include_str!("page/automaton.js"),
    include_str!("page/conflicts.js"),
    include_str!("page/parse.js"),
    include_str!("page/main.js"),
];

/// Write one HTML page about the grammar, which needs no network
///
/// It has railroad diagrams, the sets, the automaton with linked states, the two trees of each
/// conflict, and with an input, a parse to step through. Conflicts and a rejected input are shown
/// on the page, and do not change the exit status.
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
    let mut data = progress::during("describing the grammar", || data::describe(&loaded, &parser));
    if let Some(origin) = origin {
        let mut input = origin.read(&loaded)?;
        data["parse"] = if matches!(parser, Parser::Lr(_)) || parser.conflict_count() == 0 {
            let parse = load::runtime(&loaded, &parser, entry, false)?.parse(&mut input.text);
            moves::record(&loaded, &parser, entry, &parse, &input.text)
        } else {
            moves::none(&format!(
                "The {} parser cannot run while it has conflicts.",
                loaded.kind.name()
            ))
        };
    }

    let page = page(&data);
    if args.output == Path::new("-") {
        return Ok(out.write_all(page.as_bytes())?);
    }
    let path = args.output.display().to_string();
    std::fs::write(&args.output, &page)
        .map_err(|error| Failure::Usage(format!("cannot write {path}: {error}")))?;
    let verdict = data["verdict"].as_str().unwrap_or_default();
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

fn page(data: &Value) -> String {
    // With no `<`, nothing in the data can end its script element or open a comment.
    let data = data.to_string().replace('<', "\\u003c");
    // The data goes in last, so that nothing in it is taken for one of these markers.
    PAGE.replace("/*STYLE*/", STYLE)
        .replace("/*SCRIPT*/", &SCRIPTS.join("\n"))
        .replacen("/*DATA*/", &data, 1)
}
