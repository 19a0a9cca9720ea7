//! From a seed to a grammar.
//!
//! Most grammars drawn at one go have conflicts, and the rest are dull. So a grammar is grown by
//! small edits, each kept only if one chosen kind still accepts it. That ends close to the edge of
//! what the kind can do. Its attributes are added afterwards.

mod attributes;
mod edits;
mod signatures;
mod vocabulary;

use crate::kinds::{Backend, Construction, Kind};
use crate::model::{Failing, Grammar, ItemKind, Pattern, Rule};
use crate::reference::{Conflicts, Reference};
use attributes::Style;
use fastrand::Rng;

/// How often attributes are tried, each time with fewer that need a marker.
const DECORATIONS: u32 = 6;

/// `glr` accepts any grammar, but one with many conflicts has hardly a sentence with just one tree.
const MOST_CONFLICTS: usize = 8;

/// The draws that generators make.
pub trait Draw {
    fn percent(&mut self, chance: u32) -> bool;
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T;
    fn weighted<T: Clone>(&mut self, choices: &[(u32, T)]) -> T;
    /// The same on every platform, which `Rng::usize` is not.
    fn below(&mut self, bound: usize) -> usize;
}

impl Draw for Rng {
    fn percent(&mut self, chance: u32) -> bool {
        self.u32(..100) < chance
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn weighted<T: Clone>(&mut self, choices: &[(u32, T)]) -> T {
        let mut left = self.u32(..choices.iter().map(|choice| choice.0).sum::<u32>());
        for (weight, choice) in choices {
            match left.checked_sub(*weight) {
                Some(rest) => left = rest,
                None => return choice.clone(),
            }
        }
        unreachable!("the draw is below the sum of the weights")
    }

    fn below(&mut self, bound: usize) -> usize {
        self.u64(..bound as u64) as usize
    }
}

pub fn generate(rng: &mut Rng) -> Grammar {
    let construction = rng.weighted(&[
        (9, Construction::Ll1),
        (9, Construction::Ielr),
        (4, Construction::Glr),
        (1, Construction::Slr),
        (1, Construction::Lr0),
    ]);
    let backend = if rng.percent(20) { Backend::Deferred } else { Backend::Default };
    let goal = Kind { construction, backend };
    let fits = |grammar: &Grammar| {
        parameters_have_types(grammar)
            && Reference::new(grammar, Conflicts::Settled).is_some()
            && goal.conflicts(grammar).is_some_and(|conflicts| conflicts <= MOST_CONFLICTS)
    };

    let vocabulary = vocabulary::generate(rng);
    // A guard goes with neither of these.
    let has_guard =
        vocabulary.tokens.iter().any(|token| matches!(token.pattern, Pattern::Guard(_)));
    if has_guard && (construction == Construction::Glr || backend == Backend::Deferred) {
        return generate(rng);
    }
    let mut grammar =
        Grammar { vocabulary, rules: Vec::new(), recovers: !has_guard && rng.percent(50) };
    let first = vec![edits::token(&grammar, rng)].into();
    grammar.rules.push(Rule { is_public: true, alternatives: vec![first], ..Rule::default() });
    for _ in 0..rng.u32(10..40) {
        let mut edited = grammar.clone();
        if edits::edit(&mut edited, construction, rng).is_some() && fits(&edited) {
            grammar = edited;
        }
    }

    let inherits = goal.backend == Backend::Deferred || rng.percent(55);
    let mut decorated = (0..=DECORATIONS).rev().map(|boldness| {
        let style = Style {
            inherits: inherits && boldness > 0,
            computed_percent: 8 * boldness.saturating_sub(1),
            is_deferred: goal.backend == Backend::Deferred,
        };
        attributes::decorate(&grammar, style, rng)
    });
    // Alternatives that shared an action symbol no longer do, once each has code of its own.
    decorated.find(fits).unwrap_or_else(|| generate(rng))
}

/// How some code can fail, if with this chance it can.
fn failing(percent: u32, rng: &mut Rng) -> Option<Failing> {
    rng.percent(percent)
        .then(|| rng.weighted(&[(4, Failing::Question), (1, Failing::Fail), (1, Failing::Report)]))
}

/// A rule may use the value of its parameter, so the choices of a group in one must agree.
fn parameters_have_types(grammar: &Grammar) -> bool {
    let mut calls = grammar.items().filter(|item| matches!(item.kind, ItemKind::Call(_)));
    calls.all(|call| grammar.type_of(call).is_some())
}

#[cfg(test)]
mod tests {
    use super::{Rng, generate};

    #[test]
    fn the_whole_notation_turns_up() {
        #[rustfmt::skip]
        let mut missing = vec![
            "soft ", "nested(", "mode ", "type Token", "#[missing", "\"i", ")?", "* % ", "+ %% ",
            " | ", "<X>", "X[", "#[inline]", "nonassoc ", "#[prec(", "greedy ", "[mut ", "[x0]",
            "[self.", "{ let ", " @ ", "):", "span!()", ".risk(", "=> x", " error", "pub R1",
            "#[contextual]", "before(", "#[switch(", "scan(", "end()", " if s", "Indent R", "skip s:",
            "#[prefer]", "fail!", "report!",
        ];
        for seed in 0..400 {
            let source = generate(&mut Rng::with_seed(seed)).to_string();
            missing.retain(|piece| !source.contains(piece));
            if missing.is_empty() {
                return;
            }
        }
        panic!("no grammar has {missing:?}");
    }
}
