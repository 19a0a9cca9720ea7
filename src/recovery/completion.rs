//! What could be typed after a text.

use super::{Recovery, wording};
use crate::input::Input;
use alloc::vec::Vec;
use grammar_tables::ParserTables;

/// The tokens that could come after `input`, once its mistakes are repaired, as an error lists them.
/// There are none if recovery gives up.
pub(crate) fn expected_after(
    tables: &ParserTables<'_>,
    entry: usize,
    input: Input<'_>,
) -> Vec<&'static str> {
    let (tables, ignore) = (&tables.for_recovery(), &mut drop);
    let mut recovery = Recovery::new(tables, entry, input, ignore);
    recovery.replay.rest.open_end = input.text().map(|text| text.len());
    if input.is_too_large() || recovery.run().is_none() {
        return Vec::new();
    }
    recovery.replay.find_expected();
    wording::expected(&tables.vocabulary, &recovery.replay.expected).names
}
