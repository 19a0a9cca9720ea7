//! Finds what is wrong with an input, and turns it into tokens that the machine accepts.
//!
//! All of this runs on the tables, with no action. [`diagnose`] replays an input up to its first
//! error. [`recover`] repairs each error and goes on, and the real parser then reads the result, once.

mod choices;
mod completion;
mod distance;
mod exits;
mod headline;
mod lexical;
mod lookahead;
mod openers;
mod replay;
mod search;
mod skip;
mod stack;
mod trial;
mod unwind;
mod wording;

pub(crate) use completion::expected_after;
pub use replay::{diagnose, tokens};
pub(crate) use replay::{diagnose_guarded, first_error};
pub use stack::TrialStack;

use crate::error::{EditCounts, Error, Locator, Repair, Report, Strategy};
use crate::input::{Input, RepairedTokens};
use crate::span::Span;
use alloc::{vec, vec::Vec};
use distance::Distances;
use exits::Exits;
use grammar_tables::machine::Outcome;
use grammar_tables::{ParserTables, Token, TokenKind};
use headline::{Change, NAMED, Site};
use lookahead::Fate;
use replay::Replay;
use trial::{Edit, Trials};

/// The most steps that the search for one repair may take. A step is one token tried.
const STEPS_PER_ERROR: usize = 50_000;
/// All searches together get the steps of this many errors, and some more for each token passed.
const ERRORS_IN_ADVANCE: usize = 20;
const STEPS_PER_TOKEN: usize = 16;
/// The most tokens that skipping ahead inserts, while steps are left and when they are not.
const LONG_ROUTE: usize = 64;
const SHORT_ROUTE: usize = 8;

/// What recovery made of an input.
#[derive(Debug)]
pub struct RecoveryResult<E> {
    /// Every error, in order. Each has its repair, except the last if recovery gave up there.
    pub errors: Vec<Error<E>>,
    /// The repaired tokens, unless recovery gave up.
    pub tokens: Option<RepairedTokens>,
}

/// Finds and repairs every syntax error, in time and memory linear in the input.
pub fn recover<E>(tables: &ParserTables<'_>, entry: usize, input: Input<'_>) -> RecoveryResult<E> {
    let mut errors = Vec::new();
    let tokens = repair_all(&tables.for_recovery(), entry, input, &mut |report| {
        errors.push(Error::new(report))
    });
    if tables.machine.is_generalised() {
        // Ambiguities are found last.
        errors.sort_by_key(|error| error.span().start);
    }
    RecoveryResult { errors, tokens }
}

fn repair_all(
    tables: &ParserTables<'_>,
    entry: usize,
    input: Input<'_>,
    emit: &mut dyn FnMut(Report),
) -> Option<RepairedTokens> {
    if input.is_too_large() {
        emit(Report::too_large(input.text()));
        return None;
    }
    let mut recovery = Recovery::new(tables, entry, input, emit);
    let finished = recovery.run();
    recovery.flush();
    finished?;
    // Popping back to an `error` keeps reductions that were made for another lookahead. Where
    // conflicts were settled, a parser that meets `error` there may choose differently.
    let mut stack = recovery.replay.stack;
    if recovery.error_token.is_some() {
        stack = TrialStack::new(tables, entry);
        let mut outcomes = recovery.repaired.tokens().iter().map(|token| stack.feed(token.kind));
        let last = outcomes.find(|outcome| !matches!(outcome, Outcome::Shifted(_)));
        last.filter(|&outcome| outcome == Outcome::Accepted)?;
    }
    let (repaired, mut locator) = (&recovery.repaired, Locator::new(input.text()));
    for stretch in stack.choices.ambiguities {
        // One that a repair has a part in is not the input's fault.
        if stretch.clone().all(|index| repaired.origin(index).is_some()) {
            let span = replay::span_of(repaired.tokens(), stretch, input);
            (recovery.emit)(Report::ambiguous(span, &mut locator));
        }
    }
    recovery.repaired.skipped = recovery.replay.rest.skipped;
    recovery.repaired.layout = input.layout();
    Some(recovery.repaired)
}

struct Recovery<'a> {
    replay: Replay<'a>,
    repaired: RepairedTokens,
    /// Filled at the first error.
    insertable: Vec<TokenKind>,
    /// Worked out when an `error` alternative first needs them.
    exits: Option<Exits<'a>>,
    /// The steps that searches have taken.
    spent: usize,
    /// The latest error, held back because its repair may still grow.
    latest: Option<Report>,
    /// The index among the repaired tokens of the latest `error`.
    error_token: Option<usize>,
    emit: &'a mut dyn FnMut(Report),
}

impl<'a> Recovery<'a> {
    fn new(
        tables: &'a ParserTables<'a>,
        entry: usize,
        input: Input<'a>,
        emit: &'a mut dyn FnMut(Report),
    ) -> Self {
        Self {
            replay: Replay::new(tables, entry, input),
            repaired: RepairedTokens::default(),
            insertable: Vec::new(),
            exits: None,
            spent: 0,
            latest: None,
            error_token: None,
            emit,
        }
    }

    /// Gives `None` on giving up, as do the methods that it calls.
    fn run(&mut self) -> Option<()> {
        loop {
            let outcome = self.replay.run(Some(&mut self.repaired));
            if outcome == Outcome::Accepted {
                return Some(());
            }
            let report = self.replay.report(outcome);
            if outcome != Outcome::Rejected {
                self.record(report);
                return None;
            }
            if self.insertable.is_empty() {
                self.insertable = trial::insertable(&self.replay.stack.tables.vocabulary);
            }
            let Replay { stack, expected, .. } = &mut self.replay;
            match stack.tables.vocabulary.error() {
                Some(error) if unwind::unwind(stack, &mut self.exits, expected, error) => {
                    self.resume(error, report)?
                }
                _ => self.repair(report)?,
            }
        }
    }

    fn record(&mut self, report: Report) {
        self.flush();
        self.latest = Some(report);
    }

    fn flush(&mut self) {
        if let Some(report) = self.latest.take() {
            (self.emit)(report);
        }
    }

    /// Gets past an error by insertions and deletions.
    fn repair(&mut self, report: Report) -> Option<()> {
        self.record(report);
        let (tables, found) = (self.replay.stack.tables, self.replay.next());
        let earned = found.index.saturating_mul(STEPS_PER_TOKEN);
        let left =
            earned.saturating_add(ERRORS_IN_ADVANCE * STEPS_PER_ERROR).saturating_sub(self.spent);
        let thorough = left > ERRORS_IN_ADVANCE * STEPS_PER_ERROR / 2;
        let Replay { stack, rest, expected, distances, .. } = &mut self.replay;
        let insertable = &self.insertable;
        let fitting = insertable.iter().filter(|kind| expected.binary_search(kind).is_ok());
        let expected = &fitting.copied().collect::<Vec<_>>();
        let mut trials = Trials { stack, rest, insertable, expected, steps: 0 };
        let cheapest = lexical::as_meant(&mut trials).or_else(|| {
            let usual = search::cheapest(&mut trials, left.min(STEPS_PER_ERROR), thorough);
            lexical::reconsider_mode(&mut trials, usual)
        });
        self.spent = self.spent.saturating_add(trials.steps.min(left));
        let (edits, strategy) = match cheapest {
            Some(edits) => (edits, Strategy::Search),
            None => {
                let distances = distances.get_or_insert_with(|| Distances::new(tables));
                let longest = if left > STEPS_PER_ERROR { LONG_ROUTE } else { SHORT_ROUTE };
                let edits = skip::skip_ahead(&mut trials, distances, longest)?;
                let skips = edits.contains(&Edit::Delete);
                (edits, if skips { Strategy::SkipAhead } else { Strategy::Search })
            }
        };
        self.apply(&edits, strategy, found.token.kind)
    }

    /// Makes the edits that repair the latest error, which was at a token of the kind `found`.
    fn apply(&mut self, edits: &[Edit], strategy: Strategy, found: TokenKind) -> Option<()> {
        let vocabulary = &self.replay.stack.tables.vocabulary;
        let before = self.repaired.tokens().last().map_or(TokenKind::END, |token| token.kind);
        let (mut sites, mut deleted, mut kept) = (vec![Site::default()], Vec::new(), None);
        for &edit in edits {
            if let Some(kept) = kept.take_if(|_| edit != Edit::Keep) {
                sites.push(Site { after: Some(self.replay.describe(kept)), ..Site::default() });
            }
            let site = sites.last_mut()?;
            match edit {
                Edit::Insert(kind) => {
                    site.inserted.push(kind);
                    self.insert(kind, None)?;
                }
                Edit::Keep => {
                    let next = *kept.insert(self.replay.next());
                    let kind = self.replay.stack.choose_next(next.token.kind);
                    self.shift(Token { kind, ..next.token }, Some(next.index))?;
                    self.replay.rest.take(Fate::Shifted);
                }
                Edit::Delete => {
                    let next = self.replay.next();
                    self.replay.rest.take(Fate::Deleted);
                    deleted.push(Span { start: next.token.start, end: next.end });
                    site.deletions += 1;
                    if strategy == Strategy::Search && site.deleted.len() < NAMED {
                        site.deleted.push(self.replay.describe(next));
                    }
                }
            }
        }
        let change =
            Change { sites: &sites, between: [before, found], expected: &self.replay.expected };
        let report = self.latest.as_mut()?;
        change.announce(vocabulary, strategy, report);
        if strategy == Strategy::SkipAhead {
            deleted = deleted.into_iter().reduce(cover).into_iter().collect();
        }
        let inserted = sites.iter().flat_map(|site| &site.inserted);
        let counts =
            |site: &Site| EditCounts { inserted: site.inserted.len(), deleted: site.deletions };
        report.repair = Some(Repair {
            inserted: inserted.map(|&kind| vocabulary.terminal(kind).name).collect(),
            deleted: deleted.into(),
            strategy,
            places: sites.iter().filter(|_| sites.len() > 1).map(counts).collect(),
        });
        Some(())
    }

    /// Shifts `error`, for which the stack has been unwound, and drops tokens until one can follow.
    fn resume(&mut self, error: TokenKind, report: Report) -> Option<()> {
        let (tables, kept) = (self.replay.stack.tables, self.replay.stack.read());
        // As in yacc, an error hard on the heels of another is taken for part of it. But once a
        // token after the earlier `error` is kept, that alternative has found its footing.
        let read = self.repaired.tokens().len();
        let is_echo =
            self.error_token.is_some_and(|at| kept <= at + 1 && read <= at + Trials::PROOF);
        let earlier = match &mut self.latest {
            Some(latest) if is_echo => {
                latest.repair.take().and_then(|r| r.deleted.first().copied())
            }
            _ => {
                self.record(report);
                None
            }
        };
        let popped =
            self.repaired.split_off(kept).into_iter().map(|token| (token.start..token.end).into());
        let mut replaced = popped.reduce(cover);
        self.insert(error, replaced)?;
        self.error_token = Some(kept);

        let top = self.replay.stack.top();
        let mut closer = None;
        let at_end = loop {
            let next = self.replay.next();
            let leaves_mode = self.replay.is_line_break_in_mode(next);
            let Replay { stack, rest, .. } = &mut self.replay;
            let kind = stack.choose(top, next.token.kind);
            if rest.is_open_end(next.token) {
                break false;
            } else if kind == TokenKind::END || stack.admits(top, kind) {
                break kind == TokenKind::END;
            } else if let Some(bookmark) = rest.bookmark().filter(|_| leaves_mode) {
                // The token that can follow might never come in a mode that was left open.
                closer =
                    rest.kinds_that_leave(bookmark).into_iter().find(|&it| stack.admits(top, it));
                rest.leave_mode(bookmark);
                if closer.is_some() {
                    break false;
                }
                continue;
            }
            let span = Span { start: next.token.start, end: next.end };
            replaced = Some(replaced.map_or(span, |replaced| cover(replaced, span)));
            rest.take(Fate::Swallowed);
        };
        if let Some(Span { start, end }) = replaced {
            self.repaired.split_off(kept);
            self.repaired.push(Token { kind: error, start, end }, None);
        }

        // Where yacc would give up, for want of the token that ends the alternative, supply it.
        let mut edits = Vec::from_iter(closer.map(Edit::Insert));
        let Replay { stack, rest, distances, .. } = &mut self.replay;
        if at_end && !stack.admits(top, TokenKind::END) {
            let insertable = &self.insertable;
            let mut trials = Trials { stack, rest, insertable, expected: insertable, steps: 0 };
            edits = skip::complete(
                &mut trials,
                distances.get_or_insert_with(|| Distances::new(tables)),
            )?;
        }
        let mut inserted = Vec::new();
        for edit in edits {
            let Edit::Insert(kind) = edit else {
                self.replay.next();
                self.replay.rest.take(Fate::Deleted);
                continue;
            };
            inserted.push(tables.vocabulary.terminal(kind).name);
            self.insert(kind, None)?;
        }
        let deleted = earlier.into_iter().chain(replaced).reduce(cover).into_iter().collect();
        let strategy = Strategy::ErrorAlternative;
        self.latest.as_mut()?.repair =
            Some(Repair { inserted: inserted.into(), deleted, strategy, places: [].into() });
        Some(())
    }

    /// Shifts a token that is not in the input. By default it is empty, and ends with the one before.
    fn insert(&mut self, kind: TokenKind, span: Option<Span>) -> Option<()> {
        let last_end = self.repaired.tokens().last().map(|token| token.end);
        let at = last_end.unwrap_or_else(|| self.replay.next().token.start);
        let Span { start, end } = span.unwrap_or(Span { start: at, end: at });
        self.shift(Token { kind, start, end }, None).map(|()| self.replay.rest.insert(kind))
    }

    /// Shifts a token that has been tried, so that only the depth limit can refuse it.
    fn shift(&mut self, token: Token, origin: Option<usize>) -> Option<()> {
        let outcome = self.replay.feed(token);
        let Outcome::Shifted(_) = outcome else {
            let report = self.replay.report(outcome);
            self.record(report);
            return None;
        };
        self.repaired.push(token, origin);
        Some(())
    }
}

fn cover(a: Span, b: Span) -> Span {
    Span { start: a.start.min(b.start), end: a.end.max(b.end) }
}
