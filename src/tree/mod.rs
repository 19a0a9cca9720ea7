//! The lossless parse tree, with or without attributes.

mod annotate;
mod build;
mod node;
mod print;
mod store;

pub use annotate::Note;
pub use node::{Attribute, Node, NodeKind, Tree};

use crate::derivation::Derivation;
use crate::language::Language;
use crate::shapes::Shapes;
use alloc::vec::Vec;
use store::Store;

/// The tree of a derivation of `text`, annotated if there are notes. The production at the root
/// should not be hidden; if it is, the first node under it takes its place.
///
/// In that of a mended stream, deleted tokens are part of the skipped text around them.
#[inline]
pub fn tree<'input>(
    language: &Language<'_>,
    shapes: &Shapes,
    derivation: &Derivation,
    text: &'input str,
    notes: Vec<Note>,
) -> Tree<'input> {
    let mut owners = (!notes.is_empty()).then(Vec::new);
    let cells = build::cells(derivation, *shapes, text.len(), owners.as_mut());
    let values = owners.map(|owners| annotate::values(derivation, *shapes, owners, notes));
    let token_names = language.terminals.iter().map(|terminal| terminal.name).collect();
    let values = values.unwrap_or_default();
    Tree { text, store: Store { shapes: *shapes, token_names, cells, values } }
}
