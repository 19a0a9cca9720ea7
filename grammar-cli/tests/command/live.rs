//! The live page, edited and clicked through.

use crate::browser::Browser;
use crate::server::Server;
use std::fs;

const LISTS: &str = r#"skip " ";
token Name = r"[a-z]+";
pub List { "[" Item* % "," "]" }
Item { Name, List }
"#;

fn open(files: &[(&str, &str)], options: &[&str]) -> (Server, Browser) {
    let server = Server::start(files, options);
    let mut page = Browser::open(&format!("http://{}/", server.address));
    page.sees(".facts", "no conflicts");
    (server, page)
}

fn go_to(page: &mut Browser, section: &str) {
    page.click(&format!("nav a[href='#{section}']"));
    page.sees("nav [aria-current]", &section[1..4]);
}

#[test]
#[ignore = "needs `chromium` on the PATH"]
fn a_browser_follows_each_edit() {
    let (server, mut page) = open(&[("g.grammar", LISTS)], &["--input", "[a, b]"]);

    // The input: its tree has no helper for the list.
    go_to(&mut page, "parse");
    assert_eq!(page.text(".tree text"), "List|[|Item|a|,|Item|b|]");
    page.fill("Input", "[[x]]");
    page.sees(".tree text", "List|[|Item|List|[|Item|x|]|]");
    page.sees("main tbody", "Shift x");
    page.click("main tbody button");
    page.sees(".status", "Step 1 of");
    page.fill("Input", "[a b]");
    page.sees(".outcome.bad", r#"xpected "," or "]""#);

    // The grammar: a mistake, then a conflict.
    page.fill("Grammar", &LISTS.replace("Name, List", "Nmae, List"));
    page.sees(".stale .problems", "4:8unknown rule or token Nmae");
    page.fill(
        "Grammar",
        &LISTS.replace("Name, List", r#"Name, List, Item "+" Item, Item "-" Item"#),
    );
    page.sees(".facts", "4 shift/reduce conflicts");
    go_to(&mut page, "conflicts");
    page.sees(".summary", "4 shift/reduce conflicts, from 1 cause");
    page.sees("nav .badge", "1 cause");
    page.sees(".tree text", r#""+""#);
    go_to(&mut page, "sets");
    page.sees("main .chip", r#""+""#);
    go_to(&mut page, "classes");
    page.sees("main tr", "ambiguousyestwo trees");
    assert_eq!(fs::read_to_string(server.path("g.grammar")).unwrap(), LISTS);
    page.click(".notice button");
    page.sees("main tr", "ambiguousno");

    // The kind.
    go_to(&mut page, "automaton");
    page.click(".graph a[href='#automaton/1']");
    page.sees(".graph .current text", "1|List");
    page.sees("main h2", "State 1");
    page.fill("Input", "[a]");
    for kind in page.text("[aria-label='Kind of parser'] option").split('|').skip(1) {
        page.choose("Kind of parser", kind);
        match kind {
            "operator" => page.sees(".problems", "not an operator grammar"),
            _ => page.sees(".kind", kind),
        }
    }
    page.choose("Kind of parser", "ll1");
    page.sees("body:not(.stale) .outcome", "Accepted");
}

#[test]
#[ignore = "needs `chromium` on the PATH"]
fn a_browser_reloads_what_changes_on_the_disk() {
    let main = r#"include "words.grammar"; pub A { Word } pub B { Word Word }"#;
    let files = [("g.grammar", main), ("words.grammar", r#"token Word = "w";"#)];
    let (server, mut page) = open(&files, &["--input", "vv"]);
    page.choose("Entry point", "B");
    page.choose("File", "words.grammar");
    page.fill("Grammar", r#"token Word = "v";"#);
    page.sees(".outcome", "Accepted");

    // A change to one file leaves the edits to another.
    fs::write(server.path("g.grammar"), main.replace("pub A", "pub Alone")).unwrap();
    page.sees(".gallery h2", "Alone");
    page.sees(".outcome", "Accepted");

    fs::write(server.path("words.grammar"), r#"token Word = "u";"#).unwrap();
    page.sees("textarea", r#""u""#);
    page.sees(".outcome.bad", "invalid character");
    page.sees(".notice", "Restore my edits");
    page.click(".notice button");
    page.sees(".outcome", "Accepted");

    drop(server);
    page.sees(".notice", "is not running");
}

#[test]
#[ignore = "needs `chromium` on the PATH"]
fn a_browser_shows_both_trees_on_glr() {
    let (_server, mut page) = open(&[("g.bnf", "E -> n")], &["--input", "n + n + n"]);
    page.fill("Grammar", "E -> E + E | n");
    page.choose("Kind of parser", "glr");
    page.sees(".facts", "1 shift/reduce conflict, left to run time");
    page.sees(".outcome.good", "more than one tree");
    go_to(&mut page, "parse");
    page.sees(".way text", "E|E|E|n|+|E|n|+|E|n");
    page.sees(".way text", "E|E|n|+|E|E|n|+|E|n");
    page.sees("main tbody", "chosen by reading ahead");
    page.fill("Input", "n + n + + n");
    page.sees(".machine", "Read ahead from here. Reject: expected");
}
