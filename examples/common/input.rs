//! Reads a file that the command line names.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

/// `-` is standard input.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    if path != Path::new("-") {
        return fs::read(path);
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}
