//! Whole crates, under real clippy. Lints go easy on what a `macro_rules!` writes, so each source in
//! `crates/` is copied once for each kind.

use std::{fs, path::Path, process::Command};

const PACKAGES: [(&str, &str, &str); 4] = [
    ("descent", "ll1", "2021"),
    ("table", "ll1, table", "2024"),
    ("states", "ielr", "2021"),
    ("deferred", "ielr, deferred", "2024"),
];

#[test]
fn lints_are_silent_on_our_code_and_speak_about_actions() {
    let (ours, root) =
        (env!("CARGO_MANIFEST_DIR"), Path::new(env!("CARGO_TARGET_TMPDIR")).join("crates"));
    let sources = [
        ("strict", include_str!("crates/strict.rs")),
        ("careless", include_str!("crates/careless.rs")),
    ];
    for (name, kind, edition) in PACKAGES {
        for (prefix, source) in sources {
            let package = root.join(format!("members/{prefix}_{name}"));
            fs::create_dir_all(package.join("src")).unwrap();
            let manifest = format!(
                "[package]\nname = '{prefix}_{name}'\nedition = '{edition}'\n\
                 [dependencies]\ng = {{ package = 'grammar', path = {ours:?} }}\n"
            );
            fs::write(package.join("Cargo.toml"), manifest).unwrap();
            fs::write(package.join("src/lib.rs"), source.replace("KIND", kind)).unwrap();
        }
    }
    fs::write(root.join("Cargo.toml"), "[workspace]\nresolver = '3'\nmembers = ['members/*']\n")
        .unwrap();
    fs::copy(Path::new(ours).join("Cargo.lock"), root.join("Cargo.lock")).unwrap();

    let output = Command::new(env!("CARGO"))
        .args(["clippy", "--quiet", "--offline", "--keep-going", "--message-format=short"])
        .args(["--target-dir", "target", "--color", "never"])
        .current_dir(&root)
        .output()
        .unwrap();
    let report = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success() && !report.contains("strict"), "{report}");
    for (name, ..) in PACKAGES {
        let places = report.lines().filter(|line| line.contains(&format!("careless_{name}")));
        let mut places: Vec<_> = places
            .filter_map(|line| line.split_once("lib.rs:")?.1.split_once(": "))
            .map(|found| found.0)
            .collect();
        places.sort_unstable();
        assert_eq!(places, ["10:43", "8:36", "9:34", "9:56"], "{report}");
    }
}
