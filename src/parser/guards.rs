//! Tokens that a guard tells from another, such as the names of types in C.
//!
//! A guard may read what actions have written, so it is asked as late as can be: the parser first
//! makes every reduction that it would make whichever viable answer came.

use super::driver::{Driven, Handlers, Progress};
use super::run::Run;
use super::speculation::Head;
use super::stack::{Mark, Stack};
use crate::input::Lexer;
use crate::span::Span;
use core::ops::ControlFlow;
use grammar_tables::machine::{Action, CompiledStates, Event, Outcome, Stack as _};
use grammar_tables::{ParserTables, Token, TokenKind};

/// One guarded token, in a parser whose `self` is `H` and whose tokens carry `T`.
pub struct Guard<H: ?Sized, R, T> {
    /// What a token is if the guard holds.
    pub kind: TokenKind,
    /// What the lexer gives.
    pub base: TokenKind,
    /// Runs the guard on a token's text. `None` if that fails.
    pub holds: fn(&mut H, &mut R, T, Span) -> Option<bool>,
}

impl<L: Lexer, E> Run<L, E> {
    /// As [`drive`](Self::drive), for a grammar with these guarded tokens, in the order declared.
    pub fn drive_guarded<H: ?Sized, M: Mark, V, const GUARDS: usize>(
        &mut self,
        tables: &ParserTables<'_>,
        (host, states, values): (&mut H, &mut Stack<'static, M>, &mut V),
        compiled: &CompiledStates<'_>,
        handlers: Handlers<'_, H, Self, M, V>,
        guards: &[Guard<H, Self, L::Value>; GUARDS],
    ) -> Option<Progress> {
        loop {
            self.choose_by_stack(tables, states);
            let base = self.source.kind();
            let mut viable = guards.each_ref().map(|guard| {
                (guard.base == base && self.admits(tables, states, guard.kind))
                    .then_some(guard.kind)
            });
            let plain = viable.iter().any(Option::is_some) && self.admits(tables, states, base);
            for (index, guard) in guards.iter().enumerate() {
                let Some(kind) = viable[index].take() else { continue };
                let rivals = viable.iter().flatten().copied().chain(plain.then_some(base));
                self.reduce_in_common(tables, states, kind, rivals, |run, states, event| {
                    handlers.handle(event, host, run, states, values)
                })?;
                let (span, text) = self.source.inspect()?;
                if (guard.holds)(host, self, text, span)? {
                    let token = Token { kind, start: span.start, end: span.end };
                    self.source.replace(token);
                    self.context.get_or_insert_default().guarded.push(token);
                    break;
                }
            }
            let outcome = self.step_through(
                tables,
                states,
                |_| true,
                |run, states, event| handlers.handle(event, host, run, states, values),
            );
            if !matches!(outcome, Outcome::Shifted(state) if compiled.target(state).is_none()) {
                return self.progress(outcome);
            }
        }
    }

    fn admits<M: Mark>(
        &mut self,
        tables: &ParserTables<'_>,
        states: &mut Stack<'_, M>,
        kind: TokenKind,
    ) -> bool {
        let (context, top) = (self.context.get_or_insert_default(), Head(states.height() - 1));
        context.speculation.admits(&tables.machine, states, top, kind)
    }

    /// Makes the reductions that `kind` and each of its `rivals` call for alike.
    fn reduce_in_common<'t, M: Mark>(
        &mut self,
        tables: &ParserTables<'_>,
        stack: &mut Stack<'t, M>,
        kind: TokenKind,
        rivals: impl Iterator<Item = TokenKind> + Clone,
        mut sink: impl FnMut(&mut Self, &mut Stack<'t, M>, Event) -> Option<()>,
    ) -> Option<()> {
        let (machine, mut has_parted) = (&tables.machine, false);
        let outcome = machine.feed(&mut Driven { run: self, stack }, kind, |parser, event| {
            let top = parser.stack.top();
            let is_common =
                |id| rivals.clone().all(|it| machine.action(top, it) == Action::Reduce(id));
            has_parted = !matches!(event, Event::Reduce(id, _) if is_common(id));
            match !has_parted && sink(parser.run, parser.stack, event).is_some() {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(()),
            }
        });
        if has_parted { Some(()) } else { self.progress(outcome).map(|_| ()) }
    }
}
