//! The server under a real client. `neovim.lua` does the editing, and holds the assertions.

use std::path::Path;
use std::process::{Command, Stdio};

#[test]
#[ignore = "needs nvim"]
fn neovim_edits_a_grammar() {
    let folder = tempfile::tempdir().unwrap();
    let (here, binary) =
        (Path::new(env!("CARGO_MANIFEST_DIR")), Path::new(env!("CARGO_BIN_EXE_grammar")));
    let others = std::env::var_os("PATH").unwrap_or_default();
    let path = binary.parent().map(Into::into).into_iter().chain(std::env::split_paths(&others));
    let output = Command::new("nvim")
        .args(["--headless", "--clean", "-n", "-S"])
        .arg(here.join("../editors/neovim.lua"))
        .arg("-S")
        .arg(here.join("tests/lsp/neovim.lua"))
        .args(["-c", "cquit"])
        .env("PATH", std::env::join_paths(path).unwrap())
        .envs(
            ["XDG_CACHE_HOME", "XDG_STATE_HOME", "XDG_DATA_HOME"].map(|name| (name, folder.path())),
        )
        .current_dir(&folder)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && said.contains("all steps passed"), "{said}");
}
