//! The `grammar` command. It reads its arguments and prints: the work is done by `grammar-tools`.

mod commands;
mod dot;
mod failure;
mod load;
mod lsp;
mod output;
mod progress;
mod source;

use clap::{CommandFactory, Parser, Subcommand};
use failure::{Failure, Outcome};
use output::Out;
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

/// Check, try and understand a grammar without compiling it.
///
/// A grammar is a .rs file with `grammar!` in it, a .grammar file, a yacc file (.y, .yy), or
/// textbook notation (.bnf, .ebnf). `-` stands for standard input.
#[derive(Parser)]
#[command(name = "grammar", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  grammar check src/parser.rs
  grammar table expr.bnf --parser slr
  grammar parse expr.bnf --input 'id + id * id' --trace
  grammar play src/parser.rs
  grammar convert gram.y > src/gram.rs
  echo 'S -> a S b | ε' | grammar check -

Exit status: 0 fine, 1 the grammar or the input is at fault, 2 bad usage or an unreadable file.";

#[derive(Subcommand)]
enum Command {
    Check(commands::check::Args),
    Sets(commands::sets::Args),
    Classify(commands::classify::Args),
    Table(commands::table::Args),
    Parse(commands::parse::Args),
    Transform(commands::transform::Args),
    Generate(commands::generate::Args),
    Convert(commands::convert::Args),
    Report(commands::report::Args),
    Play(commands::play::Args),
    Fmt(commands::fmt::Args),
    Lsp(commands::lsp::Args),
    /// Print a script that completes this command in a shell
    #[command(after_help = "Examples:\n  source <(grammar completions bash)\n  \
        grammar completions fish > ~/.config/fish/completions/grammar.fish")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn run(command: Command, out: &mut Out) -> Outcome {
    match command {
        Command::Check(args) => commands::check::run(args, out),
        Command::Sets(args) => commands::sets::run(args, out),
        Command::Classify(args) => commands::classify::run(args, out),
        Command::Table(args) => commands::table::run(args, out),
        Command::Parse(args) => commands::parse::run(args, out),
        Command::Transform(args) => commands::transform::run(args, out),
        Command::Generate(args) => commands::generate::run(args, out),
        Command::Convert(args) => commands::convert::run(args, out),
        Command::Report(args) => commands::report::run(args, out),
        Command::Fmt(args) => commands::fmt::run(args, out),
        Command::Play(args) => commands::play::run(args, out),
        Command::Lsp(args) => commands::lsp::run(args, out),
        Command::Completions { shell } => {
            // The generator panics if a write fails, as one to a closed pipe does.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "grammar", &mut script);
            Ok(out.write_all(&script)?)
        }
    }
}

fn main() -> ExitCode {
    let mut out = output::stdout();
    let outcome = run(Cli::parse().command, &mut out);
    let flushed = out.flush();
    let (message, status) = match outcome.and(flushed.map_err(Failure::Output)) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Reported) => return ExitCode::from(1),
        Err(Failure::TooLarge(message)) => (message, 1),
        Err(Failure::Usage(message)) => (message, 2),
        Err(Failure::Output(error)) => (format!("cannot write the output: {error}"), 2),
    };
    source::complain(&message);
    ExitCode::from(status)
}
