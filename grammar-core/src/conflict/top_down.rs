//! Groups LL conflicts by cause, and tries remedies on them.

use super::finder::{Finder, Query, is_loop};
use super::remedy::Remedy;
use super::report::{Cause, Dialect, Explanation, Options, Report, Sort};
use super::trial::{Clash, Rebuild, Trials};
use super::variant::{self, Plain};
use super::{levels, overlap};
use crate::analysis::cycles::left_corner_closure;
use crate::ll::{Conflict, ConflictSort};
use crate::lr::{Automaton, order};
use crate::{Grammar, Item, LrKind, NonterminalId, ProductionId, Sets, Symbol, TerminalId};
use std::collections::HashMap;

/// Explains `conflicts`, which come from `ll::Table` if [`Options::strict`] is set, and else from
/// [`ll::plan`](crate::ll::plan).
pub fn explain_ll(grammar: &Grammar, conflicts: &[Conflict], options: &Options) -> Explanation {
    let source = if options.strict { Plain::Ll1Table(grammar) } else { Plain::Descent(grammar) };
    explain_ll_from(&source, grammar, conflicts, options)
}

/// As [`explain_ll`], with remedies tried on the `source` that the grammar was made from.
pub fn explain_ll_from(
    source: &dyn Rebuild,
    grammar: &Grammar,
    conflicts: &[Conflict],
    options: &Options,
) -> Explanation {
    let mut explanation =
        Explanation { reports: Vec::new(), options: *options, expect: None, is_generalised: false };
    if conflicts.is_empty() {
        return explanation;
    }
    let lalr = Automaton::build(grammar, LrKind::Lalr).ok();
    let cure = lalr.as_ref().and_then(|lalr| cure(grammar, lalr, options.dialect));
    let trials = Trials::new(grammar, lalr.as_ref(), Clash::all_ll(conflicts), source, options);
    let mut explainer = Explainer { grammar, conflicts, options, sets: Sets::new(grammar), trials };
    let searched = lalr.as_ref().filter(|_| options.examples);
    let searches = options.full_reports.min(100);
    let mut finder = searched.map(|lalr| (lalr, Finder::new(grammar, lalr, searches)));
    for (rank, (culprit, group)) in explainer.groups().into_iter().enumerate() {
        let conflict = &conflicts[explainer.exemplar(&group)];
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
            // Tried first, so that the largest grammars spend their one trial on it.
            let kind = cure.and_then(|kind| explainer.trials.offer(&report, Remedy::Kind(kind)));
            report.cause = explainer.diagnose(&mut report, conflict, culprit);
            report.offer_deferred(options);
            // Under an LR kind the arguments would become markers, which this grammar lacks.
            report.add(kind.filter(|_| !matches!(report.cause, Cause::Arguments(_))));
        }
        explanation.reports.push(report);
    }
    explainer.trials.share(&mut explanation.reports, options);
    explanation.reports.iter_mut().for_each(|report| report.offer_glr(options));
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
    trials: Trials<'a>,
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
    fn exemplar(&self, group: &[usize]) -> usize {
        let rank = |&&index: &&usize| {
            let Conflict { token, ways: [a, b], .. } = self.conflicts[index];
            let recursive =
                |way| self.rest(way).first() == Some(&Symbol::Nonterminal(self.lhs(way)));
            let is_special_token = token == TerminalId::END || Some(token) == self.grammar.error();
            let shortest = self.rest(a).len() + self.rest(b).len();
            (a.production != b.production, recursive(a) && recursive(b), is_special_token, shortest)
        };
        *group.iter().min_by_key(rank).unwrap_or(&group[0])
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

    /// Finds the cause, and adds the remedies that work.
    fn diagnose(&mut self, report: &mut Report, conflict: &Conflict, culprit: Culprit) -> Cause {
        if let Some(marker) = self.marker(conflict) {
            if self.options.bare_is_clean {
                return Cause::Marker(marker);
            } else if let Some(offer) = self.trials.offer(report, Remedy::Deferred) {
                report.add(Some(offer));
                return Cause::Marker(marker);
            }
        }
        let (cause, remedies) = self.candidates(report, conflict, culprit);
        report.add(self.trials.best(report, remedies));
        cause
    }

    /// The cause, and the remedies to try for it.
    fn candidates(
        &self,
        report: &Report,
        conflict: &Conflict,
        culprit: Culprit,
    ) -> (Cause, Vec<Remedy>) {
        let (grammar, [a, b], strict) = (self.grammar, conflict.ways, self.options.strict);
        let siblings = !is_loop(grammar, conflict.ways);
        if siblings
            && (strict || self.rest(a).is_empty())
            && let Some(found) = overlap::diagnose(grammar, report.ways)
        {
            return found;
        }
        let next =
            self.rest(a).first().filter(|&next| siblings && self.rest(b).first() == Some(next));
        match (culprit, next) {
            (Culprit::LeftRecursion(rule), _) => {
                (Cause::LeftRecursion(rule), self.rewritings(true))
            }
            (Culprit::Operators(_), _) => {
                let covered = report.conflicts.iter().map(|&index| &self.conflicts[index]);
                let choices: Vec<_> = covered.map(|c| (c.ways[1].production, c.token)).collect();
                (Cause::Operators, vec![levels::for_operators(grammar, &choices)])
            }
            (_, Some(_)) if strict => (Cause::SharedPrefix, self.rewritings(false)),
            (_, Some(&Symbol::Nonterminal(rule))) => {
                (Cause::Arguments(rule), vec![Remedy::Deferred])
            }
            _ => {
                let greedy = self.greedy(report, conflict);
                (Cause::Lookahead, greedy.into_iter().chain(self.inlinings(report)).collect())
            }
        }
    }

    /// What frees the textbook's table of left recursion, or else of a shared prefix.
    fn rewritings(&self, left_recursion: bool) -> Vec<Remedy> {
        let alone = Remedy::Transform { left_recursion, left_factor: !left_recursion };
        match self.options.dialect {
            _ if !self.options.strict => Vec::new(),
            Dialect::Macro => vec![Remedy::Rewrite],
            _ => vec![alone, Remedy::Transform { left_recursion: true, left_factor: true }],
        }
    }

    /// A marker that may be all that keeps the ways from being factored, or made a loop.
    fn marker(&self, conflict: &Conflict) -> Option<ProductionId> {
        let at_dot = |way: &Item| variant::marker(self.grammar, *self.rest(*way).first()?);
        conflict.ways.iter().find_map(at_dot).filter(|_| !self.options.strict)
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
        fits.then(|| match self.options.dialect {
            Dialect::Macro => Some(Remedy::Greedy(report.tokens.clone())),
            Dialect::Yacc => {
                Some(levels::favour_shift(self.grammar, ending.production, &report.tokens))
            }
            // It has no declarations, and no LL(1) rules can say the same of a dangling `else`.
            Dialect::Textbook => None,
        })?
    }

    /// Rules that, once inlined, may leave only prefixes to factor.
    fn inlinings(&self, report: &Report) -> Vec<Remedy> {
        if self.options.strict || report.ambiguous() && !variant::has_declarations(self.grammar) {
            return Vec::new();
        }
        let mut rules = Vec::new();
        for way in report.conflicts.iter().flat_map(|&index| self.conflicts[index].ways) {
            match self.rest(way).first() {
                Some(&Symbol::Nonterminal(next)) => rules.push(next),
                None => rules.push(self.lhs(way)),
                Some(Symbol::Terminal(_)) => {}
            }
        }
        variant::inlinings(self.grammar, rules)
    }
}
