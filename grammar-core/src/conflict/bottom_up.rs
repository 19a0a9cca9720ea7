//! Groups the conflicts of an LR automaton by cause, and tries remedies on them.

use super::finder::{self, Finder, Query};
use super::remedy::{Loss, Offer, Remedy};
use super::report::{Cause, Dialect, Explanation, Options, Report, Sort};
use super::trial::{Clash, Rebuild, Trials};
use super::variant::{self, Plain};
use super::{advice, levels, overlap};
use crate::grammar::Role;
use crate::interner::Interner;
use crate::lr::{Automaton, Conflict, order};
use crate::{Grammar, Item, LrKind, ProductionId, Symbol, TerminalId};
use std::collections::HashMap;

/// Explains the conflicts that are left in `automaton`.
pub fn explain_lr(grammar: &Grammar, automaton: &Automaton, options: &Options) -> Explanation {
    explain_lr_from(&Plain::Lr(grammar, automaton.kind()), grammar, automaton, options)
}

/// As [`explain_lr`], with remedies tried on the `source` that the grammar was made from.
pub fn explain_lr_from(
    source: &dyn Rebuild,
    grammar: &Grammar,
    automaton: &Automaton,
    options: &Options,
) -> Explanation {
    let is_generalised = automaton.kind() == LrKind::Glr;
    let mut explanation =
        Explanation { reports: Vec::new(), options: *options, expect: None, is_generalised };
    if automaton.conflicts().is_empty() {
        return explanation;
    }
    let stronger = LrKind::ALL.into_iter().filter(|&k| automaton.kind() < k && k <= LrKind::Ielr);
    let stronger: Vec<_> = stronger.filter_map(|k| Automaton::build(grammar, k).ok()).collect();
    let cures = cures(automaton, &stronger);
    let trials = Trials::new(grammar, Some(automaton), Clash::all_lr(automaton), source, options);
    let mut explainer = Explainer { grammar, automaton, options, cures, trials };
    // The weaker constructions number their states as LALR does.
    let exact = stronger.iter().find(|other| other.kind() == LrKind::Lalr).unwrap_or(automaton);
    let searches = options.full_reports.min(100);
    let mut finder = options.examples.then(|| Finder::new(grammar, exact, searches));
    for (rank, group) in explainer.groups().into_iter().enumerate() {
        // On `glr` most causes are no fault, so each is searched, and only the ambiguous ones count.
        let ambiguous = || explanation.reports.iter().filter(|report| report.ambiguous()).count();
        let full = if is_generalised { ambiguous() } else { rank } < options.full_reports;
        explanation.reports.push(explainer.report(group, full, finder.as_mut().filter(|_| full)));
    }
    if is_generalised {
        return explanation;
    }
    explainer.trials.share(&mut explanation.reports, options);
    explanation.reports.iter_mut().for_each(|report| report.offer_glr(options));
    let mut full = explanation.reports.iter().take(options.full_reports);
    if full.any(|report| advice::wants_expect(report, options.dialect)) {
        explanation.expect = Some(explainer.trials.expect(automaton));
    }
    explanation
}

/// For each conflict, a stronger construction that does not have it: the weakest with no conflict
/// at all, or else the strongest.
fn cures(automaton: &Automaton, stronger: &[Automaton]) -> Vec<Option<LrKind>> {
    let cure = stronger.iter().find(|other| other.conflicts().is_empty()).or(stronger.last());
    let Some(cure) = cure else { return vec![None; automaton.conflicts().len()] };
    let key = |automaton: &Automaton, conflict: &Conflict| {
        let mut key = vec![conflict.token.0];
        for item in automaton[conflict.state].kernel() {
            key.extend_from_slice(&[item.production.0, item.dot as u32]);
        }
        key
    };
    let mut left = Interner::new();
    for conflict in cure.conflicts() {
        left.intern(&key(cure, conflict));
    }
    let gone = |conflict| (!left.contains(&key(automaton, conflict))).then_some(cure.kind());
    automaton.conflicts().iter().map(gone).collect()
}

/// Something to blame. Conflicts that share one have the same cause.
#[derive(PartialEq, Eq, Hash)]
enum Culprit {
    /// The construction, where a stronger one would do.
    Construction,
    /// A production that ends too early to tell.
    Ending(ProductionId),
    /// An operator with no precedence.
    Operator(TerminalId),
    /// Productions that end together.
    Rivals(ProductionId, ProductionId),
}

struct Explainer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    options: &'a Options,
    /// By conflict: a stronger construction that does not have it.
    cures: Vec<Option<LrKind>>,
    trials: Trials<'a>,
}

impl Explainer<'_> {
    /// Which of its reductions a conflict is reported at: a marker's, or else the first.
    fn primary(&self, conflict: &Conflict) -> usize {
        conflict.reductions.iter().position(|&p| self.is_marker(p)).unwrap_or(0)
    }

    fn reduced(&self, conflict: &Conflict) -> ProductionId {
        conflict.reductions[self.primary(conflict)]
    }

    fn is_marker(&self, production: ProductionId) -> bool {
        self.grammar[self.grammar[production].lhs].role == Role::Marker
    }

    /// If the conflict is between two operators, as in `E + E • * E`: the item that would shift.
    ///
    /// The production that would be reduced must end in an operand. It must also belong to the same
    /// rule as that item, or else have a precedence.
    fn operator(&self, conflict: &Conflict) -> Option<Item> {
        let (grammar, ending) = (self.grammar, &self.grammar[self.reduced(conflict)]);
        let operand = matches!(ending.rhs.last(), Some(Symbol::Nonterminal(_)));
        let shifts =
            (conflict.shift && operand).then(|| finder::shifts(self.automaton, conflict))?;
        let rivals = |item: &Item| {
            let taking = &grammar[item.production];
            let recursive = taking.rhs[0] == Symbol::Nonterminal(taking.lhs);
            let same_rule = taking.lhs == ending.lhs && ending.rhs.len() > 1;
            item.dot == 1 && (same_rule || recursive && ending.precedence.is_some())
        };
        shifts.into_iter().flatten().find(|item| {
            // In `E -> E Op E` the token is one rule further down.
            let rule = grammar[item.production].lhs;
            let calls = |caller: &Item| {
                grammar[caller.production].rhs.get(1) == Some(&Symbol::Nonterminal(rule))
            };
            rivals(item)
                || variant::token_choice(grammar, rule).is_some()
                    && self.automaton[conflict.state].kernel().iter().any(|c| calls(c) && rivals(c))
        })
    }

    fn culprits(&self, index: usize) -> Vec<Culprit> {
        let conflict = &self.automaton.conflicts()[index];
        let reduced = self.reduced(conflict);
        if self.cures[index].is_some() && !self.is_marker(reduced) {
            return vec![Culprit::Construction];
        }
        if !conflict.shift && !self.is_marker(reduced) {
            return vec![Culprit::Rivals(reduced, conflict.reductions[1])];
        }
        let (ending, operator) = (Culprit::Ending(reduced), Culprit::Operator(conflict.token));
        match (self.grammar[reduced].precedence, self.grammar[conflict.token].precedence) {
            _ if self.operator(conflict).is_none() => vec![ending],
            (None, Some(_)) => vec![ending],
            (Some(_), _) => vec![operator],
            (None, None) => vec![ending, operator],
        }
    }

    /// The conflicts by cause. Those that no construction is free of come first.
    fn groups(&self) -> Vec<Vec<usize>> {
        let conflicts = self.automaton.conflicts();
        // A union-find forest over the conflicts, with a tree for each cause.
        let mut parent: Vec<usize> = (0..conflicts.len()).collect();
        let root = |parent: &mut [usize], mut node: usize| {
            while parent[node] != node {
                parent[node] = parent[parent[node]];
                node = parent[node];
            }
            node
        };
        let mut first_blamed = HashMap::new();
        for index in 0..conflicts.len() {
            for culprit in self.culprits(index) {
                let is_curable = self.cures[index].is_some();
                let other = *first_blamed.entry((is_curable, culprit)).or_insert(index);
                let (ours, theirs) = (root(&mut parent, index), root(&mut parent, other));
                parent[ours] = theirs;
            }
        }
        let mut groups = vec![Vec::new(); conflicts.len()];
        (0..conflicts.len()).for_each(|index| groups[root(&mut parent, index)].push(index));
        groups.retain(|group| !group.is_empty());
        let rank = |group: usize| {
            let mut first = u32::MAX;
            for &index in &groups[group] {
                first = first.min(self.grammar[self.reduced(&conflicts[index])].loc.start);
            }
            order::pair(self.cures[groups[group][0]].is_some().into(), first)
        };
        let ranked = order::sorted(&(0..groups.len()).collect::<Vec<_>>(), &rank);
        ranked.into_iter().map(|group| std::mem::take(&mut groups[group])).collect()
    }

    /// The conflict that shows a cause best: an operator against itself, or else the one with the
    /// shortest sentence.
    fn exemplar(&self, group: &[usize], mut finder: Option<&mut Finder>) -> usize {
        let rank = |&&index: &&usize| {
            let conflict = &self.automaton.conflicts()[index];
            let (production, operator) = (self.reduced(conflict), self.operator(conflict));
            let item = Item { production, dot: self.grammar[production].rhs.len() };
            let cost = finder.as_mut().map(|finder| finder.cost(conflict.state, item));
            let is_special_token =
                conflict.token == TerminalId::END || Some(conflict.token) == self.grammar.error();
            (
                operator.is_none(),
                operator.is_none_or(|item| item.production != production),
                is_special_token,
                cost,
            )
        };
        *group.iter().min_by_key(rank).unwrap_or(&group[0])
    }

    fn report(&mut self, group: Vec<usize>, full: bool, mut finder: Option<&mut Finder>) -> Report {
        let (grammar, conflicts) = (self.grammar, self.automaton.conflicts());
        let index = if full { self.exemplar(&group, finder.as_deref_mut()) } else { group[0] };
        let conflict = &conflicts[index];
        let mut query = Query::lr(grammar, self.automaton, conflict, self.primary(conflict));
        if let Some(item) = self.operator(conflict) {
            query.pairs.retain(|ways| ways[0] == Some(item));
        }
        let is_generalised = self.automaton.kind() == LrKind::Glr;
        let found = finder.and_then(|finder| match self.cures[index] {
            _ if is_generalised => {
                finder.unifying(&query).filter(|(_, example)| example.is_tie(grammar))
            }
            Some(_) => finder.nonunifying(&query),
            None => finder.example(&query),
        });
        let ways = found.as_ref().map_or(query.pairs[0], |found| found.0);
        let mut productions: Vec<_> = ways.iter().flatten().map(|item| item.production).collect();
        for conflict in group.iter().map(|&index| &conflicts[index]) {
            match self.operator(conflict) {
                Some(item) if grammar[self.reduced(conflict)].precedence.is_some() => {
                    productions.push(item.production);
                }
                _ => productions.extend(&conflict.reductions),
            }
        }
        let sort = Sort::from(conflict);
        let tokens = group.iter().map(|&index| conflicts[index].token).collect();
        let mut report = Report::new(sort, conflict.token, ways, group, tokens, productions);
        report.example = found.map(|found| found.1);
        if full && (!is_generalised || report.ambiguous()) {
            report.cause = self.diagnose(&mut report, index);
            report.offer_deferred(self.options);
        }
        report
    }

    /// Finds the cause, and adds the remedies that work.
    fn diagnose(&mut self, report: &mut Report, exemplar: usize) -> Cause {
        let (grammar, conflicts) = (self.grammar, self.automaton.conflicts());
        let conflict = &conflicts[exemplar];
        let reduced = self.reduced(conflict);
        // The stronger automaton has been built, which is all the trial that it needs.
        let cure = self.cures[exemplar];
        report.add(cure.map(|kind| Offer { remedy: Remedy::Kind(kind), loss: Loss::Nothing }));
        if self.is_marker(reduced) {
            if self.options.bare_is_clean {
                return Cause::Marker(reduced);
            } else if let Some(offer) = self.trials.offer(report, Remedy::Deferred) {
                report.add(Some(offer));
                return Cause::Marker(reduced);
            }
        }
        if cure.is_some() {
            return Cause::Construction(self.automaton.kind());
        }
        if let Some((cause, remedies)) =
            overlap::diagnose(grammar, report.ways).filter(|_| !conflict.shift)
        {
            report.add(self.trials.best(report, remedies));
            return cause;
        }
        let covered: Vec<_> = report.conflicts.iter().map(|&index| &conflicts[index]).collect();
        if self.operator(conflict).is_some() {
            let operators = covered.iter().filter(|conflict| self.operator(conflict).is_some());
            let choices: Vec<_> = operators.map(|c| (self.reduced(c), c.token)).collect();
            report.add(self.trials.offer(report, levels::for_operators(grammar, &choices)));
            return Cause::Operators;
        }
        if let Some(greedy) = self.greedy(report, conflict) {
            report.add(self.trials.offer(report, greedy));
        }
        // Inlining removes no ambiguity, but it can bring one within reach of a declaration.
        if !report.is_solved() && (!report.ambiguous() || variant::has_declarations(grammar)) {
            let rules = covered.iter().flat_map(|c| &c.reductions).map(|&p| grammar[p].lhs);
            report.add(self.trials.best(report, variant::inlinings(grammar, rules.collect())));
        }
        Cause::Lookahead
    }

    /// `greedy` settles every shift/reduce conflict, but it fits only an ambiguity, and only if the
    /// production that loses can still end before some other token.
    fn greedy(&self, report: &Report, conflict: &Conflict) -> Option<Remedy> {
        let (reduced, reductions) =
            (self.reduced(conflict), self.automaton[conflict.state].reductions());
        let ending = reductions.iter().find(|other| other.production == reduced)?;
        let survives = ending.lookahead.iter().any(|token| !report.tokens.contains(&token));
        let fits = conflict.shift && survives && !report.tokens.contains(&TerminalId::END);
        (fits && report.ambiguous()).then(|| match self.options.dialect {
            Dialect::Yacc => levels::favour_shift(self.grammar, reduced, &report.tokens),
            Dialect::Macro | Dialect::Textbook => Remedy::Greedy(report.tokens.clone()),
        })
    }
}
