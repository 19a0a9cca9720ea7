//! The values of numbers and strings.

use crate::ast::{Number, Piece, Text};
use crate::check::{Checked, Invalid};
use std::borrow::Cow;
use std::num::IntErrorKind;

const BAD_NUMBER: Invalid = Invalid("this is not a number");

pub fn number(written: &str) -> Checked<Number<'_>> {
    let radix = match written.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => 10,
    };
    let plain =
        if written.contains('_') { written.replace('_', "").into() } else { Cow::from(written) };
    let digits = if radix == 10 { &plain } else { &plain[2..] };
    if radix == 10 {
        if let Some(factor) = digits.strip_suffix(['j', 'J']) {
            return factor.parse().map(Number::Imaginary).or(Err(BAD_NUMBER));
        }
        if digits.contains(['.', 'e', 'E']) {
            return digits.parse().map(Number::Float).or(Err(BAD_NUMBER));
        }
        if digits.starts_with('0') && digits.bytes().any(|digit| digit != b'0') {
            return Err(Invalid("a decimal integer cannot begin with 0"));
        }
    }
    match u64::from_str_radix(digits, radix) {
        Ok(value) => Ok(Number::Int(value)),
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => Ok(Number::Big(written)),
        Err(_) => Err(BAD_NUMBER),
    }
}

/// The value of a whole string token.
pub fn text(written: &str) -> Checked<Text<'_>> {
    let (prefix, quoted) =
        written.split_at(written.bytes().take_while(u8::is_ascii_alphabetic).count());
    let has = |letter: u8| prefix.bytes().any(|found| found.to_ascii_lowercase() == letter);
    let quotes = if quoted.starts_with("'''") || quoted.starts_with("\"\"\"") { 3 } else { 1 };
    let body = &quoted[quotes..quoted.len() - quotes];
    let is_verbatim = has(b'r') || !body.contains('\\');
    Ok(match (has(b'f'), has(b'b')) {
        (true, _) => Text::Formatted(vec![Piece::Template(written)]),
        (_, true) if !body.is_ascii() => return Err(Invalid("bytes can hold only ASCII")),
        (_, true) if is_verbatim => Text::Bytes(body.as_bytes().into()),
        (_, true) => {
            Text::Bytes(unescape(body, Escapes::Bytes)?.chars().map(|byte| byte as u8).collect())
        }
        _ if is_verbatim => Text::Str(body.into()),
        _ => Text::Str(unescape(body, Escapes::Unicode)?.into()),
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Escapes {
    Bytes,
    Unicode,
}

/// A surrogate becomes U+FFFD. `\N{..}` is kept as written, as unknown escapes are.
fn unescape(mut body: &str, escapes: Escapes) -> Checked<String> {
    let mut value = String::with_capacity(body.len());
    while let Some((before, escape)) = body.split_once('\\') {
        value.push_str(before);
        let (character, length) = match escape.as_bytes() {
            [b'\n', ..] => (None, 1),
            [b'\r', b'\n', ..] => (None, 2),
            [quoted @ (b'\\' | b'\'' | b'"'), ..] => (Some(char::from(*quoted)), 1),
            [b'a', ..] => (Some('\x07'), 1),
            [b'b', ..] => (Some('\x08'), 1),
            [b'f', ..] => (Some('\x0c'), 1),
            [b'n', ..] => (Some('\n'), 1),
            [b'r', ..] => (Some('\r'), 1),
            [b't', ..] => (Some('\t'), 1),
            [b'v', ..] => (Some('\x0b'), 1),
            [b'0'..=b'7', ..] => {
                let length =
                    escape.bytes().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
                (Some(code_point(escape.get(..length), 8)?), length)
            }
            [b'x', ..] => (Some(code_point(escape.get(1..3), 16)?), 3),
            [b'u', ..] if escapes == Escapes::Unicode => {
                (Some(code_point(escape.get(1..5), 16)?), 5)
            }
            [b'U', ..] if escapes == Escapes::Unicode => {
                (Some(code_point(escape.get(1..9), 16)?), 9)
            }
            _ => (Some('\\'), 0),
        };
        value.extend(character);
        body = &escape[length..];
    }
    value.push_str(body);
    Ok(value)
}

fn code_point(digits: Option<&str>, radix: u32) -> Checked<char> {
    let append = |code: u32, digit: char| Some(code * radix + digit.to_digit(radix)?);
    match digits.and_then(|digits| digits.chars().try_fold(0, append)) {
        Some(code @ ..=0x10_ffff) => {
            Ok(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
        }
        _ => Err(Invalid("this string has a bad escape")),
    }
}

pub fn concatenate<'a>(left: Text<'a>, right: Text<'a>) -> Checked<Text<'a>> {
    Ok(match (left, right) {
        (Text::Str(left), Text::Str(right)) => Text::Str(left + right),
        (Text::Bytes(mut left), Text::Bytes(right)) => {
            left.to_mut().extend_from_slice(&right);
            Text::Bytes(left)
        }
        (left, right) => {
            let mut all = pieces(left)?;
            all.append(&mut pieces(right)?);
            Text::Formatted(all)
        }
    })
}

fn pieces(text: Text<'_>) -> Checked<Vec<Piece<'_>>> {
    match text {
        Text::Str(text) => Ok(vec![Piece::Str(text)]),
        Text::Formatted(pieces) => Ok(pieces),
        Text::Bytes(_) => Err(Invalid("bytes and text cannot be joined")),
    }
}
