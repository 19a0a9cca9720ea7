//! What is asked of an explanation, and what it holds.

use super::example::Example;
use super::remedy::{Loss, Offer, Remedy};
use crate::lr::{self, order};
use crate::{Item, LrKind, NonterminalId, ProductionId, TerminalId, ll};

/// The notation in which remedies are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// The `grammar!` language.
    Macro,
    /// A yacc or Bison file.
    Yacc,
    /// Plain BNF, which has no declarations.
    Textbook,
}

/// How to explain.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Whether to search for examples. Without one, nothing is called ambiguous.
    pub examples: bool,
    /// Whether LL conflicts are those of the grammar as written, as `ll::Table` gives them.
    pub strict: bool,
    /// The spelling of remedies.
    pub dialect: Dialect,
    /// Whether the caller knows that no conflict is left without markers and arguments. If not,
    /// each conflict at a marker is tried without them here.
    pub bare_is_clean: bool,
    /// How many reports get an example, remedies and a diagnostic of their own.
    pub full_reports: usize,
    /// Whether to offer `glr`. The caller must know that nothing else in the grammar rules it out.
    pub allows_glr: bool,
}

impl Default for Options {
    fn default() -> Self {
        let dialect = Dialect::Macro;
        Self {
            examples: true,
            strict: false,
            dialect,
            bare_is_clean: false,
            full_reports: 5,
            allows_glr: false,
        }
    }
}

/// What the choice is between.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// Two ways that begin with the token.
    FirstFirst,
    /// A way that ends its rule before the token, and another.
    FirstFollow,
    /// Taking the token, and ending a production.
    ShiftReduce,
    /// Ending one production, and ending another.
    ReduceReduce,
}

impl Sort {
    pub(super) fn is_bottom_up(self) -> bool {
        matches!(self, Self::ShiftReduce | Self::ReduceReduce)
    }

    /// As the textbooks write it.
    pub fn name(self) -> &'static str {
        match self {
            Self::FirstFirst => "FIRST/FIRST",
            Self::FirstFollow => "FIRST/FOLLOW",
            Self::ShiftReduce => "shift/reduce",
            Self::ReduceReduce => "reduce/reduce",
        }
    }
}

impl From<&lr::Conflict> for Sort {
    fn from(conflict: &lr::Conflict) -> Self {
        if conflict.shift { Self::ShiftReduce } else { Self::ReduceReduce }
    }
}

impl From<&ll::Conflict> for Sort {
    fn from(conflict: &ll::Conflict) -> Self {
        match conflict.sort {
            ll::ConflictSort::FirstFirst => Self::FirstFirst,
            ll::ConflictSort::FirstFollow => Self::FirstFollow,
        }
    }
}

/// One side of a choice: the item that the parser would go on with, or `None` for accepting.
pub type Way = Option<Item>;

/// Why there is a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Nothing more is known than that one token does not decide it.
    Lookahead,
    /// Nothing says how operators group.
    Operators,
    /// Two alternatives are the same.
    Duplicate,
    /// Two alternatives differ, but are the same with some of their options and lists.
    Overlap,
    /// This construction has the conflict, and a stronger one does not.
    Construction(LrKind),
    /// This marker's production has to be chosen before the token that would decide.
    Marker(ProductionId),
    /// Both ways call this nonterminal, with different arguments.
    Arguments(NonterminalId),
    /// This nonterminal can begin with itself.
    LeftRecursion(NonterminalId),
    /// Both ways begin with the same symbol.
    SharedPrefix,
}

/// The conflicts that have one cause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The sort of the conflict that stands for them all.
    pub sort: Sort,
    /// The cause.
    pub cause: Cause,
    /// The token of that conflict, then the others in order.
    pub tokens: Vec<TerminalId>,
    /// Its two sides. A shift comes before a reduction, and FIRST before FOLLOW.
    pub ways: [Way; 2],
    /// The productions at fault, sorted.
    pub productions: Vec<ProductionId>,
    /// The conflicts covered, by their indexes in the list that was explained.
    pub conflicts: Vec<usize>,
    /// A witness for each way, if they were asked for and some sentence meets the conflict.
    pub example: Option<Example>,
    /// The remedies that were tried and work, best first.
    pub offers: Vec<Offer>,
}

impl Report {
    /// Whether the example is one sentence with two trees.
    pub fn ambiguous(&self) -> bool {
        self.example.as_ref().is_some_and(|example| example.ambiguous)
    }

    /// The remedy of each offer.
    pub fn remedies(&self) -> Vec<Remedy> {
        self.offers.iter().map(|offer| offer.remedy.clone()).collect()
    }

    /// Whether some offer removes the conflict and loses nothing. `glr` only puts the choice off.
    pub(super) fn is_solved(&self) -> bool {
        self.offers
            .iter()
            .any(|offer| offer.loss == Loss::Nothing && offer.remedy != Remedy::Kind(LrKind::Glr))
    }

    /// Adds an offer. One that loses nothing comes before those that do.
    pub(super) fn add(&mut self, offer: Option<Offer>) {
        let Some(offer) = offer else { return };
        let harmless = self.offers.partition_point(|other| other.loss == Loss::Nothing);
        let at = if offer.loss == Loss::Nothing { harmless } else { self.offers.len() };
        self.offers.insert(at, offer);
    }

    /// If the grammar has no conflict without its markers and arguments, `deferred` works whatever
    /// the cause seems to be.
    pub(super) fn offer_deferred(&mut self, options: &Options) {
        if options.bare_is_clean && !self.remedies().contains(&Remedy::Deferred) {
            self.add(Some(Offer { remedy: Remedy::Deferred, loss: Loss::Nothing }));
        }
    }

    /// `glr` parses whatever has just one tree, so it needs no trial. It is the last resort among the
    /// kinds, and is not offered where two trees have been found or are certain.
    pub(super) fn offer_glr(&mut self, options: &Options) {
        let is_kind = |it: &Offer| matches!(it.remedy, Remedy::Kind(_) | Remedy::Rewrite);
        let is_ambiguous = self.ambiguous()
            || matches!(self.cause, Cause::Operators | Cause::Duplicate | Cause::Overlap);
        if options.allows_glr
            && self.example.is_some()
            && !is_ambiguous
            && !self.offers.iter().any(is_kind)
        {
            self.add(Some(Offer { remedy: Remedy::Kind(LrKind::Glr), loss: Loss::Nothing }));
        }
    }

    /// A report with no example or remedy yet. The lists may be in any order, with repeats.
    pub(super) fn new(
        sort: Sort,
        token: TerminalId,
        ways: [Way; 2],
        conflicts: Vec<usize>,
        tokens: Vec<TerminalId>,
        productions: Vec<ProductionId>,
    ) -> Self {
        let tokens =
            order::distinct(&tokens, &|other| order::pair((other != token).into(), other.0));
        let productions = order::distinct(&productions, &|production| production.0.into());
        let (cause, example, offers) = (Cause::Lookahead, None, Vec::new());
        Self { sort, cause, tokens, ways, productions, conflicts, example, offers }
    }
}

/// Every conflict of a grammar, each in one report.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// The reports, in the order of their productions. Only the first
    /// [`Options::full_reports`] have been looked into.
    pub reports: Vec<Report>,
    pub(super) options: Options,
    /// For an LR kind: to accept all the conflicts. It is tried only if some report needs it.
    pub expect: Option<Offer>,
    /// Whether the kind is `glr`. Then only an ambiguity is a fault, and that is a warning.
    pub(super) is_generalised: bool,
}
