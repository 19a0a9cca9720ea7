//! Checks that all contestants agree with the hand-written parser, then times them interleaved.

mod cases;

use common::{Block, Value, generate};
use std::{hint::black_box, process::exit, time::Instant};

struct Contestant {
    name: &'static str,
    json: fn(&str) -> Option<Value<'_>>,
    lang: fn(&str) -> Option<Block<'_>>,
    calc: fn(&str) -> Option<i64>,
}

macro_rules! contestants {
    ($($name:literal => $krate:ident,)*) => {
        &[$(Contestant { name: $name, json: $krate::json, lang: $krate::lang, calc: $krate::calc },)*]
    };
}

/// The first is the baseline and always runs.
const CONTESTANTS: &[Contestant] = contestants! {
    "hand" => y_hand,
    "grammar-ll1" => y_grammar_ll1,
    "grammar-lr" => y_grammar_lr,
    "grammar-table" => y_grammar_table,
    "grammar-deferred" => y_grammar_deferred,
    "grammar-tree" => y_grammar_tree,
    "logos-hand" => y_logos_hand,
    "lalrpop" => y_lalrpop,
    "lalrpop-logos" => y_lalrpop_logos,
    "lalrpop-ascent" => y_lalrpop_ascent,
    "peg" => y_peg,
    "pest" => y_pest,
    "winnow" => y_winnow,
    "chumsky" => y_chumsky,
    "grmtools" => y_grmtools,
};

const WORKLOADS: [&str; 3] = ["json", "lang", "calc"];

fn main() {
    let (mut rounds, mut size, mut warm) = (11, 5_000_000, false);
    let (mut names, mut workloads) = (Vec::new(), Vec::new());
    let mut args = std::env::args().skip(1);
    while let Some(arg) = args.next() {
        let mut number = || args.next().and_then(|n| n.parse().ok()).filter(|&n| n > 0);
        match arg.as_str() {
            "--rounds" => rounds = number().unwrap_or_else(|| usage()),
            "--size" => size = number().unwrap_or_else(|| usage()),
            "--warm" => warm = true,
            name if WORKLOADS.contains(&name) => workloads.push(arg),
            name if CONTESTANTS.iter().any(|c| c.name == name) => names.push(arg),
            _ => usage(),
        }
    }
    let chosen = |list: &[String], name: &str| list.is_empty() || list.iter().any(|n| n == name);
    let mut field = vec![&CONTESTANTS[0]];
    field.extend(CONTESTANTS[1..].iter().filter(|c| chosen(&names, c.name)));

    let race = Race { field, rounds, warm };
    if chosen(&workloads, "json") {
        race.run("json", &generate::json(size), cases::JSON, |c, text| (c.json)(text));
    }
    if chosen(&workloads, "lang") {
        race.run("lang", &generate::lang(size), cases::LANG, |c, text| (c.lang)(text));
    }
    if chosen(&workloads, "calc") {
        race.run("calc", &generate::calc(size), cases::CALC, |c, text| (c.calc)(text));
    }
}

fn usage() -> ! {
    let names: Vec<_> = CONTESTANTS.iter().map(|c| c.name).collect();
    eprintln!("usage: race [--rounds N] [--size BYTES] [--warm] [WORKLOAD...] [CONTESTANT...]");
    eprintln!("workloads: {}\ncontestants: {}", WORKLOADS.join(" "), names.join(" "));
    exit(2)
}

struct Race {
    field: Vec<&'static Contestant>,
    rounds: usize,
    warm: bool,
}

impl Race {
    fn run<'a, T: PartialEq>(
        &self,
        workload: &str,
        input: &'a str,
        cases: cases::Cases,
        parse: impl Fn(&Contestant, &'a str) -> Option<T>,
    ) {
        let check = |text: &'a str, valid: bool| {
            let expected = parse(self.field[0], text);
            for c in &self.field {
                let got = parse(c, text);
                if got.is_some() != valid || got != expected {
                    let start: String = text.chars().take(60).collect();
                    eprintln!("{workload}: {} is wrong on {start:?} (valid: {valid})", c.name);
                    exit(1);
                }
            }
        };
        for &(valid, texts) in cases {
            texts.iter().for_each(|text| check(text, valid));
        }
        check(input, true);

        let mut times = vec![Vec::with_capacity(self.rounds); self.field.len()];
        for _ in 0..self.rounds {
            for (c, times) in self.field.iter().zip(&mut times) {
                reset_heap(self.warm);
                let (result, seconds) = timed(|| parse(c, black_box(input)));
                drop(result);
                times.push(seconds);
            }
        }

        times.iter_mut().for_each(|t| t.sort_by(f64::total_cmp));
        let middle = self.rounds / 2;
        println!("\n{workload}: {} bytes, {} rounds, results identical", input.len(), self.rounds);
        println!("{:16}    min ms  median ms  MB/s (min)  x hand (min)  x hand (median)", "");
        for (c, t) in self.field.iter().zip(&times) {
            println!(
                "{:16}{:10.3}{:11.3}{:12.1}{:14.2}{:17.2}",
                c.name,
                t[0] * 1e3,
                t[middle] * 1e3,
                input.len() as f64 / t[0] / 1e6,
                t[0] / times[0][0],
                t[middle] / times[0][middle],
            );
        }
    }
}

/// Never inlined, so that a profiler can be pointed at it.
#[inline(never)]
fn timed<T>(parse: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = black_box(parse());
    (result, start.elapsed().as_secs_f64())
}

/// Without this, glibc makes each contestant tidy up, or profit from, the heap that the one
/// before left behind. Freed memory goes back to the system, so that every run pays its page
/// faults like a fresh process; with `warm` it is all kept, so that no run pays any.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn reset_heap(warm: bool) {
    const M_TRIM_THRESHOLD: i32 = -1;
    const M_MMAP_MAX: i32 = -4;
    unsafe extern "C" {
        safe fn malloc_trim(pad: usize) -> i32;
        safe fn mallopt(param: i32, value: i32) -> i32;
    }
    if warm {
        mallopt(M_TRIM_THRESHOLD, i32::MAX);
        mallopt(M_MMAP_MAX, 0);
        // A large request merges the small free chunks.
        drop(black_box(Vec::<u8>::with_capacity(1 << 20)));
    } else {
        malloc_trim(0);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn reset_heap(_warm: bool) {}
