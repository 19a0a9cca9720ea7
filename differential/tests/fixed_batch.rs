//! A few grammars, the same each time. The README tells how to try thousands.

use differential::Run;

#[test]
fn every_kind_agrees_with_the_reference() {
    let mut report = Vec::new();
    let run = Run { seeds: 0..30, shrinks: false, samples: false };
    let summary = run.run(&mut report).unwrap();
    assert!(summary.failed.is_empty(), "{}{summary}", String::from_utf8_lossy(&report));

    // A generator that has gone dull would pass too.
    assert!(summary.settled >= 3 && summary.valid > 400 && summary.invalid > 400, "{summary}");
    let compiled = ["lr1, __compiled_states = 1000", "lr1, __compiled_states = 4"];
    let documented = ["lr1", "lr1, deferred", "ielr", "ll1", "ll1, table", "ll1, deferred", "glr"];
    for kind in documented.into_iter().chain(compiled).chain(["lr1, deferred, __walk"]) {
        assert!(summary.kinds.contains_key(kind), "no `{kind}` in\n{summary}");
    }
}
