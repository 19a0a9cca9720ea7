//! The examples on public test suites, in the folder that `GRAMMAR_CORPUS` names.

use crate::run::{Ran, run};
use serde_json::Value;
use std::fs;
use std::path::Path;

/// The path of each file under a folder of the corpus, with its contents.
fn files(folder: impl AsRef<Path>, extension: &str) -> Vec<(String, String)> {
    let corpus = std::env::var_os("GRAMMAR_CORPUS").expect("GRAMMAR_CORPUS names the corpus");
    let mut folders = vec![std::path::absolute(corpus).unwrap().join(folder)];
    let mut found = Vec::new();
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|found| found == extension) {
                found.push((path.display().to_string(), fs::read_to_string(path).unwrap()));
            }
        }
    }
    found.sort();
    found
}

#[test]
#[ignore = "needs the corpus that GRAMMAR_CORPUS names"]
fn json_agrees_with_the_verdicts_and_with_serde_json() {
    let (mut accepted, mut refused) = (0, 0);
    for (path, text) in files("json", "json") {
        let ran = run("json", &[&path], "");
        if Path::new(&path).file_name().unwrap().as_encoded_bytes().starts_with(b"fail") {
            ran.fails(1, &path);
            refused += 1;
        } else {
            assert_eq!(ran.status, Some(0), "{}", ran.stderr);
            let value = |text| serde_json::from_str::<Value>(text).unwrap();
            assert!(value(&ran.stdout) == value(&text), "{path} has another value");
            accepted += 1;
        }
    }
    assert_eq!((accepted, refused), (3 + 27 + 2, 31));
}

/// What the comments of a Lox program promise: its output, and its status and first error's line.
fn promised(program: &str) -> (String, Option<(i32, usize)>) {
    let (mut stdout, mut errors) = (String::new(), Vec::new());
    for (number, line) in (1..).zip(program.lines()) {
        let after = |mark| line.split_once(mark).map(|(_, rest)| rest);
        if let Some(text) = after("// expect: ") {
            stdout += &format!("{text}\n");
        } else if line.contains("// expect runtime error") {
            errors.push((70, number));
        } else if line.contains("// Error") {
            errors.push((65, number));
        } else if let Some(rest) = after("// [line ").or(after("// [java line ")) {
            errors.push((65, rest.split(']').next().unwrap().parse().unwrap()));
        }
    }
    (stdout, errors.into_iter().min())
}

#[test]
#[ignore = "needs the corpus that GRAMMAR_CORPUS names"]
fn lox_keeps_the_promises_of_every_program() {
    let programs = files("lox", "lox");
    assert_eq!(programs.len(), 180);
    for (path, text) in programs {
        let Ran { status, stdout, stderr } = run("lox", &[&path], "");
        let place = stderr.split_once(&format!("--> {path}:"));
        let line = place.and_then(|(_, rest)| rest.split(':').next()?.parse().ok());
        let error = (status != Some(0)).then(|| (status.unwrap(), line.unwrap()));
        assert_eq!((stdout, error), promised(&text), "{path}: {stderr}");
        assert_eq!(stderr.is_empty(), error.is_none(), "{path}");
    }
}
