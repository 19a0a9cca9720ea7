//! One mistake in a real program should give one error, and be repaired where it is.

use crate::mistakes::{Mistake, seeded};
use crate::parsers::{GRMTOOLS, OURS, Outcome, is_valid, tokens};
use cpu_time::ProcessTime;

pub fn compare() {
    let (mut originals, mut broken, mut harmless) = (Vec::new(), Vec::new(), Vec::new());
    for Mistake { original, text, .. } in seeded() {
        if is_valid(&text) {
            harmless.push(text);
        } else {
            originals.push(original);
            broken.push(text);
        }
    }
    println!("{} of the mistakes break the syntax", broken.len());
    println!("parser     repaired  one error   errors  broken ms  worst ms  unbroken ms");

    let mut reference = None;
    for (name, parse) in OURS.into_iter().chain([GRMTOOLS]) {
        assert!(harmless.iter().all(|text| parse(text).errors == 0), "{name} refuses a program");
        let (_, unbroken) = timed(&originals, parse);
        let (outcomes, times) = timed(&broken, parse);

        // The same language gives the same first error, but the end of input has no agreed place.
        let firsts = reference.get_or_insert_with(|| first_errors(&outcomes));
        for ((ours, theirs), text) in firsts.iter().zip(first_errors(&outcomes)).zip(&broken) {
            let is_at_end = tokens(text).iter().all(|token| token.start < *ours);
            assert!(is_at_end || *ours == theirs, "{name} has another first error in:\n{text}");
        }

        let share = |test: fn(&Outcome) -> bool| {
            100.0 * outcomes.iter().filter(|outcome| test(outcome)).count() as f64
                / outcomes.len() as f64
        };
        println!(
            "{name:9}{:9.2}%{:10.2}%{:9}{:11.0}{:10.1}{:13.0}",
            share(|outcome| outcome.repaired),
            share(|outcome| outcome.errors == 1),
            outcomes.iter().map(|outcome| outcome.errors).sum::<usize>(),
            times.iter().sum::<f64>(),
            times.iter().copied().fold(0.0, f64::max),
            unbroken.iter().sum::<f64>(),
        );
    }
}

fn first_errors(outcomes: &[Outcome]) -> Vec<usize> {
    outcomes.iter().map(|outcome| outcome.first_error.expect("the syntax is broken")).collect()
}

/// The outcome for each text, and its milliseconds.
fn timed(texts: &[String], parse: fn(&str) -> Outcome) -> (Vec<Outcome>, Vec<f64>) {
    let time = |text: &String| {
        let start = ProcessTime::now();
        (parse(text), start.elapsed().as_secs_f64() * 1e3)
    };
    texts.iter().map(time).unzip()
}
