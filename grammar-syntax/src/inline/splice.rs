//! Inlining: puts the alternatives of an option, a group or an inline rule where it is used.

use super::Occurrence;
use crate::scheme::{
    Argument, Attribute, BoundItem, Form, Group, OpKind, Passing, Production, Relative, Rule,
    Scheme, Site, Step, Use, Var,
};
use grammar_core::Symbol;

impl Scheme {
    /// Inlines the first of `occurrences`, which are sorted, in each production. That can square
    /// a scheme's size, so it skips those that would pass `limit`. Tells whether any was inlined.
    pub(crate) fn inline(&mut self, mut occurrences: Vec<Occurrence>, limit: usize) -> bool {
        let (mut size, mut has_changed) = (self.size(), false);
        occurrences.dedup_by_key(|at| (at.rule, at.alternative));
        // From the back, so that the positions still to come stay right.
        for at in occurrences.into_iter().rev() {
            let outer = &self[at.rule].productions[at.alternative];
            let Symbol::Nonterminal(callee) = outer.symbols[at.index] else { continue };
            let callee = &self[callee];
            let at_most = callee.productions.iter().map(|inner| outer.size() + inner.size());
            if size + at_most.sum::<usize>() > limit {
                continue;
            }
            has_changed = true;
            let inlined: Vec<_> = callee
                .productions
                .iter()
                .map(|inner| splice(outer, at.index, callee, inner))
                .collect();
            size += inlined.iter().map(Production::size).sum::<usize>();
            size -= outer.size();
            let rule = &mut self.rules[at.rule.index()];
            rule.productions.splice(at.alternative..=at.alternative, inlined);
            if rule.form == Form::List {
                rule.form = Form::Loop;
            }
        }
        has_changed
    }
}

/// How the parts of one production are numbered in another.
pub(super) struct Renumbering<'a> {
    pub symbol: &'a dyn Fn(usize) -> usize,
    pub var: &'a dyn Fn(Var) -> Var,
    pub node: &'a dyn Fn(Relative) -> Relative,
}

impl Renumbering<'_> {
    pub fn site(&self, site: Site) -> Site {
        Site { node: (self.node)(site.node), ..site }
    }

    fn bound_item(&self, bound: &BoundItem) -> BoundItem {
        BoundItem { item: (self.node)(bound.item), names: bound.names.clone() }
    }

    pub fn step(&self, step: &Step) -> Step {
        let mut step = step.clone();
        match &mut step {
            Step::Visit(index, arguments) => {
                *index = (self.symbol)(*index);
                arguments
                    .iter_mut()
                    .for_each(|argument| argument.value.var = (self.var)(argument.value.var));
            }
            Step::Partial(visit) => {
                visit.symbol = (self.symbol)(visit.symbol);
                let arguments = visit.arguments.iter_mut().map(|argument| &mut argument.value.var);
                arguments.chain(&mut visit.results).for_each(|var| *var = (self.var)(*var));
            }
            Step::Run(op) => {
                let inputs = op.inputs.iter_mut().map(|input| &mut input.var);
                inputs.chain(&mut op.outputs).for_each(|var| *var = (self.var)(*var));
                if let OpKind::Note(site) = &mut op.kind {
                    *site = self.site(*site);
                }
            }
        }
        step
    }
}

/// `outer`, with `inner`, a production of `callee`, in place of the symbol at `at`.
fn splice(outer: &Production, at: usize, callee: &Rule, inner: &Production) -> Production {
    let width = inner.symbols.len();
    let mut new = Production {
        symbols: [&outer.symbols[..at], &inner.symbols, &outer.symbols[at + 1..]].concat(),
        locals: [&outer.locals[..], &inner.locals].concat(),
        precedence: outer.precedence,
        preference: outer.preference + inner.preference,
        ends_loop: outer.ends_loop,
        steps: outer.steps.clone(),
        plans: outer.plans.clone(),
        // Two alternatives of an inline rule are best told apart where that rule is written.
        loc: if callee.form == Form::Inline && outer.symbols.len() == 1 {
            inner.loc
        } else {
            outer.loc
        },
        ..Production::default()
    };
    let group = splice_groups(&mut new, outer, at, callee, inner);
    let shifted = |index: usize| if index > at { index + width - 1 } else { index };
    let call = outer.visit_to(at);
    let (arguments, is_partial) =
        (call.map_or(&[][..], Step::arguments), matches!(call, Some(Step::Partial(_))));

    let outer_var = |var| match var {
        Var::Value(index) => Var::Value(shifted(index)),
        Var::Boundary(index) => Var::Boundary(shifted(index)),
        other => other,
    };
    // By inherited attribute: the step that makes the callee's own copy, if it needs one.
    let (mut copies, mut passed) = (Vec::new(), Vec::new());
    let mut param = |(argument, attribute): (&Argument, &Attribute)| {
        let value = Use { var: outer_var(argument.value.var), ..argument.value };
        let is_mutable = argument.attribute.as_ref().is_some_and(|it| it.mutable);
        let kind = match argument.passing {
            Passing::Locate => None,
            // Two attributes must not become one variable, which a helper could then share twice.
            _ if passed.contains(&value.var) => Some(OpKind::Clone),
            Passing::Clone => Some(OpKind::Clone),
            // Between two visits, the caller could change it.
            Passing::Pass if is_partial && is_mutable => Some(OpKind::Move),
            Passing::Pass | Passing::Share => {
                passed.push(value.var);
                None
            }
        };
        let var = kind.map_or(value.var, |_| new.new_local(attribute.ty));
        copies.push(kind.map(|kind| Step::lazy(kind, &[value.var], vec![var], value.loc)));
        var
    };
    let params: Vec<Var> = arguments.iter().zip(&callee.params).map(&mut param).collect();
    let inner_var = |var| match var {
        Var::Param(index) => params[index],
        Var::Value(index) => Var::Value(at + index),
        Var::Boundary(index) => Var::Boundary(at + index),
        Var::Local(index) => Var::Local(outer.locals.len() + index),
    };
    let inward = Renumbering {
        symbol: &|index| at + index,
        var: &inner_var,
        node: &|node| match node {
            Relative::This => Relative::Group(group),
            Relative::Child(index) => Relative::Child(at + index),
            Relative::Group(index) => Relative::Group(group + 1 + index),
        },
    };
    let outward = Renumbering {
        symbol: &shifted,
        var: &|var| {
            inner.result.filter(|_| var == Var::Value(at)).map_or_else(|| outer_var(var), inner_var)
        },
        node: &|node| match node {
            Relative::Child(index) if index == at => Relative::Group(group),
            Relative::Child(index) => Relative::Child(shifted(index)),
            Relative::Group(index) if index >= group => {
                Relative::Group(index + 1 + inner.groups.len())
            }
            other => other,
        },
    };
    for body in new.bodies_mut() {
        for step in std::mem::take(body) {
            match &step {
                Step::Visit(symbol, _) if *symbol == at => {
                    body.extend(copies.iter().flatten().cloned());
                    body.extend(inner.steps.iter().map(|step| inward.step(step)));
                }
                Step::Partial(visit) if visit.symbol == at => {
                    let inherited = visit.passes().inherited.iter();
                    body.extend(inherited.filter_map(|&index| copies[index].clone()));
                    let steps = &inner.plans[&visit.order][visit.number];
                    body.extend(steps.iter().map(|step| inward.step(step)));
                    body.extend(visit.outputs().map(|(index, var)| {
                        Step::lazy(
                            OpKind::Move,
                            &[inner_var(inner.named[index])],
                            vec![var],
                            inner.loc,
                        )
                    }));
                }
                _ => body.push(outward.step(&step)),
            }
        }
    }
    new.result = outer.result.map(outward.var);
    new.named.clone_from(&outer.named);
    new.edges.extend(outer.edges.iter().map(|edge| edge.map(|site| outward.site(site))));
    new.edges.extend(inner.edges.iter().map(|edge| edge.map(|site| inward.site(site))));
    new.bound_items.extend(outer.bound_items.iter().map(|bound| outward.bound_item(bound)));
    new.bound_items.extend(inner.bound_items.iter().map(|bound| inward.bound_item(bound)));
    new
}

/// Fills in the groups of `new`, and gives the index of the one that stands for `callee`.
fn splice_groups(
    new: &mut Production,
    outer: &Production,
    at: usize,
    callee: &Rule,
    inner: &Production,
) -> usize {
    let shifted = |index: usize| if index > at { index + inner.symbols.len() - 1 } else { index };
    let position = outer.groups.iter().take_while(|group| group.symbols.start <= at).count();
    let moved = |group: &Group| Group {
        parent: group.parent.map(|parent| {
            if parent >= position { parent + 1 + inner.groups.len() } else { parent }
        }),
        symbols: shifted(group.symbols.start)..shifted(group.symbols.end),
        ..group.clone()
    };
    new.groups.extend(outer.groups[..position].iter().map(moved));
    let parent = outer.groups.iter().rposition(|group| group.symbols.contains(&at));
    new.groups.push(Group {
        parent,
        symbols: at..at + inner.symbols.len(),
        rule: callee.shown(),
        precedence: inner.precedence,
    });
    new.groups.extend(inner.groups.iter().map(|group| Group {
        parent: Some(group.parent.map_or(position, |parent| position + 1 + parent)),
        symbols: at + group.symbols.start..at + group.symbols.end,
        ..group.clone()
    }));
    new.groups.extend(outer.groups[position..].iter().map(moved));
    position
}
