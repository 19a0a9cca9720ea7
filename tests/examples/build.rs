//! Builds the examples from their sources, in a package of their own, so that no test runs a stale
//! binary. For another kind of parser, the kind in `#[parser(..)]` is replaced and nothing else.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// Each example with its kinds. The first is the one that it is written with.
const EXAMPLES: &[(&str, &[&str])] = &[
    ("assembler", &["lalr", "ll1"]),
    ("binary", &["lalr"]),
    ("calculator", &["lalr"]),
    ("decaf", &["ielr", "ll1", "ll1, table", "slr", "lalr", "lr1"]),
    ("highlight", &["ielr"]),
    ("json", &["lalr", "ll1"]),
    ("lox", &["ielr", "ll1"]),
    ("postfix", &["ll1"]),
    ("python", &["glr"]),
    ("scheme", &["lalr"]),
    ("toml", &["ielr", "ll1", "lalr"]),
];

/// What the examples take from the dev-dependencies. The lock file has the versions.
const DEPENDENCIES: &str = "memchr = \"*\"\nnum-bigint = \"*\"\nunicode_names2 = \"*\"\n";

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const SCRATCH: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/examples");

/// The example's debug binary on each of its kinds.
pub fn binaries(example: &str) -> Vec<PathBuf> {
    static BUILT: LazyLock<Result<(), String>> = LazyLock::new(build);
    if let Err(errors) = &*BUILT {
        panic!("the examples do not build:\n{errors}");
    }
    let (_, kinds) = EXAMPLES.iter().find(|(name, _)| *name == example).unwrap();
    let file = |kind| binary_name(example, kind) + std::env::consts::EXE_SUFFIX;
    kinds.iter().map(|kind| Path::new(SCRATCH).join("target/debug").join(file(kind))).collect()
}

fn binary_name(example: &str, kind: &str) -> String {
    format!("{example}_{}", kind.replace(", ", "_"))
}

fn build() -> Result<(), String> {
    let (examples, scratch) = (Path::new(ROOT).join("examples"), Path::new(SCRATCH));
    let mut manifest = format!(
        "[workspace]\n[package]\nname = \"examples\"\nedition = \"2024\"\n\
         [dependencies]\ngrammar.path = {ROOT:?}\n{DEPENDENCIES}[profile.dev]\ndebug = false\n"
    );
    for &(example, kinds) in EXAMPLES {
        for &kind in kinds {
            let (name, mut main) = (binary_name(example, kind), format!("{example}/main.rs"));
            if kind == kinds[0] {
                if !examples.join(&main).exists() {
                    main = format!("{example}.rs");
                }
                manifest +=
                    &format!("[[bin]]\nname = {name:?}\npath = {:?}\n", examples.join(main));
                continue;
            }
            let [from, to] = [kinds[0], kind].map(|kind| format!("#[parser({kind}"));
            let copy = |folder| {
                copy_replacing(
                    &examples.join(folder),
                    &scratch.join(&name).join(folder),
                    &from,
                    &to,
                )
            };
            assert_eq!(copy(example) + copy("common"), 1, "{example} has one `{from}`");
            manifest += &format!("[[bin]]\nname = {name:?}\npath = \"{name}/{main}\"\n");
        }
    }
    write_if_changed(&scratch.join("Cargo.toml"), &manifest);
    fs::copy(Path::new(ROOT).join("Cargo.lock"), scratch.join("Cargo.lock")).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(scratch).args(["build", "--quiet", "--offline", "--target-dir", "target"]);
    let output = cargo.output().unwrap();
    output.status.success().then_some(()).ok_or(String::from_utf8_lossy(&output.stderr).into())
}

/// Copies the files of a folder, and returns how many replacements it made.
fn copy_replacing(source: &Path, destination: &Path, from: &str, to: &str) -> usize {
    let mut count = 0;
    for entry in source.read_dir().unwrap().map(Result::unwrap) {
        if entry.path().extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(entry.path()).unwrap();
            count += text.matches(from).count();
            write_if_changed(&destination.join(entry.file_name()), &text.replace(from, to));
        }
    }
    count
}

/// Cargo would rebuild for a file that was only touched.
fn write_if_changed(path: &Path, text: &str) {
    if !fs::read_to_string(path).is_ok_and(|old| old == text) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
}
