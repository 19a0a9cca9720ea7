//! The lossless parse tree, with or without attributes.

mod annotate;
mod broken;
mod build;
mod node;
mod print;
mod store;

pub use annotate::Note;
pub(crate) use broken::Broken;
pub use node::{Attribute, Node, NodeKind, Tree, symbol};
pub use store::Symbol;

use crate::parser::Derivation;
use alloc::vec::Vec;
use build::Cells;
use grammar_tables::ParserTables;
use store::Store;

/// The tree of a derivation of `text`, annotated if there are notes. The production at the root
/// should not be hidden; if it is, the first node under it takes its place.
///
/// In that of a repaired stream, deleted tokens are part of the skipped text around them.
#[inline]
pub fn tree<'input>(
    tables: &ParserTables<'_>,
    derivation: &Derivation,
    text: &'input str,
    notes: Vec<Note>,
) -> Tree<'input> {
    let productions = &tables.productions;
    let mut origins = (!notes.is_empty()).then(Vec::new);
    let Cells { cells, root_span } = build::cells(derivation, tables, text.len(), origins.as_mut());
    let values = origins.map(|origins| annotate::values(derivation, productions, origins, notes));
    let values = values.unwrap_or_default();
    Tree { text, store: Store { cells, root_span, values, ..Store::empty(tables) } }
}
