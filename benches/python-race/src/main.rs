//! `examples/python` beside Ruff's parser and tree-sitter's, over the standard library.

use std::cell::RefCell;
use std::hint::black_box;
use stopwatch::{Contestant, Race};

fn ruff(text: &str) -> bool {
    black_box(ruff_python_parser::parse_module(text)).is_ok()
}

/// One parser serves all texts. It always gives a tree, with error nodes for the few that it misreads.
fn tree_sitter(text: &str) -> bool {
    thread_local! {
        static PARSER: RefCell<tree_sitter::Parser> = {
            let mut parser = tree_sitter::Parser::new();
            parser.set_language(&tree_sitter_python::LANGUAGE.into()).expect("the versions agree");
            RefCell::new(parser)
        };
    }
    PARSER.with_borrow_mut(|parser| black_box(parser.parse(text, None)).is_some())
}

fn main() -> std::io::Result<()> {
    let mut field = vec![Contestant { name: "ruff", accepts: ruff }];
    field.extend(python::CONTESTANTS);
    field.push(Contestant { name: "tree-sitter", accepts: tree_sitter });
    let race = Race::from_arguments(&field);

    let files = python::library::valid_files(race.size)?;
    let (valid, refused): (Vec<_>, Vec<_>) = files.iter().partition(|file| ruff(&file.text));
    for file in refused {
        eprintln!("left out, since Ruff refuses it: {}", file.path.display());
    }
    race.run(&valid.iter().map(|file| &*file.text).collect::<Vec<_>>());
    Ok(())
}
