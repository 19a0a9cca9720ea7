//! Groups LL conflicts by cause, and tries remedies on them.

use super::finder::{Finder, Query, is_loop};
use super::report::{Cause, Dialect, Explanation, Options, Remedy, Report, Sort};
use super::trial::{self, Variant};
use crate::analysis::cycles::left_corner_closure;
use crate::interner::Interner;
use crate::ll::{self, Conflict, ConflictSort};
use crate::lr::{Automaton, order};
use crate::{Grammar, Item, LrKind, NonterminalId, ProductionId, Sets, Symbol, TerminalId};
use std::cell::Cell;
use std::collections::HashMap;

/// Remedies are tried while the grammars planned for them have this many productions in all.
const TRIAL_BUDGET: usize = 10_000;

/// Explains `conflicts`, which come from `ll::Table` if [`Options::strict`] is set, and else from
/// [`ll::plan`].
pub fn explain_ll(grammar: &Grammar, conflicts: &[Conflict], options: &Options) -> Explanation {
    let mut explanation = Explanation { reports: Vec::new(), options: *options, counts: None };
    if conflicts.is_empty() {
        return explanation;
    }
    let lalr = Automaton::build(grammar, LrKind::Lalr).ok();
    let cure = lalr.as_ref().and_then(|lalr| cure(grammar, lalr, options.dialect));
    let explainer =
        Explainer { grammar, conflicts, options, sets: Sets::new(grammar), spent: Cell::new(0) };
    let searched = lalr.as_ref().filter(|_| options.examples);
    let searches = options.full_reports.min(100);
    let mut finder = searched.map(|lalr| (lalr, Finder::new(grammar, lalr, searches)));
    for (rank, (culprit, group)) in explainer.groups().into_iter().enumerate() {
        let conflict = explainer.exemplar(&group);
        let mut report = explainer.report(conflict, group);
        if rank < options.full_reports {
            if let Some((lalr, finder)) = &mut finder {
                let query = Query::ll(grammar, lalr, conflict, options.strict);
                // What an LR kind can parse has no ambiguity that is still to be settled.
                let found = match cure {
                    Some(_) => finder.nonunifying(&query),
                    None => finder.example(&query),
                };
                report.example = found.map(|found| found.1);
            }
            (report.cause, report.remedies) = explainer.diagnose(&report, conflict, &culprit);
            if report.cause == Cause::Lookahead && !report.ambiguous() {
                report.remedies.extend(explainer.inline(&report));
            }
            report.offer_deferred(options);
            // Under an LR kind the arguments would become markers, which this grammar lacks.
            if !matches!(report.cause, Cause::Arguments(_)) {
                report.remedies.extend(cure.map(Remedy::Kind));
            }
        }
        explanation.reports.push(report);
    }
    explanation
}

/// An LR construction that has no conflict. The macro's users are sent to its default.
fn cure(grammar: &Grammar, lalr: &Automaton, dialect: Dialect) -> Option<LrKind> {
    if lalr.conflicts().is_empty() {
        return Some(if dialect == Dialect::Macro { LrKind::Ielr } else { LrKind::Lalr });
    }
    // Merging states never makes a shift/reduce conflict.
    let merged = lalr.conflicts().iter().all(|conflict| !conflict.shift);
    let ielr = merged.then(|| Automaton::build(grammar, LrKind::Ielr).ok())??;
    ielr.conflicts().is_empty().then_some(LrKind::Ielr)
}

/// Something to blame. Conflicts that share it have the same cause.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Culprit {
    LeftRecursion(NonterminalId),
    /// A rule whose loop could stop inside one of its own operators.
    Operators(NonterminalId),
    /// A way that other ways begin like.
    Beginning(Item),
    /// A way that ends where others go on.
    Ending(Item),
}

struct Explainer<'a> {
    grammar: &'a Grammar,
    conflicts: &'a [Conflict],
    options: &'a Options,
    sets: Sets,
    /// How much of [`TRIAL_BUDGET`] is gone.
    spent: Cell<usize>,
}

impl Explainer<'_> {
    fn lhs(&self, way: Item) -> NonterminalId {
        self.grammar[way.production].lhs
    }

    fn rest(&self, way: Item) -> &[Symbol] {
        &self.grammar[way.production].rhs[way.dot..]
    }

    fn groups(&self) -> Vec<(Culprit, Vec<usize>)> {
        let grammar = self.grammar;
        let mut corners = vec![None; grammar.nonterminals().len()];
        let mut recursive = |way: Item| {
            let lhs = self.lhs(way);
            for &symbol in self.rest(way).iter().filter(|_| way.dot == 0) {
                let Symbol::Nonterminal(next) = symbol else { break };
                let begins = corners[next.index()]
                    .get_or_insert_with(|| left_corner_closure(grammar, &self.sets, next));
                if next == lhs || begins[lhs.index()] {
                    return true;
                }
                if !self.sets.nullable()[next.index()] {
                    break;
                }
            }
            false
        };
        let (mut culprits, mut groups) = (HashMap::new(), Vec::new());
        for (index, &Conflict { sort, ways: [a, b], .. }) in self.conflicts.iter().enumerate() {
            let culprit = match sort {
                _ if recursive(a) || recursive(b) => Culprit::LeftRecursion(self.lhs(a)),
                _ if is_loop(grammar, [a, b])
                    && self.lhs(a) == self.lhs(b)
                    && self.rest(b).is_empty() =>
                {
                    Culprit::Operators(self.lhs(a))
                }
                ConflictSort::FirstFirst => Culprit::Beginning(a),
                ConflictSort::FirstFollow => Culprit::Ending(b),
            };
            let group = *culprits.entry(culprit).or_insert(groups.len());
            if group == groups.len() {
                groups.push((culprit, Vec::new()));
            }
            groups[group].1.push(index);
        }
        let rank = |group: usize| {
            let production = self.conflicts[groups[group].1[0]].ways[0].production;
            order::pair(grammar[production].loc.start, production.0)
        };
        let ranked = order::sorted(&(0..groups.len()).collect::<Vec<_>>(), &rank);
        ranked.into_iter().map(|at| (groups[at].0, std::mem::take(&mut groups[at].1))).collect()
    }

    /// The conflict that shows a cause best: an operator against itself, or recursion against a
    /// way out of it.
    fn exemplar(&self, group: &[usize]) -> &Conflict {
        let rank = |&&index: &&usize| {
            let Conflict { token, ways: [a, b], .. } = self.conflicts[index];
            let recursive =
                |way| self.rest(way).first() == Some(&Symbol::Nonterminal(self.lhs(way)));
            let is_special_token = token == TerminalId::END || Some(token) == self.grammar.error();
            let shortest = self.rest(a).len() + self.rest(b).len();
            (a.production != b.production, recursive(a) && recursive(b), is_special_token, shortest)
        };
        &self.conflicts[*group.iter().min_by_key(rank).unwrap_or(&group[0])]
    }

    fn report(&self, conflict: &Conflict, group: Vec<usize>) -> Report {
        let covered = || group.iter().map(|&index| &self.conflicts[index]);
        let tokens = covered().map(|conflict| conflict.token).collect();
        let mut productions = conflict.ways.map(|way| way.production).to_vec();
        for &Conflict { ways, .. } in covered() {
            let declared = |p: &ProductionId| {
                is_loop(self.grammar, ways) && self.grammar[*p].precedence.is_some()
            };
            productions.extend(ways.iter().map(|way| way.production).filter(|p| !declared(p)));
        }
        let sort = Sort::from(conflict);
        Report::new(sort, conflict.token, conflict.ways.map(Some), group, tokens, productions)
    }

    fn diagnose(
        &self,
        report: &Report,
        conflict: &Conflict,
        culprit: &Culprit,
    ) -> (Cause, Vec<Remedy>) {
        let (grammar, [a, b], strict) = (self.grammar, conflict.ways, self.options.strict);
        let siblings = !is_loop(grammar, conflict.ways);
        let apart =
            siblings && trial::written_apart(&grammar[a.production], &grammar[b.production]);
        if apart && self.rest(a) == self.rest(b) && (strict || self.rest(a).is_empty()) {
            return (Cause::Duplicate, Vec::new());
        }
        if let Some(marker) = self.marker(report, conflict) {
            return (Cause::Marker(marker), vec![Remedy::Deferred]);
        }
        let next =
            self.rest(a).first().filter(|&next| siblings && self.rest(b).first() == Some(next));
        match (culprit, next) {
            (&Culprit::LeftRecursion(rule), _) => {
                let direct = [a, b]
                    .iter()
                    .any(|&way| self.rest(way).starts_with(&[Symbol::Nonterminal(rule)]));
                let rewritten = strict && (direct || self.options.dialect != Dialect::Macro);
                (
                    Cause::LeftRecursion(rule),
                    rewritten.then_some(Remedy::Rewrite).into_iter().collect(),
                )
            }
            (Culprit::Operators(_), _) => {
                let covered = report.conflicts.iter().map(|&index| &self.conflicts[index]);
                let choices: Vec<_> = covered.map(|c| (c.ways[1].production, c.token)).collect();
                (Cause::Operators, vec![trial::precedence(grammar, &choices)])
            }
            (_, Some(_)) if strict => (Cause::SharedPrefix, vec![Remedy::Rewrite]),
            (_, Some(&Symbol::Nonterminal(rule))) => {
                (Cause::Arguments(rule), vec![Remedy::Deferred])
            }
            _ => (Cause::Lookahead, self.greedy(report, conflict).into_iter().collect()),
        }
    }

    /// The marker without which the ways could be factored, or made a loop.
    fn marker(&self, report: &Report, conflict: &Conflict) -> Option<ProductionId> {
        let grammar = self.grammar;
        let at_dot = |way: &Item| trial::marker(grammar, *self.rest(*way).first()?);
        let marker = conflict.ways.iter().find_map(at_dot).filter(|_| !self.options.strict)?;
        let gone = self.options.bare_is_clean
            || self.is_gone(report, &|| Some(Variant::without_markers(grammar)));
        gone.then_some(marker)
    }

    /// `greedy` fits an ambiguity between taking a token and ending a rule, if that rule can still
    /// end before some other token.
    fn greedy(&self, report: &Report, conflict: &Conflict) -> Option<Remedy> {
        let [taking, ending] = conflict.ways;
        let takes = self.sets.first_of(self.grammar, self.rest(taking)).contains(conflict.token);
        let mut after = self.sets.first_of(self.grammar, self.rest(ending));
        if self.sets.all_nullable(self.rest(ending)) {
            after.union_with(&self.sets.follow()[self.lhs(ending).index()]);
        }
        let survives = after.iter().any(|token| !report.tokens.contains(&token));
        let fits = report.ambiguous() && report.sort == Sort::FirstFollow && takes && survives;
        let declared = || {
            let mut variant = Variant::of(self.grammar);
            for token in &report.tokens {
                variant.grammar.terminal_mut(*token).greedy = true;
            }
            Some(variant)
        };
        (fits && self.is_gone(report, &declared)).then(|| Remedy::Greedy(report.tokens.clone()))
    }

    /// Rules that, once inlined, leave only prefixes to factor.
    fn inline(&self, report: &Report) -> Option<Remedy> {
        let mut rules = Vec::new();
        let ways = report.conflicts.iter().flat_map(|&index| self.conflicts[index].ways);
        for way in ways.filter(|_| !self.options.strict) {
            match self.rest(way).first() {
                Some(&Symbol::Nonterminal(next)) => rules.push(next),
                None => rules.push(self.lhs(way)),
                Some(Symbol::Terminal(_)) => {}
            }
        }
        let works = |rules: &Vec<NonterminalId>| {
            self.is_gone(report, &|| Variant::inlining(self.grammar, rules))
        };
        trial::selections(self.grammar, rules).into_iter().find(works).map(Remedy::Inline)
    }

    /// Whether the planner, given `variant`, has no conflict on a report's tokens but those that
    /// were there before with another cause. Past the budget the answer is no.
    fn is_gone(&self, report: &Report, variant: &dyn Fn() -> Option<Variant>) -> bool {
        let spent = self.spent.replace(self.spent.get() + self.grammar.productions().len());
        let Some(variant) = (spent < TRIAL_BUDGET).then(variant).flatten() else { return false };
        let mut others = Interner::new();
        for (index, Conflict { token, ways, .. }) in self.conflicts.iter().enumerate() {
            if report.conflicts.binary_search(&index).is_err() {
                others.intern(&[token.0, ways[0].production.0, ways[1].production.0]);
            }
        }
        let plan = ll::plan(&variant.grammar, &Sets::new(&variant.grammar), &());
        plan.conflicts().iter().all(|Conflict { token, ways, .. }| {
            let origin = |side: usize| variant.origins[ways[side].production.index()].0;
            !report.tokens.contains(token) || others.contains(&[token.0, origin(0), origin(1)])
        })
    }
}
