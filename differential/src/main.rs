//! The long run. See the crate's README.

use differential::Run;
use std::process::ExitCode;

const USAGE: &str = "usage: differential COUNT [FIRST_SEED] [--shrink]";

fn read_arguments() -> Option<Run> {
    let (mut numbers, mut shrinks) = (Vec::<u64>::new(), false);
    for argument in std::env::args().skip(1) {
        match &*argument {
            "--shrink" => shrinks = true,
            number => numbers.push(number.parse().ok()?),
        }
    }
    let seeds = match numbers[..] {
        [count] => 0..count,
        [count, first] => first..first.checked_add(count)?,
        _ => return None,
    };
    Some(Run { seeds, shrinks })
}

fn main() -> ExitCode {
    match read_arguments().map(|run| run.run(&mut std::io::stdout())) {
        Some(Ok(summary)) => {
            println!("{summary}");
            return ExitCode::from(u8::from(!summary.failed.is_empty()));
        }
        Some(Err(error)) => eprintln!("error: {error}"),
        None => eprintln!("{USAGE}"),
    }
    ExitCode::from(2)
}
