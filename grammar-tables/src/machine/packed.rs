//! A machine's action and goto tables, packed. Every lookup takes constant time.

use super::comb::{Comb, PackedComb, Row};
use super::{Action, GotoId, Machine, Reduction, ReductionId, StateId};
use crate::TokenKind;
use crate::record::{Array, Reader, Writer, record};
use alloc::{vec, vec::Vec};

record! {
    /// A row of the action table.
    struct ActionRow {
        /// Where it starts among the cells, whose columns are terminals.
        base: u32,
        /// The code of the action for a token that has no cell.
        default: u32,
    }

    /// A column of the goto table.
    struct GotoColumn {
        /// Where it starts among the cells, which are found by the uncovered state.
        base: u32,
        /// The goto of a state that has no cell.
        usual: StateId,
    }
}

/// An action as one number, which is small in a small machine. Shifts are even and reductions odd,
/// and the first of each stands for the two actions that name nothing.
impl Action {
    #[inline(always)]
    fn encode(self) -> u32 {
        match self {
            Self::Error => 0,
            Self::Accept => 1,
            Self::Shift(state) => 2 * (state.0 + 1),
            Self::Reduce(reduction) => 2 * (reduction.0 + 1) + 1,
        }
    }

    #[inline(always)]
    fn decode(code: u32) -> Self {
        match (code % 2, code / 2) {
            (0, 0) => Self::Error,
            (0, state) => Self::Shift(StateId(state - 1)),
            (_, 0) => Self::Accept,
            (_, reduction) => Self::Reduce(ReductionId(reduction - 1)),
        }
    }
}

/// A [`Machine`], as the runtime reads it.
#[derive(Clone, Copy, Debug)]
pub struct PackedMachine<'t> {
    starts: Array<'t, StateId>,
    rows: Array<'t, ActionRow>,
    actions: PackedComb<'t>,
    reductions: Array<'t, Reduction>,
    columns: Array<'t, GotoColumn>,
    gotos: PackedComb<'t>,
    /// By state.
    is_nesting: Array<'t, bool>,
}

impl Machine {
    /// The bytes for [`PackedMachine::new`]. There may be at most [`TokenKind::MAX_TERMINALS`].
    pub fn pack(&self) -> Vec<u8> {
        let mut writer = Writer::default();
        self.write(&mut writer);
        writer.bytes
    }

    pub(crate) fn write(&self, writer: &mut Writer) {
        writer.array(&self.starts);

        let actions = Comb::new(&self.action_rows());
        let row = |(state, &base): (&super::State, &u32)| ActionRow {
            base,
            default: state.default.encode(),
        };
        writer.array(&self.states.iter().zip(&actions.bases).map(row).collect::<Vec<_>>());
        actions.write(TokenKind::MAX_TERMINALS, writer);

        writer.array(&self.reductions);

        let mut unusual = self.goto_columns();
        let usual: Vec<StateId> = unusual.iter_mut().map(take_usual).collect();
        let gotos = Comb::new(&unusual);
        let column = |(&base, usual)| GotoColumn { base, usual };
        writer.array(&gotos.bases.iter().zip(usual).map(column).collect::<Vec<_>>());
        gotos.write(self.states.len(), writer);

        writer.array(&self.nesting_states(&unusual));
    }

    /// For each state, the actions that differ from its default.
    fn action_rows(&self) -> Vec<Row> {
        let mut rows = Vec::with_capacity(self.states.len());
        for state in &self.states {
            let (mut row, default) =
                (Row::with_capacity(state.actions.len()), state.default.encode());
            for &(terminal, action) in &state.actions {
                if action.encode() != default {
                    row.push([terminal.0, action.encode()]);
                }
            }
            rows.push(row);
        }
        rows
    }

    /// For each column, the states that have a goto in it, each with its target.
    fn goto_columns(&self) -> Vec<Row> {
        let count = self.reductions.iter().map(|reduction| reduction.goto.index() + 1).max();
        let mut columns = vec![Row::new(); count.unwrap_or(0)];
        for (from, state) in self.states.iter().enumerate() {
            for &(column, to) in &state.gotos {
                if columns.len() <= column.index() {
                    columns.resize(column.index() + 1, Row::new());
                }
                columns[column.index()].push([from as u32, to.0]);
            }
        }
        columns
    }

    /// See [`PackedMachine::is_nesting`]. A top-down machine lets entries off by refunds instead.
    fn nesting_states(&self, unusual_gotos: &[Row]) -> Vec<bool> {
        let is_prediction =
            |reduction: &Reduction| reduction.production.is_none() && reduction.pop == 0;
        let is_top_down = self.reductions.iter().any(is_prediction);
        let has_choice = |&(column, _): &(GotoId, _)| !unusual_gotos[column.index()].is_empty();
        self.states.iter().map(|state| is_top_down || state.gotos.iter().any(has_choice)).collect()
    }
}

/// Removes from a column the target that most of its gotos name, if there is a majority, else any.
/// This is Boyer and Moore's vote.
fn take_usual(column: &mut Row) -> StateId {
    let (mut leader, mut lead) = (0, 0u32);
    for &[_, to] in column.iter() {
        if lead == 0 {
            leader = to;
        }
        lead = if leader == to { lead + 1 } else { lead - 1 };
    }
    column.retain(|&[_, to]| to != leader);
    StateId(leader)
}

impl<'t> PackedMachine<'t> {
    /// Reads what [`Machine::pack`] wrote.
    pub const fn new(bytes: &'t [u8]) -> Self {
        Self::read(&mut Reader(bytes))
    }

    pub(crate) const fn read(reader: &mut Reader<'t>) -> Self {
        Self {
            starts: reader.array(),
            rows: reader.array(),
            actions: PackedComb::read(reader),
            reductions: reader.array(),
            columns: reader.array(),
            gotos: PackedComb::read(reader),
            is_nesting: reader.array(),
        }
    }

    /// The first state for an entry point.
    #[inline]
    pub fn start(&self, entry: usize) -> StateId {
        self.starts.at(entry)
    }

    /// What `state` does when `token` is next. An invalid token gets the default action, which is
    /// never a shift.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn action(&self, state: StateId, token: TokenKind) -> Action {
        let row = self.rows.at(state.index());
        Action::decode(match self.actions.get(row.base, token.0 as u32) {
            Some(code) => code,
            None => row.default,
        })
    }

    /// The state to push when a reduction to `column` uncovers `state`. Where the machine has no
    /// such goto, it is some state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn goto(&self, state: StateId, column: GotoId) -> StateId {
        let column = self.columns.at(column.index());
        match self.gotos.get(column.base, state.0) {
            Some(to) => StateId(to),
            None => column.usual,
        }
    }

    /// The reduction that an action names.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduction(&self, id: ReductionId) -> Reduction {
        self.reductions.at(id.index())
    }

    /// The number of states.
    #[inline]
    pub fn state_count(&self) -> usize {
        self.rows.len()
    }

    /// Whether an entry with this state counts towards the nesting limit. In an LR machine it does
    /// if it waits for a rule that has more than one use, so `a ^ b ^ c` costs one entry a level.
    #[inline]
    pub fn is_nesting(&self, state: StateId) -> bool {
        self.is_nesting.at(state.index())
    }
}
