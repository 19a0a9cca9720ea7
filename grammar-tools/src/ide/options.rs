//! Edits to the `#[parser(..)]` of a header.

use super::Edit;
use super::project::Grammar;
use grammar_syntax::concrete::ItemKind;
use grammar_syntax::rust::{Token, loc_of};

/// A change to the options of a `grammar!`.
pub(super) struct OptionChange<'a> {
    /// The first words of the options to drop.
    pub dropped: &'a [&'a str],
    /// What takes the place of the first of those, or else comes last.
    pub added: Option<String>,
}

impl OptionChange<'_> {
    /// `None` for a `.grammar` file that no header names.
    pub fn edit(self, grammar: &Grammar) -> Option<Edit> {
        let items = grammar.index.parts.first()?.items();
        let header = items.first().filter(|first| matches!(first.kind, ItemKind::Header))?;
        let written = header.attributes.iter().find_map(|attribute| match attribute.inner()? {
            [name, list] if name.is_word("parser") => Some(list),
            _ => None,
        });
        let Some(list) = written else {
            let head = header.head.first()?.loc;
            let attribute = format!("#[parser({})]{}", self.added?, grammar.new_line(head));
            return Some(grammar.insert_before(head, attribute));
        };
        let is_dropped = |option: &[Token]| self.dropped.iter().any(|word| option[0].is_word(word));
        let (mut options, mut added) = (Vec::new(), self.added.as_deref());
        for option in list.inner()?.split(|token| token.is(',')).filter(|it| !it.is_empty()) {
            options.extend(if is_dropped(option) {
                added.take()
            } else {
                Some(grammar.text(loc_of(option)?))
            });
        }
        options.extend(added);
        Some(grammar.replace(list.loc, format!("({})", options.join(", "))))
    }
}
