//! Named attributes, in `check`, `parse` and `report`.

use crate::report::data;
use crate::support::run;
use insta::assert_snapshot;
use serde_json::json;

fn binary(argument: &str) -> String {
    format!(
        r#"grammar! {{
    #[parser(deferred)]
    struct Binary;
    pub Number -> f64 {{ "." part:Bits[{argument}] => part.value }}
    Bits[scale: i32] -> {{ length: i32, value: f64 }} {{
        b:Bit[scale] => {{ length: 1, value: b }}
        rest:Bits[scale + 1] b:Bit[scale] => {{ length: rest.length + 1, value: rest.value + b }}
    }}
    Bit[scale: i32] -> f64 {{ "0" => 0.0, "1" => 2f64.powi(scale) }}
}}
"#
    )
}

#[test]
fn check_walks_through_a_cycle() {
    let sound = binary("-part.length");
    assert_eq!(run("check", ("g.rs", &sound), &[]).status, 0);
    assert_eq!(run("parse", ("g.rs", &sound), &["--input", ".01"]).status, 0);
    assert_snapshot!("cycle", run("check", ("g.rs", &binary("part.value as i32")), &[]).shown());
    let unknown = run("check", ("g.rs", &binary("part.lenght")), &[]);
    assert!(unknown.status == 1 && unknown.shown().contains("did you mean `length`?"));
}

#[test]
fn the_report_has_each_graph_and_its_visits() {
    let rules =
        &data(&run("report", ("g.rs", &binary("-part.length")), &["-o", "-"]).stdout)["attributes"];
    let number = &rules[0]["alternatives"][0];
    assert_eq!(number["items"], r#""." part:Bits[-part.length]"#);
    let labels: Vec<_> =
        number["nodes"].as_array().unwrap().iter().map(|it| &it["label"]).collect();
    assert_eq!(labels, ["part[scale]", "part.length", "part.value", "Number"]);
    assert_eq!(
        (&number["edges"], &number["through"]),
        (&json!([[1, 0], [2, 3]]), &json!([[0, 2]]))
    );
    let work = json!([
        { "visit": "part", "given": [], "gives": [1] },
        { "compute": 0 },
        { "visit": "part", "given": [0], "gives": [2] },
    ]);
    assert_eq!(number["orders"], json!([[{ "given": [], "work": work, "gives": [3] }]]));
    assert_eq!(rules[1]["rule"], "Bits");
    let visits = json!([
        { "given": [], "work": [{ "compute": 2 }], "gives": [2] },
        { "given": [0], "work": [{ "compute": 1 }, { "compute": 3 }], "gives": [3] },
    ]);
    assert_eq!(rules[1]["alternatives"][0]["orders"], json!([visits]));
}

#[test]
#[ignore = "needs `chromium` on the PATH"]
fn a_browser_draws_them() {
    let page = run("report", ("g.rs", &binary("-part.length")), &["-o", "-"]).stdout;
    let bits = crate::report::drawn(&page, "attributes/1");
    assert!(bits.contains(">takes scale</text>") && bits.contains(">rest[scale]</text>"), "{bits}");
    assert_eq!(bits.matches("class=\"edge through").count(), 1);
}
