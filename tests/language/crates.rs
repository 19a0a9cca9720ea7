//! Whole crates, under real clippy. Lints go easy on what a `macro_rules!` writes, so each source in
//! `crates/` is copied once for each kind.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const KINDS: [(&str, &str, &str); 4] = [
    ("descent", "ll1", "2021"),
    ("table", "ll1, table", "2024"),
    ("states", "ielr", "2021"),
    ("deferred", "ielr, deferred, __walk", "2024"),
];

/// A workspace of crates that know ours as `g`. All share one target folder.
struct Workspace(PathBuf);

impl Workspace {
    fn new(name: &str) -> Self {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("crates").join(name);
        fs::create_dir_all(&root).unwrap();
        let manifest = "[workspace]\nresolver = '3'\nmembers = ['members/*']\n";
        fs::write(root.join("Cargo.toml"), manifest).unwrap();
        fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.lock"), root.join("Cargo.lock"))
            .unwrap();
        Self(root)
    }

    /// Adds a library, and gives its folder.
    fn add(&self, name: &str, edition: &str, source: &str) -> PathBuf {
        let (package, ours) = (self.0.join("members").join(name), env!("CARGO_MANIFEST_DIR"));
        fs::create_dir_all(package.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '{edition}'\n\
             [dependencies]\ng = {{ package = 'grammar', path = {ours:?} }}\n"
        );
        fs::write(package.join("Cargo.toml"), manifest).unwrap();
        fs::write(package.join("src/lib.rs"), source).unwrap();
        package
    }

    /// What clippy says, as an error if the build fails.
    fn clippy(&self) -> Result<String, String> {
        let output = Command::new(env!("CARGO"))
            .args(["clippy", "--quiet", "--offline", "--keep-going", "--message-format=short"])
            .args(["--target-dir", "../target", "--color", "never"])
            .current_dir(&self.0)
            .output()
            .unwrap();
        let report = String::from_utf8(output.stderr).unwrap();
        if output.status.success() { Ok(report) } else { Err(report) }
    }
}

#[test]
fn lints_are_silent_on_our_code_and_speak_about_actions() {
    let workspace = Workspace::new("lints");
    for (name, kind, edition) in KINDS {
        let [strict, careless] =
            [include_str!("crates/strict.rs"), include_str!("crates/careless.rs")];
        workspace.add(&format!("strict_{name}"), edition, &strict.replace("KIND", kind));
        workspace.add(&format!("careless_{name}"), edition, &careless.replace("KIND", kind));
    }
    let report = workspace.clippy().unwrap_or_else(|report| panic!("{report}"));
    assert!(!report.contains("strict_"), "{report}");
    for (name, ..) in KINDS {
        let lines = report.lines().filter(|line| line.contains(&format!("careless_{name}")));
        let places = lines.filter_map(|line| line.split_once("lib.rs:")?.1.split(": ").next());
        let mut places: Vec<_> = places.collect();
        places.sort_unstable();
        assert_eq!(places, ["10:43", "8:36", "9:34", "9:56"], "{report}");
    }
}

#[test]
fn editing_a_grammar_file_rebuilds_its_crate() {
    let workspace = Workspace::new("edit");
    let source = "#[derive(g::Grammar)] #[grammar(path = \"src/a.grammar\")] #[parser(crate = g)] pub struct A;";
    let file = workspace.add("from_file", "2024", source).join("src/a.grammar");
    fs::write(&file, "pub A { 'a' }").unwrap();
    assert_eq!(workspace.clippy(), Ok(String::new()));
    fs::write(&file, "\u{feff}pub A {\r\n  'a' B }").unwrap();
    let report = workspace.clippy().unwrap_err();
    assert!(report.contains("src/a.grammar:2:7") && report.contains("2 |   'a' B }"), "{report}");
}

#[test]
fn editing_an_included_file_rebuilds_its_crate() {
    let workspace = Workspace::new("include");
    let source = r#"g::grammar! { #[parser(crate = g)] pub struct A; include "src/a.grammar"; }"#;
    let folder = workspace.add("including", "2024", source).join("src");
    fs::write(folder.join("a.grammar"), r#"include "b.grammar"; pub A { B }"#).unwrap();
    let with_b = |text| {
        fs::write(folder.join("b.grammar"), text).unwrap();
        workspace.clippy()
    };
    assert_eq!(with_b("B { 'b' }"), Ok(String::new()));
    for (text, place, message) in [
        ("B {\n  'b' C }", "src/b.grammar:2:7", "`C`"),
        (r#"include "c.grammar";"#, "src/b.grammar:1:9", "cannot read `src/c.grammar`"),
        (r#"include "../src/a.grammar";"#, "src/b.grammar:1:9", "the files form a cycle"),
    ] {
        let report = with_b(text).unwrap_err();
        assert!(report.contains(place) && report.contains(message), "{report}");
    }
}
