//! A parser's packed tables, in the format that `grammar_core::pack::tables` describes.

use crate::token::Kind;

/// A state's number in its machine.
pub type State = u32;

/// What a state does on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Reject the token.
    Error,
    /// Consume the token and push this state.
    Shift(State),
    /// Apply the reduction with this number, leaving the token.
    Reduce(u32),
    /// The input is a sentence.
    Accept,
}

/// Pops some states, then pushes the one that the uncovered state's goto names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// How many states go.
    pub pop: usize,
    /// The column of the goto to follow.
    pub goto: u32,
    /// The production that is complete, or `None` for a silent reduction.
    pub production: Option<u32>,
    /// How many entries stop counting as nesting.
    pub refund: u32,
}

impl Reduction {
    /// The depth of the entry that this pushes on one of depth `below`. The first entry of a stack
    /// has depth 0, and a shift adds 1.
    #[inline]
    pub const fn depth(self, below: u32) -> u32 {
        below.saturating_add(1).saturating_sub(self.refund)
    }
}

/// The action and goto tables of a machine. Every lookup takes constant time.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'t> {
    wide: bool,
    starts: &'t [u8],
    states: &'t [u8],
    reductions: &'t [u8],
    actions: &'t [u8],
    gotos: &'t [u8],
    usual_gotos: &'t [u8],
}

impl<'t> Tables<'t> {
    /// Reads what `grammar_core::pack::tables` wrote. Other bytes may panic, here or later.
    pub const fn new(bytes: &'t [u8]) -> Self {
        let (starts, rest) = section(bytes.split_at(1).1);
        let (states, rest) = section(rest);
        let (reductions, rest) = section(rest);
        let (actions, rest) = section(rest);
        let (gotos, rest) = section(rest);
        let (usual_gotos, _) = section(rest);
        Self { wide: bytes[0] == 4, starts, states, reductions, actions, gotos, usual_gotos }
    }

    /// The first state for an entry point.
    #[inline]
    pub fn start(&self, entry: usize) -> State {
        self.word(self.starts, entry)
    }

    /// What `state` does when a token of `kind` is next. An invalid token gets the default action,
    /// which is never a shift.
    #[inline(always)]
    pub fn action(&self, state: State, kind: Kind) -> Action {
        let record = self.state(state);
        let code = match self.cell(self.actions, long(record, 0), kind as u32) {
            Some(code) => code,
            None => self.word(record, if self.wide { 2 } else { 4 }),
        };
        match code {
            0 => Action::Error,
            1 => Action::Accept,
            _ if code & 1 == 0 => Action::Shift(code / 2 - 1),
            _ => Action::Reduce(code / 2 - 1),
        }
    }

    /// The state to push when a reduction to `column` uncovers `state`. Where the machine has no
    /// such goto, it is some state.
    #[inline(always)]
    pub fn goto(&self, state: State, column: u32) -> State {
        match self.cell(self.gotos, long(self.state(state), 4), column) {
            Some(to) => to,
            None => self.word(self.usual_gotos, column as usize),
        }
    }

    /// The reduction that an action names.
    #[inline(always)]
    pub fn reduction(&self, id: u32) -> Reduction {
        let size = 4 * self.width();
        let record = &self.reductions[id as usize * size..id as usize * size + size];
        Reduction {
            pop: self.word(record, 0) as usize,
            goto: self.word(record, 1),
            production: self.word(record, 2).checked_sub(1),
            refund: self.word(record, 3),
        }
    }

    /// The number of states.
    #[inline]
    pub fn state_count(&self) -> usize {
        self.states.len() / (8 + self.width())
    }

    #[inline(always)]
    fn width(&self) -> usize {
        if self.wide { 4 } else { 2 }
    }

    #[inline(always)]
    fn state(&self, state: State) -> &'t [u8] {
        let size = 8 + self.width();
        &self.states[state as usize * size..state as usize * size + size]
    }

    #[inline(always)]
    fn word(&self, words: &[u8], index: usize) -> u32 {
        if self.wide {
            long(words, 4 * index)
        } else {
            words[2 * index] as u32 | (words[2 * index + 1] as u32) << 8
        }
    }

    /// The entry in `column` of the row that starts at `base`, if it has one.
    #[inline(always)]
    fn cell(&self, cells: &[u8], base: u32, column: u32) -> Option<u32> {
        let size = 2 * self.width();
        let at = (base as usize + column as usize) * size;
        if at + size > cells.len() {
            return None;
        }
        let cell = &cells[at..at + size];
        if self.word(cell, 0) == column { Some(self.word(cell, 1)) } else { None }
    }
}

/// The `u32` that starts at byte `at`.
#[inline(always)]
pub(crate) const fn long(bytes: &[u8], at: usize) -> u32 {
    (bytes[at + 3] as u32) << 24
        | (bytes[at + 2] as u32) << 16
        | (bytes[at + 1] as u32) << 8
        | bytes[at] as u32
}

const fn section(bytes: &[u8]) -> (&[u8], &[u8]) {
    bytes.split_at(4).1.split_at(long(bytes, 0) as usize)
}
