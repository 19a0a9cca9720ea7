//! The hierarchy of Chomsky, "On Certain Formal Properties of Grammars", 1959.

use crate::read::RawRule;
use grammar_core::{Grammar, ProductionId, Symbol};

/// The narrowest form that a rule fits. A grammar has the least type among its rules.
///
/// ```
/// use grammar_tools::read::{TextbookNotation, raw_rules};
/// use grammar_tools::textbook::ChomskyType;
///
/// let rules = raw_rules("S -> a S | a B c\nb B -> b b", TextbookNotation::Bnf).unwrap();
/// let types: Vec<_> = rules.iter().map(ChomskyType::of_rule).collect();
/// assert_eq!(types.iter().map(|found| found.number()).collect::<Vec<_>>(), [3, 2, 1]);
/// assert_eq!(types.into_iter().min(), Some(ChomskyType::ContextSensitive));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ChomskyType {
    /// Type 0: any rule.
    Unrestricted,
    /// Type 1: `α A γ -> α β γ`, where `β` may be empty.
    ContextSensitive,
    /// Type 2: `A -> β`.
    ContextFree,
    /// Type 3: `A -> a B`, `A -> a` or `A -> ε`.
    RightLinear,
}

impl ChomskyType {
    /// The type of a rule with any left side.
    pub fn of_rule(RawRule { left, right, .. }: &RawRule) -> Self {
        if left.len() == 1 && left[0].nonterminal {
            return Self::of_right_side(right.iter().map(|symbol| symbol.nonterminal).collect());
        }
        let rewrites = |at: usize| {
            let (before, after) = (&left[..at], &left[at + 1..]);
            left[at].nonterminal
                && right.strip_prefix(before).is_some_and(|rest| rest.ends_with(after))
        };
        if (0..left.len()).any(rewrites) { Self::ContextSensitive } else { Self::Unrestricted }
    }

    /// The type of a context-free rule: 2 or 3.
    pub fn of_production(grammar: &Grammar, production: ProductionId) -> Self {
        let symbols = grammar[production].rhs.iter();
        Self::of_right_side(
            symbols.map(|symbol| matches!(symbol, Symbol::Nonterminal(_))).collect(),
        )
    }

    fn of_right_side(nonterminals: Vec<bool>) -> Self {
        match nonterminals[..] {
            [] | [false] | [false, true] => Self::RightLinear,
            _ => Self::ContextFree,
        }
    }

    /// The next type up, whose rules have a narrower form.
    pub fn narrower(self) -> Option<Self> {
        match self {
            Self::Unrestricted => Some(Self::ContextSensitive),
            Self::ContextSensitive => Some(Self::ContextFree),
            Self::ContextFree => Some(Self::RightLinear),
            Self::RightLinear => None,
        }
    }

    /// From 0 to 3.
    pub fn number(self) -> u8 {
        self as u8
    }

    /// What grammars of this type are called.
    pub fn name(self) -> &'static str {
        ["unrestricted", "context-sensitive", "context-free", "right-linear"][self as usize]
    }

    /// The form of its rules.
    pub fn form(self) -> &'static str {
        ["α -> β", "α A γ -> α β γ", "A -> β", "A -> a B, A -> a or A -> ε"][self as usize]
    }
}
