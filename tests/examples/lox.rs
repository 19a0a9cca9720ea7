use crate::run::{MILLION, Ran, agreed, into_closed_pipe, million_terms, on_file, run};

#[track_caller]
fn lox(program: impl AsRef<[u8]>) -> Ran {
    agreed(on_file("lox", program))
}

/// The line and column of each message.
fn places(ran: &Ran) -> Vec<&str> {
    ran.stderr.lines().filter_map(|line| line.trim_start().strip_prefix("--> ")).collect()
}

#[test]
fn the_tour_runs() {
    run("lox", &["examples/lox/tour.lox"], "")
        .prints("5\n10\n15\n2.25\na square, and a large one\n");
}

#[test]
fn operators_bind_as_they_should() {
    lox("var a; var b;
         print a = b = 10 - 2 - 3 * -2 / 4;
         print !nil == 1 < 2;
         print nil or false and undefined or \"last\";
         print \"a\" + \"b\" == \"ab\";
         if (true) if (false) print 1; else print 2;")
    .prints("9.5\ntrue\nlast\ntrue\n2\n");
}

#[test]
fn a_closure_sees_the_variables_at_its_declaration() {
    lox("var x = \"outer\";
         { fun show() { print x; } var x = \"inner\"; show(); print x; }
         { var y = y = 1; print y; }")
    .prints("outer\ninner\n1\n");
}

#[test]
fn methods_are_bound_and_inherited() {
    lox("class A { init(n) { this.n = n; return; } get() { return this.n; } }
         class B < A { get() { fun twice() { return 2 * super.get(); } return twice; } }
         class C < B {}
         var c = C(4); var get = c.get;
         c.next = c; c.next.next.n = 21;
         print get()(); print c.init(1) == c; print c; print C; print get; print clock;")
    .prints("42\ntrue\nC instance\nC\n<fn get>\n<native fn>\n");
}

#[test]
fn one_run_reports_every_static_error_and_runs_nothing() {
    let ran = lox("print \"start\";
var a = (1 + 2;
return a;
{ var b; var b; }
print a +;
a + 1 = 2;
print this @;
class C < C { init() { return super.x; } }");
    ran.fails(65, "error: missing \")\", found \";\"\n --> FILE:2:15\n");
    ran.fails(65, "4 | { var b; var b; }\n  |              ^\n");
    let lines = ["2:15", "3:1", "4:14", "5:10", "6:7", "7:12", "8:11", "8:24"];
    assert_eq!(places(&ran), lines.map(|place| format!("FILE:{place}")));
    assert_eq!(ran.stdout, "");
}

#[test]
fn a_repair_causes_no_error_of_its_own() {
    assert_eq!(places(&lox("var this = 1;")), ["FILE:1:5"]);
    assert_eq!(places(&lox("{ var = 1; var = 2; }")), ["FILE:1:7", "FILE:1:16"]);
}

#[test]
fn a_run_time_error_stops_the_program_at_its_place() {
    let ran = lox("print 1;\r\nprint \"é\" + 1;\r\nprint 2;");
    ran.fails(70, "run-time error: cannot add a number to a string\n --> FILE:2:11\n");
    ran.fails(70, "2 | print \"é\" + 1;\n  |           ^\n");
    assert_eq!(ran.stdout, "1\n");
    lox("fun f(a) {} f();").fails(70, "expected 1 argument, found 0");
    lox("class A {} A().x;").fails(70, "`A` has no property `x`");
    lox("x = 1;").fails(70, "`x` is not defined");
}

#[test]
fn the_prompt_asks_for_more_while_an_entry_is_incomplete() {
    let entries =
        "fun add(a,\nb) {\n  return a +\n b;\n}\nprint add(1, 2)\n;\nprint \"two\nlines\";";
    run("lox", &[], entries).prints("3\ntwo\nlines\n");
}

#[test]
fn the_prompt_goes_on_after_an_error() {
    let ran = run("lox", &[], "var a = 1;\nfun f() { -nil; }\nprint (a +);\nf();\nprint a;\n{");
    assert_eq!((ran.status, &*ran.stdout), (Some(0), "1\n"));
    assert_eq!(places(&ran), ["<stdin>:3:11", "<stdin>:2:11", "<stdin>:6:2"]);
    assert!(ran.stderr.contains("2 | fun f() { -nil; }\n  |           ^\n"), "{}", ran.stderr);
}

#[test]
fn ten_thousand_errors_on_one_line_each_have_their_place() {
    let ran = lox("return;".repeat(10_000));
    let columns = (0..10_000).map(|index| format!("FILE:1:{}", 1 + 7 * index));
    assert_eq!(places(&ran), columns.collect::<Vec<_>>());
}

#[test]
fn the_command_line_is_checked() {
    run("lox", &["a", "b"], "").fails(2, "usage: lox [FILE]");
    run("lox", &["no-such-file"], "").fails(2, "cannot read no-such-file");
    lox(b"print 1;\nprint \"\xe9\";").fails(65, "the text is not valid UTF-8\n --> FILE:2:8\n");
    into_closed_pipe("lox", &[], "while (true) print 1;").prints("");
}

#[test]
fn runaway_recursion_is_a_run_time_error() {
    lox("fun sum(n) { if (n == 0) return 0; return n + sum(n - 1); } print sum(10000);")
        .prints("50005000\n");
    lox("fun f() { f(); } f();").fails(70, "stack overflow");
    lox("class A { init() { this.a = A(); } } A();").fails(70, "stack overflow");
    let nested = "f(".repeat(100) + "1" + &")".repeat(100);
    lox(format!("fun f(a) {{ return {nested}; }} f(1);")).fails(70, "stack overflow");
}

#[test]
fn a_long_list_of_objects_and_closures_is_dropped() {
    lox("class Node {}
         fun link(next) { fun get() { return next; } var node = Node(); node.get = get; get = nil; return node; }
         var list; for (var i = 0; i < 50000; i = i + 1) list = link(list);
         list = nil; print \"dropped\";")
    .prints("dropped\n");
}

#[test]
fn a_million_terms_are_added() {
    lox(format!("print {};", million_terms())).prints("1000000\n");
}

#[test]
fn a_million_terms_cut_short_are_one_error() {
    let ran = lox(format!("print {}+", million_terms()));
    assert_eq!((ran.status, places(&ran)), (Some(65), vec!["FILE:1:2000007"]));
}

#[test]
fn two_hundred_levels_of_any_bracket_are_admitted() {
    for (open, close) in [("{", "}"), ("if (true) {", "}")] {
        lox(open.repeat(200) + "print 1;" + &close.repeat(200)).prints("1\n");
    }
    for open in ["(", "0 + (", "same("] {
        let nested = open.repeat(200) + "1" + &")".repeat(200);
        lox(format!("fun same(a) {{ return a; }} print {nested};")).prints("1\n");
    }
}

#[test]
fn a_long_string_and_deep_nesting_are_survived() {
    let text = "0123456789".repeat(MILLION);
    lox(format!("print \"{text}\";")).prints(&(text + "\n"));
    for opening in ["(", "{", "!", "a=", "if(a)"] {
        for ran in on_file("lox", opening.repeat(MILLION)) {
            ran.fails(65, "nested too deeply");
        }
    }
}

#[test]
fn every_line_end_ends_a_comment_and_a_line() {
    for end in ["\n", "\r\n", "\r"] {
        lox(format!("\u{feff}// one{end}print 1;{end}")).prints("1\n");
        lox(format!("// one{end}{end}print +;")).fails(65, ":3:7\n");
    }
}
