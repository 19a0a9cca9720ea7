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
    states: &'t [[u8; 12]],
    reductions: &'t [[u8; 16]],
    usual_gotos: &'t [[u8; 4]],
    /// Cells, or halves of wide ones.
    actions: &'t [[u8; 4]],
    gotos: &'t [[u8; 4]],
}

impl<'t> Tables<'t> {
    /// Reads what `grammar_core::pack::tables` wrote. Other bytes may panic, here or later.
    pub const fn new(bytes: &'t [u8]) -> Self {
        let (starts, rest) = section(bytes.split_at(1).1);
        let (states, rest) = records(rest);
        let (reductions, rest) = records(rest);
        let (usual_gotos, rest) = records(rest);
        let (actions, rest) = records(rest);
        Self {
            wide: bytes[0] == 4,
            starts,
            states,
            reductions,
            usual_gotos,
            actions,
            gotos: records(rest).0,
        }
    }

    /// The first state for an entry point.
    #[inline]
    pub fn start(&self, entry: usize) -> State {
        long(self.starts, 4 * entry)
    }

    /// What `state` does when a token of `kind` is next. An invalid token gets the default action,
    /// which is never a shift.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn action(&self, state: State, kind: Kind) -> Action {
        let record = &self.states[state as usize];
        let code = match self.cell(self.actions, long(record, 0), kind as u32) {
            Some(code) => code,
            None => long(record, 8),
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn goto(&self, state: State, column: u32) -> State {
        match self.cell(self.gotos, long(&self.states[state as usize], 4), column) {
            Some(to) => to,
            None => u32::from_le_bytes(self.usual_gotos[column as usize]),
        }
    }

    /// The reduction that an action names.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduction(&self, id: u32) -> Reduction {
        let record = &self.reductions[id as usize];
        Reduction {
            pop: long(record, 0) as usize,
            goto: long(record, 4),
            production: long(record, 8).checked_sub(1),
            refund: long(record, 12),
        }
    }

    /// The number of states.
    #[inline]
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The entry in `column` of the row that starts at `base`, if it has one.
    #[inline(always)]
    fn cell(&self, cells: &[[u8; 4]], base: u32, column: u32) -> Option<u32> {
        let at = base as usize + column as usize;
        if self.wide {
            return wide_cell(cells, at, column);
        } else if at >= cells.len() {
            return None;
        }
        let cell = u32::from_le_bytes(cells[at]);
        if cell & 0xffff == column { Some(cell >> 16) } else { None }
    }
}

#[cold]
fn wide_cell(halves: &[[u8; 4]], at: usize, column: u32) -> Option<u32> {
    let &[check, entry] = halves.as_chunks().0.get(at)?;
    (u32::from_le_bytes(check) == column).then_some(u32::from_le_bytes(entry))
}

/// The `u32` that starts at byte `at`.
#[inline(always)]
pub(crate) const fn long(bytes: &[u8], at: usize) -> u32 {
    let [a, b, c, d, ..] = *bytes.split_at(at).1 else { panic!("the tables are cut short") };
    u32::from_le_bytes([a, b, c, d])
}

const fn records<const N: usize>(bytes: &[u8]) -> (&[[u8; N]], &[u8]) {
    let (records, rest) = section(bytes);
    (records.as_chunks().0, rest)
}

const fn section(bytes: &[u8]) -> (&[u8], &[u8]) {
    bytes.split_at(4).1.split_at(long(bytes, 0) as usize)
}
