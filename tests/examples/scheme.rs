use crate::run::{MILLION, Ran, run};

fn scheme(program: &str) -> Ran {
    run("scheme", &["-"], program)
}

fn display(expression: &str) -> Ran {
    scheme(&format!("(define (main)\n(display {expression}))\n(main)"))
}

#[test]
fn the_tour_runs() {
    run("scheme", &["examples/scheme/tour.scm"], "")
        .prints("10! = 3628800\ngcd(1071, 462) = 21\n7 / 2 = 3.5\n");
}

#[test]
fn expressions_have_their_values() {
    for (expression, value) in [
        ("\"a ; b\"", "a ; b"),
        ("(+ 1 -2 +.5 3.)", "2.5"),
        ("(* 2 1.5)", "3.0"),
        ("(- (/ 12 2 3))", "-2"),
        ("(modulo -7 2)", "1"),
        ("(modulo 7 -2)", "-1"),
        ("(< 1 2 2)", "#f"),
        ("(<= 1 2 2.0)", "#t"),
        ("(and 1 #f (undefined))", "#f"),
        ("(or #f 0 (undefined))", "0"),
        ("(if (not (equal? \"a\" \"a\")) 1 2)", "2"),
    ] {
        display(expression).prints(value);
    }
}

#[test]
fn functions_may_call_those_defined_later() {
    scheme(
        "(define (even? n) (if (= n 0) #t (odd? (- n 1))))
         (define (odd? n) (if (= n 0) #f (even? (- n 1))))
         (define (show a b) (display a) (newline) (display b))
         (show (even? 10000) (odd? 4))",
    )
    .prints("#t\n#f");
}

#[test]
fn a_program_is_definitions_and_one_call() {
    scheme("(main)").fails(65, "expected \"define\"");
    scheme("(define (f) 1)").fails(65, "found end of input");
    scheme("(define (f) 1) (f) (f)").fails(65, "expected end of input");
    scheme("(define (f x) x) (f x)").fails(65, "`x` is not a parameter");
    scheme("(define (f x x) x) (f 1 2)").fails(65, "`x` is already a parameter");
}

#[test]
fn a_run_time_error_has_its_place() {
    display("(/ 1 0)").fails(
        70,
        "run-time error: division by zero\n --> -:2:11\n  |\n2 | (display (/ 1 0)))\n  |           ^\n",
    );
    display("(main 1)").fails(70, "`main` cannot take 1 argument");
    display("(car 1)").fails(70, "there is no function `car`");
    display("(+ 1 #t)").fails(70, "expected a number, found #t");
    display("(/ -9223372036854775808 -1)").fails(70, "overflow");
}

#[test]
fn hostile_programs_are_survived() {
    scheme("(define (f) (f)) (f)").fails(70, "stack overflow");
    let nested = "(if ".repeat(4000) + "(f)" + &" 1)".repeat(4000);
    scheme(&format!("(define (f) {nested}) (f)")).fails(70, "stack overflow");
    display(&format!("(+{})", " 1".repeat(MILLION))).prints("1000000");
    display(&"(f ".repeat(MILLION)).fails(65, "nested too deeply");
}

#[test]
fn a_carriage_return_ends_a_comment() {
    scheme("\u{feff}; one\r(define (main) (display 1))\r(main)").prints(&display("1").stdout);
}
