//! The cheapest insertions and deletions that let a parse go on.
//!
//! The moves, the test of success and the ranking are those of Diekmann and Tratt's CPCT+ ("Don't
//! Panic! Better, Fewer, Syntax Errors for LR Parsers", ECOOP 2020). Unlike theirs, this search goes
//! depth first under a rising bound and never merges equal stacks. What it tries, and so where its
//! budget runs out, then depends on the language alone: every kind of parser makes the same repair.

use super::trial::{Edit, Point, Trials, WHOLE};
use alloc::vec::Vec;
use grammar_tables::TokenKind;
use grammar_tables::vocabulary::TokenClass;

/// The most insertions and deletions in one repair.
const MAX_COST: usize = 8;
/// How many tokens further a repair must get to be worth one more edit.
const WELL_PAST: usize = 10;

/// Lower is better, field by field. Ties go to the first repair found.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// How far short of [`WHOLE`] the parse then stops.
    shortfall: usize,
    /// A stray `}` is better deleted than given a `{`.
    opens_bracket: bool,
    deletions: usize,
    /// The insertions that have no value.
    valueless: usize,
}

struct Search<'s, 't, 'a> {
    trials: &'s mut Trials<'t, 'a>,
    /// The count of steps at which to stop.
    deadline: usize,
    edits: Vec<Edit>,
    best: Option<(Rank, Vec<Edit>)>,
    /// While a dearer repair is looked for, what the cheapest does to the brackets.
    balance: Option<[isize; 3]>,
}

/// The best of the cheapest repairs, if about `budget` steps find any. Single edits are always tried.
///
/// If that only leads to another error, which will cost an edit at least, then a repair with one
/// more edit that gets well past both is no dearer. It is looked for if `thorough`.
pub(super) fn cheapest(
    trials: &mut Trials<'_, '_>,
    budget: usize,
    thorough: bool,
) -> Option<Vec<Edit>> {
    let (start, deadline) = (trials.start(), trials.steps + budget);
    let mut search =
        Search { trials, deadline: usize::MAX, edits: Vec::new(), best: None, balance: None };
    for cost in 1..=MAX_COST {
        search.explore(&start, cost);
        search.deadline = deadline;
        let Some((rank, edits)) = &mut search.best else { continue };
        if thorough && rank.shortfall > 0 {
            let shortfall = rank.shortfall.saturating_sub(WELL_PAST).max(1);
            *rank = Rank { shortfall, ..Rank::default() };
            search.balance = Some(balance(search.trials, edits));
            search.explore(&start, cost + 1);
        }
        break;
    }
    search.best.map(|best| best.1)
}

impl Search<'_, '_, '_> {
    /// Tries every way to make `left` more edits from `point`.
    fn explore(&mut self, point: &Point, left: usize) {
        if left == 0 {
            return self.judge(point);
        } else if self.trials.steps >= self.deadline {
            return;
        }
        let mut deleted = *point;
        let next = self.trials.delete(&mut deleted);
        // A later invalid token is an error of its own.
        if next == TokenKind::INVALID && point.place.ahead > 0 {
            return;
        }
        // Nobody wrote a `Dedent`, and without it its block would stay open to the end. So it is
        // neither deleted, nor hidden by an inserted bracket.
        let must_stay = self.trials.rest.is_dedent(next);
        // Inserting after a deletion would only repeat deleting after that insertion.
        if self.edits.last() != Some(&Edit::Delete) {
            for &kind in self.trials.candidates(point.head) {
                if let Some(after) = self.trials.insert(point, kind) {
                    if !must_stay || self.trials.delete(&mut { after }) == next {
                        self.follow(Edit::Insert(kind), &after, left - 1);
                    }
                    self.trials.stack.forget_after(point.head);
                }
            }
        }
        if next == TokenKind::END {
            return;
        }
        if !must_stay {
            self.follow(Edit::Delete, &deleted, left - 1);
        }
        if !self.edits.is_empty()
            && !self.edits.ends_with(&[Edit::Keep; Trials::PROOF - 1])
            && let Some(after) = self.trials.keep(*point)
        {
            self.follow(Edit::Keep, &after, left);
            self.trials.stack.forget_after(point.head);
        }
    }

    fn follow(&mut self, edit: Edit, point: &Point, left: usize) {
        self.edits.push(edit);
        self.explore(point, left);
        self.edits.pop();
    }

    fn judge(&mut self, point: &Point) {
        if !self.trials.goes_on(*point) || self.trials.swallows_lines(*point) {
            return;
        }
        // A bracket too many or too few, somewhere further on, is a mistake to be reported there.
        if let Some(cheapest) = self.balance
            && ![cheapest, [0; 3]].contains(&balance(self.trials, &self.edits))
        {
            return;
        }
        let mut rank = Rank::default();
        for &edit in &self.edits {
            match edit {
                Edit::Insert(kind) => {
                    let terminal = self.trials.stack.tables.vocabulary.terminal(kind);
                    rank.opens_bracket |= matches!(terminal.class, TokenClass::Open(_));
                    rank.valueless += usize::from(!terminal.has_value);
                }
                Edit::Delete => rank.deletions += 1,
                Edit::Keep => {}
            }
        }
        let best = self.best.as_ref().map(|best| best.0);
        let wins = |rank: Rank| best.is_none_or(|best| rank < best);
        if wins(rank) {
            rank.shortfall = WHOLE - self.trials.reach(*point);
            if wins(rank) {
                self.best = Some((rank, self.edits.clone()));
            }
        }
    }
}

/// How many more of each sort of bracket are open after some edits than without them.
fn balance(trials: &mut Trials<'_, '_>, edits: &[Edit]) -> [isize; 3] {
    let (mut balance, mut at) = ([0; 3], 0);
    for &edit in edits {
        let (kind, sign) = match edit {
            Edit::Insert(kind) => (kind, 1),
            Edit::Delete => (trials.rest.kind_seen(at), -1),
            Edit::Keep => (TokenKind::END, 0),
        };
        at += usize::from(sign < 1);
        match trials.stack.tables.vocabulary.terminal(kind).class {
            TokenClass::Open(bracket) => balance[bracket as usize] += sign,
            TokenClass::Close(bracket) => balance[bracket as usize] -= sign,
            _ => {}
        }
    }
    balance
}
