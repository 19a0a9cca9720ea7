//! Tries a range of seeds, and reports what differs.

use crate::case::Case;
use crate::judge::judge;
use crate::program::{Compiler, Transcript, source};
use crate::reference::{Manner, Reading};
use crate::shrink::{Finding, shrink};
use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};
use std::io::{self, Write};
use std::ops::Range;

/// How many grammars share a program, and so the cost of starting rustc and of linking.
const BATCH: usize = 10;

/// What to try.
pub struct Run {
    /// Each gives one grammar.
    pub seeds: Range<u64>,
    /// Whether a grammar with a difference is made smaller, which takes many compilations.
    pub shrinks: bool,
    /// Whether a grammar is compiled on only a few of the kinds that accept it, to try more grammars.
    pub samples: bool,
}

/// What was tried.
#[derive(Debug, Default)]
pub struct Summary {
    /// The grammars that some kind accepted.
    pub grammars: usize,
    /// Those of them in which precedence or `greedy` decided a parse.
    pub settled: usize,
    /// How many parsers of each kind were compiled.
    pub kinds: BTreeMap<String, usize>,
    /// The inputs that were sentences.
    pub valid: usize,
    /// The inputs that were not.
    pub invalid: usize,
    /// The inputs that the reference gave up on.
    pub undecided: usize,
    /// The calls of a parser's method.
    pub calls: usize,
    /// The seeds with a difference.
    pub failed: Vec<u64>,
}

impl Run {
    /// Writes each difference to `out` as soon as it is found.
    ///
    /// # Errors
    ///
    /// If cargo, rustc or a file fails for a reason that lies in no grammar.
    pub fn run(&self, out: &mut dyn Write) -> io::Result<Summary> {
        let (compiler, mut summary) = (Compiler::new()?, Summary::default());
        for start in self.seeds.clone().step_by(BATCH) {
            let (seeds, cases): (Vec<u64>, Vec<Case>) = (start..self.seeds.end)
                .take(BATCH)
                .filter_map(|seed| Some((seed, Case::from_seed(seed, self.samples)?)))
                .unzip();
            let transcripts = compiler.transcripts(&cases)?;
            for ((seed, case), transcripts) in seeds.into_iter().zip(cases).zip(transcripts) {
                summary.count(&case, &transcripts);
                let Some(difference) = judge(&case, &transcripts) else { continue };
                let mut finding = Finding { case, difference };
                if self.shrinks {
                    finding = shrink(finding, seed, &compiler)?;
                }
                writeln!(out, "=== seed {seed}\n{finding}")?;
                summary.failed.push(seed);
            }
        }
        Ok(summary)
    }
}

impl Summary {
    fn count(&mut self, case: &Case, transcripts: &[Transcript]) {
        self.grammars += 1;
        self.settled += usize::from(case.is_settled);
        for (parser, transcript) in case.parsers.iter().zip(transcripts) {
            *self.kinds.entry(parser.kind.to_string()).or_default() += 1;
            if let Transcript::Answers(answers) = transcript {
                self.calls += answers.len();
            }
        }
        for trial in &case.trials {
            *match trial.readings[&Manner::default()] {
                Reading::Valid(_) => &mut self.valid,
                Reading::Invalid(_) => &mut self.invalid,
                Reading::Unknown => &mut self.undecided,
            } += 1;
        }
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { grammars, settled, kinds, valid, invalid, undecided, calls, failed } = self;
        writeln!(f, "grammars: {grammars}, of which precedence or `greedy` decides {settled}")?;
        writeln!(f, "parsers: {} {kinds:?}", kinds.values().sum::<usize>())?;
        writeln!(f, "inputs: {valid} valid, {invalid} invalid, {undecided} undecided")?;
        writeln!(f, "calls: {calls}")?;
        write!(f, "seeds with a difference: {failed:?}")
    }
}

impl Display for Finding {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { case, difference } = self;
        let parser = &case.parsers[difference.parser];
        writeln!(f, "{}", source(&case.grammar, parser))?;
        let kinds: Vec<String> = case.parsers.iter().map(|it| format!("`{}`", it.kind)).collect();
        writeln!(f, "compiled as: {}", kinds.join(" "))?;
        let other = difference.other.map_or("the reference", |other| &kinds[other]);
        writeln!(f, "kind: `{}`, against {other}", parser.kind)?;
        if let Some(request) = &difference.request {
            let mishap =
                request.mishap.as_ref().map(|it| format!(", with {it:?}")).unwrap_or_default();
            writeln!(
                f,
                "call: {}_r{}({:?}){mishap}",
                request.method.name(),
                request.entry,
                request.input
            )?;
        }
        writeln!(f, "difference: {}", difference.mismatch)
    }
}
