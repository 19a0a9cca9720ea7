//! Tokens that a guard tells from another, such as the names of types in C.
//!
//! A guard may read what actions have written, so it is asked as late as can be: the parser first
//! takes every step that it would take whichever viable answer came.

use super::driver::{Driven, Handlers, Progress};
use super::run::{Context, Run};
use super::speculation::{Head, Speculation};
use super::stack::{Mark, Stack};
use crate::input::Lexer;
use crate::span::Span;
use alloc::vec::Vec;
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

/// What the next token may still turn out to be, while its guards wait. Its kind is meanwhile the
/// first of those.
#[derive(Default)]
pub(super) struct Answers {
    /// The guarded tokens that could come next and have not been asked about, the first last.
    guarded: Vec<TokenKind>,
    /// What it is if no guard holds. In `prefix_*` that may be the end of the input.
    base: Option<TokenKind>,
    /// Whether that could come next.
    is_base_viable: bool,
}

impl Answers {
    /// Those that could come next.
    fn viable(&self) -> impl Iterator<Item = TokenKind> + Clone {
        self.guarded.iter().copied().chain(self.base.filter(|_| self.is_base_viable))
    }
}

impl<L: Lexer, E> Run<L, E> {
    /// Notes which guards wait for the next token. Each of the `pairs`, which are in the order
    /// declared, is a guarded token and its base.
    #[inline]
    pub fn await_guards<const GUARDS: usize>(
        &mut self,
        pairs: [[TokenKind; 2]; GUARDS],
        admits: impl Fn(u16) -> bool,
    ) {
        self.find_answers(pairs, |_, kind| admits(kind.0));
    }

    #[inline]
    fn find_answers<const GUARDS: usize>(
        &mut self,
        pairs: [[TokenKind; 2]; GUARDS],
        mut admits: impl FnMut(&mut Speculation, TokenKind) -> bool,
    ) {
        let base = self.source.kind();
        if pairs.iter().all(|pair| pair[1] != base) {
            return;
        }
        let Some((Span { start, end }, _)) = self.source.inspect() else { return };
        let Context { speculation, answers, .. } = &mut **self.context.get_or_insert_default();
        let own = pairs.iter().rev().filter(|pair| pair[1] == base).map(|pair| pair[0]);
        answers.guarded.extend(own.filter(|&kind| admits(speculation, kind)));
        if let Some(&kind) = answers.guarded.last() {
            (answers.base, answers.is_base_viable) = (Some(base), admits(speculation, base));
            if !answers.is_base_viable && self.source.may_end_here() {
                (answers.base, answers.is_base_viable) = (Some(TokenKind::END), true);
            }
            self.source.replace(Token { kind, start, end });
        }
    }

    /// The answers for the next token, if a guard waits.
    #[inline]
    fn answers(&self) -> Option<&Answers> {
        self.context.as_ref().map(|it| &it.answers).filter(|answers| !answers.guarded.is_empty())
    }

    /// Asks the first guard that waits.
    fn ask_guard<H: ?Sized>(
        &mut self,
        host: &mut H,
        guards: &[Guard<H, Self, L::Value>],
    ) -> Option<()> {
        let (kind, (span, text)) = (self.source.kind(), self.source.inspect()?);
        let holds =
            (guards.iter().find(|guard| guard.kind == kind)?.holds)(host, self, text, span)?;
        let Context { answers, guarded, .. } = self.context.as_deref_mut()?;
        let token = Token { kind, start: span.start, end: span.end };
        if holds {
            answers.guarded.clear();
            guarded.push(token);
        } else {
            answers.guarded.pop();
            let kind = answers.guarded.last().copied().or(answers.base)?;
            self.source.replace(Token { kind, ..token });
        }
        Some(())
    }

    /// For recursive descent: asks guards until every viable answer has the same `way` on, or with
    /// no `way` until none waits.
    #[inline]
    pub fn ask_guards<H: ?Sized>(
        &mut self,
        host: &mut H,
        guards: &[Guard<H, Self, L::Value>],
        way: Option<&dyn Fn(u16) -> usize>,
    ) -> Option<()> {
        while let Some(answers) = self.answers()
            && way.is_none_or(|way| answers.viable().any(|it| way(it.0) != way(self.kind())))
        {
            self.ask_guard(host, guards)?;
        }
        Some(())
    }

    /// As [`drive`](Self::drive), for a grammar with these guarded tokens, in the order declared.
    pub fn drive_guarded<H: ?Sized, M: Mark, V, const GUARDS: usize>(
        &mut self,
        tables: &ParserTables<'_>,
        (host, states, values): (&mut H, &mut Stack<'static, M>, &mut V),
        compiled: &CompiledStates<'_>,
        handlers: Handlers<'_, H, Self, M, V>,
        guards: &[Guard<H, Self, L::Value>; GUARDS],
    ) -> Option<Progress> {
        let pairs = guards.each_ref().map(|guard| [guard.kind, guard.base]);
        loop {
            self.choose_by_stack(tables, states);
            let top = Head(states.height() - 1);
            self.find_answers(pairs, |speculation, kind| {
                speculation.admits(&tables.machine, states, top, kind)
            });
            while self.answers().is_some() {
                self.reduce_in_common(tables, states, |run, states, event| {
                    handlers.handle(event, host, run, states, values)
                })?;
                self.ask_guard(host, guards)?;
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

    /// Makes the reductions that all viable answers call for alike.
    fn reduce_in_common<'t, M: Mark>(
        &mut self,
        tables: &ParserTables<'_>,
        stack: &mut Stack<'t, M>,
        mut sink: impl FnMut(&mut Self, &mut Stack<'t, M>, Event) -> Option<()>,
    ) -> Option<()> {
        let (machine, kind, mut has_parted) = (&tables.machine, self.source.kind(), false);
        let outcome = machine.feed(&mut Driven { run: self, stack }, kind, |parser, event| {
            let (top, answers) = (parser.stack.top(), parser.run.answers());
            let is_common = |id| {
                let mut viable = answers.into_iter().flat_map(Answers::viable);
                viable.all(|it| machine.action(top, it) == Action::Reduce(id))
            };
            has_parted = !matches!(event, Event::Reduce(id, _) if is_common(id));
            match !has_parted && sink(parser.run, parser.stack, event).is_some() {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(()),
            }
        });
        if has_parted { Some(()) } else { self.progress(outcome).map(|_| ()) }
    }
}
