//! Makes a derivation from the steps of a parse.

use super::{Derivation, Record, RecordId};
use crate::error::{Error, Report, too_deep, too_many_choices};
use crate::input::{Input, Lexer, Rereader};
use crate::parser::run::Failure;
use crate::parser::{Run, Stack, Tiebreak};
use crate::recovery::first_error;
use alloc::vec::Vec;
use grammar_tables::machine::{Event, Outcome};
use grammar_tables::productions::PackedProductions;
use grammar_tables::{ParserTables, ProductionId, Token};

/// Where a node starts in each list of the derivation.
#[derive(Clone, Copy)]
struct Position {
    record: RecordId,
    token: u32,
}

/// Builds a derivation from shifts and reductions.
pub struct Recorder<'t> {
    productions: PackedProductions<'t>,
    derivation: Derivation,
    /// The nodes that have no parent yet.
    orphans: Vec<Position>,
    shifted: u32,
}

impl<'t> Recorder<'t> {
    /// Starts with no token read.
    #[inline]
    pub fn new(productions: PackedProductions<'t>) -> Self {
        Self { productions, derivation: Derivation::default(), orphans: Vec::new(), shifted: 0 }
    }

    #[inline(always)]
    fn here(&self) -> Position {
        Position { record: RecordId::new(self.derivation.records.len()), token: self.shifted }
    }

    /// Adds a token.
    #[inline(always)]
    pub fn shift(&mut self, token: Token) {
        self.orphans.push(self.here());
        self.derivation.tokens.push(token);
        self.shifted += 1;
    }

    /// Makes a node of the last few that have no parent, unless the production is a marker's.
    #[inline(always)]
    pub fn reduce(&mut self, production: ProductionId) {
        let Some(alternative) = self.productions.alternative_of(production) else { return };
        let first = self.orphans.len() - self.productions.children(alternative);
        // A node starts where its first child does, so that entry is now its own.
        let start = match self.orphans.get(first) {
            Some(&start) => start,
            None => {
                self.orphans.push(self.here());
                self.here()
            }
        };
        self.orphans.truncate(first + 1);
        let tokens = start.token..self.shifted;
        self.derivation.records.push(Record { alternative, first: start.record, tokens });
    }

    /// Whether one more record would have no id.
    #[inline(always)]
    fn is_full(&self) -> bool {
        self.derivation.records.len() >= u32::MAX as usize
    }

    /// The derivation of an input that ends at the offset `end`.
    #[inline]
    pub fn finish(mut self, end: usize) -> Derivation {
        self.derivation.tokens.push(Token::end_of_input(end));
        self.derivation
    }
}

/// Parses an input with no actions, and records how.
///
/// # Errors
///
/// The first syntax error, or `TooDeep` or `TooLarge`.
pub fn derive<E>(
    tables: &ParserTables<'_>,
    entry: usize,
    input: Input<'_>,
) -> Result<Derivation, Error<E>> {
    let mut run = Run::new(Rereader::new(input));
    if let Input::Repaired { .. } = input {
        // Recovery has reported the ambiguities.
        run.context.get_or_insert_default().look_ahead.tiebreak = Some(Tiebreak::First);
    }
    derive_from(&mut run, tables, entry, input)
}

/// As [`derive()`], but an ambiguous input is no error. It gets a second derivation.
///
/// # Errors
///
/// The first syntax error, or `TooDeep` or `TooLarge`.
pub fn derive_ambiguous<E>(
    tables: &ParserTables<'_>,
    entry: usize,
    input: Input<'_>,
) -> Result<(Derivation, Option<Derivation>), Error<E>> {
    let derive = |tiebreak| {
        let mut run = Run::new(Rereader::new(input));
        run.context.get_or_insert_default().look_ahead.tiebreak = Some(tiebreak);
        let derivation = derive_from(&mut run, tables, entry, input)?;
        Ok((derivation, run.context.is_some_and(|context| context.look_ahead.is_ambiguous)))
    };
    let (first, is_ambiguous) = derive(Tiebreak::First)?;
    let second = is_ambiguous.then(|| derive(Tiebreak::Second)).transpose()?;
    Ok((first, second.map(|(second, _)| second)))
}

fn derive_from<E>(
    run: &mut Run<Rereader<'_>, E>,
    tables: &ParserTables<'_>,
    entry: usize,
    input: Input<'_>,
) -> Result<Derivation, Error<E>> {
    let mut derivation = run.derive(tables, entry)?;
    derivation.find_trivia_boundaries(input);
    if let Input::Repaired { tokens, .. } = input {
        let indices = 0..tokens.tokens().len();
        derivation.inserted = indices.map(|index| tokens.origin(index).is_none()).collect();
    }
    Ok(derivation)
}

impl<L: Lexer, E> Run<L, E> {
    /// As [`derive`], for a buffered source. It finds no trivia boundaries.
    #[inline(never)]
    pub(in crate::parser) fn derive(
        &mut self,
        tables: &ParserTables<'_>,
        entry: usize,
    ) -> Result<Derivation, Error<E>> {
        if self.source.input().is_too_large() {
            return Err(Error::new(Report::too_large(self.source.text())));
        }
        let mut recorder = Recorder::new(tables.productions);
        let stack = &mut Stack::new(tables, entry, ());
        let outcome = self.step_through(
            tables,
            stack,
            |_| false,
            #[inline(always)]
            |run, _, event| match event {
                Event::Shift(_) => {
                    let (kind, start) = (run.source.kind(), run.boundary().next_start);
                    recorder.shift(Token { kind, start, end: run.source.pass(L::ANY_TOKEN)? });
                    Some(())
                }
                Event::Reduce(_, reduction) => {
                    reduction.production.into_iter().for_each(|id| recorder.reduce(id));
                    (!recorder.is_full()).then_some(())
                }
            },
        );
        let here = self.boundary().next_start;
        if outcome == Outcome::Accepted {
            return Ok(Derivation {
                layout: self.source.input().layout(),
                ..recorder.finish(here)
            });
        } else if recorder.is_full() {
            return Err(Error::new(Report::too_large(self.source.text())));
        }
        drop(recorder);
        if let Some(Failure::TooManyChoices(start)) = self.failure.take() {
            return Err(too_many_choices(start, self.source.text()));
        } else if outcome == Outcome::TooDeep && tables.machine.is_generalised() {
            // A replay learns of the depth only where a look ahead ends.
            return Err(too_deep(here, self.source.text()));
        }
        // Reductions by default may pass the limit before a token that is an error in any case.
        let error = first_error(tables, entry, self.source.input(), &[]);
        Err(error.map_or_else(|| too_deep(here, self.source.text()), Error::new))
    }
}
