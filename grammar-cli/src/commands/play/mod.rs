//! `grammar play`.

mod guard;
mod server;

use crate::failure::{Failure, Outcome};
use crate::load::{GrammarArgs, KindArgs};
use crate::output::Out;
use crate::source;
use grammar_tools::play::{self, Playground, Settings};
use grammar_tools::source::Purpose;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Serve the report as a live page, with the grammar and an input to edit
///
/// The page's address is printed first. The page reloads when the file changes, and the file is
/// never written. The server listens on the loopback address only, until it is interrupted.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  grammar play src/parser.rs
  grammar play expr.bnf --parser slr --input 'id + id * id'
  grammar play gram.y --port 8080")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// A text to begin with
    #[arg(value_hint = clap::ValueHint::FilePath)]
    input_file: Option<PathBuf>,
    /// A text to begin with, given here
    #[arg(long, value_name = "TEXT", conflicts_with = "input_file", allow_hyphen_values = true)]
    input: Option<String>,
    /// The entry point to begin with [default: the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    #[command(flatten)]
    kind: KindArgs,
    /// The port to listen on [default: any that is free]
    #[arg(long, value_name = "N", default_value = "0", hide_default_value = true)]
    port: u16,
}

pub fn run(args: Args, out: &mut Out) -> Outcome {
    let path = &args.grammar.file;
    if path == Path::new("-") || path.metadata().is_ok_and(|found| !found.is_file()) {
        let path = path.display();
        return Err(Failure::Usage(format!("`play` watches a file, and {path} is not one")));
    }
    let notation = args.grammar.open()?.notation;
    let mut settings = Settings::default();
    settings.input = match &args.input_file {
        Some(file) => source::read(file, Purpose::Input)?.text,
        None => args.input.unwrap_or_default(),
    };
    (settings.kind, settings.start) = (args.kind.parser, args.start);
    let mut playground = Playground::new(path, notation, args.grammar.grammar.as_deref());

    let server = server::start(args.port, play::page(path, &settings))
        .map_err(|error| Failure::Usage(format!("cannot listen on port {}: {error}", args.port)))?;
    writeln!(out, "http://{}/", server.address)?;
    out.flush()?;
    source::remark("open that address in a browser; Ctrl-C stops the server");
    // A page that has gone away needs no answer.
    let asked =
        server.asked.into_iter().map(|it| (it.question, move |answer| _ = it.reply.send(answer)));
    playground.answer_all(asked);
    Ok(())
}
