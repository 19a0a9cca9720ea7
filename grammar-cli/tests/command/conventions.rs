use crate::samples::{LAYERED, TWO_CS};
use crate::support::{Run, command, run, run_among};
use std::io::{Read, Write};
use std::process::Stdio;

#[test]
fn version_and_completions() {
    let version = run_among(&[], &["--version"]).stdout;
    assert_eq!(version, format!("grammar {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(run_among(&[], &["completions", shell]).stdout.contains("derivation"));
    }
}

#[test]
fn every_help_has_examples() {
    let help = run_among(&[], &["--help"]).stdout;
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names =
        listed.map_while(|line| line.split_whitespace().next()).filter(|&name| name != "help");
    let helps: Vec<_> = names.map(|name| run_among(&[], &[name, "--help"]).stdout).collect();
    assert!(helps.len() >= 5 && help.contains("Examples:"));
    assert!(helps.iter().all(|help| help.contains("Examples:")));
}

#[test]
fn bad_usage_and_unreadable_files_give_status_2() {
    let files = [
        (TWO_CS.0, TWO_CS.1.as_bytes()),
        ("program.y", b"\x7fELF\x02\x01\0\x03"),
        ("folder/a", b""),
    ];
    let cases: [(&[&str], &str); 7] = [
        (&[], "Usage"),
        (&["table", "absent.y"], "cannot read absent.y"),
        (&["table", "folder"], "cannot read folder"),
        (&["table", "program.y"], "not plain text"),
        (&["table", TWO_CS.0, "--parser", "peg"], "ielr"),
        (&["table", TWO_CS.0, "--grammar", "Calc"], ".rs file"),
        (&["parse", TWO_CS.0, "--input", "d", "--start", "C"], "not an entry point"),
    ];
    for (args, message) in cases {
        let run = run_among(&files, args);
        assert!(
            run.status == 2 && run.stdout.is_empty() && run.stderr.contains(message),
            "{}",
            run.shown()
        );
    }
}

#[test]
fn standard_input_is_read_by_its_look_or_as_told() {
    let rules = |text: &str, options: &[&str]| {
        let args = [&["table", "-", "--format", "json"], options].concat();
        run_among(&[("-", text.as_bytes())], &args).json()["rules"][0].clone()
    };
    assert_eq!(rules("S -> [ a ]", &[]), "S -> [ a ]");
    assert_eq!(rules("s = \"a\";", &[]), "s -> \"a\"");
    assert_eq!(rules("%%\ns: 'a' { p->x(); };", &[]), "s -> 'a'");
    assert_eq!(rules("S -> a ;", &["--notation", "ebnf"]), "S -> a");
}

#[test]
fn files_as_people_save_them_give_the_same_result() {
    let clean = run("table", LAYERED, &[]).stdout;
    let typed = LAYERED.1.replace("->", "→").replace(' ', "\u{a0}").replace('\n', "\r\n\r\n");
    let forms: [Vec<u8>; 4] = [
        format!("\u{feff}{}", typed.trim_end()).into(),
        format!("Expressions\n{}", LAYERED.1.replace(' ', "\t")).into(),
        format!("\u{feff}{typed}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        [b"# r\xe8gles\r", LAYERED.1.replace('\n', "\r").as_bytes()].concat(),
    ];
    for bytes in forms {
        assert_eq!(run_among(&[("G.BNF", &bytes)], &["table", "G.BNF"]).stdout, clean);
    }
    let guessed = run_among(&[("g.bnf", b"S -> a S | \xe5")], &["table", "g.bnf"]);
    assert!(guessed.stderr.contains("not UTF-8, so `å` is read as Latin-1"));
    let refused = run_among(&[("g.bnf", b"S \xa1\xfa a")], &["table", "g.bnf"]);
    assert!(refused.status == 1 && refused.stderr.contains("is not UTF-8"));
}

#[test]
fn a_huge_file_is_refused() {
    let run = run_among(&[("huge.y", &vec![b' '; (8 << 20) + 1])], &["table", "huge.y"]);
    assert_eq!(run.shown(), "error: huge.y is past the limit of 8 MiB\n[exit 1]");
}

#[test]
fn no_escape_code_reaches_a_pipe() {
    let hostile = ("escape.y", "%% s: \"a\u{1b}[2J\" s { \u{1b} } | 'b' | 'b';");
    for args in
        [&["table"][..], &["check"], &["convert"], &["parse", "--input", "\u{1b}[2J", "--trace"]]
    {
        assert!(!run(args[0], hostile, &args[1..]).shown().contains('\u{1b}'));
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = command();
    child.args(["table", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = child.spawn().unwrap();
    write!(child.stdin.take().unwrap(), "S -> {}", "a ".repeat(500)).unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 5]).unwrap();
    assert_eq!(Run::from(child.wait_with_output().unwrap()).shown(), "[exit 0]");
}
