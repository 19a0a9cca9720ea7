use crate::build::{ROOT, binaries};
use crate::run::{MILLION, Ran, on_each_kind, run};
use serde_json::{Value, json};
use std::process::Command;

#[track_caller]
fn toml(document: impl AsRef<[u8]>) -> Ran {
    run("toml", &["-"], document)
}

/// The document's JSON, with `"type value"` for each typed value.
#[track_caller]
fn read(document: &str) -> Value {
    fn shorten(value: Value) -> Value {
        if let (Some(name), Some(text)) = (value["type"].as_str(), value["value"].as_str()) {
            return format!("{name} {text}").into();
        }
        match value {
            Value::Array(values) => values.into_iter().map(shorten).collect(),
            Value::Object(table) => table.into_iter().map(|(k, v)| (k, shorten(v))).collect(),
            untyped => panic!("{untyped} has no type"),
        }
    }
    let ran = toml(document);
    assert_eq!(ran.status, Some(0), "{}", ran.stderr);
    shorten(serde_json::from_str(&ran.stdout).unwrap())
}

#[track_caller]
fn assert_values(name: &str, cases: &[(&str, &str)]) {
    for (written, text) in cases {
        assert_eq!(read(&format!("v = {written}")), json!({ "v": format!("{name} {text}") }));
    }
}

#[track_caller]
fn assert_refused(message: &str, documents: &[&str]) {
    for document in documents {
        let ran = toml(document);
        assert_eq!(ran.stdout, "", "{document:?} is accepted");
        ran.fails(1, message);
        ran.fails(1, "^");
    }
}

#[track_caller]
fn assert_values_refused(message: &str, values: &[&str]) {
    for value in values {
        assert_refused(message, &[&format!("v = {value}\n")]);
    }
}

#[test]
fn a_file_is_printed_in_its_order() {
    run("toml", &["examples/toml/sample.toml"], "").prints(concat!(
        r#"{"1":{"5":{"type":"float","value":"1.5"}},"true":{"type":"bool","value":"true"},"#,
        r#""2024-02-29":{"type":"date-local","value":"2024-02-29"},"#,
        r#""shelf":[{"rows":[[{"type":"integer","value":"255"}],[]],"#,
        r#""label":{"text":{"type":"string","value":"café"},"#,
        r#""since":{"type":"datetime","value":"2024-02-29T09:30:00+01:00"}}}]}"#,
        "\n"
    ));
}

#[test]
fn a_line_holds_one_pair_or_header() {
    for empty in ["", "\u{feff}", "\n\r\n \t", "# é\t#", "#\r\n#\n"] {
        toml(empty).prints("{}\n");
    }
    assert_eq!(read("\u{feff}\t[ t ] # c\r\n a='#'#c"), json!({ "t": { "a": "string #" } }));
    assert_refused("error: ", &["a = 1 b = 2", "[a] b = 1", "a = 1 [b]", "a", "= 1", "a =\n1"]);
    assert_refused("error: ", &["a = 1\rb = 2", "#\r", "#\0", "#\x7f", "\x0c", "\n\u{feff}"]);
    toml(b"#\xff").fails(1, "not valid UTF-8");
}

#[test]
fn a_key_may_look_like_a_value() {
    for key in ["1", "007", "-", "-1", "1e3", "0x1", "1_", "true", "falsey", "inf", "2000-13-01"] {
        assert_eq!(read(&format!("{key} = 1")), json!({ key: "integer 1" }));
        assert_eq!(
            read(&format!("[{key}]\n{key} = {{ {key} = [] }}")),
            json!({ key: { key: { key: [] } } })
        );
    }
    assert_eq!(
        read(r#"3.14 . "a.\u0062" . '\n'."" = []"#),
        json!({ "3": { "14": { "a.b": { "\\n": { "": [] } } } } })
    );
    assert_refused("error: ", &["é = 1", "+1 = 1", "a b = 1", "a. = 1", ".a = 1", "a..b = 1"]);
    assert_refused("error: ", &["'''a''' = 1", "\"\"\"a\"\"\" = 1", "a.\nb = 1", "07:00:00 = 1"]);
}

#[test]
fn strings_are_decoded() {
    assert_values(
        "string",
        &[
            (r#""""#, ""),
            (r#""\b\t\n\f\r\"\\ \u0000\u00E9\U0001f980""#, "\u{8}\t\n\u{c}\r\"\\ \0é🦀"),
            ("\"\t'\u{80}\"", "\t'\u{80}"),
            (r#"'C:\new "x"\'"#, r#"C:\new "x"\"#),
            ("\"\"\"\r\n\na\r\nb\\r\\n\"\"\"", "\na\nb\r\n"),
            ("\"\"\"a \\ \t\r\n\n  b\\\\\n c\\\n\"\"\"", "a b\\\n c"),
            (r#""""""""#, ""),
            (r#"""""" a ""\" b """"""#, r#""" a """ b """#),
            ("'''\n\\n\r\n'''", "\\n\n"),
            ("''''a'' b'''''", "'a'' b''"),
        ],
    );
    assert_values_refused(
        "error: ",
        &[r#""\e""#, r#""\x41""#, r#""\u12""#, r#""\/""#, "\"a\\\nb\""],
    );
    assert_values_refused("error: ", &["\"\0\"", "'\x7f'", "'''\r'''", "\"\"\"\\ a\"\"\""]);
    assert_values_refused("error: ", &["'''a''''''", r#""""a"""""""#, "'''a''", "'a' 'b'"]);
    assert_values_refused("unterminated string", &["\"a", "'a\nb'"]);
    assert_values_refused("unterminated multi-line string", &["\"\"\"a", "'''a\nb"]);
    assert_values_refused("invalid `\\q` in multi-line string", &["\"\"\"a\n\\q\"\"\""]);
    assert_values_refused("not a Unicode scalar value", &[r#""\uD800""#, r#""\U00110000""#]);
}

#[test]
fn integers_are_printed_in_decimal() {
    let (least, most) = (i64::MIN.to_string(), i64::MAX.to_string());
    assert_values("integer", &[("+12", "12"), ("-0", "0"), ("1_2_3", "123"), (&least, &least)]);
    assert_values("integer", &[("0x00fF_e", "4094"), ("0o1_7", "15"), ("0b101", "5")]);
    assert_values("integer", &[("0x7fffffffffffffff", &most)]);
    assert_values_refused("error: ", &["01", "-01", "1_", "_1", "1__2", "+-1", "- 1"]);
    assert_values_refused("error: ", &["0x", "0X1", "-0x1", "0x_1", "0o8", "0b2"]);
    assert_values_refused("64 bits", &["9223372036854775808", "0x8000000000000000"]);
}

#[test]
fn floats_and_booleans_are_read() {
    assert_values("float", &[("+1.0", "1.0"), ("-0.0", "-0.0"), ("1_0.2_5E-0_1", "1.025")]);
    assert_values("float", &[("3e2", "300.0"), ("5e+300", "5e300"), ("0e0", "0.0")]);
    assert_values("float", &[("+inf", "inf"), ("-inf", "-inf"), ("nan", "nan"), ("-nan", "nan")]);
    assert_values("bool", &[("true", "true"), ("false", "false")]);
    assert_values_refused("error: ", &["1.", ".1", "1.e2", "01.0", "1e", "1e1.0", "1_.0", "1._0"]);
    assert_values_refused("error: ", &["Inf", "NaN", "infinity", "True", "truer"]);
}

#[test]
fn dates_and_times_must_be_possible() {
    assert_values(
        "datetime",
        &[
            ("1990-12-31t23:59:60z", "1990-12-31T23:59:60Z"),
            ("2001-02-03 04:05:06.70-00:30", "2001-02-03T04:05:06.7-00:30"),
        ],
    );
    assert_values("datetime-local", &[("0001-01-01 00:00:00", "0001-01-01T00:00:00")]);
    assert_values("date-local", &[("2000-02-29 # leap", "2000-02-29")]);
    assert_values("time-local", &[("23:59:59.0123456789", "23:59:59.012345678")]);
    assert_values_refused("day must be from 01 to 28, but is 29", &["1900-02-29", "2023-02-29"]);
    assert_values_refused("day must be", &["2024-02-30", "2024-04-31", "2024-01-00"]);
    assert_values_refused("month must be", &["2024-00-01", "2024-13-01"]);
    assert_values_refused("hour must be", &["24:00:00", "2024-01-01T00:00:00+24:00"]);
    assert_values_refused("minute must be", &["00:60:00", "2024-01-01T00:00:00-00:60"]);
    assert_values_refused("second must be", &["00:00:61"]);
    assert_values_refused("error: ", &["2024-1-01", "2024-01-01T", "2024-01-01  00:00:00"]);
    assert_values_refused("error: ", &["07:30", "07:30:00.", "07:30:00Z", "2024-01-01Z"]);
}

#[test]
fn only_arrays_take_line_breaks_and_a_last_comma() {
    assert_eq!(
        read("a = [ # c\n\n1 # c\n, # c\n[[]],{ b.c = [\n], b.d = {} },\n]"),
        json!({ "a": ["integer 1", [[]], { "b": { "c": [], "d": {} } }] })
    );
    assert_values_refused("error: ", &["[,]", "[1,,]", "[1\n2]", "[1", "[1]]", "[a = 1]"]);
    assert_values_refused("error: ", &["{,}", "{a = 1,}", "{\n}", "{a = 1\n}", "{a = 1 b = 2}"]);
    assert_refused("error: ", &["[]", "[[]]", "[a", "[a]]", "[[a]", "[ [a]]", "[[a] ]", "[a\n]"]);
}

#[test]
fn a_table_may_be_reached_again() {
    assert_eq!(read("[a.b]\n[c]\n[a]\nd = []"), json!({ "a": { "b": {}, "d": [] }, "c": {} }));
    assert_eq!(read("a.b = []\nc = []\na.d = []"), json!({ "a": { "b": [], "d": [] }, "c": [] }));
    assert_eq!(read("a.b = []\n[a.c]"), json!({ "a": { "b": [], "c": {} } }));
    assert_eq!(read("[a.b.c]\n[a]\nb.d = []"), json!({ "a": { "b": { "c": {}, "d": [] } } }));
    assert_eq!(
        read("[[a]]\n[a.t]\n[[a.b]]\n[[a.b]]\n[[ a ]]\n[a.t]\nx = []"),
        json!({ "a": [{ "t": {}, "b": [{}, {}] }, { "t": { "x": [] } }] })
    );
}

#[test]
fn nothing_is_defined_twice() {
    let refused =
        |how, documents| assert_refused(&format!("is already defined {how}\n"), documents);
    refused("as a value", &["a = 1\n'a' = 1", "a = 1\na.b = 1", "a = 1\n[a]", "a = 1\n[a.b]"]);
    refused("as a value", &["a = 1\n[[a]]", "t = { a = 1, a = 1 }"]);
    refused("as a table", &["[a.b]\n[[a]]", "[t.a.b]\n[t]\na = 1"]);
    refused("as a table with a header", &["[a]\n[a]", "[a.b]\n[a]\n[a]", "[a]\n[[a]]"]);
    refused("as a table with a header", &["[t.a]\n[t]\na.b = 1", "[t.u.a]\n[t]\nu.a.b = 1"]);
    refused("as a table, by a dotted key", &["a.b = 1\n[a]", "a.b = 1\na = 1"]);
    refused("as a table, by a dotted key", &["[t.a.b]\n[t]\na.c = 1\n[t.a]"]);
    refused("as an array of tables", &["[[a]]\n[a]", "[[t.a]]\n[t]\na.b = 1"]);
    refused("as an array, which cannot be extended", &["a = []\n[[a]]", "a = [{}]\n[a.b]"]);
    let inline = "as an inline table, which cannot be extended";
    refused(inline, &["a = {}\na.b = 1", "a = {}\n[a]", "a = { b.c = 1 }\n[a.b.d]"]);
    refused(inline, &["t = { a = {}, a.b = 1 }"]);
}

#[test]
fn an_error_shows_its_line_and_a_caret() {
    let ran = toml("a = 1\nb = \n");
    ran.fails(1, "error: expected value, found line break `\\n`\n --> -:2:5\n");
    let ran = toml("[t]\nx = { a = 1, a = 2 }\n");
    ran.fails(1, "error: \"a\" is already defined as a value\n --> -:2:14\n");
    ran.fails(1, "2 | x = { a = 1, a = 2 }\n  |              ^\n");
    toml("[t]\n\n[t]\n").fails(1, "3 | [t]\n  | ^^^");
    toml("d = 2023-02-29\n").fails(1, "1 | d = 2023-02-29\n  |     ^^^^^^^^^^");
}

#[test]
fn every_sort_of_nesting_counts_towards_one_limit() {
    let documents = |depth: usize| {
        [
            format!("v = {}{}", "[".repeat(depth), "]".repeat(depth)),
            format!("{}v = 1{}", "v = {".repeat(depth), "}".repeat(depth)),
            format!("{}v = 1", "v.".repeat(depth)),
            format!("[{}v]", "v.".repeat(depth - 1)),
            format!("[[{}v]]", "v.".repeat(depth - 2)),
            format!("[v.v]\nv.v = [{{ {}v = [] }}]", "v.".repeat(depth - 6)),
        ]
    };
    for document in documents(256) {
        assert_eq!(toml(&document).status, Some(0), "{document}");
    }
    for document in documents(257).into_iter().chain(documents(MILLION)) {
        for ran in on_each_kind("toml", &["-"], document) {
            ran.fails(1, "nested too deeply");
        }
    }
}

/// A search through the keys for each new one would take minutes.
#[test]
fn a_large_table_still_finds_each_key() {
    let pairs: String = (0..100_000).map(|key| format!("{key} = []\n")).collect();
    assert_eq!(read(&pairs).as_object().unwrap().len(), 100_000);
    for key in [0, 32, 33, 999] {
        let (start, _) = pairs.split_once("1000 ").unwrap();
        toml(format!("{start}{key} = 1")).fails(1, &format!("\"{key}\" is already defined"));
    }
}

#[test]
#[ignore = "needs Python 3.11, and runs some thousands of documents"]
fn tomllib_agrees_on_real_files_and_on_mutations() {
    let python = || Command::new("python3");
    if !python().args(["-c", "import tomllib"]).output().is_ok_and(|ran| ran.status.success()) {
        return eprintln!("skipped: there is no python3 with tomllib");
    }
    let mut compare = python();
    compare.current_dir(ROOT).arg("tests/examples/toml_oracle.py").arg(&binaries("toml")[0]);
    assert!(compare.status().unwrap().success());
}
