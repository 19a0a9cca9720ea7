//! An example for every single conflict, and a witness that a grammar is ambiguous.

use super::derivation::Example;
use super::finder::{Finder, Question, shifts};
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
    for (mut question, alike) in questions(grammar, automaton, conflicts) {
        // One failure for all the states together spares a failure for each.
        let hopeful = alike.len() == 1 || finder.two_trees(&question).is_some();
        for index in alike {
            question.states = vec![conflicts[index].state];
            let found =
                if hopeful { finder.example(&question) } else { finder.two_sentences(&question) };
            examples[index] = found.map(|(_, example)| example);
        }
    }
    examples
}

/// An example for each of `conflicts`, in order. A conflict in a useless rule has none.
/// `strict` tells that they come from [`ll::Table`], and not from [`ll::plan`].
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
        let question = asked
            .entry(conflict.ways)
            .or_insert_with(|| Question::ll(grammar, &lalr, conflict, strict));
        question.token = conflict.token;
        Some(finder.example(question)?.1)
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
/// assert_eq!(ambiguity(&grammar).unwrap().derivations[0].text(&grammar), "x + x • + x");
/// ```
pub fn ambiguity(grammar: &Grammar) -> Option<Example> {
    let lalr =
        Automaton::build(grammar, LrKind::Lalr).ok().filter(|a| !a.conflicts().is_empty())?;
    let mut finder = Finder::new(grammar, &lalr, SEARCHES);
    let questions = questions(grammar, &lalr, lalr.conflicts());
    let found = questions.iter().filter_map(|(question, _)| Some(finder.two_trees(question)?.1));
    let is_sentence =
        |example: &Example| grammar.error().is_none_or(|e| !example.sentence().contains(&e));
    found.filter(is_sentence).min_by_key(|example| example.sentence().len())
}

/// The conflicts, with those that differ only in their state as one question.
fn questions(
    grammar: &Grammar,
    automaton: &Automaton,
    conflicts: &[Conflict],
) -> Vec<(Question, Vec<usize>)> {
    let mut alike = BTreeMap::<(Vec<[Way; 2]>, TerminalId, usize), (Question, Vec<usize>)>::new();
    for (index, conflict) in conflicts.iter().enumerate() {
        let mut question = Question::lr(grammar, automaton, conflict, 0);
        // Any two of the actions may be the ones that give two trees.
        let complete = |&production| Some(Item { production, dot: grammar[production].rhs.len() });
        let mut ways = if conflict.shift { shifts(automaton, conflict) } else { Vec::new() };
        question.pairs.clear();
        for reduction in conflict.reductions.iter().take(MOST_REDUCTIONS).map(complete) {
            question.pairs.extend(ways.iter().map(|&way| [way, reduction]));
            ways.push(reduction);
        }
        // Accepting is a different item for each entry point.
        let accepting = if question.pairs[0][0].is_none() { index + 1 } else { 0 };
        question.states.clear();
        let key = (question.pairs.clone(), conflict.token, accepting);
        let (question, indexes) = alike.entry(key).or_insert((question, Vec::new()));
        question.states.push(conflict.state);
        indexes.push(index);
    }
    alike.into_values().collect()
}
