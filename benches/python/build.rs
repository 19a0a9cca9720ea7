//! Puts the rules of `examples/python` over the tokens of the hand-written lexer.

use std::path::Path;
use std::{env, fs, io};

const EXAMPLE: &str = "../../examples/python/syntax/parser.rs";
const TOKENS: &str = "src/external/tokens.grammar";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={EXAMPLE}\ncargo::rerun-if-changed={TOKENS}");
    let (example, tokens) = (fs::read_to_string(EXAMPLE)?, fs::read_to_string(TOKENS)?);
    let section = |title| example.find(title).expect("the example has this section");
    let mut rules = example[section("// Statements")..section("// Strings, and")].to_owned();
    // As literals, these add nothing to a value, just as the tokens of `indent` do not.
    for name in ["Newline", "Indent", "Dedent"] {
        rules = rules.replace(name, &format!("{name:?}"));
    }
    let grammar =
        format!("grammar::grammar! {{ #[parser(glr)] struct External;\n{tokens}{rules}}}\n");
    fs::write(
        Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join("external.rs"),
        grammar,
    )
}
