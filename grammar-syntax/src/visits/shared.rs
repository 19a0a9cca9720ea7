//! Which inherited attributes each visit takes.
//!
//! A rule takes each of them once, and keeps what a later visit needs. A helper keeps none: it works
//! on its caller's own variables, so it is given each in every visit that uses it, and in no other.

use crate::scheme::{PartialVisit, Production, Scheme, Step, Use, Var};
use grammar_core::NonterminalId;
use grammar_core::attributes::Order;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// One visit to a rule with named attributes.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct VisitKey {
    pub rule: NonterminalId,
    pub order: Rc<Order>,
    pub number: usize,
}

impl VisitKey {
    /// The visit that a step of `production` makes.
    pub fn of(visit: &PartialVisit, production: &Production) -> Self {
        let rule =
            production.symbols[visit.symbol].nonterminal().expect("a token has no attributes");
        Self { rule, order: visit.order.clone(), number: visit.number }
    }

    pub fn is_whole(&self) -> bool {
        self.order.visits.len() == 1
    }
}

/// For each visit that an entry point can lead to, the indices of the attributes that it takes.
pub(super) struct Taken(pub BTreeMap<VisitKey, BTreeSet<usize>>);

impl Taken {
    pub fn new(scheme: &Scheme) -> Self {
        let is_shared = |key: &VisitKey| scheme[key.rule].form.is_helper() && !key.is_whole();
        let productions = scheme.rules.iter().flat_map(|rule| &rule.productions);
        let mut pending: Vec<_> = productions.flat_map(|it| visits(&it.steps, it)).collect();
        let mut taken = Self(BTreeMap::new());
        while let Some(key) = pending.pop() {
            taken.0.entry(key).or_insert_with_key(|key| {
                pending.extend(bodies(scheme, key).flat_map(|(steps, it)| visits(steps, it)));
                let inherited = key.order.visits[key.number].inherited.iter().copied();
                inherited.filter(|_| !is_shared(key)).collect()
            });
        }
        let helpers: Vec<VisitKey> = taken.0.keys().filter(|key| is_shared(key)).cloned().collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for key in &helpers {
                let mut used = BTreeSet::new();
                for (steps, production) in bodies(scheme, key) {
                    let uses = steps.iter().flat_map(|step| taken.uses(step, production));
                    used.extend(uses.filter_map(|it| {
                        if let Var::Param(at) = it.var { Some(at) } else { None }
                    }));
                }
                has_grown |= taken.0.insert(key.clone(), used.clone()) != Some(used);
            }
        }
        taken
    }

    /// The variables that a step of `production` reads.
    pub fn uses(&self, step: &Step, production: &Production) -> Vec<Use> {
        let Step::Partial(visit) = step else { return step.uses() };
        let taken = &self.0[&VisitKey::of(visit, production)];
        taken.iter().map(|&index| visit.arguments[index].value).collect()
    }
}

/// The steps of a visit, in each production.
fn bodies<'a>(
    scheme: &'a Scheme,
    key: &VisitKey,
) -> impl Iterator<Item = (&'a [Step], &'a Production)> {
    let productions = scheme[key.rule].productions.iter();
    productions.map(|production| (&production.plans[&key.order][key.number][..], production))
}

/// The visits that `steps` of `production` make.
fn visits(steps: &[Step], production: &Production) -> impl Iterator<Item = VisitKey> {
    steps.iter().filter_map(|step| match step {
        Step::Partial(visit) => Some(VisitKey::of(visit, production)),
        _ => None,
    })
}
