use crate::server::Server;
use crate::support::{run, run_among};
use serde_json::{Value, json};
use std::fs;

const SUMS: (&str, &str) = ("g.bnf", "E -> E + id | id\n");

fn messages(answer: &Value) -> Vec<&str> {
    let diagnostics = answer["diagnostics"].as_array().unwrap().iter();
    diagnostics.map(|diagnostic| diagnostic["message"].as_str().unwrap()).collect()
}

fn last_move(answer: &Value) -> &Value {
    &answer["parse"]["moves"].as_array().unwrap().last().unwrap()[0]
}

#[test]
fn the_page_is_the_report_with_editors() {
    let server = Server::start(&[SUMS], &["--parser", "slr", "--input", "id </script>"]);
    assert!(server.address.starts_with("127.0.0.1:"));
    let page = server.send("GET / HTTP/1.1\nHost: {here}", b"");
    assert_eq!((page.status, page.text.matches("</script").count()), (200, 2));
    assert!(page.text.contains(r#""kind":"slr","start":null,"input":"id \u003c/script>""#));

    let report = run("report", SUMS, &["-o", "-"]).stdout;
    let (_, script) = report.split_once("\"use strict\";").unwrap();
    let (drawing, _) = script.split_once("showReport(embedded)").unwrap();
    assert!(page.text.contains(drawing) && !report.contains("fetch("));

    let mut data = crate::report::data(&report);
    assert_eq!(data["classes"], server.ask("classes", json!({}))["classes"]);
    data.as_object_mut().unwrap().remove("classes");
    assert_eq!(data, server.ask("grammar", json!({}))["report"]);
}

#[test]
fn answers_follow_the_draft_and_the_file_is_never_written() {
    let server = Server::start(&[SUMS], &[]);
    let texts = json!({"g.bnf": "E -> E + E | id"});
    let answer = server.ask("grammar", json!({"texts": texts}));
    assert_eq!(answer["report"]["verdict"], "1 shift/reduce conflict");
    assert!(messages(&answer)[0].starts_with("shift/reduce conflict on `+`"));
    assert_eq!(server.ask("grammar", json!({}))["report"]["verdict"], "no conflicts");

    let parse = |kind, input| server.ask("parse", json!({"kind": kind, "input": input}));
    assert_eq!(last_move(&parse("slr", "id + id")), "accept");
    assert_eq!(last_move(&parse("slr", "id id")), "reject");
    assert_eq!(last_move(&parse("operator", "id + id")), "accept");
    assert!(parse("ll1", "id")["parse"]["error"].as_str().unwrap().contains("cannot run"));
    assert_eq!(fs::read_to_string(server.path("g.bnf")).unwrap(), SUMS.1);
}

#[test]
fn places_are_counted_as_a_browser_counts_them() {
    let server = Server::start(&[("g.grammar", "pub A { \"é\" }\nB { \"😀\" Cee }")], &[]);
    let place =
        |it: &Value| ["line", "column", "start", "end"].map(|key| it[key].as_u64().unwrap());
    let answer = server.ask("grammar", json!({}));
    assert!(answer["report"].is_null());
    assert_eq!(place(&answer["diagnostics"][0]), [2, 9, 23, 26]);

    let texts = json!({"g.grammar": "pub A { \"😀\" } pub B { \"😀\" \"😀\" }"});
    let parse =
        |start| server.ask("parse", json!({"texts": texts, "start": start, "input": "😀😀"}));
    assert_eq!(place(&parse("A")["errors"][0]), [1, 2, 2, 4]);
    assert_eq!(last_move(&parse("B")), "accept");
}

#[test]
fn a_change_on_the_disk_is_news() {
    let server = Server::start(&[SUMS], &[]);
    let first = server.ask("disk", json!({}));
    assert_eq!(first["files"], json!([{"name": "g.bnf", "text": SUMS.1}]));
    assert!(server.ask("disk", first.clone())["files"].is_null());

    fs::remove_file(server.path("g.bnf")).unwrap();
    let missing = server.ask("disk", first.clone());
    assert!(missing["problem"].as_str().unwrap().contains("cannot read g.bnf"));
    assert_eq!(missing["files"], first["files"]);

    fs::write(server.path("g.bnf"), "E -> E - id | id\n").unwrap();
    let changed = server.ask("disk", missing);
    assert_eq!(
        (&changed["problem"], &changed["files"][0]["text"]),
        (&Value::Null, &json!("E -> E - id | id\n"))
    );
    assert_eq!(server.ask("grammar", json!({}))["report"]["symbols"][1], "-");
}

#[test]
fn a_draft_includes_only_what_the_disk_includes() {
    let main = "include \"words.grammar\"; pub A { Word }";
    let files = [
        ("g.grammar", main),
        ("words.grammar", "token Word = \"w\";"),
        ("private.grammar", "token Word = \"hidden\";"),
    ];
    let server = Server::start(&files, &[]);
    let parse = |texts, input| server.ask("parse", json!({"texts": texts, "input": input}));
    assert_eq!(last_move(&parse(json!({}), "w")), "accept");
    assert_eq!(last_move(&parse(json!({"words.grammar": "token Word = \"v\";"}), "v")), "accept");

    let absolute = server.path("private.grammar").display().to_string().replace('\\', "/");
    for path in ["private.grammar", "absent.grammar", &absolute] {
        for file in ["g.grammar", "words.grammar"] {
            let texts = json!({file: format!("include \"{path}\";"), path: "pub B { \"b\" }"});
            let answer = server.ask("grammar", json!({"texts": texts}));
            assert!(messages(&answer)[0].contains("the page reads only the files"), "{answer}");
            assert!(!answer.to_string().contains("hidden"));
        }
    }

    // The disk decides, and may change its mind.
    fs::write(server.path("g.grammar"), main.replace("words", "private")).unwrap();
    assert_eq!(server.ask("disk", json!({}))["files"][1]["name"], "private.grammar");
    assert_eq!(last_move(&parse(json!({}), "hidden")), "accept");
    assert!(messages(&parse(json!({"g.grammar": main}), "w"))[0].contains("reads only"));
}

#[test]
fn a_draft_derives_only_from_what_the_disk_does() {
    let derive = "#[derive(Grammar)] #[grammar(path = \"a.grammar\")] struct G;";
    let files =
        [("g.rs", derive), ("a.grammar", "pub A { \"a\" }"), ("b.grammar", "pub B { \"b\" }")];
    let server = Server::start(&files, &[]);
    assert_eq!(last_move(&server.ask("parse", json!({"input": "a"}))), "accept");
    let texts = json!({"g.rs": derive.replace("a.grammar", "b.grammar")});
    assert!(messages(&server.ask("grammar", json!({"texts": texts})))[0].contains("reads only"));
}

#[test]
fn another_host_or_origin_is_refused() {
    let server = Server::start(&[SUMS], &[]);
    let (_, port) = server.address.split_once(':').unwrap();
    for (headers, status) in [
        ("Host: {here}", 200),
        ("Host: localhost:PORT\nOrigin: http://localhost:PORT", 200),
        ("Host: {here}\nOrigin: http://{here}", 200),
        ("Host: site.invalid:PORT", 403),
        ("Host: localhost.site.invalid:PORT", 403),
        ("Host: 127.0.0.1", 403),
        ("Host: {here}\nOrigin: http://site.invalid", 403),
        ("Host: {here}\nOrigin: http://127.0.0.1:1", 403),
        ("Host: {here}\nOrigin: https://{here}", 403),
        ("Host: {here}\nOrigin: null", 403),
        ("Accept: */*", 400),
    ] {
        let headers = headers.replace("PORT", port);
        assert_eq!(
            server.send(&format!("GET / HTTP/1.1\n{headers}"), b"").status,
            status,
            "{headers}"
        );
        let reply =
            server.send(&format!("POST /disk HTTP/1.1\n{headers}\nContent-Length: 2"), b"{}");
        assert_eq!(
            (reply.status, reply.text.contains("E + id")),
            (status, status == 200),
            "{headers}"
        );
    }
}

#[test]
fn no_path_is_a_file_and_no_request_stops_the_server() {
    let server = Server::start(&[SUMS], &[]);
    for path in ["g.bnf", "./g.bnf", "../g.bnf", "%2e%2e/g.bnf", "disk"] {
        assert_eq!(server.send(&format!("GET /{path} HTTP/1.1\nHost: {{here}}"), b"").status, 404);
    }
    assert_eq!(server.post("g.bnf", b"{}").status, 404);
    let nested = "[".repeat(100_000);
    for body in ["", "[]", r#"{"kind": "peg"}"#, r#"{"texts": 1}"#, r#"{"input": []}"#, &nested] {
        assert_eq!(server.post("parse", body.as_bytes()).status, 400);
    }
    assert_eq!(messages(&server.ask("grammar", json!({"texts": {"g.bnf": ""}}))).len(), 1);
    assert_eq!(last_move(&server.ask("parse", json!({"input": "id"}))), "accept");
}

#[test]
fn a_request_has_a_limit_on_its_size() {
    let server = Server::start(&[SUMS], &[]);
    let (head, large) = ("POST /grammar HTTP/1.1\nHost: {here}", " ".repeat(11 << 20));
    assert_eq!(server.post("grammar", large.as_bytes()).status, 413);
    assert_eq!(server.send(&format!("{head}\nContent-Length: {}", 1u64 << 40), b"").status, 413);
    let chunked = format!("{:x}\r\n{large}\r\n0\r\n\r\n", large.len());
    let reply = server.send(&format!("{head}\nTransfer-Encoding: chunked"), chunked.as_bytes());
    assert!(reply.status == 413 && reply.text.contains("past the limit of 10 MiB"));
    assert_eq!(server.ask("grammar", json!({}))["report"]["clean"], true);
}

#[test]
fn it_needs_a_file_and_a_free_port() {
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    for (args, problem) in [
        (&["play", "g.bnf", "--port", &port][..], "cannot listen on port"),
        (&["play", "absent.bnf"], "cannot read absent.bnf"),
        (&["play", "-"], "watches a file"),
    ] {
        let run = run_among(&[(SUMS.0, SUMS.1.as_bytes())], args);
        assert!(run.status == 2 && run.stderr.contains(problem), "{}", run.shown());
    }
    drop(taken);
    assert_eq!(Server::start(&[SUMS], &["--port", &port]).address, format!("127.0.0.1:{port}"));
}
