//! Error recovery on the `lox` example's grammar: how well it repairs, and how it scales.
//!
//! ```text
//! GRAMMAR_CORPUS=DIR cargo run --release -p recovery -- quality
//! GRAMMAR_CORPUS=DIR cargo run --release -p recovery -- locality
//! cargo run --release -p recovery -- scale
//! ```
//!
//! `DIR/lox` holds the Lox programs to make mistakes in. Times are CPU time.

#[allow(dead_code, reason = "the trees are built and never read")]
#[path = "../../../examples/lox/ast.rs"]
mod ast;
mod locality;
mod mistakes;
mod parsers;
mod quality;
mod scale;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["quality"] => quality::compare(),
        ["locality"] => locality::compare(),
        ["scale"] => scale::compare(),
        ["scale", parser, input, megabytes] => scale::measure(parser, input, megabytes),
        _ => {
            eprintln!(
                "usage: recovery quality | locality | scale [ll1|ielr valid|broken MEGABYTES]"
            );
            std::process::exit(2);
        }
    }
}
