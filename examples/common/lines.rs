//! The command line of the examples that answer one line at a time.

use grammar::Span;
use std::env;
use std::fmt::Display;
use std::io::{self, BufRead, ErrorKind, Write};
use std::process::ExitCode;

/// Prints the answer to each argument or, if there is none, to each line of standard input.
/// The exit status is 1 if any was refused.
pub fn answer_each<T: Display>(answer: impl Fn(&str) -> Result<T, grammar::Error>) -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    let mut respond = |input: &[u8]| {
        let refusal = match str::from_utf8(input) {
            Ok(text) => match answer(text) {
                Ok(value) => return writeln!(io::stdout(), "{value}"),
                Err(error) => error.render("input", text),
            },
            Err(error) => {
                let at = Span::from(error.valid_up_to()..error.valid_up_to());
                at.render("input", &String::from_utf8_lossy(input), "the input is not valid UTF-8")
            }
        };
        status = ExitCode::FAILURE;
        writeln!(io::stderr(), "{refusal}")
    };

    let outcome = if env::args_os().len() > 1 {
        env::args_os().skip(1).try_for_each(|argument| respond(argument.as_encoded_bytes()))
    } else {
        io::stdin().lock().split(b'\n').try_for_each(|text| {
            let text = text?;
            let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text);
            let lines = text.split(|&byte| byte == b'\r').map(<[u8]>::trim_ascii_end);
            lines.filter(|line| !line.is_empty()).try_for_each(&mut respond)
        })
    };
    match outcome {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
        _ => status,
    }
}
