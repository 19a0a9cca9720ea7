//! All that the runtime knows of a grammar.

use crate::tables::Tables;
use crate::token::Kind;

/// A kind of token.
#[derive(Clone, Copy, Debug)]
pub struct Terminal {
    /// As `expected()` spells it: `"+"`, `Num` or `end of input`.
    pub name: &'static str,
    /// What messages call it in place of its name.
    pub label: Option<&'static str>,
    /// Whether it has a value when recovery inserts it.
    pub has_value: bool,
    /// Whether its name tells its text.
    pub literal: bool,
}

impl Terminal {
    /// The same as a struct expression, in fewer tokens for rustc to read.
    pub const fn new(
        name: &'static str,
        label: Option<&'static str>,
        has_value: bool,
        literal: bool,
    ) -> Self {
        Self { name, label, has_value, literal }
    }
}

/// What messages call the tokens that a rule can begin with, where all of them are expected.
#[derive(Clone, Copy, Debug)]
pub struct Label<'t> {
    /// The rule's label.
    pub name: &'static str,
    /// The rule's FIRST set.
    pub first: &'t [Kind],
}

/// A machine, with what it takes to explain and mend its errors.
#[derive(Clone, Copy, Debug)]
pub struct Language<'t> {
    /// The machine.
    pub tables: Tables<'t>,
    /// Every terminal, by kind.
    pub terminals: &'t [Terminal],
    /// Each soft keyword, with the kind that it has where it cannot come next.
    pub soft: &'t [(Kind, Kind)],
    /// The terminal `error`, if an alternative has it.
    pub error: Option<Kind>,
    /// The labels of rules. Of two with the same set, the earlier is used.
    pub labels: &'t [Label<'t>],
    /// The greatest depth that an entry of the stack may have.
    pub max_depth: u32,
}
