//! The values of strings and numbers. The lexer has already checked their form.

use crate::document::Text;
use std::borrow::Cow;
use std::num::ParseFloatError;

/// The inside of a string on one line.
pub fn unquote(quoted: &str) -> &str {
    &quoted[1..quoted.len() - 1]
}

/// The inside of a multi-line string, less a line break at its start, and with LF for CRLF.
pub fn multiline(quoted: &str) -> Text<'_> {
    let inside = &quoted[3..quoted.len() - 3];
    let inside = inside.strip_prefix('\n').or(inside.strip_prefix("\r\n")).unwrap_or(inside);
    if inside.contains('\r') { inside.replace("\r\n", "\n").into() } else { inside.into() }
}

/// The text that the inside of a basic string stands for.
pub fn unescape<'a>(inside: impl Into<Text<'a>>) -> Result<Text<'a>, String> {
    let inside = inside.into();
    if !inside.contains('\\') {
        return Ok(inside);
    }
    let (mut text, mut rest) = (String::with_capacity(inside.len()), &*inside);
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\u{8}', 1),
            b't' => ('\t', 1),
            b'n' => ('\n', 1),
            b'f' => ('\u{c}', 1),
            b'r' => ('\r', 1),
            b'"' => ('"', 1),
            b'\\' => ('\\', 1),
            b'u' => (code_point(&escape[..5])?, 5),
            b'U' => (code_point(&escape[..9])?, 9),
            // A backslash that ends a line takes all the white space after it.
            _ => {
                rest = escape.trim_ascii_start();
                continue;
            }
        };
        text.push(character);
        rest = &escape[length..];
    }
    Ok(Cow::Owned(text + rest))
}

/// The character for `u` or `U` and hexadecimal digits.
fn code_point(escape: &str) -> Result<char, String> {
    let character = u32::from_str_radix(&escape[1..], 16).ok().and_then(char::from_u32);
    character.ok_or_else(|| format!("`\\{escape}` is not a Unicode scalar value"))
}

pub fn integer(text: &str) -> Result<i64, &'static str> {
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, text),
    };
    i64::from_str_radix(&without_underscores(digits), radix)
        .map_err(|_| "the integer does not fit in 64 bits with a sign")
}

pub fn float(text: &str) -> Result<f64, ParseFloatError> {
    without_underscores(text).parse()
}

fn without_underscores(number: &str) -> Text<'_> {
    if number.contains('_') { number.replace('_', "").into() } else { number.into() }
}
