//! Time and peak memory for large inputs, valid and with a mistake on every line.

use crate::mistakes::{Program, pick};
use crate::parsers::{OURS, is_valid};
use cpu_time::ProcessTime;
use fastrand::Rng;
use std::process::Command;
use std::{env, fs};

const LINES: [&str; 6] = [
    "var total = (price + shipping) * quantity - 1;",
    "print \"the answer is \" + describe(total, units);",
    "if (count > limit and !done) report.add(count); else count = count + 1;",
    "fun area(width, height) { return width * height; }",
    "for (var i = 0; i < 10; i = i + 1) { sum = sum + i; }",
    "class Square < Shape { init(side) { this.side = side; } }",
];

/// Each measurement gets a process of its own, so that its peak is its own.
pub fn compare() {
    println!("parser  input     MB     lines    errors  seconds  ns/byte  peak MB  peak/input");
    for (parser, _) in OURS {
        for input in ["valid", "broken"] {
            for megabytes in ["5", "50"] {
                let mut child = Command::new(env::current_exe().unwrap());
                assert!(
                    child.args(["scale", parser, input, megabytes]).status().unwrap().success()
                );
            }
        }
    }
}

/// Prints one row. Time includes dropping the results; memory includes the input and the results.
pub fn measure(parser: &str, input: &str, megabytes: &str) {
    let (_, parse) = OURS.into_iter().find(|(name, _)| *name == parser).expect("ll1 or ielr");
    let size = megabytes.parse::<usize>().expect("a whole number of megabytes") * 1_000_000;
    let (mut text, mut random) = (String::with_capacity(size + 100), Rng::with_seed(2));
    let lines = match input {
        "valid" => LINES.map(String::from).to_vec(),
        "broken" => broken_lines(&mut random),
        _ => panic!("the input is `valid` or `broken`"),
    };
    while text.len() < size {
        text.push_str(pick(&lines, &mut random).as_str());
        text.push('\n');
    }

    let start = ProcessTime::now();
    let errors = parse(&text).errors;
    let (seconds, peak) = (start.elapsed().as_secs_f64(), peak_bytes().unwrap_or(f64::NAN));
    println!(
        "{parser:8}{input:7}{megabytes:>5}{:10}{errors:10}{seconds:9.2}{:9.0}{:9.0}{:12.1}",
        text.lines().count(),
        seconds * 1e9 / size as f64,
        peak / 1e6,
        peak / size as f64,
    );
}

/// Lines with one mistake each. Their braces are spared: unclosed ones would add up to the nesting
/// limit, and the parse would stop there.
fn broken_lines(random: &mut Rng) -> Vec<String> {
    let programs = LINES.map(|line| Program::new(line.into()).unwrap());
    let braces = |line: &str| line.matches(['{', '}']).collect::<String>();
    let attempt = || {
        let program = pick(&programs, random);
        let line = program.with_mistake(random).text;
        (!is_valid(&line) && braces(&line) == braces(&program.text)).then_some(line)
    };
    std::iter::repeat_with(attempt).flatten().take(10_000).collect()
}

/// The most memory that this process has had resident, where the system tells.
fn peak_bytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix(" kB")?.parse::<f64>().ok()? * 1024.0)
}
