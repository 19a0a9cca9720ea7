//! Builds the recognizer, rewriting the scheme for as long as that removes conflicts.

use super::bnf::Bnf;
use super::remedy::{Finder, Remedies};
use crate::header::Kind;
use crate::layout::{Layout, Notes};
use crate::scheme::{Action, Form, Scheme};
use crate::vocabulary::Vocabulary;
use grammar_core::cycles::{self, Cycle};
use grammar_core::lr::{Automaton, TooManyStates};
use grammar_core::{Item, LrKind, ProductionId, Sets, ll};

/// Each round builds the recognizer again. Real grammars need a few.
const MAX_ROUNDS: usize = 48;
/// Writing out may make a scheme four times its size, plus this many symbols.
const GROWTH_ALLOWANCE: usize = 4_000;

/// What decides the parse.
#[derive(Clone, Debug)]
pub enum Recognizer {
    /// For `ll1`.
    Ll(ll::Plan),
    /// For the LR kinds.
    Lr(Automaton),
}

pub(super) enum Obstacle {
    LeftRecursion(Cycle),
    Size(TooManyStates),
}

pub(super) struct Refined {
    pub scheme: Scheme,
    /// Unless the grammar is bare.
    pub layout: Option<Layout>,
    pub bnf: Bnf,
    pub sets: Sets,
    pub recognizer: Result<Recognizer, Obstacle>,
}

/// With `actions`, for one pass; without, for the bare grammar.
pub(super) fn refine(
    mut scheme: Scheme,
    vocabulary: &Vocabulary,
    kind: Kind,
    actions: Option<&[Action]>,
) -> Refined {
    let limit = 4 * scheme.size() + GROWTH_ALLOWANCE;
    let can_rewrite = scheme.rules.iter().any(|rule| rule.form != Form::Named);
    // LALR has every conflict that the stronger kinds have, and costs less.
    let trial = match kind {
        Kind::Lr(kind) if can_rewrite => Kind::Lr(kind.min(LrKind::Lalr)),
        _ => kind,
    };
    let mut rounds = 0..MAX_ROUNDS;
    loop {
        let layout = actions.map(|_| Layout::new(&scheme, vocabulary, Notes::Drop));
        let bnf = Bnf::new(&scheme, vocabulary, layout.as_ref().zip(actions));
        let sets = Sets::new(&bnf.grammar);
        let hints = Hints { scheme: &scheme, bnf: &bnf, layout: layout.as_ref() };
        let mut recognizer = build(&hints, &sets, trial);
        let mut finder =
            Finder { scheme: &scheme, bnf: &bnf, sets: &sets, found: Remedies::default() };
        match &recognizer {
            _ if !can_rewrite || rounds.next().is_none() => {}
            Ok(Recognizer::Ll(plan)) => finder.in_plan(plan),
            Ok(Recognizer::Lr(automaton)) => finder.in_automaton(automaton),
            Err(Obstacle::LeftRecursion(cycle)) => finder.in_cycle(cycle),
            Err(Obstacle::Size(_)) => {}
        }
        if finder.found.apply(&mut scheme, limit) {
            continue;
        }
        if trial != kind {
            recognizer =
                build(&Hints { scheme: &scheme, bnf: &bnf, layout: layout.as_ref() }, &sets, kind);
        }
        return Refined { scheme, layout, bnf, sets, recognizer };
    }
}

fn build(hints: &Hints<'_>, sets: &Sets, kind: Kind) -> Result<Recognizer, Obstacle> {
    let grammar = &hints.bnf.grammar;
    match kind {
        Kind::Lr(kind) => {
            Automaton::build(grammar, kind).map(Recognizer::Lr).map_err(Obstacle::Size)
        }
        Kind::Ll1 => match cycles::indirect_left_recursion(grammar, sets) {
            Some(cycle) => Err(Obstacle::LeftRecursion(cycle)),
            None => Ok(Recognizer::Ll(ll::plan(grammar, sets, hints))),
        },
    }
}

struct Hints<'a> {
    scheme: &'a Scheme,
    bnf: &'a Bnf,
    layout: Option<&'a Layout>,
}

impl ll::Hints for Hints<'_> {
    fn same_call(&self, one: Item, other: Item) -> bool {
        self.layout.is_none_or(|layout| {
            let [first, second] =
                [one, other].map(|item| self.bnf.alternative(layout, item.production));
            first.same_arguments(second, one.dot)
        })
    }

    fn returns_last(&self, production: ProductionId) -> bool {
        let origin = self.bnf.origins[production.index()];
        self.scheme[origin.rule].productions[origin.alternative].returns_last()
    }

    fn ends_loop(&self, production: ProductionId) -> bool {
        let origin = self.bnf.origins[production.index()];
        origin.marker.is_none()
            && self.scheme[origin.rule].productions[origin.alternative].ends_loop
    }
}
