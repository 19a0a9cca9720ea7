use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Adds the checksum of each file at or under `name`.
fn add_checksums(name: &str, sums: &mut BTreeMap<String, String>) {
    let path = Path::new(ROOT).join(name);
    if path.is_file() {
        let sum = sha1_smol::Sha1::from(fs::read(path).unwrap()).digest();
        sums.insert(name.to_owned(), sum.to_string());
        return;
    }
    for entry in path.read_dir().unwrap() {
        let child = entry.unwrap().file_name().into_string().unwrap();
        // Editors and file managers leave hidden files about.
        if !child.starts_with('.') {
            add_checksums(&format!("{name}/{child}"), sums);
        }
    }
}

#[test]
fn no_frozen_file_has_changed() {
    let mut found = BTreeMap::new();
    for folder in ["release", "src", "tests"] {
        add_checksums(folder, &mut found);
    }
    for line in include_str!("../../SHA1SUMS").lines() {
        let (sum, name) = line.split_once("  ").unwrap();
        assert_eq!(found.remove(name).as_deref(), Some(sum), "compat/{name} is frozen: restore it");
    }
    assert!(found.is_empty(), "compat/ is frozen: remove {:?}", found.keys());
}
