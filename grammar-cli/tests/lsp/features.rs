use crate::client::{Client, range};
use serde_json::{Value, json};

#[test]
fn diagnostics_follow_the_text_and_bring_their_fixes() {
    let mut client = Client::ready();
    client.open("a.grammar", "pub E {\r\n    E \"+\" E,\r\n    \"n\",\r\n}\r\n");
    let [conflict] = &client.diagnostics("a.grammar")[..] else { panic!() };
    assert_eq!((&conflict["range"], &conflict["severity"]), (&range([1, 4], [1, 11]), &json!(1)));

    let here = json!({"range": range([1, 0], [1, 0]), "context": {"diagnostics": []}});
    let actions = client.ask("codeAction", "a.grammar", [0, 0], here);
    let edit = &actions[0]["edit"]["changes"][client.uri("a.grammar")][0];
    assert_eq!(edit["newText"], "left \"+\";\r\n\r\n");
    client.change("a.grammar", 1, json!([{"range": edit["range"], "text": edit["newText"]}]));
    let publication = client.publication("a.grammar");
    assert_eq!((&publication["version"], &publication["diagnostics"]), (&json!(1), &json!([])));
}

#[test]
fn columns_are_counted_as_the_client_asks() {
    for (offered, chosen, column) in [
        (json!(["utf-8", "utf-16"]), "utf-8", 17),
        (json!(["ebcdic", "utf-32"]), "utf-32", 13),
        (Value::Null, "utf-16", 14),
    ] {
        let mut client = Client::start();
        let capabilities = json!({"capabilities": {"general": {"positionEncodings": offered}}});
        let result = client.request("initialize", capabilities).unwrap();
        assert_eq!(result["capabilities"]["positionEncoding"], chosen);
        client.open("a.grammar", "// é\npub S { \"é😀\" X } T { \"t\" }");
        let place = range([1, column], [1, column + 1]);
        assert_eq!(client.diagnostics("a.grammar")[0]["range"], place);
        client.change("a.grammar", 1, json!([{"range": place, "text": "T"}]));
        let found = client.ask("definition", "a.grammar", [1, column], json!({}));
        assert_eq!(found[0]["range"], range([1, column + 4], [1, column + 5]));
        let tokens = client.ask("semanticTokens/full", "a.grammar", [0, 0], json!({}));
        // The fourth is the string: on the same line, four columns on, with its length.
        assert_eq!(
            tokens["data"].as_array().unwrap()[15..18],
            [json!(0), json!(4), json!(column - 9)]
        );
    }
}

#[test]
fn an_include_is_followed_into_open_texts_and_onto_the_disk() {
    let mut client = Client::ready();
    std::fs::write(client.folder.path().join("b.grammar"), "\u{feff}\r\nT { Oops }").unwrap();
    client.open("a.grammar", "include \"b.grammar\";\npub S { T }");
    assert_eq!(client.diagnostics("b.grammar")[0]["range"], range([1, 4], [1, 8]));
    assert!(client.diagnostics("a.grammar").is_empty());
    let found = client.ask("definition", "a.grammar", [1, 8], json!({}));
    assert_eq!(found, json!([{"uri": client.uri("b.grammar"), "range": range([1, 0], [1, 1])}]));
    let renamed = client.ask("rename", "a.grammar", [1, 8], json!({"newName": "U"}));
    assert_eq!(renamed["changes"].as_object().unwrap().len(), 2);

    client.open("b.grammar", "U { \"u\" }");
    assert_eq!(client.diagnostics("a.grammar")[0]["range"], range([1, 8], [1, 9]));
    assert_eq!(client.diagnostics("b.grammar"), [] as [Value; 0]);
}

#[test]
fn closing_a_file_takes_its_diagnostics_back() {
    let mut client = Client::ready();
    client.open("a.y", "%%\ns: X;");
    assert_eq!(client.diagnostics("a.y").len(), 1);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": client.uri("a.y")}}));
    assert!(client.diagnostics("a.y").is_empty());
    assert_eq!(client.ask("hover", "a.y", [1, 0], json!({})), Value::Null);
}

#[test]
fn formatting_changes_only_the_lines_that_need_it() {
    let mut client = Client::ready();
    client.open("a.rs", "fn  f() {}\r\ngrammar! {\r\n    struct G;\r\npub S{\"s\"}\r\n}\r\n");
    let edits = client.ask("formatting", "a.rs", [0, 0], json!({}));
    assert_eq!(
        edits,
        json!([{"range": range([3, 0], [4, 0]), "newText": "    pub S { \"s\" }\r\n"}])
    );
    client.open("b.grammar", "S{ | }");
    assert_eq!(client.ask("formatting", "b.grammar", [0, 0], json!({})), Value::Null);
}

#[test]
fn an_unsaved_text_goes_by_its_language() {
    let mut client = Client::ready();
    let item =
        json!({"uri": "untitled:1", "languageId": "grammar", "version": 0, "text": "S { A }"});
    client.notify("textDocument/didOpen", json!({"textDocument": item}));
    let symbols =
        client.request("textDocument/documentSymbol", json!({"textDocument": item})).unwrap();
    assert_eq!(
        symbols[0]["location"],
        json!({"uri": "untitled:1", "range": range([0, 0], [0, 7])})
    );
}

#[test]
fn a_trigger_that_is_only_an_operator_opens_no_list() {
    let mut client = Client::ready();
    client.open("a.grammar", "pattern P = \"p\";\nS { r\"(?&\" a:S => &");
    let trigger = json!({"context": {"triggerKind": 2, "triggerCharacter": "&"}});
    assert_eq!(client.ask("completion", "a.grammar", [1, 9], trigger.clone())[0]["label"], "P");
    assert_eq!(client.ask("completion", "a.grammar", [1, 19], trigger), json!([]));
    assert_eq!(client.ask("completion", "a.grammar", [1, 19], json!({}))[0]["label"], "a");
}
