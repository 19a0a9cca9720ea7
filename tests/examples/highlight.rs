use crate::build::ROOT;
use crate::run::{MILLION, into_closed_pipe, run};

const BROKEN: &str = "examples/highlight/broken.lox";

/// The text without the terminal's escape sequences.
fn plain(coloured: &str) -> String {
    let mut pieces = coloured.split("\x1b[");
    let first = pieces.next().unwrap().to_owned();
    first + &pieces.map(|piece| piece.split_once('m').unwrap().1).collect::<String>()
}

#[test]
fn a_broken_file_is_coloured_by_its_tree() {
    let ran = run("highlight", &[BROKEN], "");
    assert_eq!(ran.status, Some(0));
    assert_eq!(plain(&ran.stdout), std::fs::read_to_string(format!("{ROOT}/{BROKEN}")).unwrap());
    for styled in [
        "35mclass",
        "1;36mSquare",
        "1;36mShape",
        "1;34mdescribe",
        "3munit",
        "34marea",
        "4;31m@",
        "33m1.5",
        "32m\"square metres\"",
    ] {
        assert!(ran.stdout.contains(&format!("\x1b[{styled}\x1b[0m")), "{styled}: {}", ran.stdout);
    }
    for place in ["4:31", "9:3", "9:14"] {
        assert!(ran.stderr.contains(&format!("{BROKEN}:{place}\n")), "{}", ran.stderr);
    }
}

#[test]
fn what_could_be_typed_is_listed() {
    run("highlight", &[BROKEN, "136"], "").prints("Ident\n");
    run("highlight", &["-", "17"], "print 1 class Box {}").prints("\"<\"\n\"{\"\n");
}

#[test]
fn the_command_line_is_checked() {
    for arguments in [&[][..], &["-", "1"], &["-", "9"], &["-", "x"]] {
        run("highlight", arguments, "é").fails(2, "usage: highlight FILE [OFFSET]");
    }
    run("highlight", &["no-such-file"], "").fails(2, "cannot read no-such-file");
    into_closed_pipe("highlight", &[BROKEN], "").prints("");
}

#[test]
fn nesting_past_the_limit_is_still_printed() {
    let deep = "print 1;".to_owned() + &"(".repeat(MILLION);
    let ran = run("highlight", &["-"], &deep);
    ran.fails(0, "nested too deeply");
    assert!(ran.stdout.starts_with("\x1b[35mprint") && plain(&ran.stdout) == deep);
}
