//! The long run. See the crate's README.

use differential::{Run, named};
use std::io;
use std::process::ExitCode;

const USAGE: &str = "usage: differential COUNT [FIRST_SEED] [--shrink] [--sample] [--named]";

enum Command {
    Kinds(Run),
    Named(std::ops::Range<u64>),
}

fn read_arguments() -> Option<Command> {
    let (mut numbers, mut shrinks, mut is_named) = (Vec::<u64>::new(), false, false);
    let mut samples = false;
    for argument in std::env::args().skip(1) {
        match &*argument {
            "--shrink" => shrinks = true,
            "--sample" => samples = true,
            "--named" => is_named = true,
            number => numbers.push(number.parse().ok()?),
        }
    }
    let seeds = match numbers[..] {
        [count] => 0..count,
        [count, first] => first..first.checked_add(count)?,
        _ => return None,
    };
    Some(if is_named {
        Command::Named(seeds)
    } else {
        Command::Kinds(Run { seeds, shrinks, samples })
    })
}

/// Prints the results, and tells whether there was no difference.
fn run(command: Command) -> io::Result<bool> {
    match command {
        Command::Kinds(run) => {
            let summary = run.run(&mut io::stdout())?;
            println!("{summary}");
            Ok(summary.failed.is_empty())
        }
        Command::Named(seeds) => {
            let summary = named::run(seeds, usize::MAX)?;
            println!("{summary}");
            Ok(summary.failures.is_empty())
        }
    }
}

fn main() -> ExitCode {
    match read_arguments().map(run) {
        Some(Ok(agrees)) => return ExitCode::from(u8::from(!agrees)),
        Some(Err(error)) => eprintln!("error: {error}"),
        None => eprintln!("{USAGE}"),
    }
    ExitCode::from(2)
}
