//! How large a grammar file may be.

use grammar_core::{Diagnostic, Grammar, Loc};

/// The size of a grammar file, in bytes.
pub const MAX_BYTES: usize = 8 << 20;
/// The size of a file in textbook notation, which holds no code, in bytes.
pub(crate) const MAX_TEXTBOOK_BYTES: usize = 1 << 20;
/// The number of productions, helpers' and markers' included.
pub const MAX_PRODUCTIONS: usize = 20_000;
/// The number of terminals.
pub(crate) const MAX_TERMINALS: usize = 5_000;
/// The number of symbols in one alternative.
pub(crate) const MAX_RIGHT_SIDE: usize = 1_000;
/// The depth of groups, options and repetitions inside one another.
pub(crate) const MAX_NESTING: usize = 64;

pub(super) fn check(count: usize, limit: usize, what: &str, loc: Loc) -> Result<(), Diagnostic> {
    if count <= limit {
        return Ok(());
    }
    Err(Diagnostic::error(loc, format!("the grammar is past the limit of {limit} {what}")))
}

/// Checks a grammar that is being built, after each new production.
pub(super) fn check_growth(grammar: &Grammar) -> Result<(), Diagnostic> {
    if let Some(last) = grammar.productions().last() {
        check(grammar.productions().len(), MAX_PRODUCTIONS, "rules", last.loc)?;
        check(last.rhs.len(), MAX_RIGHT_SIDE, "symbols in one alternative", last.loc)?;
    }
    let newest = grammar.terminals().last().map_or(Loc::default(), |terminal| terminal.loc);
    check(grammar.terminals().len() - 1, MAX_TERMINALS, "terminals", newest)
}
