//! Checks that the variants of a Lua grammar build the same trees, then races them.

mod generate;

use lua::{PARSERS, Parser};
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
