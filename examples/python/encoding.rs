//! The encoding of a source file, which a comment on one of its first two lines may declare.

use std::borrow::Cow;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

const UTF_8: [&str; 4] = ["utf-8", "utf8", "u8", "utf"];
const LATIN_1: [&str; 6] = ["latin-1", "latin1", "iso-8859-1", "iso8859-1", "iso-latin-1", "l1"];

/// The text of a file, without its byte-order mark.
///
/// UTF-8 and Latin-1 are read, and a file that is all ASCII in the usual encodings that extend it.
pub fn decode(file: &[u8]) -> Result<Cow<'_, str>, String> {
    let bytes = file.strip_prefix(BYTE_ORDER_MARK).unwrap_or(file);
    let name = declared(bytes).unwrap_or_else(|| "utf-8".into());
    // Emacs adds the kind of line break, as in `utf-8-unix`.
    let is = |known: &&str| {
        name.strip_prefix(known).is_some_and(|rest| {
            rest.is_empty() || rest.starts_with('-') && known.ends_with(['1', '8'])
        })
    };
    if bytes.len() < file.len() && !is(&"utf-8") {
        return Err(format!("has the byte-order mark of UTF-8, but declares the encoding {name}"));
    }
    if LATIN_1.iter().any(is) {
        return Ok(bytes.iter().map(|&byte| char::from(byte)).collect());
    }
    if !(UTF_8.iter().any(is) || bytes.is_ascii() && extends_ascii(&name)) {
        return Err(format!("cannot be read in the encoding {name}; convert it to UTF-8"));
    }
    str::from_utf8(bytes).map(Cow::from).map_err(|error| {
        let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
        format!("is not valid UTF-8 on line {line}")
    })
}

fn extends_ascii(name: &str) -> bool {
    let number = |prefixes: [&str; 2]| {
        prefixes.iter().find_map(|prefix| name.strip_prefix(prefix)?.parse::<u16>().ok())
    };
    matches!(
        name,
        "ascii" | "us-ascii" | "koi8-r" | "koi8-u" | "euc-jp" | "euc-kr" | "gbk" | "big5"
    ) || matches!(number(["iso-8859-", "iso8859-"]), Some(2..=11 | 13..=16))
        || matches!(number(["cp", "windows-"]), Some(1250..=1258))
}

/// The name after `coding:` or `coding=`, in lower case and with `-` for `_`.
fn declared(bytes: &[u8]) -> Option<String> {
    let mut rest = bytes;
    for _ in 0..2 {
        let end = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let line = rest[..end].trim_ascii_start();
        if !matches!(line, [] | [b'#', ..]) {
            return None;
        }
        let comment = String::from_utf8_lossy(line);
        if let Some(name) = comment.split("coding").skip(1).find_map(name_after_coding) {
            return Some(name.to_ascii_lowercase().replace('_', "-"));
        }
        rest = rest[end..].strip_prefix(b"\r\n").or(rest.get(end + 1..))?;
    }
    None
}

fn name_after_coding(rest: &str) -> Option<&str> {
    let rest = rest.strip_prefix([':', '='])?.trim_start_matches([' ', '\t']);
    let is_outside = |next: char| !next.is_ascii_alphanumeric() && !"-_.".contains(next);
    rest.split(is_outside).next().filter(|name| !name.is_empty())
}
