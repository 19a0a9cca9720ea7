//! From a grammar to a parse, with no macro: prints the reductions that parse an expression.
//!
//! ```sh
//! cargo run -p grammar-core --example derive -- '1 + 2 * (3 + 4)'
//! ```

use grammar_core::lexer::{self, Lexer, Outcome, Pattern, Rule, Spec};
use grammar_core::lr::Automaton;
use grammar_core::machine::{Event, Machine, PackedMachine};
use grammar_core::{Grammar, Loc, LrKind, ProductionId, Token};
use std::ops::ControlFlow;
use std::process::ExitCode;

fn expressions() -> Grammar {
    Grammar::from_rules(&[
        ("Sum", "Sum + Product"),
        ("Sum", "Product"),
        ("Product", "Product * Factor"),
        ("Product", "Factor"),
        ("Factor", "( Sum )"),
        ("Factor", "number"),
    ])
}

/// A lexer in which `number` is digits, and every other terminal is its own name.
fn lexer(grammar: &Grammar) -> Lexer {
    let mut spec = Spec::default();
    spec.rules.push(Rule::new(
        "skip",
        Loc::default(),
        Pattern::Regex(r"\s+".into()),
        Outcome::Skip,
    ));
    // The first terminal is the end of the input.
    for terminal in grammar.terminal_ids().skip(1) {
        let name = &grammar[terminal].name;
        let pattern = match name.as_str() {
            "number" => Pattern::Regex("[0-9]+".into()),
            _ => Pattern::Literal(name.clone()),
        };
        spec.rules.push(Rule::new(name, Loc::default(), pattern, Outcome::Token(terminal)));
    }
    Lexer::new(&lexer::build(&spec).expect("the patterns are valid"))
}

fn machine(grammar: &Grammar) -> Machine {
    let automaton = Automaton::build(grammar, LrKind::Lalr).expect("the grammar is small");
    assert!(automaton.conflicts().is_empty(), "`conflict::explain_lr` would say why");
    automaton.machine(grammar)
}

/// The rightmost derivation of `text` in reverse, or else the first token that cannot come next.
fn parse(grammar: &Grammar, text: &str) -> Result<Vec<ProductionId>, Token> {
    let packed = machine(grammar).pack();
    let machine = PackedMachine::new(&packed);
    let (mut stack, mut reductions) = (vec![machine.start(0)], Vec::new());
    for token in lexer(grammar).tokens(text) {
        let outcome = machine.feed(&mut stack, token.kind, |_, event| {
            if let Event::Reduce(_, reduction) = event {
                reductions.extend(reduction.production);
            }
            ControlFlow::Continue(())
        });
        if !outcome.is_success() {
            return Err(token);
        }
    }
    Ok(reductions)
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| "1 + 2 * (3 + 4)".into());
    let grammar = expressions();
    match parse(&grammar, &text) {
        Ok(reductions) => {
            reductions.into_iter().for_each(|rule| println!("{}", grammar.describe(rule)));
            ExitCode::SUCCESS
        }
        Err(token) => {
            eprintln!("syntax error at byte {}", token.start);
            ExitCode::FAILURE
        }
    }
}

#[test]
fn a_sum_is_reduced_and_a_mistake_is_found() {
    let grammar = expressions();
    assert_eq!(parse(&grammar, "1 + 23").unwrap(), [5, 3, 1, 5, 3, 0].map(ProductionId));
    let error_at = |text| parse(&grammar, text).unwrap_err().start;
    assert_eq!(["1 + * 2", "1 ? 2", "(1"].map(error_at), [4, 2, 2]);
}
