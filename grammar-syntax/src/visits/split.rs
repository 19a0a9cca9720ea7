//! Makes each visit to a rule with named attributes a plain rule of its own.
//!
//! Its inherited attributes are those that the visit takes, and its value is a tuple of those that
//! the visit gives. What a later visit needs is suspended at the end of one, and resumed in the next.
//! A visit in which all attributes pass takes the place of its rule, so a grammar that needs no other
//! becomes what one would write with tuples, and costs the same.

use super::body::Body;
use super::shared::{Taken, VisitKey};
use crate::scheme::{Form, Passing, Production, Rule, Scheme, Step, Timing, Use, Var};
use crate::types::{Type, TypeId, Types};
use crate::vocabulary::Vocabulary;
use grammar_core::{Loc, NonterminalId};
use std::collections::BTreeMap;

/// The variables that are still needed at some point, each with the place of its next use.
pub(super) type Live = BTreeMap<Var, Loc>;

/// What is known of the whole scheme while its productions are split.
pub(super) struct Splitter<'a> {
    pub scheme: &'a Scheme,
    pub vocabulary: &'a Vocabulary,
    pub types: &'a mut Types,
    pub taken: &'a Taken,
    /// The rule for each visit.
    pub ids: BTreeMap<&'a VisitKey, NonterminalId>,
    left_cycles: Vec<usize>,
}

impl Scheme {
    /// The same scheme with no partial visits. Its first rules are these, with the same productions.
    pub(crate) fn split_visits(&self, vocabulary: &Vocabulary, types: &mut Types) -> Self {
        let (taken, mut split) = (Taken::new(self), self.clone());
        split
            .rules
            .iter_mut()
            .flat_map(|rule| &mut rule.productions)
            .for_each(|it| it.plans.clear());
        let mut ids = BTreeMap::new();
        for key in taken.0.keys() {
            let next = NonterminalId::new(split.rules.len());
            ids.insert(key, if key.is_whole() { key.rule } else { next });
            if !key.is_whole() {
                split.rules.push(Rule { visit_of: Some(key.rule), ..split[key.rule].clone() });
            }
        }
        let left_cycles = self.left_cycles();
        let mut splitter =
            Splitter { scheme: self, vocabulary, types, taken: &taken, ids, left_cycles };
        for (index, rule) in split.rules[..self.rules.len()].iter_mut().enumerate() {
            for production in &mut rule.productions {
                if production.steps.iter().any(|step| matches!(step, Step::Partial(_))) {
                    *production = splitter.plain(NonterminalId::new(index), production);
                }
            }
        }
        taken
            .0
            .keys()
            .filter(|key| key.number == 0)
            .for_each(|key| splitter.order(key, &mut split));
        split
    }
}

impl Splitter<'_> {
    /// The type that holds values of these types.
    pub fn pack(&mut self, parts: Vec<TypeId>) -> TypeId {
        if let [only] = parts[..] { only } else { self.types.intern(Type::Tuple(parts)) }
    }

    /// The type of the value of a visit's rule.
    pub fn result_of(&mut self, key: &VisitKey) -> TypeId {
        let given = key.order.visits[key.number].synthesized.iter();
        self.pack(given.map(|&index| self.scheme[key.rule].named[index].ty).collect())
    }

    /// A production of a rule that has one value.
    fn plain(&mut self, rule: NonterminalId, production: &Production) -> Production {
        let (mut steps, results) = (production.steps.clone(), Vec::from_iter(production.result));
        self.live_before(rule, production, &mut steps, &results, &mut Live::new());
        let (params, ty): (Vec<_>, _) =
            ((0..self.scheme[rule].params.len()).collect(), self.scheme[rule].result);
        let mut body = Body::new(self, rule, production, &params);
        steps.into_iter().for_each(|step| body.add(step));
        body.finish(&results, ty)
    }

    /// Fills in the rules for all the visits of one order, given the first.
    fn order(&mut self, first: &VisitKey, split: &mut Scheme) {
        let (rule, visits) = (&self.scheme[first.rule], &first.order.visits);
        let keys: Vec<_> =
            (0..visits.len()).map(|number| VisitKey { number, ..first.clone() }).collect();
        for key in &keys {
            let own = &mut split.rules[self.ids[key].index()];
            own.params = self.taken.0[key].iter().map(|&at| rule.params[at].clone()).collect();
            own.result = self.result_of(key);
            own.form = if rule.form == Form::List { Form::Loop } else { rule.form };
        }
        for (index, production) in rule.productions.iter().enumerate() {
            let of_visit =
                |indices: &[usize]| indices.iter().map(|&at| production.named[at]).collect();
            let results: Vec<Vec<Var>> =
                visits.iter().map(|it| of_visit(&it.synthesized)).collect();
            let mut bodies = production.plans[&first.order].clone();
            self.put_off_constants(production, &mut bodies, &results);
            let mut live = Live::new();
            for (key, mut steps) in keys.iter().zip(bodies).rev() {
                let (suspended, results) = (live.clone(), &results[key.number]);
                let params: Vec<usize> = self.taken.0[key].iter().copied().collect();
                self.live_before(key.rule, production, &mut steps, results, &mut live);
                params.iter().for_each(|&param| _ = live.remove(&Var::Param(param)));
                let own = &mut split.rules[self.ids[key].index()];
                let mut body = Body::new(self, key.rule, production, &params);
                body.resume(&live);
                steps.into_iter().for_each(|step| body.add(step));
                body.suspend(&suspended);
                own.productions[index] = body.finish(results, own.result);
            }
        }
    }

    /// Moves what is as cheap to compute as to keep, such as a span, to the first visit that needs it.
    fn put_off_constants(
        &self,
        production: &Production,
        bodies: &mut [Vec<Step>],
        results: &[Vec<Var>],
    ) {
        for next in 1..bodies.len() {
            let uses = bodies[next - 1].iter().flat_map(|step| self.taken.uses(step, production));
            let needed: Vec<Var> =
                uses.map(|used| used.var).chain(results[next - 1].clone()).collect();
            let can_wait = |step: &mut Step| {
                matches!(step, Step::Run(op) if op.timing == Timing::Lazy
                    && op.inputs.iter().all(|input| matches!(input.var, Var::Boundary(_)))
                    && !op.outputs.iter().any(|output| needed.contains(output)))
            };
            let waiting: Vec<Step> = bodies[next - 1].extract_if(.., can_wait).collect();
            bodies[next].splice(..0, waiting);
        }
    }

    /// Turns what is `live` after the steps of a visit into what is before them.
    ///
    /// It also marks what left recursion clones, since the rules for the visits no longer show that.
    fn live_before(
        &self,
        rule: NonterminalId,
        production: &Production,
        steps: &mut [Step],
        results: &[Var],
        live: &mut Live,
    ) {
        let first = production.symbols.first().and_then(|first| first.nonterminal());
        let is_left_recursive = first
            .is_some_and(|first| self.left_cycles[first.index()] == self.left_cycles[rule.index()]);
        live.extend(results.iter().map(|&result| (result, production.loc)));
        for step in steps.iter_mut().rev() {
            if is_left_recursive && step.symbol() == Some(0) {
                let passed =
                    step.arguments_mut().iter_mut().filter(|it| it.passing == Passing::Pass);
                passed
                    .filter(|it| live.contains_key(&it.value.var))
                    .for_each(|it| it.passing = Passing::Clone);
            }
            step.definitions().iter().for_each(|var| _ = live.remove(var));
            let uses = self.taken.uses(step, production).into_iter().rev();
            let stored = uses.filter(|used| !matches!(used.var, Var::Boundary(_)));
            live.extend(stored.map(|Use { var, loc, .. }| (var, loc)));
        }
    }
}
