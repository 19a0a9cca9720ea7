//! The general, nondeterministic pushdown automaton: Hopcroft and Ullman, "Introduction to Automata
//! Theory, Languages, and Computation", 1979, chapter 5.

use std::collections::{HashMap, HashSet};

/// An automaton given by its moves. States and symbols are names, and strings of symbols are
/// written with white space between them, the top of the stack first.
///
/// It accepts when its input is used up and its stack is empty, or if it has
/// [final states](Self::with_final_states), when its input is used up in one of those.
///
/// ```
/// use grammar_tools::textbook::{PushdownAutomaton, Run};
///
/// // aⁿbⁿ
/// let automaton = PushdownAutomaton::new("push", "Z")
///     .with_move(("push", "a", "Z"), ("push", "A Z"))
///     .with_move(("push", "a", "A"), ("push", "A A"))
///     .with_move(("push", "b", "A"), ("pop", ""))
///     .with_move(("pop", "b", "A"), ("pop", ""))
///     .with_move(("pop", "", "Z"), ("pop", ""));
///
/// let Run::Accepted(moves) = automaton.run("a a b b", 1000) else { panic!() };
/// let stacks: Vec<_> = automaton.replay(&moves).map(|at| at.stack.concat()).collect();
/// assert_eq!(stacks, ["Z", "AZ", "AAZ", "AZ", "Z", ""]);
/// assert_eq!(automaton.run("a b b", 1000), Run::Rejected);
/// ```
#[derive(Clone, Debug)]
pub struct PushdownAutomaton<'a> {
    start: &'a str,
    bottom: &'a str,
    final_states: Option<Vec<&'a str>>,
    moves: Vec<Move<'a>>,
}

#[derive(Clone, Debug)]
struct Move<'a> {
    from: &'a str,
    input: &'a str,
    top: &'a str,
    to: &'a str,
    pushed: Vec<&'a str>,
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Run {
    /// A shortest way to accept, as moves numbered from 0 in the order that they were added.
    Accepted(Vec<usize>),
    /// Every way was tried.
    Rejected,
    /// The steps ran out first, as they do when ε-moves can push without end.
    Undecided,
}

/// Where an automaton stands between two moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Configuration<'a> {
    /// Its state.
    pub state: &'a str,
    /// How many input symbols it has read.
    pub position: usize,
    /// Its stack, top first.
    pub stack: Vec<&'a str>,
}

impl<'a> PushdownAutomaton<'a> {
    /// An automaton with no moves, which starts in `start` with `bottom` on its stack.
    pub fn new(start: &'a str, bottom: &'a str) -> Self {
        Self { start, bottom, final_states: None, moves: Vec::new() }
    }

    /// Adds the move `(state, input, top) → (state, pushed)`. An empty `input` is ε.
    pub fn with_move(
        mut self,
        (from, input, top): (&'a str, &'a str, &'a str),
        (to, pushed): (&'a str, &'a str),
    ) -> Self {
        self.moves.push(Move { from, input, top, to, pushed: pushed.split_whitespace().collect() });
        self
    }

    /// Makes it accept by final state.
    pub fn with_final_states(mut self, states: &[&'a str]) -> Self {
        self.final_states = Some(states.to_vec());
        self
    }

    /// Tries every choice, breadth first, making at most `max_steps` moves in all.
    pub fn run(&self, input: &str, max_steps: usize) -> Run {
        let input: Vec<_> = input.split_whitespace().collect();
        let mut stacks = Stacks::default();
        let first = (self.start, 0, stacks.push(None, self.bottom));
        let mut seen = HashSet::from([first]);
        // Each configuration, with the one before it and the move between them.
        let mut reached = vec![(first, None::<(usize, usize)>)];
        let (mut next, mut steps) = (0, 0);
        while let Some(&((state, position, stack), _)) = reached.get(next) {
            let done = self.final_states.as_ref().map_or(stack.is_none(), |f| f.contains(&state));
            if done && position == input.len() {
                let path = std::iter::successors(reached[next].1, |link| reached[link.0].1);
                let mut moves: Vec<_> = path.map(|link| link.1).collect();
                moves.reverse();
                return Run::Accepted(moves);
            }
            for (number, step) in self.moves.iter().enumerate() {
                let Some((below, top)) = stack.map(|cell| stacks.cells[cell]) else { break };
                let reads = !step.input.is_empty();
                if (step.from, step.top) != (state, top)
                    || reads && input.get(position) != Some(&step.input)
                {
                    continue;
                } else if steps == max_steps {
                    return Run::Undecided;
                }
                steps += 1;
                let stack = step.pushed.iter().rfold(below, |stack, top| stacks.push(stack, top));
                let after = (step.to, position + usize::from(reads), stack);
                if seen.insert(after) {
                    reached.push((after, Some((next, number))));
                }
            }
            next += 1;
        }
        Run::Rejected
    }

    /// The first configuration, and the one after each of the `moves` of an accepting run.
    pub fn replay(&self, moves: &[usize]) -> impl Iterator<Item = Configuration<'a>> {
        let first = Configuration { state: self.start, position: 0, stack: vec![self.bottom] };
        let mut moves = moves.iter();
        std::iter::successors(Some(first), move |before| {
            let step = self.moves.get(*moves.next()?)?;
            let stack = [&step.pushed, before.stack.get(1..)?].concat();
            let position = before.position + usize::from(!step.input.is_empty());
            Some(Configuration { state: step.to, position, stack })
        })
    }
}

/// The top cell of a stack, or `None` for the empty one.
type Stack = Option<usize>;

/// Stacks that share their lower parts, so that equal stacks are one number.
#[derive(Default)]
struct Stacks<'a> {
    cells: Vec<(Stack, &'a str)>,
    known: HashMap<(Stack, &'a str), usize>,
}

impl<'a> Stacks<'a> {
    fn push(&mut self, below: Stack, top: &'a str) -> Stack {
        Some(*self.known.entry((below, top)).or_insert_with(|| {
            self.cells.push((below, top));
            self.cells.len() - 1
        }))
    }
}
