//! Matches that may not count: those of contextual rules, and of rules that look ahead.
//!
//! One run of the automaton serves every context. It notes how far each group of such rules
//! matched, and only then are their conditions tried, from the longest match down.

use super::memo::{BLOCK, CutShort, Memory};
use super::scan::Match;
use super::{DfaStateId, LexerTables, RuleId};
use crate::TokenKind;
use crate::record::{Array, Extent, Reader, Writer, record};
use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

/// Tells whether a contextual token could come next.
pub type Admits<'a> = &'a mut dyn FnMut(TokenKind) -> bool;

record! {
    /// A condition on the text after a rule's match.
    pub struct Lookahead {
        /// The rule.
        pub rule: RuleId,
        /// Where the automaton of lookaheads starts for it.
        pub start: DfaStateId,
        /// Whether that must not accept.
        pub is_negated: bool,
    }
}

/// The conditional part of a [`LexerDescription`](super::LexerDescription).
#[derive(Clone, Debug, Default)]
pub struct ConditionsDescription<'a> {
    /// For each state, the conditional rules that match there and beat its winner, best first.
    pub groups: Vec<&'a [RuleId]>,
    /// The lookaheads of all rules.
    pub lookaheads: Vec<Lookahead>,
    /// For each state of their automaton, whether it accepts.
    pub accepts: Vec<bool>,
    /// For each of those states in turn, where each class leads.
    pub targets: &'a [DfaStateId],
}

/// Numbers the distinct groups of conditional rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct GroupId(u16);

impl GroupId {
    pub const EMPTY: Self = Self(0);

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == Self::EMPTY.0
    }
}

/// The longest match of a group of conditional rules.
#[derive(Clone, Copy, Debug)]
pub(super) struct GroupMatch {
    pub group: GroupId,
    pub end: usize,
}

impl GroupMatch {
    /// Adds this to shorter `matches`, among which it replaces that of the same group.
    #[inline]
    pub fn add_to(self, matches: &mut Vec<Self>) {
        if let Some(shorter) = matches.iter().rposition(|other| other.group == self.group) {
            matches.remove(shorter);
        }
        matches.push(self);
    }
}

/// A [`ConditionsDescription`], as the runtime reads it. Without conditions all of it is empty.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conditions<'t> {
    group_of: Array<'t, u16>,
    groups: Array<'t, Extent>,
    members: Array<'t, RuleId>,
    lookaheads: Array<'t, Lookahead>,
    accepts: Array<'t, bool>,
    targets: Array<'t, u16>,
}

impl ConditionsDescription<'_> {
    pub(super) fn write(&self, writer: &mut Writer) {
        let (mut group_of, mut groups, mut members) = (Vec::new(), Vec::new(), Vec::new());
        if self.groups.iter().any(|group| !group.is_empty()) {
            let mut ids = BTreeMap::from([(&[][..], GroupId::EMPTY.0)]);
            groups = vec![Extent { start: 0, end: 0 }];
            for &group in &self.groups {
                group_of.push(*ids.entry(group).or_insert_with(|| {
                    groups.push(Extent::append(&mut members, group.iter().copied()));
                    groups.len() as u16 - 1
                }));
            }
        }
        writer.array(&group_of);
        writer.array(&groups);
        writer.array(&members);
        writer.array(&self.lookaheads);
        writer.array(&self.accepts);
        writer.array(&self.targets.iter().map(|state| state.0 as u16).collect::<Vec<_>>());
    }
}

impl<'t> Conditions<'t> {
    pub const fn read(reader: &mut Reader<'t>) -> Self {
        Self {
            group_of: reader.array(),
            groups: reader.array(),
            members: reader.array(),
            lookaheads: reader.array(),
            accepts: reader.array(),
            targets: reader.array(),
        }
    }

    /// Whether any state has a conditional rule.
    #[inline(always)]
    pub fn has_groups(&self) -> bool {
        !self.group_of.is_empty()
    }

    #[inline(always)]
    pub fn group(&self, state: DfaStateId) -> GroupId {
        match self.group_of.get(state.index()) {
            Some(id) => GroupId(id),
            None => GroupId::EMPTY,
        }
    }

    #[inline]
    pub fn rules(&self, group: GroupId) -> impl Iterator<Item = RuleId> {
        let extent = self.groups.get(group.0.into()).unwrap_or(Extent { start: 0, end: 0 });
        self.members.slice(extent).iter()
    }

    #[inline]
    pub fn lookaheads(&self, rule: RuleId) -> impl Iterator<Item = Lookahead> {
        self.lookaheads.iter().filter(move |lookahead| lookahead.rule == rule)
    }
}

impl LexerTables<'_> {
    /// The best match that counts, of the groups that the latest scan noted and its `sure` match.
    #[inline]
    pub(super) fn best_that_counts(
        &self,
        bytes: &[u8],
        sure: Option<Match>,
        admits: Admits<'_>,
        memory: &mut impl Memory,
    ) -> Option<Match> {
        for index in (0..memory.group_matches().len()).rev() {
            let GroupMatch { group, end } = memory.group_matches()[index];
            if sure.is_some_and(|sure| sure.end > end) {
                break;
            }
            for rule in self.conditions.rules(group) {
                let has_rule = |longer: &GroupMatch| {
                    self.conditions.rules(longer.group).any(|other| other == rule)
                };
                let found = Match { rule, end };
                if !memory.group_matches()[index + 1..].iter().any(has_rule)
                    && self.is_admitted(rule, admits)
                    && self.lookaheads_hold(bytes, found, memory)
                {
                    return Some(found);
                }
            }
        }
        sure
    }

    #[inline]
    pub(super) fn is_admitted(&self, rule: RuleId, admits: Admits<'_>) -> bool {
        let rule = self.rule(rule);
        !rule.is_contextual || admits(rule.kind)
    }

    #[inline]
    pub(super) fn lookaheads_hold(
        &self,
        bytes: &[u8],
        found: Match,
        memory: &mut impl Memory,
    ) -> bool {
        self.conditions.lookaheads(found.rule).all(|Lookahead { rule, start, is_negated }| {
            let sight = self.look(bytes, found.end, start, memory);
            if sight == Sight::RanOut && !is_negated {
                memory.cut_short(CutShort::Lookahead(rule));
            }
            (sight == Sight::Found) != is_negated
        })
    }

    /// Runs the automaton of lookaheads from `state`, up to its first match.
    fn look(
        &self,
        bytes: &[u8],
        mut at: usize,
        mut state: DfaStateId,
        memory: &mut impl Memory,
    ) -> Sight {
        let Conditions { accepts, targets, .. } = self.conditions;
        let sight = loop {
            if at == bytes.len() {
                break Sight::RanOut;
            }
            let (class, length) = self.class_at(bytes, at);
            state = DfaStateId(targets.at(state.index() * self.classes + class.index()).into());
            at += length;
            if state == DfaStateId::DEAD {
                break Sight::Absent;
            } else if accepts.at(state.index()) {
                break Sight::Found;
            } else if at % BLOCK < length
                && let Some(known) = memory.visit_ahead(at, state)
            {
                break known;
            }
        };
        memory.end_look(sight);
        sight
    }
}

/// Whether a text begins with what a lookahead is looking for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sight {
    Found,
    Absent,
    /// It does not, but a longer text might.
    RanOut,
}
