use crate::support::run_among;

#[test]
fn version_and_completions() {
    let version = run_among(&[], &["--version"]).stdout;
    assert_eq!(version, format!("grammar {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(run_among(&[], &["completions", shell]).stdout.contains("completions"));
    }
}
