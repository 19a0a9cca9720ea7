//! An example for every single conflict, and a witness that a grammar is ambiguous.
//!
//! The macro needs none of this. `#[inline]` leaves it to the crates that call it to compile it.

use super::example::Example;
use super::finder::{Finder, Query, shifts};
use super::report::Way;
use crate::lr::{Automaton, Conflict};
use crate::{Grammar, Item, LrKind, TerminalId, ll};
use std::collections::BTreeMap;

/// The budget for a whole grammar, in searches that fail.
const SEARCHES: usize = 150;
/// How many of a conflict's reductions are paired with each other.
const MOST_REDUCTIONS: usize = 6;

/// An example for each of `conflicts`, which are some of the automaton's, in order. It meets the
/// conflict in its own state. There is none only if the shortest would have thousands of tokens.
#[inline]
pub fn examples_lr(
    grammar: &Grammar,
    automaton: &Automaton,
    conflicts: &[Conflict],
) -> Vec<Option<Example>> {
    if conflicts.is_empty() {
        return Vec::new();
    }
    let weak = automaton.kind() < LrKind::Lalr;
    let lalr = weak.then(|| Automaton::build(grammar, LrKind::Lalr).ok()).flatten();
    let mut finder = Finder::new(grammar, lalr.as_ref().unwrap_or(automaton), SEARCHES);
    let mut examples = vec![None; conflicts.len()];
    for (mut query, alike) in queries(grammar, automaton, conflicts) {
        // A search that fails is dear. If none succeeds for all these states together, there is no
        // need to try each.
        let hopeful = alike.len() == 1 || finder.unifying(&query).is_some();
        for index in alike {
            query.states = vec![conflicts[index].state];
            let found = if hopeful { finder.example(&query) } else { finder.nonunifying(&query) };
            examples[index] = found.map(|(_, example)| example);
        }
    }
    examples
}

/// An example for each of `conflicts`, in order. A conflict in a useless rule has none.
/// `strict` tells that they come from [`ll::Table`], and not from [`ll::plan`].
#[inline]
pub fn examples_ll(
    grammar: &Grammar,
    conflicts: &[ll::Conflict],
    strict: bool,
) -> Vec<Option<Example>> {
    let lalr = (!conflicts.is_empty()).then(|| Automaton::build(grammar, LrKind::Lalr));
    let Some(Ok(lalr)) = lalr else { return vec![None; conflicts.len()] };
    let mut finder = Finder::new(grammar, &lalr, SEARCHES);
    let mut asked = BTreeMap::new();
    let example = |conflict: &ll::Conflict| {
        let query = asked
            .entry(conflict.ways)
            .or_insert_with(|| Query::ll(grammar, &lalr, conflict, strict));
        query.token = conflict.token;
        Some(finder.example(query)?.1)
    };
    conflicts.iter().map(example).collect()
}

/// The shortest sentence with two trees that a bounded search finds. `None` proves nothing.
///
/// Choices that precedence or `greedy` settles do not count. To judge the bare productions, clear
/// those declarations first.
///
/// ```
/// use grammar_core::{Grammar, conflict::ambiguity};
///
/// let grammar = Grammar::from_rules(&[("E", "E + E"), ("E", "x")]);
/// assert_eq!(ambiguity(&grammar).unwrap().witnesses[0].text(&grammar), "x + x • + x");
/// ```
#[inline]
pub fn ambiguity(grammar: &Grammar) -> Option<Example> {
    let lalr =
        Automaton::build(grammar, LrKind::Lalr).ok().filter(|a| !a.conflicts().is_empty())?;
    let mut finder = Finder::new(grammar, &lalr, SEARCHES);
    let queries = queries(grammar, &lalr, lalr.conflicts());
    let found = queries.iter().filter_map(|(query, _)| Some(finder.unifying(query)?.1));
    let is_sentence =
        |example: &Example| grammar.error().is_none_or(|e| !example.sentence().contains(&e));
    found.filter(is_sentence).min_by_key(|example| example.sentence().len())
}

/// The conflicts, with those that differ only in their state as one question.
#[inline]
fn queries(
    grammar: &Grammar,
    automaton: &Automaton,
    conflicts: &[Conflict],
) -> Vec<(Query, Vec<usize>)> {
    let mut alike =
        BTreeMap::<(Vec<[Way; 2]>, TerminalId, Option<usize>), (Query, Vec<usize>)>::new();
    for (index, conflict) in conflicts.iter().enumerate() {
        let mut query = Query::lr(grammar, automaton, conflict, 0);
        // Any two of the actions may be the ones that give two trees.
        let complete = |&production| Some(Item { production, dot: grammar[production].rhs.len() });
        let mut ways = if conflict.shift { shifts(automaton, conflict) } else { Vec::new() };
        query.pairs.clear();
        for reduction in conflict.reductions.iter().take(MOST_REDUCTIONS).map(complete) {
            query.pairs.extend(ways.iter().map(|&way| [way, reduction]));
            ways.push(reduction);
        }
        // Accepting is a different item for each entry point, so such a conflict stands alone.
        let accepting = query.pairs[0][0].is_none().then_some(index);
        query.states.clear();
        let key = (query.pairs.clone(), conflict.token, accepting);
        let (query, indexes) = alike.entry(key).or_insert((query, Vec::new()));
        query.states.push(conflict.state);
        indexes.push(index);
    }
    alike.into_values().collect()
}
