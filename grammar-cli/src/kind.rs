//! The values of `--parser`.

use clap::builder::PossibleValue;
use grammar_core::LrKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Ll1,
    Lr(LrKind),
    Operator,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ll1 => "ll1",
            Self::Lr(kind) => kind.name(),
            Self::Operator => "operator",
        }
    }
}

impl clap::ValueEnum for Kind {
    fn value_variants<'a>() -> &'a [Self] {
        use {Kind::*, LrKind::*};
        &[Ll1, Lr(Lr0), Lr(Slr), Lr(Lalr), Lr(Ielr), Lr(Lr1), Operator]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()))
    }
}
