use crate::run::{Ran, run};
use std::fs;

const BINARY: &str = env!("CARGO_BIN_EXE_compat-binary");
const CALCULATOR: &str = env!("CARGO_BIN_EXE_compat-calculator");
const DECAF: &str = env!("CARGO_BIN_EXE_compat-decaf");
const JSON: &str = env!("CARGO_BIN_EXE_compat-json");
const LOX: &str = env!("CARGO_BIN_EXE_compat-lox");
const POSTFIX: &str = env!("CARGO_BIN_EXE_compat-postfix");
const SCHEME: &str = env!("CARGO_BIN_EXE_compat-scheme");

/// More than any parser's default nesting limit.
const DEEP: usize = 100_000;

#[test]
fn binary() {
    run(BINARY, &["-101", "+101", "110", "0"], "").prints("-5\n5\n6\n0\n");
    run(BINARY, &[], "0".repeat(DEEP) + "11").prints("3\n");
    run(BINARY, &[&"1".repeat(128)], "").exits(1, "", &["at most 127 significant bits"]);
    run(BINARY, &["102"], "").exits(1, "", &["input:1:3"]);
}

#[test]
fn calculator() {
    run(CALCULATOR, &["2 * (3 + 4)", "2-3-4", "-1.5 * 2 + 8 / 4"], "").prints("14\n-5\n-1\n");
    run(CALCULATOR, &[], "1+".repeat(DEEP) + "1").prints("100001\n");
    run(CALCULATOR, &[], "1 + * 2\n3\n").exits(1, "3\n", &["input:1:5", "1 + * 2"]);
    run(CALCULATOR, &[], "(".repeat(DEEP)).exits(1, "", &["input:1:"]);
}

#[test]
fn postfix() {
    run(POSTFIX, &["a+b*c", "(a + b) * c", "x - 2.5 - y / z"], "")
        .prints("a b c * +\na b + c *\nx 2.5 - y z / -\n");
    run(POSTFIX, &["a +"], "").exits(1, "", &["operand", "input:1:4"]);
    run(POSTFIX, &[], "(".repeat(DEEP)).exits(1, "", &["input:1:"]);
}

#[test]
fn json() {
    run(JSON, &["json/sample.json"], "").prints(concat!(
        r#"{"name":"café 🦀","open":true,"owner":null,"prices":[2.50,1e3,-0],"#,
        r#""address":{"lines":["first\nsecond"],"floor":12345678901234567890123}}"#,
        "\n"
    ));
    run(JSON, &["-"], "\u{feff}\"\\uD834\\uDD1E\"\r\n").prints("\"𝄞\"\n");
    run(JSON, &["-"], "{\n  \"a\": [1, ]\n}").exits(1, "", &["value", "-:2:12"]);
    run(JSON, &["-"], r#""\x""#).exits(1, "", &["`\\x` is not an escape"]);
    run(JSON, &["-"], "01").exits(1, "", &["-:1:2"]);
    run(JSON, &["-"], "[".repeat(DEEP)).exits(1, "", &["-:1:"]);
    run(JSON, &["no-such-file"], "").exits(2, "", &["cannot read no-such-file"]);
}

const FACTORIAL: &str = "\
MOV 1 factorial
MOV 2 i
LBL L1
TST i 10 3 L2
JMP L3
LBL L4
ADD i 1 T1
MOV T1 i
JMP L1
LBL L3
MUL factorial i T2
MOV T2 factorial
JMP L4
LBL L2

factorial = 3628800
i = 11
";

#[test]
fn decaf() {
    run(DECAF, &["decaf/factorial.decaf"], "").prints(FACTORIAL);
    run(DECAF, &["-"], "if (0 < 1) if (1 < 0) a = 1; else a = 2;").prints(
        "TST 0 1 5 L1\nTST 1 0 5 L2\nMOV 1 a\nJMP L3\nLBL L2\nMOV 2 a\nLBL L3\nLBL L1\n\na = 2\n",
    );
    run(DECAF, &["-"], "a = 1;\nwhile (a) ;").exits(65, "", &["-:2:9"]);
    run(DECAF, &["-"], "a + b = 1;").exits(65, "", &["only a variable can be assigned to"]);
    run(DECAF, &["-"], "a = 99999999999999999999;").exits(65, "", &["-:1:5"]);
    run(DECAF, &["-"], "{".repeat(DEEP)).exits(65, "", &["-:1:"]);
}

#[test]
fn scheme() {
    run(SCHEME, &["scheme/tour.scm"], "")
        .prints("10! = 3628800\ngcd(1071, 462) = 21\n7 / 2 = 3.5\n");
    run(SCHEME, &["-"], "(main)").exits(65, "", &["\"define\"", "-:1:2"]);
    run(SCHEME, &["-"], "(define (f x x) x) (f 1 2)").exits(65, "", &["already a parameter"]);
    run(SCHEME, &["-"], "(define (f)\n(/ 1 0)) (f)").exits(70, "", &["-:2:2", "division by zero"]);
}

fn lox_file(name: &str, program: &str) -> Ran {
    let path = format!("{}/compat-{name}.lox", env!("CARGO_TARGET_TMPDIR"));
    fs::write(&path, program).unwrap();
    run(LOX, &[&path], "")
}

#[test]
fn lox() {
    run(LOX, &["lox/tour.lox"], "").prints("5\n10\n15\n2.25\na square, and a large one\n");
    lox_file("operators", "print 10 - 2 - 3 * -2 / 4; if (true) if (false) print 1; else print 2;")
        .prints("9.5\n2\n");
    lox_file("run-time", "print 1;\r\nprint \"é\" + 1;").exits(70, "1\n", &[".lox:2:11: "]);
    lox_file("deep", &"(".repeat(DEEP)).exits(65, "", &[".lox:1:"]);
    run(LOX, &["a", "b"], "").exits(2, "", &["usage: lox [FILE]"]);
}

#[test]
fn lox_recovers_from_each_error() {
    let program = "print 1;\nvar a = (1 + 2;\nreturn a;\nprint a +;\na + 1 = 2;\nprint this @;";
    let places = [":2:15: ", ":3:1: ", ":4:10: ", ":5:7: ", ":6:12: "];
    lox_file("errors", program).exits(65, "", &places);
}

#[test]
fn the_lox_prompt_asks_for_more_while_an_entry_is_incomplete() {
    run(LOX, &[], "fun add(a,\nb) {\n  return a +\n b;\n}\nprint add(1, 2)\n;").prints("3\n");
    run(LOX, &[], "print (1 +);\nprint 2;").exits(0, "2\n", &["<stdin>:1:11: "]);
}
