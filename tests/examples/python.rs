use crate::build::{ROOT, binaries};
use crate::run::{MILLION, Ran, into_closed_pipe, run};
use std::process::Command;

#[track_caller]
fn check(module: impl AsRef<[u8]>) -> Ran {
    run("python", &["--check", "-"], module)
}

/// The nodes of a module with their values, parents first.
#[track_caller]
fn values(module: impl AsRef<[u8]>) -> String {
    let ran = run("python", &["--values", "-"], module);
    assert_eq!(ran.status, Some(0), "{}", ran.stderr);
    ran.stdout.lines().collect::<Vec<_>>().join(", ")
}

#[track_caller]
fn assert_constants(cases: &[(&str, &str)]) {
    for (written, value) in cases {
        assert_eq!(values(written), format!("Expr, Constant {value}"));
    }
}

#[track_caller]
fn assert_refused(message: &str, modules: &[&str]) {
    for module in modules {
        let ran = check(module);
        assert_eq!(ran.status, Some(1), "{module:?} is accepted");
        ran.fails(1, message);
        ran.fails(1, "^");
    }
}

/// The line and column of each error.
fn places_of_errors(module: &str) -> Vec<String> {
    let stderr = check(module).stderr;
    let errors = stderr.split("error: ").skip(1);
    errors
        .map(|error| error.split("--> -:").nth(1).unwrap().lines().next().unwrap().into())
        .collect()
}

#[test]
fn places_are_those_of_cpython() {
    let module = "\u{feff}@d\r\nasync def é(a=(1)):\r  if a: b;\n  elif 'x' f'{y}': pass # c\n\n";
    run("python", &["-"], module).prints(concat!(
        "AsyncFunctionDef 2 0 4 23\nName 1 1 1 2\nConstant 2 16 2 17\nIf 3 2 4 23\nName 3 5 3 6\n",
        "Expr 3 8 3 9\nName 3 8 3 9\nIf 4 2 4 23\nJoinedStr 4 7 4 17\nPass 4 19 4 23\n",
    ));
    run("python", &["-"], "if a: b;")
        .prints("If 1 0 1 8\nName 1 3 1 4\nExpr 1 6 1 7\nName 1 6 1 7\n");
    run("python", &["-"], "# nothing").prints("");
}

#[test]
fn match_and_case_are_keywords_only_in_a_match_statement() {
    assert_eq!(
        values("match (a):\n  case [_]: case = match"),
        "Match, Name a, MatchSequence, MatchAs, Assign, Name case, Name match"
    );
    assert_eq!(values("match (a)"), "Expr, Call, Name match, Name a");
    assert_eq!(values("match -a"), "Expr, BinOp, Name match, Name a");
    assert_eq!(values("match [a]: b"), "AnnAssign, Subscript, Name match, Name a, Name b");
    assert_refused("error: ", &["match a: pass", "match *a:\n case b: c", "match a:\n case *b: c"]);
    for pattern in ["a as _", "_.a", "{**a, 1: b}", "A(b=c, d)", "1 + 2", "1j + 2j", "{a: b}"] {
        assert_refused("error: ", &[&format!("match a:\n case {pattern}: pass")]);
    }
}

#[test]
fn a_bracket_after_with_holds_items_if_it_can() {
    for (head, nodes) in [
        ("(a as b, c,)", "Name a, Name b, Name c"),
        ("(a, b)", "Name a, Name b"),
        ("(a, b) as c", "Tuple, Name a, Name b, Name c"),
        ("(a).b, (c)", "Attribute, Name a, Name c"),
        ("(*a,)", "Tuple, Starred, Name a"),
        ("(a := b)", "NamedExpr, Name a, Name b"),
        ("()", "Tuple"),
    ] {
        assert_eq!(values(format!("with {head}: pass")), format!("With, {nodes}, Pass"));
    }
    assert_refused("error: ", &["with (a as b), c: pass", "with a,: pass"]);
}

#[test]
fn numbers_are_decoded() {
    assert_constants(&[
        ("1_0", "10"),
        ("0_0", "0"),
        ("0X_fF", "255"),
        ("0o17", "15"),
        ("0b11", "3"),
    ]);
    assert_constants(&[("18446744073709551616", "0x10000000000000000")]);
    assert_constants(&[("09.", "9.0"), (".5e-1", "0.05"), ("1_0J", "10.0j"), ("1e999", "inf")]);
    assert_eq!(values("1if 2else 3"), "Expr, IfExp, Constant 1, Constant 2, Constant 3");
    assert_refused("error: ", &["01", "0x", "1_", "1__0", "0or 1", "0b2", "1e", "raise 1from a"]);
    assert_refused("4,300 digits", &[&"1".repeat(4301)]);
}

#[test]
fn strings_are_decoded_and_joined() {
    assert_constants(&[
        (r#"'\x41\101\u00e9\N{SNOWMAN}\q' r"\n" ''"#, r#""AA\u{e9}\u{2603}\\q\\n""#),
        ("'''a\r\n''b\\\r\nc\r'''", r#""a\n\'\'bc\n""#),
        (r"b'\xff\u1' Rb'\''", r#"b"\xff\\u1\\\'""#),
    ]);
    assert_refused("escape is invalid", &[r"'\xg'", r"'\N{NO SUCH}'", r"'\U00110000'", r"f'\N'"]);
    assert_refused("error: ", &["'a", "'a\n'", "'''a'", "'\0'", "b'é'", "b'a' 'b'", "ur'a'"]);
}

#[test]
fn the_fields_of_f_strings_are_parsed() {
    for (written, nodes) in [
        (r"'a' f'{{\x41}}' 'b'", r#"Constant "a{A}b""#),
        (
            "f'{a!r:>{b}}}}'",
            r#"FormattedValue !r, Name a, Constant ">", FormattedValue, Name b, Constant "}""#,
        ),
        ("f'{a = }'", r#"Constant "a = ", FormattedValue !r, Name a"#),
        ("f'{a:=1}'", r#"FormattedValue, Name a, Constant "=1""#),
        ("f'{a[:]!=b}'", "FormattedValue, Compare, Subscript, Name a, Slice, Name b"),
        (r"rf'\N{a}'", r#"Constant "\\N", FormattedValue, Name a"#),
        (r"f'\N{SPACE}'", r#"Constant " ""#),
        (
            "f'''{f'{\"#\"}'\n}'\n'''",
            r##"FormattedValue, JoinedStr, FormattedValue, Constant "#", Constant "\'\n""##,
        ),
    ] {
        assert_eq!(values(written), format!("Expr, JoinedStr, {nodes}"));
    }
    assert_refused("error: ", &["f'{}'", "f'}'", "f'{a'", "f'a\n'", "f'{a!x}'", "f'{*a}'"]);
    assert_refused("error: ", &["f'{lambda: a}'", "f'{a:{b:{c}}}'", "f'{a}' b''"]);
    assert_refused("ends inside this field", &["f'{'a'}'", "f'{a:'}'", "f'{a\n}'"]);
    assert_refused("cannot hold", &[r#"f'{"\n"}'"#, "f'''{a # b\n}'''"]);
}

#[test]
fn what_python_forbids_is_refused() {
    check("[a, *b.c], (d[e]) = () = f; del (a), [b.c],; (a): b").prints("");
    assert_refused("cannot be assigned to", &["f() = 1", "[a, 1] = b", "for a() in b: c"]);
    assert_refused("cannot be assigned to", &["with a as None: b", "a = yield = b"]);
    assert_refused("must be one name", &["a + b += 1", "[a]: b"]);
    assert_refused("cannot be deleted", &["del [*a]", "del a()"]);
    assert_refused("cannot follow", &["f(a=1, b)", "f(**a, *b)"]);
    assert_refused(
        "error: ",
        &["def f(a=1, b): c", "lambda *: a", "lambda /: a", "lambda **a, b: c"],
    );
    assert_refused("cannot be mixed", &["try: a\nexcept b: c\nexcept* d: e"]);
    assert_refused("error: ", &["a; if b: c", " a", "if a:\n    b\n  c", "(a", "a € b", "a \\\n"]);
}

#[test]
fn every_error_is_reported_on_its_line() {
    let module = "a = 1 +\nif a\n  f() = b\nc = = f'{d e}'\n'''doc'''\ng = 01\nh = 'i\nj(k l)\n";
    let places = ["1:8", "2:5", "3:3", "4:5", "4:12", "6:5", "7:5", "8:5"];
    assert_eq!(places_of_errors(module), places);
    assert_eq!(places_of_errors("a = f'b{c}\nd = 1\ne = 'f' 2\n"), ["1:11", "3:9"]);
}

#[test]
fn an_encoding_is_read_or_refused() {
    assert_eq!(
        values(b"#!python\n# -*- coding: Latin_1 -*-\n'\xe9'"),
        r#"Expr, Constant "\u{e9}""#
    );
    assert_eq!(values("# coding=cp1252\na"), "Expr, Name a");
    assert_eq!(values("a\n# coding: koi8-r\né"), "Expr, Name a, Expr, Name é");
    check(b"# coding: koi8-r\n'\xe9'").fails(1, "cannot be read in the encoding koi8-r");
    check("# coding: uft-8").fails(1, "cannot be read in the encoding uft-8");
    check("\u{feff}# coding: latin-1").fails(1, "byte-order mark");
    check(b"a\n'\xe9'").fails(1, "not valid UTF-8 on line 2");
}

#[test]
fn a_chain_may_have_any_length() {
    let length = MILLION / 20;
    for link in ["+1", ".b()[c]", " and b", "<b", ",b"] {
        let chain = "a".to_owned() + &link.repeat(length);
        assert_eq!(run("python", &["-"], &chain).status, Some(0), "{link}");
    }
    check(format!("if a: b\n{}", "elif a: b\n".repeat(length))).prints("");
    check(format!("a{} = b", "+1".repeat(length))).fails(1, "cannot be assigned to");
}

#[test]
fn nesting_is_limited() {
    let nested =
        |open: &str, close: &str, depth| format!("{}a{}", open.repeat(depth), close.repeat(depth));
    let blocks = |depth| {
        (0..depth).map(|it| " ".repeat(it) + "if a:\n").collect::<String>()
            + &" ".repeat(depth)
            + "b"
    };
    // These are the deepest that CPython takes.
    check(nested("f([", "])", 100)).prints("");
    check(blocks(99)).prints("");
    check(nested("[", ".b**c<d and e or f if g else h]", 990)).prints("");
    check(nested("[", "]", 990) + " = b").prints("");

    check(blocks(1000)).fails(1, "nested too deeply");
    for (open, close) in [("(", ")"), ("-", ""), ("a**", ""), ("lambda:", ""), ("f'{", "}'")] {
        check(nested(open, close, MILLION)).fails(1, "nested too deeply");
    }
    for keyword in ["with", "match"] {
        check(format!("{keyword} {}: pass", nested("(", ")", 10_000))).fails(1, "error: ");
    }
}

#[test]
fn the_command_line_says_what_is_wrong() {
    run("python", &[], "").fails(2, "usage: ");
    run("python", &["--check"], "").fails(2, "usage: ");
    let ran = run("python", &["--check", "missing.py", "examples/python/sample.py", "-"], "a b");
    ran.fails(2, "cannot read missing.py");
    ran.fails(2, "--> -:1:3");
    run("python", &["--check", "examples/python/sample.py"], "").prints("");
    assert!(run("python", &["--tree", "-"], "a # b").stdout.contains(r##"skip 2..5 "# b""##));
    into_closed_pipe("python", &["-"], "a").prints("");
}

fn agrees_with_cpython(task: &str) {
    let python = || Command::new("python3");
    let version = python().arg("--version").output();
    if !version.is_ok_and(|ran| ran.stdout.starts_with(b"Python 3.11.")) {
        return eprintln!("skipped: python3 is not Python 3.11");
    }
    let mut compare = python();
    compare.current_dir(ROOT).arg("tests/examples/python_oracle.py").arg(&binaries("python")[0]);
    assert!(compare.arg(task).status().unwrap().success());
}

#[test]
#[ignore = "needs Python 3.11, and reads its whole standard library"]
fn cpython_agrees_on_its_standard_library() {
    agrees_with_cpython("files");
}

#[test]
#[ignore = "needs Python 3.11, and runs 10,000 mutations"]
fn cpython_agrees_on_mutations() {
    agrees_with_cpython("mutations");
}
