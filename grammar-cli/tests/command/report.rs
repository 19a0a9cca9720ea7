use crate::support::run;
use insta::assert_snapshot;
use serde_json::{Value, json};

const DANGLING: (&str, &str) = ("g.bnf", "S -> i S e S | i S | a\n");
const SUMS: (&str, &str) = ("g.y", "%left '+'\n%%\ne: e '+' e | 'n' ;\n");

fn page(file: (&str, &str), options: &[&str]) -> String {
    let run = run("report", file, &[&["-o", "-"], options].concat());
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stdout
}

/// The page's data, cut out as a browser would cut it.
pub fn data(page: &str) -> Value {
    let (_, rest) = page.split_once(r#"id="data">"#).unwrap();
    serde_json::from_str(rest.split_once("</script").unwrap().0).unwrap()
}

#[test]
fn report() {
    assert_snapshot!("report", run("report", DANGLING, &["-o", "g.html"]).shown());
    let mut data = data(&page(DANGLING, &["--parser", "lalr", "--input", "i a e a"]));
    // The wording is that of `check`, and has its snapshots there.
    for key in ["reason", "help"] {
        assert!(!data["conflicts"][0][key].take().is_null());
    }
    let lines = data.as_object().unwrap().iter().map(|(key, value)| format!("{key}: {value}\n"));
    assert_snapshot!("report_data", lines.collect::<String>());
}

#[test]
fn every_kind_has_its_tables_and_its_moves() {
    let verbs = |data: &Value| {
        let moves = data["parse"]["moves"].as_array().unwrap().iter();
        moves.map(|step| step[0].as_str().unwrap()).collect::<Vec<_>>().join(" ")
    };
    for (kind, tables) in [("slr", "lr"), ("ll1", "descent"), ("operator", "operator")] {
        let data = data(&page(SUMS, &["--parser", kind, "--input", "n + n"]));
        assert!(data[tables].is_object(), "{kind}");
        assert_eq!(verbs(&data), "shift reduce shift shift reduce reduce accept", "{kind}");
    }
    let top_down =
        |input| data(&page(("g.bnf", "S -> a {x} b"), &["--parser", "ll1", "--input", input]));
    assert_eq!(verbs(&top_down("a b")), "predict match out match accept");
    assert_eq!(verbs(&top_down("a b ?")), "predict match out match reject");
    let blocked = data(&page(DANGLING, &["--parser", "ll1", "--input", "a"]));
    assert_eq!((verbs(&blocked).len(), &blocked["clean"]), (0, &json!(false)));
}

#[test]
fn glr_has_its_choices_and_both_trees() {
    let data = |input| data(&page(DANGLING, &["--parser", "glr", "--input", input]));
    let ambiguous = data("i i a e a");
    assert_eq!(ambiguous["verdict"], "1 shift/reduce conflict, left to run time");
    assert_eq!(ambiguous["parse"]["choices"][0], 4);
    let trees = &ambiguous["parse"]["trees"];
    assert!(trees[0] != trees[1] && trees[1][0] == json!(["S", "nonterminal", 0]));
    assert!(data("i a e a")["parse"]["trees"].is_null());
}

#[test]
fn grammar_text_stays_text_and_nothing_is_fetched() {
    let names = ["\"</script>\"", "\"<!--\"", "\"/*SCRIPT*/\"", "\"<b>&amp;\""];
    let page = page(("g.bnf", &format!("S -> {}", names.join(" "))), &["--input", "</script>"]);
    assert_eq!(data(&page)["symbols"].as_array().unwrap()[1..5], names);
    assert_eq!(page.matches("</script").count(), 2);
    for forbidden in ["<!--", "<b>", "innerHTML", " src=", "url(", "https:"] {
        assert!(!page.contains(forbidden), "{forbidden}");
    }
}

#[test]
fn the_output_must_be_writable_and_not_the_grammar() {
    for (path, problem) in [("./g.bnf", "is being read"), ("absent/g.html", "cannot write")] {
        let run = run("report", DANGLING, &["-o", path]);
        assert!(run.status == 2 && run.stderr.contains(problem), "{}", run.shown());
    }
}

/// The body of the page, without its scripts, once Chromium has drawn the section at `fragment`.
pub fn drawn(page: &str, fragment: &str) -> String {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("report.html");
    std::fs::write(&path, page).unwrap();
    let mut browser = std::process::Command::new("chromium");
    browser.args(crate::browser::arguments(directory.path())).arg("--dump-dom");
    let output = browser.arg(format!("file://{}#{fragment}", path.display())).output().unwrap();
    let document = String::from_utf8(output.stdout).unwrap();
    document.split("<body>").nth(1).and_then(|body| body.split("<script").next()).unwrap().into()
}

#[test]
#[ignore = "needs `chromium` on the PATH"]
fn a_browser_draws_each_section() {
    let page = page(("g.bnf", "S -> i S '</script>' S | i S | a"), &["--input", "i a"]);
    let rules = drawn(&page, "rules");
    assert!(rules.contains("class=\"railroad\"") && rules.contains(">'&lt;/script&gt;'</text>"));
    assert!(drawn(&page, "sets").contains("Selection sets"));
    assert!(drawn(&page, "classes").contains("Chomsky type 2"));
    assert_eq!(drawn(&page, "automaton").matches("class=\"node ").count(), 7);
    assert!(drawn(&page, "automaton/4").contains("<a href=\"#automaton/5\">s5</a>/"));
    assert_eq!(drawn(&page, "conflicts").matches("class=\"tree\"").count(), 2);
    assert!(drawn(&page, "parse").contains("Step 1 of 5"));
}
