use crate::support::{Run, command, run_among};
use std::fs;
use tempfile::TempDir;

const UNTIDY: &str = "pub  Sum->u32{a:Sum \"+\"=>a+1, // one\n\"0\"=>0}\n";
const TIDY: &str = "pub Sum -> u32 {\n    a:Sum \"+\" => a + 1, // one\n    \"0\" => 0,\n}\n";

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let directory = tempfile::tempdir().unwrap();
        files
            .iter()
            .for_each(|(name, bytes)| fs::write(directory.path().join(name), bytes).unwrap());
        Self(directory)
    }

    fn fmt(&self, args: &[&str]) -> Run {
        command().arg("fmt").args(args).current_dir(&self.0).output().unwrap().into()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn check_shows_a_diff_and_changes_nothing() {
    let folder = Folder::with(&[("a.grammar", UNTIDY.as_bytes()), ("plain.rs", b"fn  f() {}")]);
    let run = folder.fmt(&["--check", "a.grammar", "plain.rs"]);
    assert!(run.status == 1 && run.stdout.contains("+    \"0\" => 0,\n"), "{}", run.shown());
    assert_eq!(folder.read("a.grammar"), UNTIDY);
    assert_eq!(folder.fmt(&["a.grammar", "plain.rs"]).shown(), "[exit 0]");
    assert_eq!([folder.read("a.grammar"), folder.read("plain.rs")], [TIDY, "fn  f() {}"]);
    assert_eq!(folder.fmt(&["--check", "a.grammar"]).shown(), "[exit 0]");
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 2);
}

#[test]
fn line_ends_and_a_byte_order_mark_stay() {
    for (mark, end) in [("", "\r\n"), ("\u{feff}", "\n"), ("\u{feff}", "\r\n"), ("", "\r")] {
        let saved = |text: &str| mark.to_string() + &text.replace('\n', end);
        let run = run_among(&[("-", saved(UNTIDY).as_bytes())], &["fmt", "-"]);
        assert_eq!(run.stdout, saved(TIDY), "{}", run.shown());
    }
}

#[test]
fn a_file_at_fault_is_left_alone_and_the_others_are_formatted() {
    let broken =
        "grammar! { struct A; pub  S { \"a\" } }\ngrammar! { struct B; S { \"a\" | \"b\" } }";
    let folder = Folder::with(&[
        ("a.rs", broken.as_bytes()),
        ("b.grammar", UNTIDY.as_bytes()),
        ("latin.grammar", b"S  { \"\xe9\" }"),
        ("c.md", b"grammar! { struct  G; }"),
    ]);
    let run = folder.fmt(&["a.rs", "b.grammar"]);
    assert!(run.status == 1 && run.stderr.contains("a.rs:2:30"), "{}", run.shown());
    assert_eq!([folder.read("a.rs"), folder.read("b.grammar")], [broken, TIDY]);
    let run = folder.fmt(&["latin.grammar", "c.md", "absent.rs", "a.rs"]);
    let messages = ["save it as UTF-8", "only .grammar and .rs", "cannot read absent.rs", "a.rs:2"];
    assert!(
        run.status == 2 && messages.iter().all(|it| run.stderr.contains(it)),
        "{}",
        run.shown()
    );
}

#[test]
fn rustfmt_is_optional_and_brings_its_settings() {
    let folder = Folder::with(&[("a.grammar", UNTIDY.as_bytes())]);
    let mut without = command();
    without.args(["fmt", "a.grammar"]).env("RUSTFMT", folder.0.path().join("absent"));
    assert!(without.current_dir(&folder.0).status().unwrap().success());
    assert_eq!(folder.read("a.grammar"), TIDY.replace("a + 1", "a+1"));

    fs::write(folder.0.path().join("rustfmt.toml"), "hard_tabs = true").unwrap();
    assert_eq!(folder.fmt(&["a.grammar"]).status, 0);
    assert_eq!(folder.read("a.grammar"), TIDY.replace("    ", "\t"));

    fs::write(folder.0.path().join("rustfmt.toml"), "hard_tabs = ").unwrap();
    let run = folder.fmt(&["a.grammar"]);
    assert!(run.status == 2 && run.stderr.contains("rustfmt failed"), "{}", run.shown());
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_through_its_link_with_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("a.grammar", UNTIDY.as_bytes())]);
    let (file, link) = (folder.0.path().join("a.grammar"), folder.0.path().join("link.grammar"));
    symlink(&file, &link).unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o444)).unwrap();
    assert!(folder.fmt(&["link.grammar"]).stderr.contains("read-only"));

    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    let opened_before = fs::File::open(&file).unwrap();
    assert_eq!(folder.fmt(&["link.grammar"]).status, 0);
    assert_eq!(std::io::read_to_string(opened_before).unwrap(), UNTIDY);
    assert_eq!(folder.read("a.grammar"), TIDY);
    assert!(link.is_symlink());
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}
