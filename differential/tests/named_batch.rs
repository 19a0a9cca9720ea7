//! Random grammars with named attributes, the same each time.

#[test]
fn planned_visits_agree_with_evaluation_on_demand() {
    let summary = differential::named::run(0..200, 6).unwrap();
    assert!(summary.failures.is_empty(), "{summary}");

    // A generator that has gone dull would pass too.
    assert!(summary.accepted > 50 && summary.shown_circular > 50, "{summary}");
    assert!(summary.compiled == 6 && summary.most_visits >= 3, "{summary}");
}
