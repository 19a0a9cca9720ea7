//! Builds the `lox` example's grammar on each kind, and the same language for grmtools.

use cfgrammar::yacc::{YaccKind, YaccOriginalActionKind};
use lrlex::CTLexerBuilder;
use lrpar::RecoveryKind;
use std::{env, fs};

const GRAMMAR: &str = "../../examples/lox/parser.rs";
const HEADER: &str = "#[parser(ielr";

fn main() {
    for path in [GRAMMAR, "src/lox.l", "src/lox.y"] {
        println!("cargo::rerun-if-changed={path}");
    }
    // `include!` takes no inner doc comment.
    let text = fs::read_to_string(GRAMMAR).unwrap().replace("//!", "//");
    assert!(text.contains(HEADER));
    for kind in ["ll1", "ielr"] {
        let path = format!("{}/{kind}.rs", env::var("OUT_DIR").unwrap());
        fs::write(path, text.replace(HEADER, &format!("#[parser({kind}"))).unwrap();
    }

    CTLexerBuilder::new()
        .lrpar_config(|parser| {
            let parser = parser.yacckind(YaccKind::Original(YaccOriginalActionKind::NoAction));
            parser.recoverer(RecoveryKind::CPCTPlus).grammar_in_src_dir("lox.y").unwrap()
        })
        .lexer_in_src_dir("lox.l")
        .unwrap()
        .build()
        .unwrap();
}
