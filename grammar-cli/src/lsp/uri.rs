//! Between the paths of files and the URIs of the protocol.

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// A document that is no file, such as `untitled:1`, gets a path at which there is none.
pub fn to_path(uri: &str) -> PathBuf {
    let decode = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let Some(rest) = uri.strip_prefix("file:") else {
        return Path::new("/<unsaved>").join(decode(uri).trim_start_matches('/'));
    };
    let local = rest.strip_prefix("//localhost").or(rest.strip_prefix("//"));
    let path = decode(local.filter(|path| path.starts_with('/')).unwrap_or(rest));
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    path.strip_prefix('/').filter(|_| has_drive).unwrap_or(&path).into()
}

pub fn from_path(path: &Path) -> Option<Uri> {
    let mut path = path.to_str()?.to_string();
    if cfg!(windows) {
        path = format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"));
    }
    format!("file://{}", utf8_percent_encode(&path, ESCAPED)).parse().ok()
}
