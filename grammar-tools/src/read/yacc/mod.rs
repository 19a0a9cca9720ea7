//! The yacc and Bison reader: text to tokens, tokens to declarations and rules, those to a grammar.

mod build;
mod code;
mod parse;
pub(crate) mod scan;
mod symbols;

use super::{GrammarFile, limits};
use grammar_core::{Diagnostic, Loc};

/// Reads a yacc or Bison file into the grammar that Bison would build its automaton from.
///
/// Useless rules are dropped with a warning. A mid-rule action becomes a marker `$@1`, whose
/// production comes just before the one that holds it. A token with a string alias is named as
/// the rules first spell it.
///
/// ```
/// let file = grammar_tools::read::yacc("%token N %left '+' %% e: e '+' { f('}'); } e | N").unwrap();
/// let rules: Vec<_> = file.grammar.production_ids().map(|p| file.grammar.describe(p)).collect();
/// assert_eq!(rules, ["$@1 -> ε", "e -> e '+' $@1 e", "e -> N"]);
/// ```
pub fn yacc(text: &str) -> Result<GrammarFile, Vec<Diagnostic>> {
    let read = || {
        limits::check(text.len(), limits::MAX_BYTES, "bytes", Loc::default())?;
        parse::parse(text, &scan::scan(text)?)
    };
    build::build(read().map_err(|error| vec![error])?)
}
