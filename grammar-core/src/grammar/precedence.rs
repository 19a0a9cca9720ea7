//! Yacc's precedence declarations, and how they settle a choice between shifting and reducing.

use super::{Grammar, ProductionId, Role, Symbol, TerminalId};
use std::cmp::Ordering;

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `a < b < c` is a syntax error.
    NonAssoc,
    /// Only the level is declared, so a tie stays a conflict.
    Unspecified,
}

impl Associativity {
    /// The word that declares it, in a `grammar!` or after yacc's `%`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::NonAssoc => "nonassoc",
            Self::Unspecified => "precedence",
        }
    }
}

/// A place in the order of precedence lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Precedence {
    /// Higher levels bind tighter.
    pub level: u32,
    /// What happens on a tie.
    pub associativity: Associativity,
}

/// How a choice between taking a token and ending a production is settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Resolution {
    /// Take the token.
    Shift,
    /// End the production.
    Reduce,
    /// Neither: the token is a syntax error there.
    Error,
}

impl Grammar {
    /// The same rules, with no precedence and no greedy terminal.
    pub fn without_precedence(&self) -> Self {
        let mut bare = self.clone();
        for terminal in bare.terminal_ids() {
            let terminal = bare.terminal_mut(terminal);
            (terminal.precedence, terminal.greedy) = (None, false);
        }
        bare.production_ids().for_each(|production| bare.set_precedence(production, None));
        bare
    }

    /// The precedence of a production with this right side, unless it names another: that of the
    /// last terminal.
    pub fn implied_precedence(&self, rhs: &[Symbol]) -> Option<Precedence> {
        self[rhs.iter().rev().find_map(|symbol| symbol.terminal())?].precedence
    }

    /// What the precedence lines say about ending `production` when `token` could be taken.
    pub fn by_precedence(&self, production: ProductionId, token: TerminalId) -> Option<Resolution> {
        let (ending, taking) = (self[production].precedence?, self[token].precedence?);
        match (taking.level.cmp(&ending.level), taking.associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => {
                Some(Resolution::Shift)
            }
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => {
                Some(Resolution::Reduce)
            }
            (Ordering::Equal, Associativity::NonAssoc) => Some(Resolution::Error),
            (Ordering::Equal, Associativity::Unspecified) => None,
        }
    }

    /// Settles that choice by precedence, else by `greedy`. A marker ends no rule, so `greedy` has
    /// no say about it.
    pub fn resolve(&self, production: ProductionId, token: TerminalId) -> Option<Resolution> {
        let is_greedy = self[token].greedy && self[self[production].lhs].role != Role::Marker;
        self.by_precedence(production, token).or(is_greedy.then_some(Resolution::Shift))
    }
}
