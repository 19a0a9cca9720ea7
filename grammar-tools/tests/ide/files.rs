use crate::Editor;
use std::fs;
use tempfile::TempDir;

const TOKENS: &str = "token ‸Num = r\"[0-9]+\";\nItem { Num, error }\n";

/// A crate with two grammars that share `tokens.grammar`, one of them through another file.
fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("src")).unwrap();
    for (name, text) in [
        ("Cargo.toml", ""),
        ("src/tokens.grammar", "what is on the disk does not count"),
        (
            "src/a.rs",
            "grammar! { #[parser(recover)] struct A; include \"src/tokens.grammar\"; pub S { Num Item } }",
        ),
        (
            "src/b.rs",
            "#[derive(Grammar)] #[parser(recover)] #[grammar(path = \"src/b.grammar\")] struct B;",
        ),
        ("src/b.grammar", "include \"../src/tokens.grammar\"; pub S { Item Num }"),
        (
            "src/c.rs",
            "grammar! { struct C; token Num = \"0\"; pub S { Num } } // not tokens.grammar",
        ),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[test]
fn an_included_file_has_the_options_and_the_rules_of_its_users() {
    let folder = folder();
    assert_eq!(Editor::in_folder(folder.path(), &[("src/tokens.grammar", TOKENS)]).problems(), []);
    let misspelt = Editor::in_folder(
        folder.path(),
        &[("src/tokens.grammar", &TOKENS.replace("{ Num", "{ Nun"))],
    );
    let places = misspelt.problems().into_iter().map(|problem| problem.location);
    assert!(misspelt.marked(places).contains("Item { «Nun», error }"));
}

#[test]
fn a_rename_reaches_every_grammar_that_shares_the_name() {
    let folder = folder();
    let user =
        fs::read_to_string(folder.path().join("src/a.rs")).unwrap().replace("{ Num", "{ ‸Num");
    let editor =
        Editor::in_folder(folder.path(), &[("src/a.rs", &user), ("src/tokens.grammar", TOKENS)]);
    let edits = editor.project().rename(editor.cursor, "Number").unwrap();
    let files: Vec<_> = edits.iter().map(|edit| edit.location.path.file_name().unwrap()).collect();
    assert_eq!(files, ["a.rs", "b.grammar", "tokens.grammar", "tokens.grammar"]);
}

#[test]
fn the_path_of_an_include_leads_to_its_file() {
    let editor = Editor::with(&[("a.grammar", "include \"b‸.grammar\";"), ("b.grammar", "")]);
    assert!(editor.project().definitions(editor.cursor)[0].path.ends_with("b.grammar"));
}

#[test]
fn a_missing_file_and_a_cycle_are_errors_in_place() {
    let editor = Editor::new("a.rs", "#[grammar(path = \"absent.grammar\")] struct G;");
    let places = editor.problems().into_iter().map(|problem| problem.location);
    assert_eq!(editor.marked(places), "#[grammar(path = «\"absent.grammar\"»)] struct G;");
    let editor = Editor::with(&[
        ("a.grammar", "include \"b.grammar\";"),
        ("b.grammar", "include \"a.grammar\";"),
    ]);
    assert!(editor.problems()[0].message.contains("cycle"));
}
