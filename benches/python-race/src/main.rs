//! Our Python parser beside Ruff's, over the standard library.

use ruff_python_ast::token::TokenKind;
use ruff_python_parser::{Mode, lexer, parse_module};
use std::hint::black_box;
use stopwatch::{Contestant, Race};

fn ruff(text: &str) -> bool {
    black_box(parse_module(text)).is_ok()
}

/// Ruff's lexer gives its errors only to Ruff's parser.
fn ruff_lexer(text: &str) -> bool {
    let mut lexer = lexer::lex(text, Mode::Module);
    while black_box(lexer.next_token()) != TokenKind::EndOfFile {}
    true
}

fn main() -> std::io::Result<()> {
    let mut field = vec![Contestant { name: "ruff", accepts: ruff }];
    field.extend(python::CONTESTANTS);
    field.push(Contestant { name: "ruff-lexer", accepts: ruff_lexer });
    let race = Race::from_arguments(&field);

    let files = python::library::valid_files(race.size)?;
    let (valid, refused): (Vec<_>, Vec<_>) = files.iter().partition(|file| ruff(&file.text));
    for file in refused {
        eprintln!("left out, since Ruff refuses it: {}", file.path.display());
    }
    race.run(&valid.iter().map(|file| &*file.text).collect::<Vec<_>>());
    Ok(())
}
