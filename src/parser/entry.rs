//! What the generated methods do around the parser itself.

use super::derivation::Derivation;
use super::faults::Fault;
use super::run::{Failure, Run};
use super::walk::Walk;
use crate::error::{
    Cause, Error, ErrorKind, Locator, Recovered, action_failed, too_deep, too_large,
    too_many_choices, with_cause,
};
use crate::input::{Input, Lexer, PrefixLexer, TextLexer};
use crate::lexer::{CompiledLexer, Slice};
use crate::recovery::{RecoveryResult, diagnose_guarded, expected_after, recover};
use crate::tree::{Broken, Note, Tree, tree};
use alloc::vec::Vec;
use core::cell::Cell;
use grammar_tables::{ParserTables, TokenKind};

/// One `pub` rule of a grammar whose actions fail with `E`.
pub struct EntryPoint<E> {
    /// The grammar's tables.
    pub tables: &'static ParserTables<'static>,
    /// The tables that record a tree, whose machine makes every reduction that the other may
    /// leave out. They are the same unless some method needs one.
    pub deriving: &'static ParserTables<'static>,
    /// The tables that check an input before any action runs, whose machine may leave out still more.
    pub recognizing: &'static ParserTables<'static>,
    /// Which `pub` rule it is.
    pub index: usize,
    /// Finds the `source()` of an action's error.
    pub cause: Cause<E>,
}

/// A parse that can go over its input more than once.
fn buffered<L: Lexer, E>(mut lexer: L) -> Run<L, E> {
    lexer.buffer();
    Run::new(lexer)
}

/// The same, in which an action goes on after `report!`.
fn recovering<L: Lexer, E>(lexer: L) -> Run<L, E> {
    let mut run = buffered(lexer);
    run.reported = Some(Vec::new());
    run
}

impl<E> EntryPoint<E> {
    /// `parse_*`, in one pass.
    #[inline(always)]
    pub fn parse<L: Lexer, T>(
        self,
        lexer: L,
        parser: impl FnOnce(&mut Run<L, E>) -> Option<T>,
    ) -> Result<T, Error<E>> {
        if lexer.text().is_some_and(|text| u32::try_from(text.len()).is_err()) {
            return Err(too_large(lexer.text()));
        }
        let mut run = Run::new(lexer);
        parser(&mut run).ok_or_else(|| self.explain(&mut run))
    }

    /// `parse_*`, in one pass that starts only if the input is valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn parse_validated<L: Lexer, T>(
        self,
        lexer: L,
        parser: impl FnOnce(&mut Run<L, E>) -> Option<T>,
    ) -> Result<T, Error<E>> {
        let mut run = buffered(lexer);
        let value = if self.is_valid(&mut run) { parser(&mut run) } else { None };
        value.ok_or_else(|| self.explain(&mut run))
    }

    /// `parse_*`, by a walk over the derivation.
    pub fn evaluate<L: Lexer, T>(
        self,
        lexer: L,
        evaluator: impl FnOnce(&mut Walk<'_, L, E>) -> Option<T>,
    ) -> Result<T, Error<E>> {
        let mut run = buffered(lexer);
        let derivation = run.derive(self.tables, self.index)?;
        evaluator(&mut Walk::new(&derivation, &mut run)).ok_or_else(|| self.explain(&mut run))
    }

    /// `prefix_*`, where `parse` is what `parse_*` does with a lexer. Each of the `guards` is a guarded
    /// token and the token that it is on.
    pub fn prefix<'input, C: CompiledLexer, T>(
        self,
        lexer: TextLexer<'input, C>,
        guards: &[[TokenKind; 2]],
        parse: impl FnOnce(Self, PrefixLexer<'_, TextLexer<'input, C>>) -> Result<T, Error<E>>,
    ) -> Result<(T, &'input C::Text), Error<E>> {
        let (text, taken) = (lexer.text, Cell::new(0));
        let lexer = PrefixLexer::new(lexer, self.tables, self.index, guards, &taken);
        let value = parse(self, lexer)?;
        Ok((value, text.lexeme(taken.get(), text.as_bytes().len()).unwrap_or(text)))
    }

    /// `recover_*`, in one pass over the tokens, once they have been checked or repaired.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn recover<L: Lexer, T>(
        self,
        lexer: L,
        parser: impl FnOnce(&mut Run<L, E>) -> Option<T>,
    ) -> Recovered<T, E> {
        let (mut run, mut errors) = (recovering(lexer), Vec::new());
        let can_parse = self.is_valid(&mut run) || self.repair(&mut run, &mut errors);
        let value = if can_parse { parser(&mut run) } else { None };
        self.add_action_errors(&mut run, &mut errors);
        Recovered { value, errors }
    }

    /// `recover_*`, by a walk over the derivation.
    pub fn recover_deferred<L: Lexer, T>(
        self,
        lexer: L,
        evaluator: impl FnOnce(&mut Walk<'_, L, E>) -> Option<T>,
    ) -> Recovered<T, E> {
        let (mut run, mut errors) = (recovering(lexer), Vec::new());
        let mut derivation = run.derive(self.tables, self.index).ok();
        if derivation.is_none() && self.repair(&mut run, &mut errors) {
            let repaired = run.derive(self.tables, self.index);
            derivation = repaired.map_err(|error| insert_in_order(&mut errors, error)).ok();
        }
        let value = derivation.and_then(|found| evaluator(&mut Walk::new(&found, &mut run)));
        self.add_action_errors(&mut run, &mut errors);
        Recovered { value, errors }
    }

    /// `tree_*`
    pub fn tree<C: CompiledLexer<Text = str>>(
        self,
        lexer: TextLexer<'_, C>,
    ) -> Result<Tree<'_>, Error<E>> {
        let (text, mut run) = (lexer.text, Run::new(lexer));
        let derivation = run.derive(self.deriving, self.index)?;
        Ok(self.build_tree(derivation, &mut run, text, Vec::new()))
    }

    /// `syntax_*`, for the `pub` rule that is called `rule`.
    pub fn syntax<'input, C: CompiledLexer<Text = str>>(
        self,
        lexer: TextLexer<'input, C>,
        rule: &str,
    ) -> (Tree<'input>, Vec<Error<E>>) {
        let Self { tables, deriving, index, .. } = self;
        let text = lexer.text;
        let broken = Broken { tables, deriving, lexer: C::tables(), entry: index, rule, text };
        self.tree(lexer).map_or_else(|_| broken.tree(), |tree| (tree, Vec::new()))
    }

    /// `expected_*`
    pub fn expected<C: CompiledLexer>(self, lexer: TextLexer<'_, C>) -> Vec<&'static str> {
        let input = Input::Text { text: lexer.text.into(), lexer: C::tables() };
        expected_after(self.tables, self.index, input)
    }

    /// `annotate_*`
    pub fn annotate<'input, C: CompiledLexer<Text = str>, T>(
        self,
        lexer: TextLexer<'input, C>,
        evaluator: impl FnOnce(&mut Walk<'_, TextLexer<'input, C>, E>) -> Option<T>,
    ) -> Result<(T, Tree<'input>), Error<E>> {
        let (text, mut run) = (lexer.text, Run::new(lexer));
        let derivation = run.derive(self.deriving, self.index)?;
        let mut walk = Walk::new(&derivation, &mut run);
        let (value, notes) = (evaluator(&mut walk), walk.notes);
        let value = value.ok_or_else(|| self.explain(&mut run))?;
        Ok((value, self.build_tree(derivation, &mut run, text, notes)))
    }

    fn build_tree<'input>(
        &self,
        mut derivation: Derivation,
        run: &mut Run<impl Lexer, E>,
        text: &'input str,
        notes: Vec<Note>,
    ) -> Tree<'input> {
        derivation.find_trivia_boundaries(run.source.input());
        tree(self.deriving, &derivation, text, notes)
    }

    /// Reads the whole input with no actions, and goes back to its start if it is valid.
    /// It is inlined so that the tables are constants to the optimiser.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_valid(&self, run: &mut Run<impl Lexer, E>) -> bool {
        let is_valid =
            !run.source.input().is_too_large() && run.recognizes(self.recognizing, self.index);
        if is_valid {
            run.rewind();
        }
        is_valid
    }

    /// Finds the syntax errors, and has `run` read the repaired tokens. Tells whether there are any.
    #[cold]
    fn repair(&self, run: &mut Run<impl Lexer, E>, errors: &mut Vec<Error<E>>) -> bool {
        run.rewind();
        let RecoveryResult { errors: found, tokens } =
            recover(self.tables, self.index, run.source.input());
        *errors = found;
        let is_ambiguous = errors.iter().any(|error| error.kind() == ErrorKind::Ambiguous);
        tokens.map(|tokens| run.source.replay(tokens)).is_some() && !is_ambiguous
    }

    /// Adds what actions reported, and the failure that stopped the parse. A parser of repaired tokens
    /// also stops, with no failure, at an inserted one that has no value.
    fn add_action_errors(&self, run: &mut Run<impl Lexer, E>, errors: &mut Vec<Error<E>>) {
        if let Some(mut reported) = run.reported.take().filter(|reported| !reported.is_empty()) {
            // In order, they are located in one pass over the text.
            reported.sort_by_key(|fault| fault.span.start);
            let mut locator = Locator::new(run.source.text());
            let locate = |Fault { span, error }| {
                with_cause(Error::of_action(span, error, &mut locator), self.cause)
            };
            errors.extend(reported.into_iter().map(locate));
            errors.sort_by_key(|error| error.span().start);
        }
        if run.failure.is_some() {
            insert_in_order(errors, self.explain(run));
        }
    }

    /// Why a parse has stopped.
    #[cold]
    #[inline(never)]
    fn explain(&self, run: &mut Run<impl Lexer, E>) -> Error<E> {
        match run.failure.take() {
            None => {
                let guarded = run.context.as_ref().map_or(&[][..], |context| &context.guarded);
                diagnose_guarded(self.tables, self.index, run.source.input(), guarded)
            }
            Some(Failure::TooDeep(start)) => too_deep(start, run.source.text()),
            Some(Failure::TooManyChoices(start)) => too_many_choices(start, run.source.text()),
            Some(Failure::Action(Fault { span, error })) => {
                with_cause(action_failed(span, error, run.source.text()), self.cause)
            }
        }
    }
}

fn insert_in_order<E>(errors: &mut Vec<Error<E>>, new: Error<E>) {
    errors.insert(errors.partition_point(|error| error.span().start <= new.span().start), new);
}
