//! `assembler`.

use crate::run::{Ran, agreed, into_closed_pipe, on_file, run};

fn assemble(source: &str) -> Ran {
    agreed(on_file("assembler", source))
}

#[test]
fn the_sample_prints_factorials() {
    run("assembler", &["examples/assembler/factorials.asm"], "").prints("1\n2\n6\n24\n120\n");
}

#[test]
fn an_address_is_the_size_of_all_above_it() {
    let source = "a: push c\nprint\n\npush a ; first\r\nprint\nhalt\ndata 7, 8, 9\nb: c:";
    assemble(source).prints("10\n0\n");
    assemble("jump end\npush 1\nprint\nend:").prints("");
    assemble("push 7\npush 2\nswap\ndiv\nprint").prints("0\n");
    assemble("").prints("");
}

#[test]
fn a_faulty_label_is_an_error_at_its_place() {
    let undefined = assemble("push 1\nprint\njump nowhere\n");
    undefined.fails(65, "the label `nowhere` is not defined\n --> FILE:3:6");
    undefined.fails(65, "3 | jump nowhere\n  |      ^^^^^^^");
    assert_eq!(undefined.stdout, "");
    let repeated = assemble("top: push 1\n  top: halt\n");
    repeated.fails(65, "the label `top` is defined twice\n --> FILE:2:3");
    repeated.fails(65, "2 |   top: halt\n  |   ^^^");
}

#[test]
fn other_mistakes_are_shown_too() {
    assemble("jump\nnext: halt").fails(65, "FILE:1:5");
    assemble("push 99999999999999999999").fails(65, "FILE:1:6");
    assemble("push 1 print").fails(65, "FILE:1:8");
}

#[test]
fn a_fault_is_shown_at_its_instruction() {
    for (source, message, place) in [
        ("push 1\npush 0\n div", "division by zero", "3:2"),
        ("push 1\nadd", "the stack is empty", "2:1"),
        ("push 9223372036854775807\ndup\nadd", "the result does not fit in a word", "3:1"),
        ("jump -1", "the address is outside the program", "1:1"),
        ("load end\nend:", "the address is outside the program", "1:1"),
        ("data 0", "this is not an instruction", "1:1"),
        ("data 1", "the operand is missing", "1:1"),
        ("ret", "no call is in progress", "1:1"),
        ("self: call self", "the stack is full", "1:7"),
    ] {
        assemble(source).fails(70, &format!("run-time error: {message}\n --> FILE:{place}"));
    }
}

#[test]
fn a_long_program_is_not_nesting() {
    let jumps: String = (0..50_000).map(|n| format!("l{n}: jump l{}\n", n + 1)).collect();
    assemble(&(jumps + "l50000: push l50000\nprint")).prints("100000\n");
}

#[test]
fn an_endless_program_ends_with_its_reader() {
    into_closed_pipe("assembler", &["-"], "top: push 1\nprint\njump top").prints("");
}
