//! Real yacc grammars, from the directory that `GRAMMAR_CORPUS` names.

use crate::convert::{AWKWARD, counts};
use crate::support::run;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, process};

/// The name and text of each, and Bison's counts of rules, LALR states and conflicts.
fn grammars() -> Vec<(String, String, Vec<u64>)> {
    let directory = PathBuf::from(env::var_os("GRAMMAR_CORPUS").unwrap()).join("yacc");
    let table = fs::read_to_string(directory.join("expected.tsv")).unwrap();
    let row = |line: &str| {
        let mut cells = line.split('\t');
        let file = format!("{}.y", cells.next().unwrap());
        let text = fs::read_to_string(directory.join(&file)).unwrap();
        (file, text, cells.take(4).map(|cell| cell.parse().unwrap()).collect())
    };
    table.lines().skip(1).map(row).collect()
}

#[test]
#[ignore = "needs GRAMMAR_CORPUS"]
fn each_grammar_and_its_module_have_bisons_counts() {
    for (file, text, bison) in grammars() {
        let expected = [bison[0] - 1, bison[1] - 1, bison[2], bison[3]];
        assert_eq!(counts((&file, &text), &[])[1..], expected, "{file}");
        let module = run("convert", (&file, &text), &[]);
        assert_eq!(module.stderr, "", "{file}");
        assert_eq!(counts(("module.rs", &module.stdout), &[])[1..], expected, "{file}");
    }
}

#[test]
#[ignore = "needs GRAMMAR_CORPUS, and builds a crate"]
fn each_module_builds_without_a_warning_and_postgres_parses_a_query() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("converted");
    fs::create_dir_all(scratch.join("src")).unwrap();
    let mut main = String::from("#![deny(warnings)]\n");
    let own = ("awkward.y".into(), AWKWARD.1.into(), Vec::new());
    for (file, text, _) in grammars().into_iter().chain([own]) {
        let name = file.trim_end_matches(".y");
        let module = run("convert", (&file, &text), &[]).stdout;
        fs::write(scratch.join(format!("src/{name}.rs")), module).unwrap();
        writeln!(main, "pub mod {name};").unwrap();
    }
    main.push_str(
        r#"fn main() {
            let query = "SELECT IDENT, IDENT(*) FROM IDENT WHERE IDENT > ICONST GROUP_P BY IDENT;";
            postgres::Postgres.parse_parse_toplevel(query).unwrap();
            println!("{}", postgres::Postgres.parse_parse_toplevel("SELECT * FROM;").unwrap_err().column());
        }"#,
    );
    let manifest = format!(
        "[package]\nname = 'converted'\nedition = '2024'\n[workspace]\n\
         [dependencies]\ngrammar.path = '{}'\n",
        workspace.display()
    );
    fs::write(scratch.join("Cargo.toml"), manifest).unwrap();
    fs::write(scratch.join("src/main.rs"), main).unwrap();
    fs::copy(workspace.join("Cargo.lock"), scratch.join("Cargo.lock")).unwrap();
    let mut cargo = process::Command::new(env!("CARGO"));
    let built = cargo
        .args(["run", "--quiet", "--target-dir", "target"])
        .current_dir(scratch)
        .output()
        .unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    assert_eq!(built.stdout, b"14\n");
}
