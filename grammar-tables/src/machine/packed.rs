//! A machine's action and goto tables, packed. Every lookup takes constant time.

use super::comb::{Comb, PackedComb, Row};
use super::forks::PackedForks;
use super::{
    Action, ForkId, Forks, GotoId, Machine, Merit, Reduction, ReductionId, State, StateId,
};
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

    /// A reduction, with a copy of its column, which spares each one a step.
    struct ReductionRecord {
        reduction: Reduction,
        column: GotoColumn,
    }
}

/// An action of some machine, as [`ActionCodes`] number it.
#[derive(Clone, Copy)]
pub(super) struct ActionCode(u32);

/// Actions as numbers: first the shift to each state, then each reduction, then the other two, then
/// each fork. The test that tells a sort of action thus also shows that what it names is in range.
#[derive(Clone, Copy)]
struct ActionCodes {
    states: u32,
    reductions: u32,
}

impl ActionCodes {
    #[inline(always)]
    fn encode(self, action: Action) -> u32 {
        match action {
            Action::Shift(state) => state.0,
            Action::Reduce(reduction) => self.states + reduction.0,
            Action::Error => self.states + self.reductions,
            Action::Accept => self.states + self.reductions + 1,
            Action::Fork(fork) => self.states + self.reductions + 2 + fork.0,
        }
    }

    #[inline(always)]
    fn decode(self, code: u32) -> Action {
        if code < self.states {
            Action::Shift(StateId(code))
        } else if code - self.states < self.reductions {
            Action::Reduce(ReductionId(code - self.states))
        } else if code - self.states == self.reductions {
            Action::Error
        } else if code - self.states == self.reductions + 1 {
            Action::Accept
        } else {
            Action::Fork(ForkId(code - self.states - self.reductions - 2))
        }
    }
}

/// A [`Machine`], as the runtime reads it.
#[derive(Clone, Copy, Debug)]
pub struct PackedMachine<'t> {
    starts: Array<'t, StateId>,
    rows: Array<'t, ActionRow>,
    actions: PackedComb<'t>,
    reductions: Array<'t, ReductionRecord>,
    columns: Array<'t, GotoColumn>,
    gotos: PackedComb<'t>,
    /// Whether it has predictions. If not, it has no refunds, and the code for them folds away.
    is_top_down: bool,
    /// How many of the last reductions are jumps over unit chains.
    jumps: u32,
    /// By state.
    is_nesting: Array<'t, bool>,
    is_generalised: bool,
    has_preferences: bool,
    forks: PackedForks<'t>,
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

        let codes = ActionCodes {
            states: self.states.len() as u32,
            reductions: self.reductions.len() as u32,
        };
        let rows = self.action_rows(codes);
        let terminals =
            rows.iter().filter_map(|row| row.last()).map(|cell| cell[0] as usize + 1).max();
        let actions = Comb::new(&rows);
        let row = |(state, &base): (&State, &u32)| ActionRow {
            base,
            default: codes.encode(state.default),
        };
        writer.array(&self.states.iter().zip(&actions.bases).map(row).collect::<Vec<_>>());
        actions.write(terminals.unwrap_or(0), writer);

        let mut unusual = self.goto_columns();
        let usual: Vec<StateId> = unusual.iter_mut().map(take_usual).collect();
        let gotos = Comb::new(&unusual);
        let column = |(&base, usual)| GotoColumn { base, usual };
        let columns: Vec<GotoColumn> = gotos.bases.iter().zip(usual).map(column).collect();
        let record = |&reduction: &Reduction| ReductionRecord {
            reduction,
            column: columns[reduction.goto.index()],
        };
        writer.array(&self.reductions.iter().map(record).collect::<Vec<_>>());
        writer.array(&columns);
        gotos.write(self.states.len(), writer);

        let is_top_down = self.is_top_down();
        let is_jump = |it: &&Reduction| !is_top_down && it.production.is_none() && it.pop == 1;
        writer.flag(is_top_down);
        writer.number(self.reductions.iter().rev().take_while(is_jump).count() as u32);
        writer.array(&self.nesting_states(&unusual));

        let none = Forks::default();
        let forks = self.forks.as_ref().unwrap_or(&none);
        writer.flag(self.forks.is_some());
        writer.flag(forks.merits.iter().any(|merit| merit.preference > 0));
        forks.write(|action| codes.encode(action), writer);
    }

    fn is_top_down(&self) -> bool {
        let is_prediction =
            |reduction: &Reduction| reduction.production.is_none() && reduction.pop == 0;
        self.reductions.iter().any(|reduction| is_prediction(reduction) || reduction.refund > 0)
    }

    /// For each state, the actions that differ from its default.
    fn action_rows(&self, codes: ActionCodes) -> Vec<Row> {
        let mut rows = Vec::with_capacity(self.states.len());
        for state in &self.states {
            let (mut row, default) =
                (Row::with_capacity(state.actions.len()), codes.encode(state.default));
            for &(terminal, action) in &state.actions {
                if codes.encode(action) != default {
                    row.push([terminal.0, codes.encode(action)]);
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
        let is_top_down = self.is_top_down();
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
            is_top_down: reader.flag(),
            jumps: reader.number(),
            is_nesting: reader.array(),
            is_generalised: reader.flag(),
            has_preferences: reader.flag(),
            forks: PackedForks::read(reader),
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
        self.decode(self.code(state, token))
    }

    /// The same as a number, which takes no branch to find.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn code(&self, state: StateId, token: TokenKind) -> ActionCode {
        let row = self.rows.at(state.index());
        ActionCode(self.actions.get_or(row.base, token.0 as u32, row.default))
    }

    #[inline(always)]
    pub(super) fn decode(&self, code: ActionCode) -> Action {
        self.codes().decode(code.0)
    }

    /// The reduction that a code names, if it only replaces the top state and has nothing to show.
    #[inline(always)]
    pub(super) fn jump(&self, code: ActionCode) -> Option<ReductionId> {
        let ActionCodes { states, reductions } = self.codes();
        let first = reductions - self.jumps;
        let index = code.0.wrapping_sub(states + first);
        (index < self.jumps).then(|| ReductionId(first + index))
    }

    #[inline(always)]
    pub(super) fn encode(&self, action: Action) -> ActionCode {
        ActionCode(self.codes().encode(action))
    }

    #[inline(always)]
    fn codes(&self) -> ActionCodes {
        ActionCodes { states: self.rows.len() as u32, reductions: self.reductions.len() as u32 }
    }

    /// Whether it has [`Forks`].
    #[inline(always)]
    pub fn is_generalised(&self) -> bool {
        self.is_generalised
    }

    /// See [`Machine::choices`].
    #[inline]
    pub fn choices(&self, action: Action) -> impl Iterator<Item = Action> + use<'t> {
        let (codes, fork) =
            (self.codes(), if let Action::Fork(id) = action { Some(id) } else { None });
        let choices = fork.map(|fork| self.forks.codes(fork)).into_iter().flatten();
        choices.map(move |code| codes.decode(code)).chain(fork.is_none().then_some(action))
    }

    /// See [`Forks::merits`].
    #[inline]
    pub fn merit(&self, id: ReductionId) -> Merit {
        self.forks.merit(id)
    }

    /// Whether any reduction has a [preference](Merit::preference).
    #[inline]
    pub fn has_preferences(&self) -> bool {
        self.has_preferences
    }

    /// The state to push when a reduction to `column` uncovers `state`. Where the machine has no
    /// such goto, it is some state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn goto(&self, state: StateId, column: GotoId) -> StateId {
        self.goto_in(self.columns.at(column.index()), state)
    }

    /// The same for the column of a reduction.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn goto_after(&self, state: StateId, id: ReductionId) -> StateId {
        self.goto_in(self.reductions.at(id.index()).column, state)
    }

    #[inline(always)]
    fn goto_in(&self, column: GotoColumn, state: StateId) -> StateId {
        StateId(self.gotos.get_or(column.base, state.0, column.usual.0))
    }

    /// The reduction that an action names.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduction(&self, id: ReductionId) -> Reduction {
        let reduction = self.reductions.at(id.index()).reduction;
        Reduction { refund: if self.is_top_down { reduction.refund } else { 0 }, ..reduction }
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
