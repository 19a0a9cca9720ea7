use crate::run::{MILLION, Ran, as_written, million_terms, on_each_kind, run};

#[track_caller]
fn decaf(program: &str) -> Ran {
    run("decaf", &["-"], program)
}

/// The atoms and the final values, each with commas for line ends.
#[track_caller]
fn listing_and_values(program: &str) -> [String; 2] {
    let ran = decaf(program);
    assert_eq!((ran.status, &*ran.stderr), (Some(0), ""));
    let (atoms, values) = ran.stdout.split_once("\n\n").unwrap();
    [atoms, values].map(|part| part.trim_end().replace('\n', ", "))
}

#[test]
fn each_construct_has_its_atoms() {
    for (program, atoms) in [
        ("A + B * C + D;", "MUL B C T1, ADD A T1 T2, ADD T2 D T3"),
        ("a = b = -c / +2 - 1;", "NEG c T1, DIV T1 2 T2, SUB T2 1 T3, MOV T3 b, MOV b a"),
        ("while (x > 0) x = y;", "LBL L1, TST x 0 4 L2, MOV y x, JMP L1, LBL L2"),
        ("if (a == b) { c = 1; }", "TST a b 6 L1, MOV 1 c, LBL L1"),
        ("if (a < b) c = 1; else c = 2;", "TST a b 5 L1, MOV 1 c, JMP L2, LBL L1, MOV 2 c, LBL L2"),
        (
            "for (i = 1; i != 0; i = 0) j = i;",
            "MOV 1 i, LBL L1, TST i 0 1 L2, JMP L3, LBL L4, MOV 0 i, JMP L1, \
             LBL L3, MOV i j, JMP L4, LBL L2",
        ),
    ] {
        assert_eq!(listing_and_values(program)[0], atoms);
    }
}

#[test]
fn a_loop_computes_ten_factorial() {
    let ran = run("decaf", &["examples/decaf/factorial.decaf"], "");
    assert!(ran.stdout.ends_with("\n\nfactorial = 3628800\ni = 11\n"), "{ran:?}");
    let program = "n = 10; f = 1; /* down **/ while (n >= 1) { f = f * n; n = n - 1; }";
    assert_eq!(listing_and_values(program)[1], "f = 3628800, n = 0");
}

#[test]
fn every_comparison_jumps_as_it_should() {
    for (test, bits) in [("==", 2), ("<", 4), (">", 1), ("<=", 6), (">=", 3), ("!=", 5)] {
        let program =
            format!("for (i = 0; i < 3; i = i + 1) {{ b = b * 2; if (i {test} 1) b = b + 1; }}");
        assert_eq!(listing_and_values(&program)[1], format!("b = {bits}, i = 3"));
    }
}

#[test]
fn else_goes_with_the_nearest_if() {
    assert_eq!(listing_and_values("if (0 < 1) if (1 < 0) a = 1; else a = 2;")[1], "a = 2");
}

#[test]
fn errors_have_their_place_and_status() {
    decaf("a = 1;\nwhile (a) ;").fails(65, "-:2:9");
    decaf("a + b = 1;").fails(65, "only a variable can be assigned to");
    decaf("a = 99999999999999999999;").fails(65, "-:1:5");
    decaf("a = 1 / b;").fails(70, "division by zero in atom 1, `DIV 1 b T1`");
    decaf("a = 1;\na = 1 / b;").fails(70, "-:2:7\n  |\n2 | a = 1 / b;\n  |       ^\n");
    decaf("a = 2; while (a > 0) a = a * a;").fails(70, "overflow");
}

#[test]
fn an_endless_loop_is_stopped() {
    let ran = as_written("decaf", &["-"], "while (0 == 0) ;");
    ran.fails(70, "still running after");
    ran.fails(70, "1 | while (0 == 0) ;\n  |        ^^^^^^\n");
}

#[test]
fn hostile_programs_are_survived() {
    let sum = format!("a = {}", million_terms());
    assert!(as_written("decaf", &["-"], format!("{sum};")).stdout.ends_with("a = 1000000\n"));
    as_written("decaf", &["-"], sum).fails(65, "found end of input");
    for opening in ["(", "{", "-", "a="] {
        for ran in on_each_kind("decaf", &["-"], opening.repeat(MILLION)) {
            ran.fails(65, "nested too deeply");
        }
    }
}

#[test]
fn a_carriage_return_ends_a_comment() {
    assert_eq!(listing_and_values("\u{feff}// one\ra = 1;"), listing_and_values("a = 1;"));
}
