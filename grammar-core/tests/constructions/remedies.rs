//! What is claimed of each remedy, held against every short input of random grammars.

use crate::earley::recognise;
use crate::random::seeds;
use crate::support::show;
use grammar_core::conflict::{Dialect, Loss, Offer, Options, Plain, Rebuild, Remainder, Remedy};
use grammar_core::conflict::{explain_ll, explain_lr};
use grammar_core::lr::Automaton;
use grammar_core::machine::{Action, StateId};
use grammar_core::{Grammar, LrKind, ProductionId, Sets, Symbol, TerminalId, analysis::cycles, ll};

const LONGEST: usize = 5;

/// Whether an automaton accepts, by backtracking over its conflicts or with only their first ways.
fn accepts(
    grammar: &Grammar,
    automaton: &Automaton,
    every_way: bool,
    entry: usize,
    input: &[TerminalId],
) -> bool {
    let mut seen = std::collections::HashSet::new();
    let mut pending = vec![(vec![StateId::new(entry)], 0)];
    while let Some((stack, at)) = pending.pop() {
        if stack.len() > 4 * input.len() + 8 || !seen.insert((stack.clone(), at)) {
            continue;
        }
        let (top, token) =
            (stack[stack.len() - 1], input.get(at).copied().unwrap_or(TerminalId::END));
        let mut reductions = Vec::new();
        match automaton.actions(top).iter().find(|entry| entry.0 == token).map(|entry| entry.1) {
            Some(Action::Accept) => return true,
            Some(Action::Shift(state)) => pending.push(([&stack[..], &[state]].concat(), at + 1)),
            Some(Action::Reduce(id)) => reductions.push(ProductionId(id.0)),
            Some(Action::Error | Action::Fork(_)) | None => continue,
        }
        let here = automaton.conflicts().iter().filter(|it| (it.state, it.token) == (top, token));
        reductions.extend(here.filter(|_| every_way).flat_map(|it| &it.reductions));
        for production in reductions.into_iter().map(|id| &grammar[id]) {
            let below = &stack[..stack.len() - production.rhs.len()];
            let goto =
                automaton[below[below.len() - 1]].transition(Symbol::Nonterminal(production.lhs));
            pending.push(([below, &[goto.unwrap()]].concat(), at));
        }
    }
    false
}

/// Each sentence of an entry point up to [`LONGEST`], by Earley's recogniser.
fn sentences(grammar: &Grammar, entry: usize) -> Vec<Vec<TerminalId>> {
    let (mut pending, mut found) = (vec![Vec::new()], Vec::new());
    while let Some(input) = pending.pop() {
        let verdict = recognise(grammar, grammar.starts()[entry], &input);
        if input.len() < LONGEST && verdict.err().is_none_or(|at| at == input.len()) {
            pending
                .extend(grammar.terminal_ids().skip(1).map(|next| [&input[..], &[next]].concat()));
        }
        found.extend(verdict.is_ok().then_some(input));
    }
    found
}

fn assert_claim(
    source: Plain<'_>,
    grammar: &Grammar,
    conflicts: usize,
    Offer { remedy, loss, .. }: &Offer,
) {
    let context = format!("{remedy:?} with {loss:?} on {}", show(grammar));
    let ielr = |grammar| Automaton::build(grammar, LrKind::Ielr).unwrap();
    let (rebuilt, every_way) =
        (source.rebuild(remedy).unwrap(), !matches!(remedy, Remedy::Expect(_)));
    let left = match &rebuilt.remainder {
        Remainder::Lr(automaton) => automaton.conflicts().len(),
        Remainder::Ll(left) => left.len(),
    };
    assert!(left < conflicts || !every_way, "{context}");
    let (before, after) = (ielr(grammar), ielr(&rebuilt.grammar));
    let is_lost = |entry: usize, input: &[TerminalId]| {
        !accepts(&rebuilt.grammar, &after, every_way, entry, input)
            && accepts(grammar, &before, true, entry, input)
    };
    let mut entries = 0..grammar.starts().len();
    match loss {
        Loss::Sentence(lost) => {
            let derives = |entry: usize| recognise(grammar, grammar.starts()[entry], lost).is_ok();
            assert!(entries.any(|entry| derives(entry) && is_lost(entry, lost)), "{context}");
        }
        Loss::Nothing => entries.for_each(|entry| {
            let lost = sentences(grammar, entry).into_iter().find(|input| is_lost(entry, input));
            assert_eq!(lost, None, "{context}");
        }),
        Loss::Unknown => {}
    }
}

#[test]
fn a_remedy_does_what_it_claims() {
    let (mut harmless, mut lossy, mut unknown) = (0, 0, 0);
    for mut random in seeds(600) {
        let mut grammar = random.grammar();
        if random.below(3) == 0 {
            random.declare(&mut grammar);
        }
        let (grammar, sets) = (&grammar, Sets::new(&grammar));
        if cycles::self_derivation(grammar, &sets).is_some() {
            continue;
        }
        let dialect = [Dialect::Macro, Dialect::Yacc][random.below(2)];
        let options = Options { dialect, full_reports: 2, ..Options::default() };
        let is_top_down =
            random.below(3) == 0 && cycles::indirect_left_recursion(grammar, &sets).is_none();
        let (source, conflicts, explanation) = if is_top_down {
            let plan = ll::plan(grammar, &sets, &());
            (
                Plain::Descent(grammar),
                plan.conflicts().len(),
                explain_ll(grammar, plan.conflicts(), &options),
            )
        } else {
            let automaton = Automaton::build(grammar, LrKind::Ielr).unwrap();
            (
                Plain::Lr(grammar, LrKind::Ielr),
                automaton.conflicts().len(),
                explain_lr(grammar, &automaton, &options),
            )
        };
        for offer in explanation.reports.iter().flat_map(|it| &it.offers).chain(&explanation.expect)
        {
            assert_claim(source, grammar, conflicts, offer);
            *match offer.loss {
                Loss::Nothing => &mut harmless,
                Loss::Sentence(_) => &mut lossy,
                Loss::Unknown => &mut unknown,
            } += 1;
        }
    }
    assert!(
        harmless > 30 && lossy > 30 && unknown * 10 < harmless + lossy,
        "{harmless} {lossy} {unknown}"
    );
}
