//! Tries a remedy: builds the parser again with it, counts the conflicts, and looks for a loss.

use super::loss;
use super::remedy::{Loss, Offer, Remedy};
use super::report::{Options, Report};
use super::stacks::{Policy, Runner};
use super::variant::has_declarations;
use crate::interner::Interner;
use crate::lr::Automaton;
use crate::{Grammar, LrKind, ProductionId, TerminalId, ll};
use std::rc::Rc;

/// For each full report, the parsers built may have this many productions, states and conflicts.
const BUDGET_PER_REPORT: usize = 3_000;
/// More full reports than this add nothing to the budget.
const MOST_REPORTS: usize = 20;

/// Where a grammar comes from. Only that knows what pasting a remedy in would give.
pub trait Rebuild {
    /// The parser after `remedy`. `None` if the remedy cannot be written, or leaves no parser.
    fn rebuild(&self, remedy: &Remedy) -> Option<Rebuilt>;
}

/// A grammar after a remedy, with the same entry points and, unless it is transformed, terminals.
pub struct Rebuilt {
    /// The grammar.
    pub grammar: Grammar,
    /// What is left of its conflicts.
    pub remainder: Remainder,
}

/// The conflicts of a [`Rebuilt`] parser.
pub enum Remainder {
    /// Those of this automaton.
    Lr(Automaton),
    /// Those of a plan or a table.
    Ll(Vec<ll::Conflict>),
}

/// A conflict of either family.
pub(super) struct Clash {
    token: TerminalId,
    productions: Vec<ProductionId>,
}

impl Clash {
    pub fn all_lr(automaton: &Automaton) -> Vec<Self> {
        let all = automaton.conflicts().iter();
        all.map(|one| Self { token: one.token, productions: one.reductions.clone() }).collect()
    }

    pub fn all_ll(conflicts: &[ll::Conflict]) -> Vec<Self> {
        let clash = |one: &ll::Conflict| Self {
            token: one.token,
            productions: one.ways.map(|way| way.production).into(),
        };
        conflicts.iter().map(clash).collect()
    }

    /// What identifies its part in one production, in a grammar with other ids too.
    fn key(&self, grammar: &Grammar, production: ProductionId) -> [u32; 4] {
        let loc = grammar[production].loc;
        [self.token.0, loc.file.0, loc.start, loc.end]
    }
}

/// A remedy that has been pasted in.
struct Tried {
    remedy: Remedy,
    outcome: Option<Rc<Outcome>>,
}

struct Outcome {
    rebuilt: Rebuilt,
    left: Vec<Clash>,
}

pub(super) struct Trials<'a> {
    grammar: &'a Grammar,
    /// What says which inputs are sentences, with its conflicts taken every way.
    reference: Option<&'a Automaton>,
    clashes: Vec<Clash>,
    source: &'a dyn Rebuild,
    tried: Vec<Tried>,
    /// How many more parsers may be built.
    builds_left: usize,
}

impl<'a> Trials<'a> {
    pub fn new(
        grammar: &'a Grammar,
        reference: Option<&'a Automaton>,
        clashes: Vec<Clash>,
        source: &'a dyn Rebuild,
        options: &Options,
    ) -> Self {
        let states = reference.map_or(0, |automaton| automaton.states().len());
        let size = grammar.productions().len() + states + clashes.len();
        let budget = BUDGET_PER_REPORT * options.full_reports.min(MOST_REPORTS);
        let builds_left = (budget / size).max(1);
        Self { grammar, reference, clashes, source, tried: Vec::new(), builds_left }
    }

    /// The first of `remedies` that works and loses nothing, or else the first that works.
    pub fn best(&mut self, report: &Report, remedies: Vec<Remedy>) -> Option<Offer> {
        let mut lossy = None;
        for remedy in remedies {
            match self.offer(report, remedy) {
                Some(offer) if offer.loss == Loss::Nothing => return Some(offer),
                offer => lossy = lossy.or(offer),
            }
        }
        lossy
    }

    /// The remedy, if it works. Past the budget none does.
    pub fn offer(&mut self, report: &Report, remedy: Remedy) -> Option<Offer> {
        let tried = self.rebuild(&remedy)?;
        let Outcome { rebuilt, left } = &*tried;
        let works = match remedy {
            Remedy::Kind(_) if !report.sort.is_bottom_up() => left.is_empty(),
            // The first sees only to the operators among a report's conflicts, and the second
            // makes rules that have no place to be known by.
            Remedy::Precedence { .. } | Remedy::Transform { .. } => true,
            _ => self.is_gone(report, &rebuilt.grammar, left),
        };
        let is_progress = works && left.len() < self.clashes.len();
        is_progress.then(|| Offer { loss: self.loss(report, &remedy, rebuilt), remedy })
    }

    /// Gives a report that has no harmless remedy one of another's, if that removes it too. An
    /// operator with no precedence can cause conflicts that do not look like those of operators.
    pub fn share(&mut self, reports: &mut [Report], options: &Options) {
        let full = options.full_reports.min(reports.len());
        let mut shared: Vec<Offer> = Vec::new();
        for offer in reports[..full].iter().flat_map(|report| &report.offers) {
            let is_general = matches!(offer.remedy, Remedy::Precedence { .. } | Remedy::Inline(_));
            if is_general && offer.loss == Loss::Nothing && !shared.contains(offer) {
                shared.push(offer.clone());
            }
        }
        for report in reports[..full].iter_mut().filter(|report| !report.is_solved()) {
            let removes = |offer: &&Offer| {
                let tried = self.rebuild(&offer.remedy);
                tried.is_some_and(|tried| self.is_gone(report, &tried.rebuilt.grammar, &tried.left))
            };
            report.add(shared.iter().find(removes).cloned());
        }
    }

    /// Settles every conflict of `automaton` as yacc does.
    pub fn expect(&self, automaton: &Automaton) -> Offer {
        let runner = |policy| Runner::new(self.grammar, automaton, policy);
        let conflicts: Vec<_> = automaton.conflicts().iter().collect();
        let loss = loss::find(runner(Policy::EveryWay), runner(Policy::FirstWay), &conflicts);
        Offer { remedy: Remedy::Expect(automaton.counts()), loss }
    }

    fn rebuild(&mut self, remedy: &Remedy) -> Option<Rc<Outcome>> {
        if let Some(known) = self.tried.iter().find(|tried| tried.remedy == *remedy) {
            return known.outcome.clone();
        }
        self.builds_left = self.builds_left.checked_sub(1)?;
        let outcome = self.source.rebuild(remedy).map(|rebuilt| {
            let left = match &rebuilt.remainder {
                Remainder::Lr(automaton) => Clash::all_lr(automaton),
                Remainder::Ll(conflicts) => Clash::all_ll(conflicts),
            };
            Rc::new(Outcome { rebuilt, left })
        });
        self.tried.push(Tried { remedy: remedy.clone(), outcome: outcome.clone() });
        outcome
    }

    /// Whether all that is `left` on a report's tokens was there before, with another cause.
    fn is_gone(&self, report: &Report, changed: &Grammar, left: &[Clash]) -> bool {
        let is_near = |clash: &Clash| report.tokens.contains(&clash.token);
        let mut others = Interner::new();
        for (index, clash) in self.clashes.iter().enumerate() {
            if is_near(clash) && report.conflicts.binary_search(&index).is_err() {
                for &production in &clash.productions {
                    others.intern(&clash.key(self.grammar, production));
                }
            }
        }
        let is_old = |clash: &Clash| {
            clash.productions.iter().all(|&p| others.contains(&clash.key(changed, p)))
        };
        left.iter().all(|clash| !is_near(clash) || is_old(clash))
    }

    fn loss(&self, report: &Report, remedy: &Remedy, rebuilt: &Rebuilt) -> Loss {
        // Only a dropped production or a settled choice can lose anything.
        let can_lose = match remedy {
            Remedy::Kind(_) | Remedy::Rewrite | Remedy::Transform { .. } => false,
            _ => !remedy.dropped().is_empty() || has_declarations(&rebuilt.grammar),
        };
        if !can_lose {
            return Loss::Nothing;
        }
        // `ll1` settles a choice as LR(1) does, and unlike a plan an automaton can go every way.
        let built;
        let after = match &rebuilt.remainder {
            Remainder::Lr(automaton) => Some(automaton),
            Remainder::Ll(_) => {
                built = Automaton::build(&rebuilt.grammar, LrKind::Ielr);
                built.as_ref().ok()
            }
        };
        let (Some(before), Some(after)) = (self.reference, after) else { return Loss::Unknown };
        let near = before.conflicts().iter().filter(|one| report.tokens.contains(&one.token));
        loss::find(
            Runner::new(self.grammar, before, Policy::EveryWay),
            Runner::new(&rebuilt.grammar, after, Policy::EveryWay),
            &near.collect::<Vec<_>>(),
        )
    }
}
