//! How a rule on a heap stack finds its inherited attributes.
//!
//! Passing an attribute on unchanged copies nothing and needs no marker. When a rule wants the
//! value, the state below its handle says where it is: in a cell of the caller, or it is the
//! caller's own attribute, and the state below the caller says more. That is the textbook's reading
//! below the handle, with the position given by the state, so that it need not be the same in
//! every caller.

use super::model::{Alternative, Layout, SlotKind, Starts};
use crate::scheme::{Attribute, Passing, Scheme, Var};
use crate::types::TypeId;
use grammar_core::{Diagnostic, Loc, NonterminalId, Symbol};
use std::collections::{BTreeMap, BTreeSet};

/// Where an attribute is, seen from the state in which its rule was called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct AttributeLocation {
    /// How many cells of its type to pass over.
    pub cells: usize,
    /// `None` if the value is in the cell after those.
    pub caller: Option<CallersAttribute>,
}

/// An inherited attribute of the caller's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CallersAttribute {
    /// How many entries further down the state lies that called the caller.
    pub entries: usize,
    /// The number of the attribute to look up there. The start of an alternative ends in a number
    /// that no attribute has, at the entry which holds that boundary.
    pub param: usize,
}

/// One attribute, in one state.
#[derive(Clone, Copy, Debug)]
pub struct InheritedLink {
    /// The attribute's number.
    pub param: usize,
    /// Where it is.
    pub source: AttributeLocation,
    /// Whether the callee must take a copy, because the caller uses the value again.
    pub is_copied: bool,
}

/// For every state of a parser, where the inherited attributes of the rules that it calls are.
#[derive(Clone, Debug, Default)]
pub struct InheritedLookup {
    /// For each rule, the number of its first inherited attribute.
    pub first_param: Vec<usize>,
    /// Indexed by state, and sorted by attribute. Empty if no rule inherits anything.
    pub states: Vec<Vec<InheritedLink>>,
    /// How many entries lie between a handle and the state that called its rule: none in an LR parser,
    /// and one where a call pushes a state of its own.
    pub gap: usize,
}

/// A slot of an alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SlotPosition {
    pub rule: NonterminalId,
    pub alternative: usize,
    pub slot: usize,
}

/// What is known of a state.
#[derive(Clone, Default)]
pub(crate) struct StateView {
    /// The slots that may be filled next.
    pub positions: Vec<SlotPosition>,
    /// The entry point whose arguments lie below it.
    pub start: Option<NonterminalId>,
    /// The left-recursive productions of the rules that it calls, if `positions` lacks them.
    pub loops: Vec<SlotPosition>,
    pub predecessors: Vec<usize>,
}

/// The places that a state's items name for one attribute, each with an argument that names it.
#[derive(Clone, Default, PartialEq)]
struct Candidates {
    sources: BTreeMap<AttributeLocation, Loc>,
    is_copied: bool,
}

/// The candidates of one state, by the number of the attribute.
type Row = BTreeMap<usize, Candidates>;

/// An argument, at `loc`, that makes the attribute `to` the same value as the attribute `from`.
struct HandedOn {
    from: usize,
    to: usize,
    loc: Loc,
}

impl InheritedLookup {
    /// `views` describes each state. It is called only if some rule has inherited attributes.
    pub(crate) fn new(
        scheme: &Scheme,
        layout: &Layout,
        gap: usize,
        views: &dyn Fn() -> Vec<StateView>,
    ) -> Result<Self, Box<Diagnostic>> {
        let mut lookup = Self { gap, ..Self::default() };
        let mut count = 0;
        for rule in &scheme.rules {
            lookup.first_param.push(count);
            count += rule.params.len();
        }
        let views = if count == 0 { Vec::new() } else { views() };
        let rows: Vec<Row> = views.iter().map(|view| lookup.row(scheme, layout, view)).collect();
        let copied: Vec<bool> = layout.copied.concat();
        // Where one pass cannot know yet which alternative is failing, the nearest start will do.
        let is_located =
            |param: &Attribute| param.ty == TypeId::START && layout.starts == Starts::Located;
        let located: Vec<bool> =
            scheme.rules.iter().flat_map(|rule| &rule.params).map(is_located).collect();
        for (state, row) in rows.iter().enumerate() {
            let mut chosen = Vec::new();
            for (&param, candidates) in row {
                let mut sources = candidates.sources.iter();
                let Some((&source, &loc)) = sources.next() else { continue };
                let mut is_copied = candidates.is_copied;
                for (&rival, &rival_loc) in sources.filter(|_| !located[param]) {
                    if !agree(&rows, &views, state, source, rival) {
                        return Err(Box::new(disagreement(loc, rival_loc)));
                    }
                    is_copied |= copied[param];
                }
                chosen.push(InheritedLink { param, source, is_copied });
            }
            lookup.states.push(chosen);
        }
        Ok(lookup)
    }

    fn row(&self, scheme: &Scheme, layout: &Layout, view: &StateView) -> Row {
        let mut row = Row::new();
        if let Some(start) = view.start {
            let params = &scheme[start].params;
            for (index, param) in params.iter().enumerate() {
                let cells = params[index + 1..].iter().filter(|later| later.ty == param.ty).count();
                let sources = BTreeMap::from_iter([(
                    AttributeLocation { cells, caller: None },
                    param.name.loc,
                )]);
                row.insert(
                    self.first_param[start.index()] + index,
                    Candidates { sources, is_copied: false },
                );
            }
        }
        // A rule that calls another as its first symbol was itself called in this state. So what it
        // passes on is found in this same row, once that is complete.
        let mut handed_on = Vec::new();
        for (position, gap) in view
            .positions
            .iter()
            .map(|at| (at, self.gap))
            .chain(view.loops.iter().map(|at| (at, 0)))
        {
            let alternative: &Alternative =
                &layout.rules[position.rule.index()][position.alternative];
            let Some(SlotKind::Symbol(Symbol::Nonterminal(callee), _, arguments)) =
                alternative.slots.get(position.slot).map(|slot| &slot.kind)
            else {
                continue;
            };
            for (index, argument) in arguments.iter().enumerate() {
                let (param, var) = (self.first_param[callee.index()] + index, argument.value.var);
                let candidates = row.entry(param).or_default();
                candidates.is_copied |= argument.passing == Passing::Clone
                    || argument.passing == Passing::Pass && argument.value.next.is_some();
                let source = match var {
                    Var::Param(own) => {
                        let (entries, own) =
                            (position.slot + gap, self.first_param[position.rule.index()] + own);
                        if entries == 0 {
                            handed_on.push(HandedOn {
                                from: own,
                                to: param,
                                loc: argument.value.loc,
                            });
                            continue;
                        }
                        AttributeLocation {
                            cells: alternative
                                .stack(alternative.type_of(var), position.slot)
                                .count(),
                            caller: Some(CallersAttribute { entries, param: own }),
                        }
                    }
                    Var::Boundary(index) => {
                        let entries = position.slot - alternative.slot_at(index, position.slot);
                        let param = scheme.rules.iter().map(|rule| rule.params.len()).sum();
                        let caller = (entries > 0).then_some(CallersAttribute { entries, param });
                        AttributeLocation { cells: 0, caller }
                    }
                    _ => AttributeLocation {
                        cells: alternative.offset_of(var, position.slot).unwrap_or_default(),
                        caller: None,
                    },
                };
                candidates.sources.entry(source).or_insert(argument.value.loc);
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &HandedOn { from, to, loc } in &handed_on {
                let given = row.get(&from).cloned().unwrap_or_default();
                let candidates = row.entry(to).or_default();
                let before = (candidates.sources.len(), candidates.is_copied);
                given
                    .sources
                    .keys()
                    .for_each(|&source| _ = candidates.sources.entry(source).or_insert(loc));
                candidates.is_copied |= given.is_copied;
                changed |= before != (candidates.sources.len(), candidates.is_copied);
            }
        }
        row
    }
}

/// Whether two sources lead to the same cell on every stack that has `state` on top.
fn agree(
    rows: &[Row],
    views: &[StateView],
    state: usize,
    one: AttributeLocation,
    other: AttributeLocation,
) -> bool {
    let (mut pending, mut seen) = (vec![(state, one, other)], BTreeSet::new());
    while let Some((state, one, other)) = pending.pop() {
        if one == other || !seen.insert((state, one, other)) {
            continue;
        }
        // Follow the source that stops less far down the stack, into each state that can lie there.
        let distance =
            |source: &AttributeLocation| source.caller.map_or(usize::MAX, |caller| caller.entries);
        let (near, far) =
            if distance(&one) <= distance(&other) { (one, other) } else { (other, one) };
        let (Some(CallersAttribute { entries, param }), Some(cells)) =
            (near.caller, far.cells.checked_sub(near.cells))
        else {
            return false;
        };
        let mut below = BTreeSet::from_iter([state]);
        for _ in 0..entries {
            below =
                below.iter().flat_map(|&state| views[state].predecessors.iter().copied()).collect();
        }
        for state in below {
            let sources = |param| {
                rows[state].get(&param).into_iter().flat_map(|found| found.sources.keys().copied())
            };
            let rivals: Vec<AttributeLocation> = match far.caller {
                Some(same) if same.entries == entries => sources(same.param).collect(),
                caller => vec![AttributeLocation {
                    cells,
                    caller: caller
                        .map(|far| CallersAttribute { entries: far.entries - entries, ..far }),
                }],
            };
            pending.extend(
                sources(param)
                    .flat_map(|source| rivals.iter().map(move |&rival| (state, source, rival))),
            );
        }
    }
    true
}

fn disagreement(one: Loc, other: Loc) -> Diagnostic {
    let error = Diagnostic::error(
        one.max(other),
        "conflict: the same rule may be called here with either of two arguments",
    );
    let error = if one == other {
        error
    } else {
        error.with_related(one.min(other), "the other argument in this conflict")
    };
    error
        .with_note(
            "in one pass, the rule's actions run before the parser can tell which call it is in",
        )
        .with_help("add `deferred` to `#[parser(..)]`, to evaluate attributes after parsing")
}
