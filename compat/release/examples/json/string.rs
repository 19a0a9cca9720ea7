//! The escapes in JSON strings, read and written.

use std::borrow::Cow;
use std::fmt::{self, Write};

/// The text that the inside of a string literal stands for.
pub fn unescape(mut rest: &str) -> Result<Cow<'_, str>, String> {
    if !rest.contains('\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let mut characters = escape.chars();
        let letter = characters.next().ok_or("the string ends in a backslash")?;
        rest = characters.as_str();
        text.push(match letter {
            '"' | '\\' | '/' => letter,
            'b' => '\u{8}',
            'f' => '\u{c}',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'u' => take_character(&mut rest)?,
            _ => return Err(format!("`\\{letter}` is not an escape")),
        });
    }
    text.push_str(rest);
    Ok(Cow::Owned(text))
}

/// Reads what follows `\u`: one UTF-16 code unit, or the two of a surrogate pair.
fn take_character(rest: &mut &str) -> Result<char, String> {
    let first = take_unit(rest)?;
    let mut second = None;
    if let (0xD800..0xDC00, Some(after)) = (first, rest.strip_prefix("\\u")) {
        *rest = after;
        second = Some(take_unit(rest)?);
    }
    let decoded = char::decode_utf16([first].into_iter().chain(second)).next();
    decoded.and_then(Result::ok).ok_or_else(|| format!("`\\u{first:04X}` is half a surrogate pair"))
}

fn take_unit(rest: &mut &str) -> Result<u16, &'static str> {
    const MALFORMED: &str = "`\\u` needs four hexadecimal digits";
    let (digits, after) = rest.split_at_checked(4).ok_or(MALFORMED)?;
    *rest = after;
    digits
        .chars()
        .try_fold(0, |unit, digit| Some(unit << 4 | digit.to_digit(16)? as u16))
        .ok_or(MALFORMED)
}

/// Writes `text` as a string literal.
pub fn write_quoted(text: &str, out: &mut impl Write) -> fmt::Result {
    out.write_char('"')?;
    let mut written = 0;
    for (at, byte) in text.bytes().enumerate() {
        if !matches!(byte, b'"' | b'\\' | ..0x20) {
            continue;
        }
        out.write_str(&text[written..at])?;
        written = at + 1;
        match byte {
            b'"' => out.write_str("\\\"")?,
            b'\\' => out.write_str("\\\\")?,
            0x08 => out.write_str("\\b")?,
            0x0C => out.write_str("\\f")?,
            b'\n' => out.write_str("\\n")?,
            b'\r' => out.write_str("\\r")?,
            b'\t' => out.write_str("\\t")?,
            _ => write!(out, "\\u{byte:04x}")?,
        }
    }
    out.write_str(&text[written..])?;
    out.write_char('"')
}
