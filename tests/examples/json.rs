use crate::run::{MILLION, Ran, into_closed_pipe, on_each_kind, run};

#[track_caller]
fn json(document: impl AsRef<[u8]>) -> Ran {
    run("json", &["-"], document)
}

#[test]
fn a_file_is_printed_compactly() {
    run("json", &["examples/json/sample.json"], "").prints(concat!(
        r#"{"name":"café 🦀","open":true,"owner":null,"prices":[2.50,1e3,-0],"#,
        r#""address":{"lines":["first\nsecond"],"floor":12345678901234567890123}}"#,
        "\n"
    ));
}

#[test]
fn every_value_is_kept() {
    for document in [
        "[0,-0.0,1E400,5e-324,0.1000000000000000055511,18446744073709551616]",
        r#"{"b":1,"a":{},"b":[[]]}"#,
        r#""\"\\\b\f\n\r\t\u0000\u001f""#,
        "false",
    ] {
        json(document).prints(&format!("{document}\n"));
    }
    json("\u{feff}\"\\uD834\\uDD1E\\/\\u00E9\"\r\n").prints("\"𝄞/é\"\n");
}

#[test]
fn an_error_shows_its_line_and_a_caret() {
    let ran = json("{\n  \"a\": [1, ]\n}");
    ran.fails(1, "error: expected value, found \"]\"\n --> -:2:12\n");
    ran.fails(1, "2 |   \"a\": [1, ]\n  |            ^\n");
    assert_eq!(ran.stdout, "");
}

#[test]
fn what_is_not_json_is_refused() {
    for document in ["", "01", "1.", "+1", "[1 2]", "{1:2}", "{\"a\":1,}", "\"\t\"", "nul", "1 1"] {
        json(document).fails(1, "error: ");
    }
    json(r#""\x""#).fails(1, "`\\x` is not an escape");
    for digits in ["12", "+123", "123é"] {
        json(format!("\"\\u{digits}\"")).fails(1, "four hexadecimal digits");
    }
    for half in [r#""\ud800""#, r#""\ud800\u0041""#, r#""\udc00\ud800""#] {
        json(half).fails(1, "half a surrogate pair");
    }
    json(b"[\"\xe9\"]").fails(1, "not valid UTF-8, from byte 2");
}

#[test]
fn bad_usage_and_an_unreadable_file_give_2() {
    for arguments in [&[][..], &["a", "b"], &["--help"]] {
        on_each_kind("json", arguments, "")[0].fails(2, "usage: json");
    }
    run("json", &["no-such-file"], "").fails(2, "cannot read no-such-file");
    into_closed_pipe("json", &["-"], "[]").prints("");
}

#[test]
fn large_and_deep_documents_are_survived() {
    let string = format!("\"{}\"\n", "0123456789".repeat(MILLION));
    json(&string).prints(&string);
    json(&string[..string.len() - 2]).fails(1, "error: ");
    let deep = "[{\"a\":".repeat(100) + "0" + &"}]".repeat(100) + "\n";
    json(&deep).prints(&deep);
    for ran in on_each_kind("json", &["-"], "[".repeat(MILLION)) {
        ran.fails(1, "nested too deeply");
    }
}
