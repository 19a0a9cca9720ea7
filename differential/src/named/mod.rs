//! Holds named attributes to an evaluator that computes each on demand.
//!
//! The macro's verdict on a grammar takes no compiler, so it is checked for every seed. Those
//! that are compiled are the ones that visit some node more than once, and a few of the others.

mod generate;
mod model;
pub mod probe;
mod reference;

use crate::kinds::analysis;
use crate::program::Compiler;
use generate::Tree;
use model::Grammar;
use reference::Outcome;
use std::cmp::Reverse;
use std::ops::Range;
use std::{fmt, io};

const TREES: usize = 12;
/// How many grammars go into one program.
const BATCH: usize = 16;
/// The LL and the LR constructions inline and rewrite different things.
const KINDS: [&str; 2] = ["lalr", "ll1"];

/// What a run has seen.
#[derive(Debug, Default)]
pub struct Summary {
    /// The grammars that the macro accepted.
    pub accepted: usize,
    /// Those that it refused as circular.
    pub refused: usize,
    /// Those of the latter of which some tree was found to have a cycle.
    pub shown_circular: usize,
    /// The grammars that were compiled and run.
    pub compiled: usize,
    /// The most visits that one of those makes to a node.
    pub most_visits: usize,
    /// Each difference, with its seed and its grammar.
    pub failures: Vec<String>,
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { accepted, refused, shown_circular, compiled, most_visits, failures } = self;
        failures.iter().try_for_each(|failure| writeln!(f, "{failure}"))?;
        writeln!(f, "{refused} grammars refused, {shown_circular} of them with a circular tree")?;
        writeln!(f, "{accepted} accepted, and {compiled} run, with up to {most_visits} visits")?;
        write!(f, "{} differences", failures.len())
    }
}

/// A grammar, with some texts and what they must give.
struct Case {
    seed: u64,
    grammar: Grammar,
    texts: Vec<String>,
    expected: Vec<Option<Outcome>>,
}

/// Judges the grammar of each seed, and runs at most `to_compile` of them, those with the most visits.
///
/// # Errors
///
/// If rustc or a program cannot be started.
pub fn run(seeds: Range<u64>, to_compile: usize) -> io::Result<Summary> {
    let (mut summary, mut candidates) = (Summary::default(), Vec::new());
    for case in seeds.map(Case::new) {
        match case.verdict(&mut summary) {
            Err(fault) => summary.failures.push(case.report(&fault)),
            Ok(visits) if visits > 1 || visits == 1 && case.seed % 4 == 0 => {
                summary.most_visits = summary.most_visits.max(visits);
                candidates.push((visits, case));
            }
            Ok(_) => {}
        }
    }
    candidates.sort_by_key(|&(visits, _)| Reverse(visits));
    let chosen: Vec<Case> = candidates.into_iter().take(to_compile).map(|(_, case)| case).collect();
    let compiler = Compiler::new()?;
    for batch in chosen.chunks(BATCH) {
        let modules: String = batch.iter().map(Case::module).collect();
        let calls: String = batch.iter().map(|case| format!("seed{}::run();", case.seed)).collect();
        let output = compiler.run(&format!("{modules} fn main() {{ {calls} }}"))?;
        let mut lines = output.lines();
        for case in batch {
            summary.compiled += 1;
            let answers: Vec<&str> = lines.by_ref().take(TREES * (KINDS.len() + 1)).collect();
            summary.failures.extend(case.judge(&answers).err().map(|fault| case.report(&fault)));
        }
    }
    Ok(summary)
}

impl Case {
    fn new(seed: u64) -> Self {
        let random = &mut fastrand::Rng::with_seed(seed);
        let grammar = generate::grammar(random);
        let trees: Vec<Tree> = (0..TREES).map(|_| Tree::new(&grammar, random)).collect();
        let expected = trees.iter().map(|tree| reference::evaluate(&grammar, tree)).collect();
        Self {
            seed,
            grammar,
            texts: trees.iter().map(|tree| tree.words.join(" ")).collect(),
            expected,
        }
    }

    fn report(&self, fault: &str) -> String {
        format!("seed {}: {fault}\n{}", self.seed, self.grammar)
    }

    /// Checks that the macro refuses just what is not strongly non-circular, and gives the most
    /// visits that it plans to a node.
    fn verdict(&self, summary: &mut Summary) -> Result<usize, String> {
        let analysis =
            analysis(&format!("#[parser(lalr, deferred)] struct Host; {}", self.grammar));
        let errors: Vec<_> = analysis.diagnostics.iter().filter(|it| it.is_error()).collect();
        let is_sound = reference::is_strongly_non_circular(&self.grammar);
        let has_cycle = self.expected.contains(&None);
        if errors.iter().any(|it| !it.message.starts_with("circular"))
            || errors.is_empty() != is_sound
        {
            return Err(format!("strongly non-circular: {is_sound}; errors: {errors:#?}"));
        } else if is_sound && has_cycle {
            return Err("it is accepted, but a tree has a cycle".into());
        }
        *if is_sound { &mut summary.accepted } else { &mut summary.refused } += 1;
        summary.shown_circular += usize::from(has_cycle);
        Ok(analysis.flows.iter().flat_map(|flow| &flow.orders).map(Vec::len).max().unwrap_or(0))
    }

    /// Code that prints, for each text, a line from each kind's `parse_*` and one from `annotate_*`.
    fn module(&self) -> String {
        let Self { seed, grammar, texts, .. } = self;
        let (mut parsers, mut calls) = (String::new(), Vec::new());
        for (index, kind) in KINDS.iter().enumerate() {
            let annotate = if index == 0 { "annotate" } else { "" };
            parsers += &format!(
                "#[derive(Default)] struct Host{index}(differential::named::probe::Log);\n\
                 grammar::grammar! {{ #[parser({kind}, deferred, {annotate})] impl Host{index}; {grammar} }}\n"
            );
            calls.push((index, "parse_r0(text).unwrap()"));
        }
        calls.push((0, "annotate_r0(text).unwrap().0"));
        let print = |(index, call)| {
            format!(
                r#"let mut host = Host{index}::default(); println!("{{}} {{:?}}", host.{call}, host.0.0);"#
            )
        };
        let prints: String = calls.into_iter().map(print).collect();
        format!(
            "mod seed{seed} {{ {parsers} pub fn run() {{ for text in {texts:?} {{ {prints} }} }} }}\n"
        )
    }

    /// Every answer must have the reference's value and actions, and all in one order.
    fn judge(&self, answers: &[&str]) -> Result<(), String> {
        let mut answers = answers.chunks(KINDS.len() + 1);
        for (text, expected) in self.texts.iter().zip(&self.expected) {
            let lines = answers.next().ok_or_else(|| format!("no answer for `{text}`"))?;
            let mut numbers = lines[0].split([' ', '[', ',', ']']).filter_map(|it| it.parse().ok());
            let (value, mut actions) = (numbers.next(), numbers.collect::<Vec<u64>>());
            actions.sort_unstable();
            let found = value.map(|value| Outcome { value, actions });
            if found != *expected || lines.iter().any(|line| *line != lines[0]) {
                return Err(format!("`{text}` gives {lines:#?}, and not {expected:?}"));
            }
        }
        Ok(())
    }
}
