//! Reads the files that a grammar names.

use crate::source::{File, Source};
use grammar_core::{Diagnostic, FileId};
use grammar_syntax::{Files, GrammarFile};
use proc_macro2::TokenStream;
use std::path::Path;
use std::{env, fs, io};

impl Files for Source {
    /// `path` starts at the crate's manifest.
    fn open(&mut self, path: &Path, named: &GrammarFile) -> Result<FileId, Box<Diagnostic>> {
        let name = path.display().to_string();
        let fail = |message: String, help: &str| {
            Box::new(Diagnostic::error(named.loc, message).with_help(help))
        };
        let unreadable = |error: io::Error| {
            let help = match named.loc.file {
                FileId::ROOT => "the path is relative to the crate's Cargo.toml",
                _ => "the path is relative to the file that it is written in",
            };
            fail(format!("cannot read `{name}`: {error}"), help)
        };
        let path = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path);
        let identity = path.canonicalize().map_err(unreadable)?;
        if let Some(index) = self.files.iter().position(|file| file.identity == identity) {
            return Ok(FileId::new(index + 1));
        }
        let text = decode(fs::read(&path).map_err(unreadable)?).map_err(|detail| {
            fail(format!("`{name}` is not UTF-8{detail}"), "save the file as UTF-8")
        })?;
        self.files.push(File { name, path, identity, text, mention: named.loc });
        Ok(FileId::new(self.files.len()))
    }

    fn text(&self, file: FileId) -> &str {
        &self.files[file.index() - 1].text
    }
}

/// The text, or the end of a message that says why there is none.
fn decode(bytes: Vec<u8>) -> Result<String, String> {
    if bytes.iter().take(8).any(|&byte| byte == 0) {
        return Err(": it looks like UTF-16".into());
    }
    String::from_utf8(bytes).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        format!(", first on line {}", valid.split(|&byte| byte == b'\n').count())
    })
}

/// Including a file is what makes cargo rebuild the crate when it changes.
pub fn dependencies(source: &Source) -> TokenStream {
    let paths = source.files.iter().map(|file| file.path.to_string_lossy());
    code!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*)
}
