//! Finds the innermost `error` alternative that is open.
//!
//! That `error` can be shifted at some entry is not enough: it may belong to a rule that has ended
//! since. A stack shows that only once the next token has been seen, so the question is put
//! to the stack as it would be after each token that could have come next. On that, every entry is a
//! finished symbol, and `error` must not be a part of one.

use super::exits::{Exits, Way};
use super::stack::{Attempted, TrialStack};
use crate::parser::Head;
use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec::Vec;
use grammar_tables::{GotoId, StateId, TokenKind};

/// How many symbols before an `error` a finished rule that would take it in is looked for.
const HORIZON: usize = 16;

/// The end of a rule: a reduction that uncovers `below`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Completion {
    below: Head,
    rule: GotoId,
}

impl Completion {
    fn state(self, stack: &TrialStack<'_>) -> StateId {
        stack.tables.machine.goto(stack.state(self.below), self.rule)
    }
}

/// The rules that more input could complete on a stack, found from the top down as far as needed.
#[derive(Default)]
struct Prospects {
    found: BTreeSet<Completion>,
    pending: BinaryHeap<Completion>,
}

impl Prospects {
    /// So far only the rules that have the symbol at `head` in an alternative of their own.
    fn new(stack: &TrialStack<'_>, exits: &Exits<'_>, head: Head) -> Self {
        let mut prospects = Self::default();
        prospects.add(stack, exits, stack.state(head), stack.under(head, 1));
        prospects
    }

    fn add(&mut self, stack: &TrialStack<'_>, exits: &Exits<'_>, state: StateId, below: Head) {
        for exit in exits.of(state) {
            let Way::Reduce { pop, column } = exit.way else { continue };
            let completion = Completion { below: stack.under(below, pop - 1), rule: column };
            if self.found.insert(completion) {
                self.pending.push(completion);
            }
        }
    }

    /// Finds all that begin at `bottom` or above it.
    fn explore(&mut self, stack: &TrialStack<'_>, exits: &Exits<'_>, bottom: Head) {
        while let Some(&next) = self.pending.peek().filter(|next| next.below >= bottom) {
            self.pending.pop();
            self.add(stack, exits, next.state(stack), next.below);
        }
    }

    /// Those that begin at `below`.
    fn at(
        &mut self,
        stack: &TrialStack<'_>,
        exits: &Exits<'_>,
        below: Head,
    ) -> impl Iterator<Item = Completion> {
        self.explore(stack, exits, below);
        let [first, last] = [0, u32::MAX].map(|rule| Completion { below, rule: GotoId(rule) });
        self.found.range(first..=last).copied()
    }
}

/// The stack after a token that could have come next.
struct Continuation {
    /// The highest real entry that is left.
    kept: Head,
    /// The state on top of that.
    above: StateId,
    prospects: Prospects,
    /// The place in the input that was last asked about. Its highest entry speaks for it.
    judged: Option<usize>,
}

impl Continuation {
    /// Whether the `error` at `shifted`, which came after the real `entry`, reopens no rule.
    fn is_open(
        &mut self,
        stack: &TrialStack<'_>,
        exits: &Exits<'_>,
        entry: Head,
        shifted: Head,
    ) -> bool {
        let place = stack.read_at(entry);
        if entry > self.kept || self.judged.replace(place) == Some(place) {
            return false;
        }
        let mut with_error = Prospects::new(stack, exits, shifted);
        for &own in with_error.found.iter().filter(|own| own.below <= entry) {
            if self.prospects.at(stack, exits, own.below).any(|other| other.rule == own.rule) {
                return true;
            }
        }
        let bottom = horizon(stack, entry);
        with_error.explore(stack, exits, bottom);
        let mut around = with_error.found.iter().filter(|it| (bottom..=entry).contains(&it.below));
        !around.any(|&completion| self.reopens(stack, exits, completion, place))
    }

    /// Whether a rule that takes in an `error` at `place` is one that has ended.
    fn reopens(
        &mut self,
        stack: &TrialStack<'_>,
        exits: &Exits<'_>,
        completion: Completion,
        place: usize,
    ) -> bool {
        let (Completion { below, .. }, state) = (completion, completion.state(stack));
        let (finished, end) = match Head(below.0 + 1) {
            real if real <= self.kept => (stack.state(real), stack.read_at(real)),
            _ => (self.above, stack.read()),
        };
        // A left-recursive rule that is still growing may take an `error` in at its end.
        state == finished
            && (end > place
                || self.prospects.at(stack, exits, below).all(|it| it.state(stack) != state))
    }
}

/// The entry that is [`HORIZON`] symbols under `entry`, not counting empty ones.
fn horizon(stack: &TrialStack<'_>, entry: Head) -> Head {
    let is_symbol = |&index: &usize| stack.read_at(Head(index - 1)) < stack.read_at(Head(index));
    Head((1..=entry.0).rev().filter(is_symbol).nth(HORIZON).unwrap_or(0))
}

/// Pops the stack to the innermost open alternative with `error`, and tells whether there is one.
/// `exits` is filled when first needed.
pub(super) fn unwind<'t>(
    stack: &mut TrialStack<'t>,
    exits: &mut Option<Exits<'t>>,
    expected: &[TokenKind],
    error: TokenKind,
) -> bool {
    stack.admits(stack.top(), error)
        || stack.unwind_one(|stack| {
            let open = open_entry(stack, exits, expected, error);
            match open {
                Some(entry) => stack.unwind_to(entry),
                None => stack.close(),
            }
            stack.forget_after(stack.top());
            open.is_some()
        })
}

fn open_entry<'t>(
    stack: &mut TrialStack<'t>,
    exits: &mut Option<Exits<'t>>,
    expected: &[TokenKind],
    error: TokenKind,
) -> Option<Head> {
    let mut continuations = None;
    for entry in (0..stack.top().0).rev().map(Head) {
        if stack.is_closed_under(Head(entry.0 + 1)) {
            break;
        }
        let Attempted::Shifted(shifted) = stack.attempt(entry, error) else { continue };
        let exits = exits.get_or_insert_with(|| Exits::new(stack.tables, None));
        let all = continuations.get_or_insert_with(|| continue_with(stack, exits, expected));
        if all.iter_mut().any(|it| it.is_open(stack, exits, entry, shifted)) {
            return Some(entry);
        }
    }
    None
}

/// The end of the input finishes every rule, so it gives no continuation.
fn continue_with(
    stack: &mut TrialStack<'_>,
    exits: &Exits<'_>,
    kinds: &[TokenKind],
) -> Vec<Continuation> {
    let continuation = |&kind: &TokenKind| {
        let Attempted::Shifted(head) = stack.attempt(stack.top(), kind) else { return None };
        let first = stack.first_tried(head);
        let prospects = Prospects::new(stack, exits, head);
        let (kept, above) = (stack.under(first, 1), stack.state(first));
        Some(Continuation { kept, above, prospects, judged: None })
    };
    kinds.iter().filter_map(continuation).collect()
}
