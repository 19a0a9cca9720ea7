//! The error for a circular definition, which walks through the cycle.

use super::labels::{Label, Labels, Place};
use grammar_core::attributes::{Link, Occurrence};
use grammar_core::{Diagnostic, Loc};
use std::collections::BTreeSet;

/// How many places along a cycle are shown, besides the first.
const MAX_RELATED: usize = 12;

/// In one alternative, at `loc`, an attribute that the user can see needs another.
struct Need {
    at: Place,
    of: Label,
    on: Label,
    loc: Loc,
}

pub(super) fn explain(cycle: &[Link], labels: &Labels<'_>) -> Diagnostic {
    let needs = visible_needs(cycle, labels);
    let rule = |need: &Need| &labels.scheme[need.at.rule].name;
    let loc = needs.first().map_or(cycle[0].dependency.loc, |first| first.loc);
    let mut error = Diagnostic::error(loc, "circular definition: this attribute depends on itself");
    let runs = needs.chunk_by(|one, next| one.at == next.at && one.on == next.of);
    if needs.iter().all(|need| matches!(need.of, Label::Item(_))) {
        return error.with_note(format!("the cycle: {}", sentence(&needs)));
    }
    let lines: String =
        runs.map(|run| format!("\nin `{}`, {}", rule(&run[0]), sentence(run))).collect();
    error = error.with_note(format!("the cycle:{lines}"));
    if enters_a_child_twice(cycle) {
        error = error
            .with_note("what an attribute needs in one alternative counts for all of its rule");
    }
    for need in needs.iter().skip(1).filter(|need| need.loc != Loc::default()).take(MAX_RELATED) {
        let step = sentence(std::slice::from_ref(need));
        error =
            error.with_related(need.loc, format!("the cycle goes on: in `{}`, {step}", rule(need)));
    }
    error
}

/// Whether the cycle may be one that no tree has, since its ways through a child may be those of
/// different alternatives.
fn enters_a_child_twice(cycle: &[Link]) -> bool {
    let mut entered = BTreeSet::new();
    cycle.iter().any(|link| match link.dependency.on {
        Occurrence::Result(child, _) => !entered.insert((link.rule, link.production, child)),
        _ => false,
    })
}

/// The cycle without helpers and computations, from the first attribute that has a name.
fn visible_needs(cycle: &[Link], labels: &Labels<'_>) -> Vec<Need> {
    let place = |link: &Link| Place { rule: link.rule, production: link.production };
    let is_own = |link: &Link| place(link) == place(&cycle[0]);
    let first =
        cycle.iter().position(|it| is_own(it) && labels.of(place(it), it.dependency.of).is_some());
    let (before, after) = cycle.split_at(first.unwrap_or(0));
    let (mut needs, mut waiting) = (Vec::new(), None);
    for link @ Link { dependency, .. } in after.iter().chain(before) {
        let at = place(link);
        waiting = labels.of(at, dependency.of).or(waiting);
        if let Some(on) = labels.of(at, dependency.on) {
            needs.extend(waiting.take().map(|of| Need { at, of, on, loc: dependency.loc }));
        }
    }
    needs
}

/// "`a` needs `b`, which needs `c`"
fn sentence(run: &[Need]) -> String {
    let needed = |need: &Need| match &need.on {
        Label::Item(item) => format!("the result of `{item}`"),
        other => phrase(other),
    };
    let needed: Vec<String> = run.iter().map(needed).collect();
    let first = run.first().map(|first| phrase(&first.of)).unwrap_or_default();
    format!("{first} needs {}", needed.join(", which needs "))
}

fn phrase(label: &Label) -> String {
    match label {
        Label::Inherited(name) => format!("the inherited `{name}`"),
        Label::Argument { item, name } => format!("the argument `{name}` of `{item}`"),
        other => format!("`{other}`"),
    }
}
