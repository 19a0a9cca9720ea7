//! Races parsers over many texts, by the thread's CPU time, with the drop of each result timed.

use cpu_time::ThreadTime;
use std::hint::black_box;
use std::process::exit;

const USAGE: &str = "options: [--rounds N] [--size BYTES] [--once] [CONTESTANT...]
  --size  about how much input to use
  --once  run one round with no warm-up, for callgrind --toggle-collect='*timed*'";

/// Contestants take turns on this much text: enough to warm the caches, and so little that a slow
/// spell of the machine hits them all.
const BATCH_BYTES: usize = 1 << 20;

#[derive(Clone, Copy)]
pub struct Contestant {
    pub name: &'static str,
    /// Parses a text, drops the result, and tells whether the text was valid.
    pub accepts: fn(&str) -> bool,
}

pub struct Race {
    pub size: Option<usize>,
    /// The first is the baseline.
    field: Vec<Contestant>,
    rounds: usize,
    warms_up: bool,
}

impl Race {
    /// The race that the command line asks for. If it names no contestant, all run.
    pub fn from_arguments(all: &[Contestant]) -> Self {
        let usage = || -> ! {
            let names: Vec<_> = all.iter().map(|contestant| contestant.name).collect();
            eprintln!("{USAGE}\ncontestants: {}", names.join(" "));
            exit(2)
        };
        let mut race = Self { size: None, field: Vec::new(), rounds: 5, warms_up: true };
        let mut arguments = std::env::args().skip(1);
        while let Some(argument) = arguments.next() {
            let mut number = || {
                arguments
                    .next()
                    .and_then(|n| n.parse().ok())
                    .filter(|&n| n > 0)
                    .unwrap_or_else(|| usage())
            };
            match argument.as_str() {
                "--rounds" => race.rounds = number(),
                "--size" => race.size = Some(number()),
                "--once" => (race.rounds, race.warms_up) = (1, false),
                name => race
                    .field
                    .push(*all.iter().find(|known| known.name == name).unwrap_or_else(|| usage())),
            }
        }
        if race.field.is_empty() {
            race.field = all.to_vec();
        }
        race
    }

    /// Prints each contestant's time: the sum, over the batches, of the median of its rounds.
    pub fn run(&self, texts: &[&str]) {
        let mut totals = vec![0.0; self.field.len()];
        for batch in batches(texts) {
            let mut times = vec![Vec::with_capacity(self.rounds); self.field.len()];
            if self.warms_up {
                self.field.iter().for_each(|contestant| check(contestant, batch));
            }
            for _ in 0..self.rounds {
                for (contestant, times) in self.field.iter().zip(&mut times) {
                    times.push(timed(contestant, batch));
                }
            }
            for (total, times) in totals.iter_mut().zip(&mut times) {
                times.sort_by(f64::total_cmp);
                *total += times[self.rounds / 2];
            }
        }

        let bytes: usize = texts.iter().map(|text| text.len()).sum();
        println!("{} texts, {bytes} bytes, {} rounds", texts.len(), self.rounds);
        println!("{:20}{:>12}{:>10}{:>8}", "", "CPU ms", "MB/s", "ratio");
        for (contestant, total) in self.field.iter().zip(&totals) {
            let (speed, ratio) = (bytes as f64 / total / 1e6, total / totals[0]);
            println!("{:20}{:12.3}{speed:10.1}{ratio:8.2}", contestant.name, total * 1e3);
        }
    }
}

fn batches<'a>(texts: &'a [&'a str]) -> impl Iterator<Item = &'a [&'a str]> {
    let mut bytes = 0;
    texts.split_inclusive(move |text| {
        bytes = bytes % BATCH_BYTES + text.len();
        bytes >= BATCH_BYTES
    })
}

fn check(contestant: &Contestant, texts: &[&str]) {
    for text in texts {
        assert!((contestant.accepts)(black_box(text)), "{} refuses:\n{text:.200}", contestant.name);
    }
}

/// Never inlined, so that a profiler can be pointed at it.
#[inline(never)]
fn timed(contestant: &Contestant, texts: &[&str]) -> f64 {
    let start = ThreadTime::now();
    check(contestant, texts);
    start.elapsed().as_secs_f64()
}
