//! Remedies as data: what to write where, and what that costs.

use crate::grammar::{Associativity, Precedence};
use crate::lr::ConflictCounts;
use crate::{Grammar, LrKind, NonterminalId, ProductionId, TerminalId};

/// A remedy that has been tried, and leaves fewer conflicts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offer {
    /// The change.
    pub remedy: Remedy,
    /// What it does to the language.
    pub loss: Loss,
}

/// The input that a parser no longer accepts after a remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Loss {
    /// The remedy can lose none, or a bounded search found none.
    Nothing,
    /// This sentence, and perhaps others.
    Sentence(Vec<TerminalId>),
    /// The search could not follow the parser.
    Unknown,
}

/// A change that deals with a conflict. Its ids are those of the grammar that was explained.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Declare how operators group.
    Precedence {
        /// A rule of operators that has to be inlined for precedence to reach them.
        inline: Option<NonterminalId>,
        /// The lines to write, loosest first.
        levels: Vec<Level>,
    },
    /// Always take these tokens.
    Greedy(Vec<TerminalId>),
    /// Have precedence favour taking a token, as yacc must for want of `greedy`.
    FavourShift(Vec<Level>),
    /// Inline these rules where they are used.
    Inline(Vec<NonterminalId>),
    /// Write `+` for the `*` of a list.
    NonEmpty {
        /// The list with `+`.
        list: NonterminalId,
        /// The productions of its alternative in which it is empty.
        dropped: Vec<ProductionId>,
    },
    /// Remove these productions, which come from one alternative.
    Remove(Vec<ProductionId>),
    /// Run the actions after the parse.
    Deferred,
    /// Use this construction.
    Kind(LrKind),
    /// Drop `strict`, so that left recursion becomes a loop and shared prefixes are factored out.
    Rewrite,
    /// Rewrite the rules as the textbook does.
    Transform {
        /// Whether to remove left recursion.
        left_recursion: bool,
        /// Whether to factor shared prefixes out.
        left_factor: bool,
    },
    /// Settle all the conflicts, of which there are so many, as yacc does.
    Expect(ConflictCounts),
}

/// A precedence line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    /// Its keyword.
    pub associativity: Associativity,
    /// Where it goes. Lines with one place go there in order.
    pub place: Place,
    /// The tokens on it.
    pub tokens: Vec<TerminalId>,
    /// The productions that get this level by name, since their last token would not give it.
    pub productions: Vec<ProductionId>,
    /// That name, which goes on the line too. No symbol has it.
    pub name: Option<String>,
    /// Whether custom says where its operators belong. If not, the place is a guess.
    pub is_customary: bool,
}

/// Where a [`Level`] goes among the lines that a grammar has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Before them all.
    First,
    /// Just before the line of this token.
    Before(TerminalId),
    /// On the line of this token, which keeps its keyword.
    With(TerminalId),
    /// It is the line of this token, with another keyword.
    Instead(TerminalId),
    /// After them all.
    Last,
}

impl Remedy {
    /// The precedence lines that it writes.
    pub fn levels(&self) -> &[Level] {
        match self {
            Self::Precedence { levels, .. } | Self::FavourShift(levels) => levels,
            _ => &[],
        }
    }

    /// The rules that it inlines.
    pub fn inlined(&self) -> &[NonterminalId] {
        match self {
            Self::Precedence { inline, .. } => inline.as_slice(),
            Self::Inline(rules) => rules,
            _ => &[],
        }
    }

    /// The productions that it removes.
    pub fn dropped(&self) -> &[ProductionId] {
        match self {
            Self::NonEmpty { dropped, .. } | Self::Remove(dropped) => dropped,
            _ => &[],
        }
    }

    /// `grammar` with the remedy's precedence lines and `greedy` tokens. Every id stays as it is.
    pub fn declared_in(&self, grammar: &Grammar) -> Grammar {
        let (mut declared, levels) = (grammar.clone(), self.levels());
        if let Self::Greedy(tokens) = self {
            tokens.iter().for_each(|&token| declared.terminal_mut(token).greedy = true);
        }
        let renumbered = Renumbering { grammar, levels };
        for token in grammar.terminal_ids() {
            declared.terminal_mut(token).precedence = renumbered.old(grammar[token].precedence);
        }
        for (index, level) in levels.iter().enumerate() {
            for &token in &level.tokens {
                declared.terminal_mut(token).precedence = renumbered.added(index);
            }
        }
        for id in grammar.production_ids() {
            let (rhs, own) = (&grammar[id].rhs, grammar[id].precedence);
            let precedence = match levels.iter().position(|level| level.productions.contains(&id)) {
                Some(index) => renumbered.added(index),
                None if own == grammar.implied_precedence(rhs) => declared.implied_precedence(rhs),
                None => renumbered.old(own),
            };
            declared.set_precedence(id, precedence);
        }
        declared
    }
}

/// Spreads a grammar's levels out, so that all the new ones fit into any gap.
struct Renumbering<'a> {
    grammar: &'a Grammar,
    levels: &'a [Level],
}

impl Renumbering<'_> {
    fn gap(&self) -> u32 {
        self.levels.len() as u32 + 1
    }

    fn old(&self, precedence: Option<Precedence>) -> Option<Precedence> {
        let Precedence { level, associativity } = precedence?;
        let replacement = self.levels.iter().find(|new| {
            matches!(new.place, Place::Instead(token) if self.grammar[token].precedence == precedence)
        });
        let associativity = replacement.map_or(associativity, |new| new.associativity);
        Some(Precedence { level: (level + 2) * self.gap(), associativity })
    }

    fn added(&self, index: usize) -> Option<Precedence> {
        let Level { place, associativity, .. } = self.levels[index];
        let line = |token: TerminalId| self.old(self.grammar[token].precedence);
        let below = match place {
            Place::With(token) | Place::Instead(token) => return line(token),
            Place::First => 0,
            Place::Before(token) => line(token)?.level - self.gap(),
            Place::Last => u32::MAX - self.gap(),
        };
        Some(Precedence { level: below + 1 + index as u32, associativity })
    }
}
