//! The formatter: its style, and what must hold for any grammar.

mod grammars;
mod properties;
mod style;

use grammar_tools::format::Rustfmt;

/// The toolchain's own, with the settings of this repository.
fn rustfmt() -> Rustfmt {
    let rustfmt = Rustfmt::for_file(concat!(env!("CARGO_MANIFEST_DIR"), "/a.grammar").as_ref());
    rustfmt.ok().filter(Rustfmt::is_installed).expect("these tests need rustfmt")
}
