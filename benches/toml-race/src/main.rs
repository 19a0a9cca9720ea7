//! `examples/toml` beside the `toml` crate, over the `.toml` files of the crates that cargo has fetched.

#[path = "../../../examples/toml/builder.rs"]
mod builder;
#[path = "../../../examples/toml/datetime.rs"]
mod datetime;
#[expect(dead_code, reason = "the document is built, but not read")]
#[path = "../../../examples/toml/document.rs"]
mod document;
#[path = "../../../examples/toml/parser.rs"]
mod parser;
#[path = "../../../examples/toml/scalar.rs"]
mod scalar;

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::{env, fs, io};
use stopwatch::{Contestant, Race};

const FIELD: [Contestant; 3] = [
    Contestant { name: "toml", accepts: |text| black_box(text.parse::<toml::Table>()).is_ok() },
    Contestant {
        name: "toml-borrowed",
        accepts: |text| black_box(toml::de::DeTable::parse(text)).is_ok(),
    },
    Contestant { name: "grammar", accepts: |text| black_box(parser::parse(text)).is_ok() },
];

fn main() -> io::Result<()> {
    let race = Race::from_arguments(&FIELD);
    let cargo_home = env::var_os("CARGO_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(env::home_dir()?.join(".cargo")))
        .ok_or_else(|| io::Error::other("CARGO_HOME is not set"))?;
    let mut paths = Vec::new();
    find_documents(&cargo_home.join("registry/src"), &mut paths)?;
    paths.sort();

    let (mut texts, mut bytes) = (Vec::new(), 0);
    for path in paths {
        if race.size.is_some_and(|size| bytes >= size) {
            break;
        }
        let text = String::from_utf8_lossy(&fs::read(&path)?).into_owned();
        // The `toml` crate reads TOML 1.1, and some crates ship invalid files for their tests.
        match FIELD.iter().find(|contestant| !(contestant.accepts)(&text)) {
            Some(one) => eprintln!("left out, since {} refuses it: {}", one.name, path.display()),
            None => {
                bytes += text.len();
                texts.push(text);
            }
        }
    }
    race.run(&texts.iter().map(String::as_str).collect::<Vec<_>>());
    Ok(())
}

fn find_documents(folder: &Path, paths: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() {
            find_documents(&path, paths)?;
        } else if path.extension().is_some_and(|extension| extension == "toml") {
            paths.push(path);
        }
    }
    Ok(())
}
