//! Tries a token on several stacks at once, where a generalised machine forks.
//!
//! The stacks share their entries, as in Tomita, "Efficient Parsing for Natural Language" (1986): two
//! that come to one state at one token become one entry, with an edge to each thing under it.
//!
//! A reduction goes down one edge at a time, and each place that it reaches is a [`Goal`] that is
//! pursued once. That makes the worst case cubic, as in Scott, Johnstone and Economopoulos, "BRNGLR"
//! (2007). An empty rule may add an edge to an entry that a reduction has already gone through, which
//! is the trouble that Scott and Johnstone's right-nulled tables (2006) avoid. Here the goals at
//! that entry go on along the new edge, so that the tables can stay those of `ielr`.

use super::forest::{Forest, Step, TreeId, Way};
use super::{Head, Landing, RealStates, Speculation, Tried};
use alloc::vec::Vec;
use core::iter::successors;
use grammar_tables::machine::{Action, Outcome, PackedMachine, ReductionId};
use grammar_tables::{StateId, TokenKind, id};

/// How many steps all the attempts of one parse may take, and how many more each of them earns.
const STEPS_IN_ADVANCE: usize = 1 << 24;
const STEPS_PER_ATTEMPT: usize = 256;
/// How many entries and trees there may be, and how many more for each token that is undecided.
const RECORDS_IN_ADVANCE: usize = 1 << 22;
const RECORDS_PER_TOKEN: usize = 128;

id! {
    /// Indexes [`Graph::junctions`].
    pub(super) JunctionId
}
id! {
    /// Indexes [`Graph::edges`].
    EdgeId
}
id! {
    /// Indexes [`Graph::goals`].
    GoalId
}

/// The kinds that a token is tried as.
#[derive(Clone, Copy)]
pub(crate) struct Readings {
    pub kind: TokenKind,
    /// For a soft keyword whose token could come next as well: that token.
    pub fallback: Option<TokenKind>,
}

impl From<TokenKind> for Readings {
    #[inline]
    fn from(kind: TokenKind) -> Self {
        Self { kind, fallback: None }
    }
}

/// What an entry has besides its [`Landing`], if several stacks were tried when it was made.
#[derive(Clone, Copy)]
pub(super) struct Junction {
    /// The place of its entry among the tried ones.
    owner: usize,
    /// The derivation of its symbol, on the way to the entry of its landing.
    pub tree: TreeId,
    /// The latest of its other edges.
    others: Option<EdgeId>,
    /// The next top of another stack after the same token.
    pub rival: Option<Head>,
    /// Whether there is more than one way from it to the real stack.
    pub is_tangled: bool,
    /// How many tokens it has read that the real stack has not.
    pub tokens: u32,
}

#[derive(Clone, Copy)]
struct Edge {
    owner: usize,
    below: Head,
    tree: TreeId,
    next: Option<EdgeId>,
}

/// What is left to do at an entry.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    /// Pop it and `left - 1` more, to finish a reduction.
    Pop { id: ReductionId, left: usize },
    /// Put a state on it.
    Push(StateId),
    /// Pop it, so that all the ways to accept meet on the entry under it.
    Accept,
}

#[derive(Clone, Copy)]
struct Goal {
    at: Head,
    task: Task,
    /// Every derivation of the symbols that have been popped on the way.
    tree: TreeId,
    /// The one before at the same entry.
    earlier: Option<GoalId>,
}

/// A shift or an `Accept`, which waits until every reduction for its token has been made.
struct Shift {
    from: Head,
    task: Task,
    step: Step,
}

/// The edges and rivals of the tried entries, and room for one attempt's work.
#[derive(Default)]
pub(super) struct Graph {
    junctions: Vec<Junction>,
    edges: Vec<Edge>,
    goals: Vec<Goal>,
    /// By entry, its latest goal. It is all `None` between two rounds of goals.
    latest_goals: Vec<Option<GoalId>>,
    shifts: Vec<Shift>,
    pub budget: Budget,
}

/// The steps that attempts have taken. Once they are too many, every later one fails.
#[derive(Clone, Copy, Default)]
pub(crate) struct Budget {
    spent: usize,
    earned: usize,
    is_exhausted: bool,
}

impl Budget {
    /// Gives `None` past the limit.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.spent = self.spent.saturating_add(steps);
        self.is_exhausted |= self.spent.saturating_sub(self.earned) > STEPS_IN_ADVANCE;
        (!self.is_exhausted).then_some(())
    }

    pub fn is_exhausted(self) -> bool {
        self.is_exhausted
    }
}

impl Speculation {
    #[inline]
    pub(super) fn junction(&self, real_height: usize, head: Head) -> Option<&Junction> {
        let tried = self.tried.get(head.0.checked_sub(real_height)?)?;
        Some(&self.graph.junctions[tried.junction?.index()])
    }

    /// The tops of the stacks that `head` stands for. It is the first itself.
    pub fn tops(&self, real_height: usize, head: Head) -> impl Iterator<Item = Head> {
        successors(Some(head), move |&top| self.junction(real_height, top)?.rival)
    }

    /// Whether `head` stands for just one stack.
    #[inline]
    pub fn is_single(&self, real_height: usize, head: Head) -> bool {
        self.junction(real_height, head).is_none_or(|it| it.rival.is_none() && !it.is_tangled)
    }

    /// Each entry that is directly under `head` on some stack.
    pub fn all_under(&self, real_height: usize, head: Head) -> impl Iterator<Item = Head> {
        let others = self.junction(real_height, head).and_then(|junction| junction.others);
        let edge = |id: Option<EdgeId>| id.map(|id| &self.graph.edges[id.index()]);
        let others = successors(edge(others), move |last| edge(last.next)).map(|edge| edge.below);
        [self.first_edge(real_height, head).0].into_iter().chain(others)
    }

    fn first_edge(&self, real_height: usize, head: Head) -> (Head, TreeId) {
        let tried = head.0.checked_sub(real_height).map(|index| &self.tried[index]);
        let tree = self.junction(real_height, head).map_or(TreeId::KNOWN, |junction| junction.tree);
        (tried.map_or(Head(head.0.wrapping_sub(1)), |tried| tried.landing.below), tree)
    }

    /// Tries a token on every stack that `head` stands for, and notes each step in `forest`.
    ///
    /// If it is shifted or accepted, the [latest](Self::latest) head stands for the stacks after it.
    pub fn advance(
        &mut self,
        machine: &PackedMachine<'_>,
        real: &dyn RealStates,
        head: Head,
        readings: Readings,
        forest: Option<&mut Forest>,
    ) -> Outcome {
        let (live, real_height) = (self.tried.len(), real.real_height());
        let Graph { junctions, edges, budget, .. } = &mut self.graph;
        while junctions.pop_if(|junction| junction.owner >= live).is_some() {}
        while edges.pop_if(|edge| edge.owner >= live).is_some() {}
        budget.earned = budget.earned.saturating_add(STEPS_PER_ATTEMPT);

        let tokens = self.junction(real_height, head).map_or(0, |junction| junction.tokens);
        let mut advance = Advance { machine, real, real_height, speculation: self, forest, tokens };
        let outcome = advance.run(head, readings).unwrap_or(Outcome::Exhausted);
        if !outcome.is_success() {
            self.tried.truncate(live);
        }
        outcome
    }
}

/// One token on its way. Its methods give `None` when the budget runs out.
struct Advance<'a> {
    machine: &'a PackedMachine<'a>,
    real: &'a dyn RealStates,
    real_height: usize,
    speculation: &'a mut Speculation,
    forest: Option<&'a mut Forest>,
    /// How many tokens the entries being made have read.
    tokens: u32,
}

/// One of a token's [`Readings`].
#[derive(Clone, Copy)]
struct Reading {
    kind: TokenKind,
    is_fallback: bool,
}

impl Advance<'_> {
    fn run(&mut self, head: Head, Readings { kind, fallback }: Readings) -> Option<Outcome> {
        self.speculation.graph.shifts.clear();
        // Each reading makes entries of its own, since it may call for other reductions.
        let fallback = fallback.map(|kind| Reading { kind, is_fallback: true });
        for reading in [Reading { kind, is_fallback: false }].into_iter().chain(fallback) {
            let mut next = Some(head);
            while let Some(top) = next {
                self.act(top, reading);
                next = self.speculation.junction(self.real_height, top).and_then(|it| it.rival);
            }
            self.pursue_goals(Some(reading))?;
        }

        let first = self.speculation.tried.len();
        self.tokens = self.tokens.saturating_add((kind != TokenKind::END).into());
        for index in 0..self.speculation.graph.shifts.len() {
            let Shift { from, task, step } = self.speculation.graph.shifts[index];
            self.reach(from, task, Way::Step(step));
        }
        self.pursue_goals(None)?;
        let Speculation { tried, graph, .. } = &mut *self.speculation;
        let count = tried.len() - first;
        let tops = graph.junctions.len() - count;
        for junction in graph.junctions[tops..].iter_mut().skip(1) {
            junction.rival = Some(Head(self.real_height + junction.owner - 1));
        }
        Some(match tried[first..].last() {
            None => Outcome::Rejected,
            Some(_) if kind == TokenKind::END => Outcome::Accepted,
            Some(top) => Outcome::Shifted(top.landing.state),
        })
    }

    fn state(&self, head: Head) -> StateId {
        match head.0.checked_sub(self.real_height) {
            Some(index) => self.speculation.tried[index].landing.state,
            None => self.real.real_state(head.0),
        }
    }

    /// Starts on all that the state at `top` does with a token.
    fn act(&mut self, top: Head, Reading { kind, is_fallback }: Reading) {
        let machine = self.machine;
        let listed = machine.action(self.state(top), kind);
        for action in machine.choices(listed) {
            let step = Step { action, is_choice: action != listed, is_fallback: false };
            let task = match action {
                Action::Reduce(id) => {
                    let task = self.task(top, id, machine.reduction(id).pop);
                    self.reach(top, task, Way::Step(step));
                    continue;
                }
                // A yacc grammar may name the end of the input. Shifting that leaves it there.
                Action::Shift(to) if kind == TokenKind::END => {
                    self.reach(top, Task::Push(to), Way::Step(step));
                    continue;
                }
                Action::Shift(to) => Task::Push(to),
                Action::Accept => Task::Accept,
                Action::Error | Action::Fork(_) => continue,
            };
            let step = Step { is_fallback, ..step };
            self.speculation.graph.shifts.push(Shift { from: top, task, step });
        }
    }

    /// What a reduction has to do at an entry, with `left` more to pop.
    fn task(&self, at: Head, id: ReductionId, left: usize) -> Task {
        match left {
            0 => Task::Push(self.machine.goto(self.state(at), self.machine.reduction(id).goto)),
            _ => Task::Pop { id, left },
        }
    }

    /// Adds a goal, or else another way to one that has been reached before.
    fn reach(&mut self, at: Head, task: Task, way: Way) {
        let Graph { goals, latest_goals, budget, .. } = &mut self.speculation.graph;
        budget.spend(1);
        if latest_goals.len() <= at.0 {
            latest_goals.resize(at.0 + 1, None);
        }
        let (earlier, goal) = (latest_goals[at.0], |id: Option<GoalId>| Some(goals[id?.index()]));
        let known = successors(goal(earlier), |it| goal(it.earlier)).find(|it| it.task == task);
        if let Some(known) = known {
            return self.forest.iter_mut().for_each(|forest| forest.add_way(known.tree, way));
        }
        let forest = self.forest.as_mut();
        let tree = forest.map_or(TreeId::KNOWN, |forest| forest.add_tree(way, at, self.tokens));
        latest_goals[at.0] = Some(GoalId::new(goals.len()));
        goals.push(Goal { at, task, tree, earlier });
    }

    /// Pursues the goals, and those that they lead to. New entries act on `reading`.
    fn pursue_goals(&mut self, reading: Option<Reading>) -> Option<()> {
        let (first, mut done) = (self.speculation.tried.len(), 0);
        while let Some(&goal) = self.speculation.graph.goals.get(done)
            && self.is_within_budget()
        {
            match goal.task {
                Task::Pop { .. } | Task::Accept => self.pop(goal),
                Task::Push(state) => self.push(goal, state, first, GoalId::new(done), reading),
            }
            done += 1;
        }
        let Graph { goals, latest_goals, .. } = &mut self.speculation.graph;
        goals.drain(..).for_each(|goal| latest_goals[goal.at.0] = None);
        self.find_tangles(first);
        self.is_within_budget().then_some(())
    }

    fn is_within_budget(&mut self) -> bool {
        let Speculation { tried, graph, .. } = &mut *self.speculation;
        // A trial of recovery keeps no forest, and drops its entries soon.
        let records = self.forest.as_ref().map_or(0, |forest| forest.size() + tried.len());
        let earned = (self.tokens as usize).saturating_mul(RECORDS_PER_TOKEN);
        graph.budget.is_exhausted |= records.saturating_sub(earned) > RECORDS_IN_ADVANCE;
        !graph.budget.is_exhausted
    }

    /// Takes a reduction down each edge of its entry.
    fn pop(&mut self, goal: Goal) {
        let (below, tree) = self.speculation.first_edge(self.real_height, goal.at);
        self.follow(goal, below, tree);
        let junction = self.speculation.junction(self.real_height, goal.at);
        let mut next = junction.and_then(|junction| junction.others);
        while let Some(edge) = next.map(|id| self.speculation.graph.edges[id.index()]) {
            self.follow(goal, edge.below, edge.tree);
            next = edge.next;
        }
    }

    /// Takes a reduction down one edge, whose symbol has the derivation `first`.
    fn follow(&mut self, goal: Goal, below: Head, first: TreeId) {
        let (task, appends) = match goal.task {
            Task::Pop { id, left } => {
                (self.task(below, id, left - 1), left == 1 && self.machine.merit(id).appends)
            }
            Task::Accept => (Task::Push(self.state(goal.at)), false),
            Task::Push(_) => return,
        };
        self.reach(below, task, Way::Join { first, rest: goal.tree, appends });
    }

    /// Puts `state` on the entry of the goal `id`. It joins any entry from `first` on that has that state.
    fn push(
        &mut self,
        goal: Goal,
        state: StateId,
        first: usize,
        id: GoalId,
        reading: Option<Reading>,
    ) {
        let Speculation { tried, graph, .. } = &mut *self.speculation;
        let (below, tree) = (goal.at, goal.tree);
        let same = (first..tried.len()).find(|&index| tried[index].landing.state == state);
        let owner = same.unwrap_or(tried.len());
        let head = Head(self.real_height + owner);
        let Some(junction) = same.and_then(|index| tried[index].junction) else {
            let under = below.0.checked_sub(self.real_height);
            tried.push(Tried {
                landing: Landing { below, state, refund: 0 },
                height: under.map_or(below.0 + 1, |index| tried[index].height) + 1,
                identity: None,
                junction: Some(JunctionId::new(graph.junctions.len())),
            });
            let tokens = self.tokens;
            graph.junctions.push(Junction {
                owner,
                tree,
                others: None,
                rival: None,
                is_tangled: false,
                tokens,
            });
            return reading.into_iter().for_each(|reading| self.act(head, reading));
        };
        let next = graph.junctions[junction.index()].others.replace(EdgeId::new(graph.edges.len()));
        graph.edges.push(Edge { owner, below, tree, next });

        // The reductions that have gone through the entry did not see this edge. Later ones will.
        let mut next = graph.latest_goals.get(head.0).copied().flatten();
        while let Some(other) = next {
            let waiting = self.speculation.graph.goals[other.index()];
            if other < id {
                self.follow(waiting, below, tree);
            }
            next = waiting.earlier;
        }
    }

    /// For the entries from `first` on, which have all their edges. Each landing is on an earlier one.
    fn find_tangles(&mut self, first: usize) {
        for index in first..self.speculation.tried.len() {
            let Tried { landing, junction: Some(id), .. } = self.speculation.tried[index] else {
                continue;
            };
            let below = self.speculation.junction(self.real_height, landing.below);
            let is_on_tangle = below.is_some_and(|below| below.is_tangled);
            let junction = &mut self.speculation.graph.junctions[id.index()];
            junction.is_tangled = is_on_tangle || junction.others.is_some();
        }
    }
}
