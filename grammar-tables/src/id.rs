//! The numbers by which tables refer to each other.

/// Declares a `u32` newtype that indexes one kind of table.
#[macro_export]
#[doc(hidden)]
macro_rules! id {
    ($(#[$doc:meta])* $vis:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $vis struct $name(pub u32);

        #[allow(dead_code, reason = "not every id needs both conversions")]
        impl $name {
            /// The id of the entry at `index`.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position of this entry in its table.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

/// Declares ids that can be fields of packed records, alone or as an `Option`.
macro_rules! packed_ids {
    ($($(#[$doc:meta])* $vis:vis $name:ident;)*) => {$(
        crate::id! { $(#[$doc])* $vis $name }

        crate::record::packed_as! {
            $name as u32, |id| id.0, |number| $name(number)
        }
        crate::record::packed_as! {
            Option<$name> as u32,
            |id| id.map_or(0, |id| id.0 + 1),
            |number| if number == 0 { None } else { Some($name(number - 1)) }
        }
    )*};
}
pub(crate) use packed_ids;

packed_ids! {
    /// A terminal of a grammar.
    pub TerminalId;
    /// A production of the plain grammar that a machine is built from, in which each marker is a
    /// nonterminal with one empty production.
    pub ProductionId;
    /// A production that makes a node of a derivation: any but a marker's. They are numbered apart
    /// from [`ProductionId`]s, which [`Productions`](crate::productions::Productions) maps to them.
    pub AlternativeId;
    /// A state of a machine or an LR automaton.
    pub StateId;
    /// A reduction of a machine.
    pub ReductionId;
    /// A column of the goto table. In an LR machine it is a nonterminal's number.
    pub GotoId;
}

impl TerminalId {
    /// The end of the input, spelled `$`. Every grammar has it.
    pub const END: Self = Self(0);
}
