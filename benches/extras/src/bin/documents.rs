//! Times JSON documents, given as arguments, beside the hand-written parser and serde_json.

use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 101;

/// The seconds that a parse takes, without dropping its result.
fn timed<T>(parse: impl FnOnce() -> Option<T>) -> f64 {
    let start = Instant::now();
    let result = black_box(parse());
    let seconds = start.elapsed().as_secs_f64();
    assert!(result.is_some(), "the document is not JSON");
    seconds
}

fn main() -> std::io::Result<()> {
    let contestants: [(&str, fn(&str) -> f64); 4] = [
        ("hand", |text| timed(|| y_hand::json(text))),
        ("grammar-ll1", |text| timed(|| y_grammar_ll1::json(text))),
        ("grammar-lr", |text| timed(|| y_grammar_lr::json(text))),
        ("serde_json", |text| timed(|| serde_json::from_str::<serde_json::Value>(text).ok())),
    ];
    for path in std::env::args_os().skip(1).map(std::path::PathBuf::from) {
        let text = std::fs::read_to_string(&path)?;
        assert_eq!(y_grammar_ll1::json(&text), y_hand::json(&text));
        assert_eq!(y_grammar_lr::json(&text), y_hand::json(&text));
        let mut times = contestants.map(|_| Vec::new());
        for _ in 0..ROUNDS {
            for ((_, run), times) in contestants.iter().zip(&mut times) {
                // A large request makes the allocator tidy up now, rather than in the next parse.
                drop(black_box(Vec::<u8>::with_capacity(1 << 16)));
                times.push(run(black_box(&text)));
            }
        }
        let medians = times.map(|mut times| *times.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1);
        for ((name, _), median) in contestants.iter().zip(medians) {
            println!("{} {name} {:.2}", path.file_name().unwrap_or_default().display(), median / medians[0]);
        }
    }
    Ok(())
}
