//! What can be wrong with a grammar as a whole.

use crate::scheme::{Form, Rule, Scheme};
use grammar_core::analysis::cycles::{self, Cycle, components};
use grammar_core::analysis::sets;
use grammar_core::grammar::Role;
use grammar_core::{Diagnostic, Grammar, Item, Sets, Symbol};

/// Refuses rules that derive nothing or only themselves, and inline rules that contain themselves.
pub(crate) fn check_rules(scheme: &Scheme, grammar: &Grammar) -> Result<(), Vec<Diagnostic>> {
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

    // A rule that is unproductive only because it calls an unproductive one is not to blame.
    let unproductive = calls(&|rule| !productive[rule]);
    let component = components(&unproductive);
    let mut is_caused_elsewhere = vec![false; unproductive.len()];
    for (caller, callees) in unproductive.iter().enumerate() {
        is_caused_elsewhere[component[caller]] |=
            callees.iter().any(|&callee| component[callee] != component[caller]);
    }
    for (index, rule) in scheme.rules.iter().enumerate() {
        if !productive[index] && !is_caused_elsewhere[component[index]] && !rule.form.is_helper() {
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

    let inlinable = calls(&|rule| scheme.rules[rule].form.can_inline());
    let component = components(&inlinable);
    for (index, rule) in scheme.rules.iter().enumerate() {
        if rule.form == Form::Inline
            && inlinable[index].iter().any(|&callee| component[callee] == component[index])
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
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// How many symbols an option, a group or a list may come to in recursive descent.
const MAX_SYMBOLS: usize = 20_000;
/// How deep they may nest there.
const MAX_LEVELS: usize = 64;

/// The size of a helper, with the helpers inside it.
#[derive(Clone, Copy)]
struct Extent {
    symbols: usize,
    levels: usize,
}

/// Recursive descent writes each helper into its caller, and may write a list's item twice. So
/// nested helpers can double the code at each level, and one that contains itself has no end.
pub(super) fn in_descent(scheme: &Scheme) -> Result<(), Box<Diagnostic>> {
    let helpers_in = |(index, rule): (usize, &Rule)| -> Vec<usize> {
        let symbols = rule.productions.iter().flat_map(|each| each.symbols.iter().enumerate());
        let helper = |(at, symbol): (usize, &Symbol)| match *symbol {
            Symbol::Nonterminal(used) if at == 0 && used.index() == index => None,
            Symbol::Nonterminal(used) if scheme[used].form.is_helper() => Some(used.index()),
            _ => None,
        };
        symbols.filter_map(helper).collect()
    };
    let inner: Vec<_> = scheme.rules.iter().enumerate().map(helpers_in).collect();
    let component = components(&inner);
    // Each helper is measured after those inside it.
    let mut extents: Vec<Option<Extent>> = vec![None; inner.len()];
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
        let mut symbols: usize = rule.productions.iter().map(|each| each.symbols.len()).sum();
        let mut levels = 1;
        for inner in used().filter_map(|used| extents[used]) {
            symbols += inner.symbols;
            levels = levels.max(1 + inner.levels);
        }
        if symbols > MAX_SYMBOLS {
            return refuse(&format!("passes the limit of {MAX_SYMBOLS} symbols"));
        } else if levels > MAX_LEVELS {
            return refuse(&format!("passes the limit of {MAX_LEVELS} levels"));
        }
        extents[id] = Some(Extent { symbols, levels });
    }
    Ok(())
}

/// An error at a cycle's first alternative, with the others as related places.
pub(super) fn in_cycle(grammar: &Grammar, mut cycle: Cycle, fault: &str) -> Diagnostic {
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
