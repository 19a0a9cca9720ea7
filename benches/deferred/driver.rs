//! Prints the time of `deferred` as a ratio to that of the released commit: the least of some
//! interleaved rounds, with the drop not timed. The argument is the size of each input.

use common::generate;
use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 11;

fn ratio<T: PartialEq>(now: impl Fn() -> Option<T>, released: impl Fn() -> Option<T>) -> f64 {
    assert!(now().is_some() && now() == released());
    let mut least = [f64::MAX; 2];
    for _ in 0..ROUNDS {
        for (parse, least) in [&now as &dyn Fn() -> _, &released].into_iter().zip(&mut least) {
            let start = Instant::now();
            let _result = black_box(parse());
            *least = least.min(start.elapsed().as_secs_f64());
        }
    }
    least[0] / least[1]
}

fn main() {
    let size = std::env::args().nth(1).and_then(|size| size.parse().ok()).expect("a size");
    macro_rules! compare {
        ($($workload:ident)*) => {$(
            let text = generate::$workload(size);
            let time = ratio(|| y_grammar_deferred::$workload(&text), || released::$workload(&text));
            println!("{} {time:.2}", stringify!($workload));
        )*};
    }
    compare!(json lang calc);
}
