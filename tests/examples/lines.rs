//! `calculator`, `postfix` and `binary`.

use crate::run::{MILLION, into_closed_pipe, million_terms, run};

#[test]
fn the_calculator_evaluates_its_arguments_or_else_its_input() {
    run("calculator", &["2 * (3 + 4)"], "1").prints("14\n");
    run("calculator", &["2-3-4", "-1.5 * 2 + 8 / 4"], "").prints("-5\n-1\n");
    run("calculator", &[], "5*6+7\r\n\n  \n1/4").prints("37\n0.25\n");
}

#[test]
fn a_bad_line_is_shown_and_the_others_are_answered() {
    let ran = run("calculator", &[], b"1 + * 2\n3\n\xff\n4\n");
    ran.fails(1, "1 | 1 + * 2\n  |     ^\n");
    ran.fails(1, "not valid UTF-8");
    assert_eq!(ran.stdout, "3\n4\n");
}

#[test]
fn a_closed_pipe_is_no_error() {
    into_closed_pipe("calculator", &["1"], "").prints("");
}

#[test]
fn postfix_puts_each_operator_after_its_operands() {
    run("postfix", &["a+b*c", "(a + b) * c", "x - 2.5 - y / z"], "")
        .prints("a b c * +\na b + c *\nx 2.5 - y z / -\n");
    run("postfix", &["a +"], "").fails(1, "operand, found end of input");
}

#[test]
fn a_bit_is_worth_its_position() {
    run("binary", &["-101", "+101", "110", "0"], "").prints("-5\n5\n6\n0\n");
    run("binary", &[&"1".repeat(127)], "").prints(&format!("{}\n", i128::MAX));
    run("binary", &[&"1".repeat(128)], "").fails(1, "at most 127 significant bits");
    run("binary", &["102"], "").fails(1, "input:1:3");
}

#[test]
fn a_fraction_is_scaled_by_its_length() {
    run("binary", &["1101.01", "-0.1", "10.00", "-0.0"], "").prints("13.25\n-0.5\n2\n0\n");
    run("binary", &["0.00000000000000000001"], "").prints("0.00000095367431640625\n");
    run("binary", &[&format!("0.{}1", "0".repeat(124))], "").fails(1, "at most 124 significant");
    run("binary", &["1."], "").fails(1, "input:1:3");
    run("binary", &[], format!("1.1{}", "0".repeat(MILLION))).prints("1.5\n");
}

#[test]
fn a_million_terms_are_not_nesting() {
    run("calculator", &[], million_terms()).prints("1000000\n");
    run("postfix", &[], million_terms()).prints(&format!("1{}\n", " 1 +".repeat(MILLION - 1)));
    run("binary", &[], "0".repeat(MILLION) + "11").prints("3\n");
}

#[test]
fn hostile_lines_are_refused() {
    for example in ["calculator", "postfix"] {
        run(example, &[], million_terms() + "+").fails(1, "found end of input");
        run(example, &[], "(".repeat(MILLION)).fails(1, "nested too deeply");
    }
}

#[test]
fn a_line_may_end_in_a_carriage_return_alone() {
    run("calculator", &[], "\u{feff}\r1\r2\r").prints("1\n2\n");
}
