//! Checks that the variants of a Lua grammar build the same trees, then races them.

#![allow(dead_code, unused_macros, reason = "what is used depends on the features")]

mod actions;
mod ast;
mod generate;

use ast::Block;
use std::hint::black_box;
use stopwatch::{Contestant, Race};

const FILE_BYTES: usize = 20_000;

const INVALID: &[&str] = &[
    "a",
    "f() = 1",
    "a = {1 = 2}",
    "return 1 b()",
    "a = [=[ ]]",
    "--[[",
    "if a then",
    "function f(..., a) end",
];

struct Parser {
    contestant: Contestant,
    tree: fn(&str) -> Option<Block<'_>>,
}

macro_rules! parser {
    ($name:literal, |$text:ident| $call:expr) => {{
        fn tree($text: &str) -> Option<Block<'_>> {
            $call
        }
        let accepts = |text: &str| black_box(tree(text)).is_some();
        Parser { contestant: Contestant { name: $name, accepts }, tree }
    }};
}

fn faultless<T, E>(recovered: grammar::Recovered<T, E>) -> Option<T> {
    recovered.value.filter(|_| recovered.errors.is_empty())
}

include!(concat!(env!("OUT_DIR"), "/variants.rs"));

fn main() {
    let field: Vec<_> = PARSERS.iter().map(|parser| parser.contestant).collect();
    let race = Race::from_arguments(&field);
    let files = generate::files(race.size.unwrap_or(5_000_000).div_ceil(FILE_BYTES), FILE_BYTES);

    for Parser { contestant: Contestant { name, .. }, tree } in PARSERS {
        for file in files.iter().take(5) {
            assert!(tree(file) == (PARSERS[0].tree)(file), "{name} builds another tree");
        }
        for text in INVALID {
            assert!(tree(text).is_none(), "{name} accepts {text:?}");
        }
    }
    race.run(&files.iter().map(String::as_str).collect::<Vec<_>>());
}
