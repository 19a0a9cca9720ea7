//! How tightly the well-known operators bind in most languages.

use crate::grammar::Associativity;

/// The customary levels, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// The last token of a form such as `if .. else E`, which reaches as far right as it can.
    Tail,
    Assignment,
    Conditional,
    Arrow,
    Or,
    And,
    Not,
    Equality,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    /// An infix operator that custom says nothing about.
    Other,
    Prefix,
    Power,
    /// Two operands side by side.
    Application,
    Postfix,
}

/// The spellings of what can follow an operand, and the names that such tokens are often given.
const AFTER_AN_OPERAND: [(Rank, &str); 15] = [
    (Rank::Assignment, "= := += -= *= /= %= &= |= ^= <<= >>= assign"),
    (Rank::Conditional, "? :"),
    (Rank::Arrow, "-> => → implies"),
    (Rank::Or, "|| ∨ or"),
    (Rank::And, "&& ∧ and"),
    (Rank::Equality, "== != <> ~= === !== ≠ eq ne neq"),
    (Rank::Comparison, "< <= > >= ≤ ≥ lt le gt ge"),
    (Rank::BitOr, "|"),
    (Rank::BitXor, "xor"),
    (Rank::BitAnd, "&"),
    (Rank::Shift, "<< >> >>> shl shr"),
    (Rank::Sum, "+ - − plus minus add sub"),
    (Rank::Product, "* / % // × ÷ · star slash percent times divide mul div mod"),
    (Rank::Power, "** ^ ↑ pow power caret"),
    (Rank::Postfix, "( [ . lparen lbracket dot"),
];

/// A token's name without its quotes, in lower case.
pub(super) fn bare(name: &str) -> String {
    name.trim_matches(['"', '\'']).to_lowercase()
}

impl Rank {
    /// That of an infix operator. Two spellings have two customs, which the other operators tell
    /// apart: `has` says whether the grammar has one.
    pub fn of_infix(name: &str, has: &dyn Fn(&str) -> bool) -> Self {
        match &*bare(name) {
            "^" if has("&") && has("|") => Self::BitXor,
            "=" if !has("==") && (has("<") || has("<>")) => Self::Equality,
            name => {
                let lists = |row: &&(Self, &str)| row.1.split(' ').any(|known| known == name);
                AFTER_AN_OPERAND.iter().find(lists).map_or(Self::Other, |row| row.0)
            }
        }
    }

    /// That of a prefix operator.
    pub fn of_prefix(name: &str) -> Self {
        match &*bare(name) {
            "not" => Self::Not,
            "return" | "yield" | "throw" => Self::Tail,
            _ => Self::Prefix,
        }
    }

    /// Comparisons group to the left as in C, since `nonassoc` would lose `a < b < c`.
    pub fn associativity(self) -> Associativity {
        use Rank::{Arrow, Assignment, Conditional, Not, Power, Prefix, Tail};
        match self {
            Tail | Assignment | Conditional | Arrow | Not | Prefix | Power => Associativity::Right,
            _ => Associativity::Left,
        }
    }
}
