//! Builds the recognizer, rewriting the scheme for as long as that removes conflicts.

use super::bnf::Bnf;
use super::lost_precedence::forks_at_markers;
use super::remedy::{Finder, Remedies};
use super::{Evaluation, Parser, Planner};
use crate::header::Kind;
use crate::inline::Occurrence;
use crate::scheme::{Form, Production, Scheme};
use crate::storage::{Layout, Notes, Starts};
use grammar_core::analysis::cycles::{self, Cycle};
use grammar_core::grammar::{Role, Terminal};
use grammar_core::lr::{Automaton, TooManyStates};
use grammar_core::{Item, LrKind, NonterminalId, ProductionId, Sets, Symbol, TerminalSet, ll};
use std::collections::BTreeSet;
use std::rc::Rc;

/// Each round builds the recognizer again. Real grammars need a few.
const MAX_ROUNDS: usize = 48;
/// How many elements factoring may take out of a list.
const MAX_PEELINGS: usize = 3;
/// Inlining may make a scheme four times its size, plus this many symbols.
const GROWTH_ALLOWANCE: usize = 4_000;

/// What decides the parse.
#[derive(Clone, Debug)]
pub enum Recognizer {
    /// For `ll1`.
    Ll(ll::Plan),
    /// For the LR kinds.
    Lr(Automaton),
}

/// Why no recognizer can be built at all.
pub(crate) enum Obstacle {
    LeftRecursion(Cycle),
    Size(TooManyStates),
}

/// A scheme in which nothing more is worth inlining, and its recognizer.
pub(crate) struct Refined {
    pub scheme: Scheme,
    /// `None` if the grammar has no markers, since its actions run after parsing.
    pub layout: Option<Layout>,
    pub bnf: Bnf,
    pub sets: Sets,
    pub recognizer: Result<Recognizer, Obstacle>,
}

impl Refined {
    /// A parser that has no back end yet, unless there is no recognizer.
    pub fn into_parser(self, written_first: Vec<(Rc<str>, TerminalSet)>) -> Option<Parser> {
        Some(Parser {
            scheme: self.scheme,
            bnf: self.bnf,
            recognizer: self.recognizer.ok()?,
            backend: None,
            annotation: None,
            recovery: None,
            visits: None,
            written_first,
        })
    }
}

impl Planner<'_> {
    /// One pass may have to put off an inline rule's action to avoid a conflict. A deferred parser
    /// then does the same, so that the order of actions does not depend on the option.
    pub fn match_one_pass_order(&self, scheme: Scheme) -> Scheme {
        if self.evaluation.is_deferred() && scheme.can_float() {
            return self.without_conflicts(&scheme, Evaluation::OnePass).unwrap_or(scheme);
        }
        scheme
    }

    /// Builds the recognizer, inlining for as long as that removes conflicts.
    pub fn build_recognizer(&self, scheme: &Scheme) -> Refined {
        let refined = self.refine(scheme.clone(), self.evaluation);
        match &refined.recognizer {
            // A marker may hide a conflict that inlining would bring within reach of precedence.
            Ok(Recognizer::Lr(automaton)) if forks_at_markers(automaton, &refined.bnf.grammar) => {
                self.refine(
                    self.refine(scheme.clone(), Evaluation::Deferred).scheme,
                    self.evaluation,
                )
            }
            _ => refined,
        }
    }

    /// Whether the conflicts of `refined` would go if attributes were computed after parsing.
    pub(super) fn only_attributes_conflict(&self, refined: &Refined, scheme: &Scheme) -> bool {
        let has_markers = refined.bnf.origins.iter().any(|origin| origin.marker.is_some());
        let inherits = scheme.rules.iter().any(|rule| !rule.params.is_empty());
        !self.evaluation.is_deferred()
            && (has_markers || inherits)
            && self.without_conflicts(scheme, Evaluation::Deferred).is_some()
    }

    /// What `scheme` would become under another evaluation, if it would have no conflicts.
    fn without_conflicts(&self, scheme: &Scheme, evaluation: Evaluation) -> Option<Scheme> {
        let refined = self.refine(scheme.clone(), evaluation);
        refined.is_clean(self.options).then_some(refined.scheme)
    }

    /// Rewrites `scheme`. On `ll1`, factoring may also reach into lists, if that ends every conflict.
    fn refine(&self, scheme: Scheme, evaluation: Evaluation) -> Refined {
        let plain = self.inline_at_conflicts(scheme, evaluation);
        let mut peeled: Option<Refined> = None;
        for _ in 0..MAX_PEELINGS {
            let Some(scheme) = self.peel_lists(peeled.as_ref().unwrap_or(&plain)) else { break };
            let refined = self.inline_at_conflicts(scheme, evaluation);
            if refined.is_clean(self.options) {
                return refined;
            }
            peeled = Some(refined);
        }
        plain
    }

    /// The scheme with the first element taken out of each list that begins like another way.
    fn peel_lists(&self, refined: &Refined) -> Option<Scheme> {
        let Ok(Recognizer::Ll(plan)) = &refined.recognizer else { return None };
        let (grammar, tokens) = (&refined.bnf.grammar, &self.vocabulary.grammar);
        // A peeled list hides the caller's precedence, and `greedy` must not step into its place.
        let has_both = |token: &Terminal| token.greedy && token.precedence.is_some();
        if plan.conflicts().is_empty()
            || self.options.strict
            || tokens.terminals().iter().any(has_both)
        {
            return None;
        }
        let shared = plan.conflicts().iter().filter(|it| it.sort == ll::ConflictSort::FirstFirst);
        let ways: BTreeSet<Item> = shared.flat_map(|conflict| conflict.ways).collect();
        let is_marker = |symbol: &Symbol| {
            symbol.nonterminal().is_some_and(|it| grammar[it].role == Role::Marker)
        };
        let (mut scheme, mut has_changed) = (refined.scheme.clone(), false);
        for Item { production, dot } in ways {
            let (rhs, origin) = (&grammar[production].rhs, refined.bnf.origins[production.index()]);
            let index = rhs[..dot].iter().filter(|symbol| !is_marker(symbol)).count();
            let at = Occurrence { rule: origin.rule, alternative: origin.alternative, index };
            has_changed |= !is_marker(&rhs[dot]) && scheme.peel(at, tokens);
        }
        has_changed.then_some(scheme)
    }

    fn inline_at_conflicts(&self, mut scheme: Scheme, evaluation: Evaluation) -> Refined {
        let kind = self.options.kind;
        let limit = 4 * scheme.size() + GROWTH_ALLOWANCE;
        let can_rewrite = scheme.rules.iter().any(|rule| rule.form != Form::Named);
        // LALR has every conflict that the stronger kinds have, and costs less.
        let trial = match kind {
            Kind::Lr(kind) if can_rewrite => Kind::Lr(kind.min(LrKind::Lalr)),
            _ => kind,
        };
        let mut rounds = 0..MAX_ROUNDS;
        loop {
            if kind == Kind::Ll1 && !self.options.strict {
                scheme.absorb_optional_separators();
            }
            let layout = (!evaluation.is_deferred())
                .then(|| Layout::new(&scheme, self.vocabulary, Notes::Drop, Starts::Located));
            let bnf = match &layout {
                Some(layout) => Bnf::with_markers(&scheme, self.vocabulary, layout, self.actions),
                None => Bnf::bare(&scheme, self.vocabulary),
            };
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
                let hints = Hints { scheme: &scheme, bnf: &bnf, layout: layout.as_ref() };
                recognizer = build(&hints, &sets, kind);
            }
            return Refined { scheme, layout, bnf, sets, recognizer };
        }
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
        self.written(production).is_none_or(Production::returns_last)
    }

    fn ends_loop(&self, production: ProductionId) -> bool {
        self.written(production).is_some_and(|written| written.ends_loop)
    }

    fn can_inline(&self, rule: NonterminalId) -> bool {
        self.scheme.rules.get(rule.index()).is_some_and(|rule| rule.form.can_inline())
    }

    fn names_precedence(&self, production: ProductionId) -> bool {
        self.written(production).is_some_and(|written| written.named_precedence().is_some())
    }
}

impl Hints<'_> {
    /// The production of the scheme that a plain one stands for, unless that is a marker's.
    fn written(&self, production: ProductionId) -> Option<&Production> {
        let origin = self.bnf.origins[production.index()];
        origin.marker.is_none().then(|| &self.scheme[origin.rule].productions[origin.alternative])
    }
}
