//! Takes a file, or entries at a prompt, through the parser, the resolver and the interpreter.

use crate::ast::Stmt;
use crate::interpreter::{Interpreter, Stop};
use crate::parser::Parser;
use crate::resolver::resolve;
use crate::source::{Fault, Source};
use grammar::{Recovered, Span};
use std::collections::HashSet;
use std::io::{self, BufRead, IsTerminal, Write};
use std::rc::Rc;

/// How a program ended, as an exit status.
pub enum Status {
    Success = 0,
    StaticError = 65,
    RunTimeError = 70,
}

/// Runs the contents of a file.
pub fn run_file(name: String, bytes: Vec<u8>) -> io::Result<Status> {
    run(&mut Interpreter::new(), name, 1, bytes)
}

/// Runs each entry on standard input as soon as it is complete.
pub fn run_prompt() -> io::Result<Status> {
    let (mut interpreter, mut stdin) = (Interpreter::new(), io::stdin().lock());
    let (mut entry, mut first_line) = (Vec::new(), 1);
    for line in 1.. {
        if stdin.is_terminal() {
            write!(io::stderr(), "{}", if entry.is_empty() { "> " } else { ". " })?;
        }
        let at_end = stdin.read_until(b'\n', &mut entry)? == 0;
        if at_end || !is_incomplete(&entry) {
            run(&mut interpreter, "<stdin>".into(), first_line, std::mem::take(&mut entry))?;
            first_line = line + 1;
        }
        if at_end {
            break;
        }
    }
    Ok(Status::Success)
}

fn is_incomplete(entry: &[u8]) -> bool {
    str::from_utf8(entry)
        .is_ok_and(|text| Parser.parse_program(text).is_err_and(|error| error.is_incomplete()))
}

fn run(
    interpreter: &mut Interpreter,
    name: String,
    first_line: usize,
    bytes: Vec<u8>,
) -> io::Result<Status> {
    let source = Source { name, first_line, text: String::from_utf8_lossy(&bytes).into_owned() };
    if let Err(error) = str::from_utf8(&bytes) {
        let at = Span::from(error.valid_up_to()..error.valid_up_to());
        source.report("", vec![Fault { at, message: "the text is not valid UTF-8".into() }]);
        return Ok(Status::StaticError);
    }

    let (program, faults) = check(&source.text);
    if !faults.is_empty() {
        source.report("", faults);
        return Ok(Status::StaticError);
    }

    match interpreter.run(&program, Rc::new(source)) {
        Ok(()) | Err(Stop::Return(_)) => Ok(Status::Success),
        Err(Stop::Fault(source, fault)) => {
            source.report("run-time ", vec![*fault]);
            Ok(Status::RunTimeError)
        }
        Err(Stop::Output(error)) => Err(error),
    }
}

/// Parses and resolves. The resolver reads the repaired program, so one run finds every static error.
fn check(text: &str) -> (Vec<Stmt>, Vec<Fault>) {
    let Recovered { value, errors } = Parser.recover_program(text);
    let program = value.unwrap_or_default();
    let mut faults = resolve(&program);

    // A repair is a guess, so what it makes of its statement is not held against the program.
    if !errors.is_empty() {
        let ends: Vec<usize> = text.match_indices([';', '{', '}']).map(|(at, _)| at).collect();
        let statement = |at: Span| ends.partition_point(|&end| end < at.start);
        let repaired: HashSet<usize> = errors.iter().map(|error| statement(error.span())).collect();
        faults.retain(|fault| !repaired.contains(&statement(fault.at)));
    }
    faults.extend(errors.iter().map(|e| Fault { at: e.span(), message: e.message().to_string() }));
    (program, faults)
}
