//! Every way in which the stacks of a generalised parser came about, and the choice among them.
//!
//! This is a shared packed parse forest, whose leaves are the machine's steps. Read from left to
//! right, the leaves of one tree are thus the steps that a deterministic parser must take.

use super::Head;
use super::graph::Budget;
use alloc::{vec, vec::Vec};
use core::cmp::Ordering;
use core::iter::successors;
use grammar_tables::id;
use grammar_tables::machine::{Action, PackedMachine};

id! {
    /// Some steps that lead from one stack to another, in one or more [`Way`]s.
    pub(crate) TreeId
}
id! {
    /// Indexes [`Forest::others`].
    WayId
}

impl TreeId {
    /// For a symbol on the real stack, which takes no more steps.
    pub(super) const KNOWN: Self = Self(u32::MAX);
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub action: Action,
    /// Whether it is one of a fork's.
    pub is_choice: bool,
    /// Whether it shifts as a plain token what could have been a keyword.
    pub is_fallback: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Way {
    Step(Step),
    /// A symbol, and then the rest of a handle with its reduction. If it `appends`, the symbol is a list.
    Join {
        first: TreeId,
        rest: TreeId,
        appends: bool,
    },
}

impl Way {
    /// The last comes first, as a stack needs them.
    fn parts_backwards(self) -> impl Iterator<Item = TreeId> {
        let parts = match self {
            Self::Step(_) => [TreeId::KNOWN; 2],
            Self::Join { first, rest, .. } => [rest, first],
        };
        parts.into_iter().filter(|&part| part != TreeId::KNOWN)
    }
}

struct Tree {
    /// The first that was found. Its parts are earlier trees, so these alone make no cycle.
    way: Way,
    others: Option<WayId>,
    stretch: Stretch,
}

/// Some of the input.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    /// The entry that ends where it starts.
    pub after: Head,
    /// How many tokens have been read at its end that the real stack has not.
    pub end: u32,
}

/// Which of two trees to take where nothing tells them apart.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Tiebreak {
    #[default]
    First,
    /// The other, at the first such place.
    Second,
}

/// The best way through a forest.
#[derive(Default)]
pub(crate) struct Verdict {
    /// The action to take at each fork, the last one first.
    pub choices: Vec<Action>,
    /// The tokens that are not to be keywords, counted from the first that was undecided.
    pub fallbacks: Vec<u32>,
    /// Where another way is as good, from left to right. None lies inside another.
    pub ambiguities: Vec<Stretch>,
}

/// The best of a tree's ways.
#[derive(Clone, Copy)]
struct Rank {
    way: Way,
    /// Another that is as good.
    tie: Option<Way>,
    /// How many preferred alternatives it uses.
    preference: u64,
    has_fallback: bool,
    /// Whether it may lead back to a tree that it is a part of, as only a rule that derives itself does.
    is_cyclic: bool,
}

#[derive(Default)]
pub(crate) struct Forest {
    trees: Vec<Tree>,
    /// The ways past the first of each tree, each with the next.
    others: Vec<(Way, Option<WayId>)>,
    /// Whether one way can be better than another. If not, a tree need keep only two.
    has_merits: bool,
    /// By tree, while a verdict is reached. It is empty if every tree has just one way.
    ranks: Vec<Option<Rank>>,
}

impl Forest {
    /// Empties it for a new look ahead.
    pub fn restart(&mut self, machine: &PackedMachine<'_>) {
        self.trees.clear();
        self.others.clear();
        self.ranks.clear();
        self.has_merits = machine.has_preferences();
    }

    pub(super) fn size(&self) -> usize {
        self.trees.len() + self.others.len()
    }

    pub(super) fn add_tree(&mut self, way: Way, after: Head, end: u32) -> TreeId {
        self.has_merits |= matches!(way, Way::Step(Step { is_fallback: true, .. }));
        self.trees.push(Tree { way, others: None, stretch: Stretch { after, end } });
        TreeId::new(self.trees.len() - 1)
    }

    pub(super) fn add_way(&mut self, tree: TreeId, way: Way) {
        self.has_merits |= matches!(way, Way::Step(Step { is_fallback: true, .. }));
        let others = &mut self.trees[tree.index()].others;
        if self.has_merits || others.is_none() {
            let next = others.replace(WayId::new(self.others.len()));
            self.others.push((way, next));
        }
    }

    fn ways(&self, tree: TreeId) -> impl Iterator<Item = Way> {
        let Tree { way, others, .. } = self.trees[tree.index()];
        let ways = successors(Some((way, others)), |&(_, next)| Some(self.others[next?.index()]));
        ways.map(|(way, _)| way)
    }

    fn rank(&self, tree: TreeId) -> Option<&Rank> {
        self.ranks.get(tree.index())?.as_ref()
    }

    fn best(&self, tree: TreeId) -> Way {
        self.rank(tree).map_or(self.trees[tree.index()].way, |rank| rank.way)
    }

    /// Chooses among the ways of the trees on a stack, which are given from the top down. Gives `None`
    /// if the budget runs out.
    pub(super) fn judge(
        &mut self,
        machine: &PackedMachine<'_>,
        mut pending: Vec<TreeId>,
        mut tiebreak: Tiebreak,
        budget: &mut Budget,
    ) -> Option<Verdict> {
        if !self.others.is_empty() {
            self.rank_all(machine, &pending, budget)?;
        }
        // The trees that lie above this many in `pending` are parts of an ambiguous one.
        let (mut verdict, mut outside) = (Verdict::default(), usize::MAX);
        while let Some(tree) = pending.pop() {
            budget.spend(1)?;
            let mut way = self.best(tree);
            if pending.len() < outside {
                outside = usize::MAX;
                if let Some(tie) = self.rank(tree).and_then(|rank| rank.tie) {
                    outside = pending.len();
                    verdict.ambiguities.push(self.difference(tree, way, tie));
                    if core::mem::take(&mut tiebreak) == Tiebreak::Second {
                        way = tie;
                    }
                }
            }
            pending.extend(way.parts_backwards());
            if let Way::Step(Step { action, is_choice, is_fallback }) = way {
                verdict.choices.extend(is_choice.then_some(action));
                verdict
                    .fallbacks
                    .extend(is_fallback.then(|| self.trees[tree.index()].stretch.end - 1));
            }
        }
        verdict.choices.reverse();
        Some(verdict)
    }

    /// Ranks each tree under `roots`, after its parts.
    fn rank_all(
        &mut self,
        machine: &PackedMachine<'_>,
        roots: &[TreeId],
        budget: &mut Budget,
    ) -> Option<()> {
        enum Visit {
            Enter(TreeId),
            Leave(TreeId),
        }
        self.ranks.resize(self.trees.len(), None);
        let mut is_entered = vec![false; self.trees.len()];
        let mut visits: Vec<Visit> = roots.iter().copied().map(Visit::Enter).collect();
        while let Some(visit) = visits.pop() {
            match visit {
                Visit::Enter(tree) if core::mem::replace(&mut is_entered[tree.index()], true) => {}
                Visit::Enter(tree) => {
                    visits.push(Visit::Leave(tree));
                    visits.extend(self.ways(tree).flat_map(Way::parts_backwards).map(Visit::Enter));
                }
                Visit::Leave(tree) => {
                    self.ranks[tree.index()] = Some(self.contest(machine, tree, budget)?)
                }
            }
        }
        Some(())
    }

    /// The best of a tree's ways: that with a keyword where they first read a token differently, or
    /// else that with the most preferred alternatives.
    fn contest(
        &self,
        machine: &PackedMachine<'_>,
        tree: TreeId,
        budget: &mut Budget,
    ) -> Option<Rank> {
        let mut ranks = self.ways(tree).map(|way| self.rank_of(machine, way));
        let mut best = ranks.next()?;
        for other in ranks {
            let [ours, theirs] = [best, other].map(|rank| self.fallbacks(tree, rank, budget));
            // A later first fallback is better, and none is best.
            let keywords =
                theirs?.into_iter().chain([u32::MAX]).cmp(ours?.into_iter().chain([u32::MAX]));
            match keywords.then(other.preference.cmp(&best.preference)) {
                Ordering::Greater if !other.is_cyclic => best = other,
                Ordering::Less => {}
                Ordering::Greater | Ordering::Equal => best.tie = Some(other.way),
            }
        }
        Some(best)
    }

    fn rank_of(&self, machine: &PackedMachine<'_>, way: Way) -> Rank {
        let mut rank =
            Rank { way, tie: None, preference: 0, has_fallback: false, is_cyclic: false };
        if let Way::Step(step) = way {
            rank.has_fallback = step.is_fallback;
            if let Action::Reduce(id) = step.action {
                rank.preference = machine.merit(id).preference.into();
            }
        }
        for part in way.parts_backwards().map(|part| self.rank(part)) {
            rank.is_cyclic |= part.is_none_or(|part| part.is_cyclic);
            rank.has_fallback |= part.is_some_and(|part| part.has_fallback);
            rank.preference =
                rank.preference.saturating_add(part.map_or(0, |part| part.preference));
        }
        rank
    }

    /// The ends of the tokens that one way of `tree` reads as no keywords, in order.
    fn fallbacks(&self, tree: TreeId, rank: Rank, budget: &mut Budget) -> Option<Vec<u32>> {
        let mut ends = Vec::new();
        let mut pending = Vec::from_iter(rank.has_fallback.then_some((tree, rank.way)));
        while let Some((tree, way)) = pending.pop() {
            budget.spend(1)?;
            if let Way::Step(_) = way {
                ends.push(self.trees[tree.index()].stretch.end);
            }
            let with_fallback =
                |part| Some((part, self.rank(part).filter(|it| it.has_fallback)?.way));
            pending.extend(way.parts_backwards().filter_map(with_fallback));
        }
        Some(ends)
    }

    /// The stretch of `tree`, less the elements of a list with which two of its ways both begin.
    fn difference(&self, tree: TreeId, one: Way, other: Way) -> Stretch {
        // The entries that hold the list before each of its elements, from the last element back.
        let shorter_lists = |way| {
            let split = |way| match way {
                Way::Join { first, rest, appends: true } => Some((first, rest)),
                _ => None,
            };
            let earlier = move |&(list, _): &(TreeId, _)| {
                (list != TreeId::KNOWN).then(|| split(self.best(list)))?
            };
            successors(split(way), earlier).map(|(_, rest)| self.trees[rest.index()].stretch.after)
        };
        // Later entries have higher numbers, so the two run in step.
        let (stretch, mut theirs) =
            (self.trees[tree.index()].stretch, shorter_lists(other).peekable());
        let shared = shorter_lists(one).find(|ours| {
            while theirs.next_if(|theirs| theirs > ours).is_some() {}
            theirs.peek() == Some(ours)
        });
        Stretch { after: shared.unwrap_or(stretch.after), ..stretch }
    }
}
