//! What `glr` does at a fork: it reads on, with no action, until one choice is left.
//!
//! The tokens that it has read then come again, and the driver takes the choices that it has found.
//! So each token is looked at once more at most, however many forks lie inside the first.

use super::run::{Failure, Run};
use super::speculation::{Forest, Head, Readings, Tiebreak};
use super::stack::Stack;
use crate::input::Lexer;
use alloc::vec::Vec;
use grammar_tables::machine::{Action, Outcome, Stack as _};
use grammar_tables::{ParserTables, Token, TokenKind};

/// What a parse keeps from one look ahead to the next.
#[derive(Default)]
pub(super) struct LookAhead {
    forest: Forest,
    /// The actions for the forks that are still to come, the last one first.
    pub choices: Vec<Action>,
    /// How to get past an ambiguity. With `None` it is an error, unless the input has been repaired.
    pub tiebreak: Option<Tiebreak>,
    /// Whether one has been met.
    pub is_ambiguous: bool,
}

impl<L: Lexer, E> Run<L, E> {
    /// Looks ahead if the next token could be a soft keyword, and could be a plain token too.
    #[inline(never)]
    pub(super) fn look_past_keyword<M: Copy>(
        &mut self,
        tables: &ParserTables<'_>,
        stack: &mut Stack<'_, M>,
    ) -> Option<()> {
        if self.source.is_settled() {
            return Some(());
        }
        let (top, context) = (Head(stack.height() - 1), self.context.get_or_insert_default());
        let readings = context.speculation.readings(tables, stack, top, self.source.kind());
        if readings.fallback.is_some() {
            self.look_ahead(tables, stack, readings)
        } else {
            Some(())
        }
    }

    /// Stops the parse at a token that could not be chosen within the budget.
    #[cold]
    pub(super) fn give_up_choosing(&mut self) {
        let start = self.boundary().next_start;
        self.fail(Failure::TooManyChoices(start));
        self.source.replace(Token { kind: TokenKind::INVALID, start, end: start });
    }

    /// Finds the choices from the next token, which has these `readings`, to where there is only
    /// one stack again. Gives `None` at an error.
    #[inline(never)]
    pub(super) fn look_ahead<M: Copy>(
        &mut self,
        tables: &ParserTables<'_>,
        stack: &mut Stack<'_, M>,
        mut readings: Readings,
    ) -> Option<()> {
        let (machine, start) = (&tables.machine, self.boundary().next_start);
        let context = self.context.get_or_insert_default();
        let (speculation, state) = (&mut context.speculation, &mut context.look_ahead);
        let (mut head, mut excursion) = (Head(stack.height() - 1), self.source.start_excursion());
        state.forest.restart(machine);
        let verdict = loop {
            match speculation.advance(machine, stack, head, readings, Some(&mut state.forest)) {
                Outcome::Shifted(_) => self.source.pass_for_now(&mut excursion)?,
                Outcome::Accepted => {}
                Outcome::Exhausted => break None,
                _ => return None,
            }
            head = speculation.latest(stack);
            if readings.kind == TokenKind::END || speculation.is_single(stack.height(), head) {
                let tiebreak = state.tiebreak.unwrap_or_default();
                break speculation.judge(
                    machine,
                    stack.height(),
                    head,
                    &mut state.forest,
                    tiebreak,
                );
            }
            self.source.choose(tables, |kind| speculation.admits(machine, stack, head, kind));
            readings = speculation.readings(tables, stack, head, self.source.kind());
        };
        speculation.forget_after(stack, Head(stack.height() - 1));

        let Some(verdict) = verdict else {
            self.fail(Failure::TooManyChoices(start));
            return None;
        };
        if !verdict.ambiguities.is_empty() {
            state.is_ambiguous = true;
            state.tiebreak = state.tiebreak.map(|_| Tiebreak::First);
            if state.tiebreak.is_none() && self.source.repaired().is_none() {
                // A syntax error further on comes first, and the replay that finds it needs its tokens.
                self.source.read_to_end();
                return None;
            }
        }
        state.choices = verdict.choices;
        self.source.come_back(excursion, tables, &verdict.fallbacks);
        Some(())
    }
}
