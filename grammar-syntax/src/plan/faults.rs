//! What can be wrong with a grammar as a whole.

use super::refine::{Obstacle, Recognizer, Refined};
use crate::header::{Expect, Options};
use crate::scheme::{Form, Rule, Scheme};
use grammar_core::conflict::{self, Dialect};
use grammar_core::cycles::{self, Cycle, components, is_direct_left_recursion};
use grammar_core::grammar::Role;
use grammar_core::lr::ConflictCounts;
use grammar_core::{Diagnostic, Grammar, Item, Sets, Symbol, ll, sets};

/// Rules that derive nothing or only themselves, and inline rules that never stop unfolding.
pub(super) fn in_rules(scheme: &Scheme, grammar: &Grammar) -> Vec<Diagnostic> {
    let productive = sets::productive(grammar);
    let calls = |keep: &dyn Fn(usize) -> bool| -> Vec<Vec<usize>> {
        let callee = |symbol: &Symbol| {
            if let Symbol::Nonterminal(rule) = symbol { Some(rule.index()) } else { None }
        };
        let symbols = scheme
            .rules
            .iter()
            .map(|rule| rule.productions.iter().flat_map(|production| &production.symbols));
        symbols
            .map(|symbols| symbols.filter_map(callee).filter(|&rule| keep(rule)).collect())
            .collect()
    };
    let mut errors = Vec::new();

    // A rule that is barren only because it calls a barren one is not to blame.
    let barren = calls(&|rule| !productive[rule]);
    let component = components(&barren);
    let mut is_victim = vec![false; barren.len()];
    for (caller, callees) in barren.iter().enumerate() {
        is_victim[component[caller]] |=
            callees.iter().any(|&callee| component[callee] != component[caller]);
    }
    for (index, rule) in scheme.rules.iter().enumerate() {
        if !productive[index] && !is_victim[component[index]] && !rule.form.is_helper() {
            let why = if rule.productions.is_empty() {
                "it has no alternatives"
            } else {
                "every alternative leads back into recursion"
            };
            let error =
                Diagnostic::error(rule.loc, format!("`{}` derives nothing: {why}", rule.name));
            errors.push(error.with_help("add an alternative that can end; the empty one is `()`"));
        }
    }

    let unfolds = calls(&|rule| scheme.rules[rule].form.can_expand());
    let component = components(&unfolds);
    for (index, rule) in scheme.rules.iter().enumerate() {
        if rule.form == Form::Inline
            && unfolds[index].iter().any(|&callee| component[callee] == component[index])
        {
            let error = Diagnostic::error(
                rule.loc,
                format!("`{}` cannot be `#[inline]`: it contains itself", rule.name),
            );
            errors
                .push(error.with_help("remove `#[inline]` from one of the rules in the recursion"));
        }
    }

    if errors.is_empty()
        && let Some(cycle) = cycles::self_derivation(grammar, &Sets::new(grammar))
    {
        let list = cycle
            .iter()
            .map(|item| &scheme[grammar[item.production].lhs])
            .find(|rule| rule.form == Form::List);
        errors.push(match list.filter(|_| cycle.len() == 1) {
            Some(list) => Diagnostic::error(
                list.loc,
                "this list repeats something that can be empty, so it could repeat forever",
            )
            .with_help("make the repeated item read at least one token"),
            None => in_cycle(grammar, cycle, "derives itself without reading anything")
                .with_help("remove one of these alternatives, or make it read a token"),
        });
    }
    errors.extend(sets::vast_empty_derivation(grammar));
    errors
}

/// How many symbols an option, a group or a list may come to in recursive descent.
const MAX_SYMBOLS: usize = 20_000;
/// How deep they may nest there.
const MAX_LEVELS: usize = 64;

/// Recursive descent writes each helper into its caller, and may write a list's item twice. So
/// nested helpers can double the code at each level, and one that contains itself has no end.
pub(super) fn in_descent(scheme: &Scheme) -> Result<(), Box<Diagnostic>> {
    let written_in = |(index, rule): (usize, &Rule)| -> Vec<usize> {
        let symbols = rule.productions.iter().flat_map(|each| each.symbols.iter().enumerate());
        let helper = |(at, symbol): (usize, &Symbol)| match *symbol {
            Symbol::Nonterminal(used) if at == 0 && used.index() == index => None,
            Symbol::Nonterminal(used) if scheme[used].form.is_helper() => Some(used.index()),
            _ => None,
        };
        symbols.filter_map(helper).collect()
    };
    let inner: Vec<_> = scheme.rules.iter().enumerate().map(written_in).collect();
    let component = components(&inner);
    // The symbols and the levels of each helper, found innermost first.
    let mut extents: Vec<Option<(usize, usize)>> = vec![None; inner.len()];
    let mut pending: Vec<_> =
        (0..inner.len()).filter(|&id| scheme.rules[id].form.is_helper()).collect();
    while let Some(id) = pending.pop() {
        let (rule, used) = (&scheme.rules[id], || inner[id].iter().copied());
        let refuse = |fault: &str| {
            let error =
                Diagnostic::error(rule.loc, format!("as recursive descent, this item {fault}"));
            Err(Box::new(
                error.with_help("make it a rule of its own, or add `table` to `#[parser(..)]`"),
            ))
        };
        if extents[id].is_some() {
            continue;
        } else if used().any(|used| component[used] == component[id]) {
            return refuse("contains itself once an `#[inline]` rule is written out in it");
        } else if used().any(|used| extents[used].is_none()) {
            pending.push(id);
            pending.extend(used());
            continue;
        }
        let own: usize = rule.productions.iter().map(|each| each.symbols.len()).sum();
        let (symbols, levels) = used()
            .filter_map(|used| extents[used])
            .fold((own, 1), |all, one| (all.0 + one.0, all.1.max(1 + one.1)));
        if symbols > MAX_SYMBOLS {
            return refuse(&format!("passes the limit of {MAX_SYMBOLS} symbols"));
        } else if levels > MAX_LEVELS {
            return refuse(&format!("passes the limit of {MAX_LEVELS} levels"));
        }
        extents[id] = Some((symbols, levels));
    }
    Ok(())
}

/// An error at a cycle's first alternative, with the others as related places.
fn in_cycle(grammar: &Grammar, mut cycle: Cycle, fault: &str) -> Diagnostic {
    let rule = |item: &Item| &grammar[grammar[item.production].lhs];
    if cycle.iter().any(|item| rule(item).role == Role::Rule) {
        cycle.retain(|item| rule(item).role == Role::Rule);
    }
    let names: Vec<&str> =
        cycle.iter().chain(cycle.first()).map(|item| &*rule(item).name).collect();
    let mut error = Diagnostic::error(
        grammar[cycle[0].production].loc,
        format!("`{}` {fault}: {}", names[0], names.join(" -> ")),
    );
    for (item, pair) in cycle.iter().zip(names.windows(2)).skip(1) {
        error = error.with_related(
            grammar[item.production].loc,
            format!("`{}` can begin with `{}` here", pair[0], pair[1]),
        );
    }
    error
}

fn left_recursion(grammar: &Grammar, cycle: &Cycle, is_due_to_actions: bool) -> Diagnostic {
    let mut before = cycle.iter().flat_map(|item| &grammar[item.production].rhs[..item.dot]);
    let marker = before.find_map(|&symbol| match symbol {
        Symbol::Nonterminal(rule) => {
            Some(&grammar[rule]).filter(|rule| rule.role == Role::Marker && is_due_to_actions)
        }
        Symbol::Terminal(_) => None,
    });
    match marker {
        Some(marker) => Diagnostic::error(marker.loc, "conflict: in one pass, no action can run before a left-recursive call")
            .with_help("add `deferred` to `#[parser(..)]`, to evaluate attributes after parsing"),
        None => in_cycle(grammar, cycle.clone(), "has indirect left recursion, which `ll1` cannot turn into a loop")
            .with_help("make the recursion direct, by moving these alternatives into one rule or with `#[inline]`")
            .with_help("or use an LR kind, such as `#[parser(ielr)]`"),
    }
}

impl Refined {
    /// With `strict`: the conflicts that a loop or factoring would remove from what the user wrote.
    fn rewritten(&self) -> Vec<ll::Conflict> {
        let grammar = &self.bnf.grammar;
        let mut conflicts = ll::Table::new(grammar, &self.sets).conflicts;
        conflicts.retain(|conflict| {
            let [one, other] = conflict.ways.map(|item| &grammar[item.production]);
            let is_recursive =
                conflict.ways.iter().any(|&item| is_direct_left_recursion(grammar, item));
            let is_list = matches!(self.scheme[one.lhs].form, Form::List | Form::Loop);
            !is_list && (is_recursive || one.rhs.first() == other.rhs.first())
        });
        conflicts
    }

    pub(super) fn is_clean(&self, options: &Options) -> bool {
        match &self.recognizer {
            Err(_) => false,
            Ok(Recognizer::Ll(plan)) => {
                plan.conflicts.is_empty() && (!options.strict || self.rewritten().is_empty())
            }
            Ok(Recognizer::Lr(automaton)) => {
                let Expect { shift_reduce, reduce_reduce, .. } = options.expect.unwrap_or_default();
                automaton.counts() == ConflictCounts { shift_reduce, reduce_reduce }
            }
        }
    }

    /// Says why the grammar is not clean.
    pub(super) fn explain(
        &self,
        options: &Options,
        examples: bool,
        bare_is_clean: bool,
    ) -> Vec<Diagnostic> {
        let grammar = &self.bnf.grammar;
        let how = conflict::Options {
            examples,
            bare_is_clean,
            dialect: Dialect::Macro,
            ..Default::default()
        };
        match &self.recognizer {
            Err(Obstacle::LeftRecursion(cycle)) => {
                vec![left_recursion(grammar, cycle, bare_is_clean)]
            }
            Err(Obstacle::Size(error)) => {
                vec![Diagnostic::error(grammar[grammar.starts[0]].loc, error.to_string())]
            }
            Ok(Recognizer::Ll(plan)) if plan.conflicts.is_empty() => conflict::explain_ll(
                grammar,
                &self.rewritten(),
                &conflict::Options { strict: true, ..how },
            )
            .diagnostics(grammar),
            Ok(Recognizer::Ll(plan)) => {
                conflict::explain_ll(grammar, &plan.conflicts, &how).diagnostics(grammar)
            }
            Ok(Recognizer::Lr(automaton)) => {
                let ConflictCounts { shift_reduce, reduce_reduce } = automaton.counts();
                let mismatch = options.expect.map(|expect| {
                    let message = format!(
                        "expected {} shift/reduce and {} reduce/reduce conflicts, found {shift_reduce} and {reduce_reduce}",
                        expect.shift_reduce, expect.reduce_reduce,
                    );
                    Diagnostic::error(expect.loc, message)
                });
                mismatch
                    .into_iter()
                    .chain(conflict::explain_lr(grammar, automaton, &how).diagnostics(grammar))
                    .collect()
            }
        }
    }
}
