use crate::client::{Client, frame, range};
use lsp_server::{ErrorCode, Notification, Request};
use serde_json::{Value, json};

fn code(client: &mut Client, method: &str, params: Value) -> i32 {
    client.request(method, params).unwrap_err().code
}

#[test]
fn the_life_of_a_server() {
    let mut client = Client::start();
    assert_eq!(code(&mut client, "shutdown", Value::Null), ErrorCode::ServerNotInitialized as i32);
    client.request("initialize", json!([])).unwrap();
    assert_eq!(code(&mut client, "initialize", json!({})), ErrorCode::InvalidRequest as i32);
    assert_eq!(code(&mut client, "dance", json!({})), ErrorCode::MethodNotFound as i32);
    assert_eq!(client.request("shutdown", Value::Null).unwrap(), Value::Null);
    assert_eq!(
        code(&mut client, "textDocument/hover", json!({})),
        ErrorCode::InvalidRequest as i32
    );
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), Some(0));
    assert_eq!(Client::ready().status(), Some(1));
}

#[test]
fn no_message_ends_it() {
    let mut client = Client::ready();
    client.open("a.bnf", "S -> a S | é");
    let deep = "[".repeat(100_000);
    let bodies: [&[u8]; 7] =
        [b"", b"{", b"\xff", b"[]", b"null", b"{\"method\": 1}", deep.as_bytes()];
    for body in bodies {
        client
            .write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }
    client.write(b"Content-Length: 999999999999999\r\n\r\nContent-Length: -1\r\n\r\nnoise\n\n\0");
    client.write(b"Content-Length: 2\r\n\r\n{\"cut\": \"short\"}");
    for params in [json!(null), json!(7), json!({"textDocument": {"uri": "not a uri"}})] {
        for method in ["didOpen", "didChange", "didClose", "didDance"] {
            client.notify(&format!("textDocument/{method}"), params.clone());
        }
        assert_eq!(
            code(&mut client, "textDocument/hover", params),
            ErrorCode::InvalidParams as i32
        );
    }
    assert_eq!(client.unreadable.len(), bodies.len() + 2);

    client.write(b"Content-Length: 21\r\n\r\n{\"id\":\"x\",\"method\":1}");
    assert_eq!(client.response().id, String::from("x").into());
    client.change("absent.bnf", 1, json!([{"text": ""}]));
    client.change(
        "a.bnf",
        1,
        json!([{"range": range([u32::MAX, 0], [0, u32::MAX]), "text": " | b"}]),
    );
    assert_eq!(
        client.ask("hover", "a.bnf", [u32::MAX, u32::MAX], json!({}))["range"],
        range([0, 15], [0, 16])
    );
    let hover = client.ask("hover", "a.bnf", [0, 0], json!({}));
    assert!(hover["contents"]["value"].as_str().unwrap().contains("FIRST: `a` `é` `b`"), "{hover}");
}

/// While a long answer is being made and written, the messages after it pile up.
#[test]
fn a_request_that_was_cancelled_while_it_waited_is_not_worked_on() {
    let mut client = Client::ready();
    let rules: String = (0..5_000).map(|rule| format!("r{rule}: r{} | 'a';\n", rule + 1)).collect();
    client.open("a.y", &format!("%%\n{rules}"));
    let ask = |id: i32| {
        let params = json!({"textDocument": {"uri": client.uri("a.y")}});
        frame(Request::new(id.into(), "textDocument/documentSymbol".into(), params))
    };
    let cancel = frame(Notification::new("$/cancelRequest".into(), json!({"id": 103})));
    client.write(&[ask(101), ask(102), ask(103), cancel].concat());
    let codes = [(); 3].map(|()| client.response().response_result.err().map(|error| error.code));
    assert_eq!(codes, [None, None, Some(ErrorCode::RequestCanceled as i32)]);
}

/// Types a rule a character at a time, at the end of the others.
fn type_into(text: &str) {
    const TYPED: &str = "an_unused_rule: /* empty */ ;";
    let mut client = Client::ready();
    client.open("a.y", text);
    let before = client.diagnostics("a.y").len();
    let line = text.lines().position(|line| line == "%%").unwrap() as u32 + 1;
    let last_rule =
        text.lines().skip(line as usize).take_while(|&line| line != "%%").count() as u32;
    let line = line + last_rule;
    client.change("a.y", 1, json!([{"range": range([line, 0], [line, 0]), "text": "\n"}]));
    for (column, character) in (0..).zip(TYPED.chars()) {
        let change = json!({"range": range([line, column], [line, column]), "text": character});
        client.change("a.y", 2 + column as i32, json!([change]));
    }
    assert!(client.ask("completion", "a.y", [line, 16], json!({})).as_array().unwrap().len() > 1);
    let mut versions = Vec::new();
    let last = loop {
        let publication = client.publication("a.y");
        versions.push(publication["version"].as_u64().unwrap());
        if publication["version"] == 1 + TYPED.len() {
            break publication;
        }
    };
    assert!(versions.is_sorted() && versions.len() < TYPED.len(), "{versions:?}");
    assert_eq!(last["diagnostics"].as_array().unwrap().len(), before + 1);
}

#[test]
fn not_every_keystroke_is_checked() {
    type_into("%%\ns: s 'a' | ;\n");
}

#[test]
#[ignore = "needs GRAMMAR_CORPUS"]
fn nor_in_the_grammar_of_postgresql() {
    let corpus = std::path::PathBuf::from(std::env::var_os("GRAMMAR_CORPUS").unwrap());
    type_into(&std::fs::read_to_string(corpus.join("yacc/postgres.y")).unwrap());
}
