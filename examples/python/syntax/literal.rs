//! The values of numbers and strings.

use super::ast::{Constant, Expr, ExprKind, Operator, Piece};
use super::check::{Checked, Fault, require};
use grammar::Span;
use num_bigint::BigUint;
use std::borrow::Cow;

/// CPython's limit, since converting decimal digits takes quadratic time.
const MOST_DECIMAL_DIGITS: usize = 4300;

fn without_underscores(digits: &str) -> Cow<'_, str> {
    if digits.bytes().any(|byte| byte == b'_') {
        return digits.replace('_', "").into();
    }
    digits.into()
}

pub fn integer(written: &str, at: Span) -> Checked<Constant<'_>> {
    let (radix, digits) = match written.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &written[2..]),
        [b'0', b'o' | b'O', ..] => (8, &written[2..]),
        [b'0', b'b' | b'B', ..] => (2, &written[2..]),
        [b'0', rest @ ..] => {
            let is_zero = rest.iter().all(|digit| matches!(digit, b'0' | b'_'));
            require(is_zero, at, "a decimal integer cannot begin with 0")?;
            return Ok(Constant::Int(0));
        }
        _ => (10, written),
    };
    let digits = without_underscores(digits);
    if let Ok(value) = u64::from_str_radix(&digits, radix) {
        return Ok(Constant::Int(value));
    }
    let message = "a decimal integer can have at most 4,300 digits";
    require(radix != 10 || digits.len() <= MOST_DECIMAL_DIGITS, at, message)?;
    let value = BigUint::parse_bytes(digits.as_bytes(), radix);
    Ok(Constant::BigInt(Box::new(value.ok_or(Fault { at, message: "this number has no digits" })?)))
}

/// The value of a float, or of an imaginary number without its `j`.
pub fn float(written: &str) -> f64 {
    let digits = without_underscores(written.trim_end_matches(['j', 'J']));
    digits.parse().expect("Rust reads every float of Python's")
}

/// The operator of `+=` and the like.
pub fn augmented(written: &str) -> Operator {
    match written {
        "+=" => Operator::Add,
        "-=" => Operator::Subtract,
        "*=" => Operator::Multiply,
        "@=" => Operator::MatrixMultiply,
        "/=" => Operator::Divide,
        "//=" => Operator::FloorDivide,
        "%=" => Operator::Modulo,
        "**=" => Operator::Power,
        "<<=" => Operator::ShiftLeft,
        ">>=" => Operator::ShiftRight,
        "|=" => Operator::BitOr,
        "^=" => Operator::BitXor,
        _ => Operator::BitAnd,
    }
}

/// The one or three quotes that open a string.
pub fn quote(quoted: &str) -> &str {
    let is_long = matches!(quoted.as_bytes(), [a, b, c, ..] if a == b && b == c);
    &quoted[..if is_long { 3 } else { 1 }]
}

/// What a backslash means in some text.
#[derive(Clone, Copy, PartialEq)]
pub enum Escapes {
    Raw,
    Bytes,
    Unicode,
}

/// The value of a whole string token that is no f-string.
pub fn string(written: &str, at: Span) -> Checked<Constant<'_>> {
    let (prefix, quoted) =
        written.split_at(written.bytes().take_while(u8::is_ascii_alphabetic).count());
    let has = |letter: u8| prefix.bytes().any(|found| found.to_ascii_lowercase() == letter);
    let quotes = quote(quoted).len();
    let (body, end) = (&quoted[quotes..quoted.len() - quotes], at.end - quotes);
    let decoded = |escapes| decode(body, end, if has(b'r') { Escapes::Raw } else { escapes });
    if !has(b'b') {
        return Ok(Constant::Str(decoded(Escapes::Unicode)?));
    }
    require(body.is_ascii(), at, "bytes can hold only ASCII characters")?;
    Ok(Constant::Bytes(match decoded(Escapes::Bytes)? {
        Cow::Borrowed(text) => text.as_bytes().into(),
        Cow::Owned(text) => text.chars().map(|byte| byte as u8).collect(),
    }))
}

/// The value of some text of a string, which ends at the offset `end`. Each line break becomes an LF.
pub fn decode(text: &str, end: usize, escapes: Escapes) -> Checked<Cow<'_, str>> {
    let introducer = if escapes == Escapes::Raw { b'\r' } else { b'\\' };
    let find = |text: &str| memchr::memchr2(introducer, b'\r', text.as_bytes());
    let Some(mut found) = find(text) else { return Ok(text.into()) };
    let (mut value, mut rest) = (String::with_capacity(text.len()), text);
    loop {
        value.push_str(&rest[..found]);
        rest = &rest[found..];
        let start = end - rest.len();
        let fault = Fault { at: Span { start, end: start + 2 }, message: "this escape is invalid" };
        let (character, length) = escape(rest, escapes).ok_or(fault)?;
        value.extend(character);
        rest = &rest[length..];
        let Some(next) = find(rest) else { return Ok((value + rest).into()) };
        found = next;
    }
}

/// What the backslash or the CR that begins `text` stands for, and how many bytes it takes.
fn escape(text: &str, escapes: Escapes) -> Option<(Option<char>, usize)> {
    let is_unicode = escapes == Escapes::Unicode;
    let (character, length) = match text.as_bytes() {
        [b'\r', b'\n', ..] => ('\n', 2),
        [b'\r', ..] => ('\n', 1),
        [_, b'\r', b'\n', ..] => return Some((None, 3)),
        [_, b'\r' | b'\n', ..] => return Some((None, 2)),
        [_, quoted @ (b'\\' | b'\'' | b'"'), ..] => (char::from(*quoted), 2),
        [_, b'a', ..] => ('\x07', 2),
        [_, b'b', ..] => ('\x08', 2),
        [_, b'f', ..] => ('\x0c', 2),
        [_, b'n', ..] => ('\n', 2),
        [_, b'r', ..] => ('\r', 2),
        [_, b't', ..] => ('\t', 2),
        [_, b'v', ..] => ('\x0b', 2),
        [_, b'0'..=b'7', more @ ..] => {
            let end = 2 + more.iter().take(2).take_while(|it| matches!(it, b'0'..=b'7')).count();
            (code_point(&text[1..end], 8)?, end)
        }
        [_, b'x', ..] => (code_point(text.get(2..4)?, 16)?, 4),
        [_, b'u', ..] if is_unicode => (code_point(text.get(2..6)?, 16)?, 6),
        [_, b'U', ..] if is_unicode => (code_point(text.get(2..10)?, 16)?, 10),
        [_, b'N', ..] if is_unicode => {
            let (name, _) = text.strip_prefix(r"\N{")?.split_once('}')?;
            (unicode_names2::character(name)?, name.len() + r"\N{}".len())
        }
        _ => ('\\', 1),
    };
    Some((Some(character), length))
}

fn code_point(digits: &str, radix: u32) -> Option<char> {
    let code =
        digits.chars().try_fold(0, |code, digit| Some(code * radix + digit.to_digit(radix)?))?;
    (code <= char::MAX.into()).then(|| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
}

/// Adds a piece to an f-string.
pub fn append<'a>(pieces: &mut Vec<Piece<'a>>, piece: Piece<'a>) {
    match (pieces.last_mut(), piece) {
        (_, Piece::Text(text)) if text.is_empty() => {}
        (Some(Piece::Text(last)), Piece::Text(text)) => *last += text,
        (_, piece) => pieces.push(piece),
    }
}

/// Adds a string to those that are written before it.
pub fn concatenate<'a>(left: &mut Expr<'a>, right: Expr<'a>) -> Checked {
    use {Constant::*, ExprKind::Constant as Plain, ExprKind::JoinedStr};
    left.span.end = left.span.end.max(right.span.end);
    match (&mut left.kind, right.kind) {
        (Plain(Str(text)), Plain(Str(more))) => *text += more,
        (Plain(Bytes(bytes)), Plain(Bytes(more))) => bytes.to_mut().extend_from_slice(&more),
        (JoinedStr(pieces), Plain(Str(more))) => append(pieces, Piece::Text(more)),
        (JoinedStr(pieces), JoinedStr(more)) => more.into_iter().for_each(|it| append(pieces, it)),
        (Plain(Str(text)), JoinedStr(more)) => {
            let (first, mut pieces) = (Piece::Text(std::mem::take(text)), Vec::new());
            [first].into_iter().chain(more).for_each(|it| append(&mut pieces, it));
            left.kind = JoinedStr(pieces);
        }
        // A placeholder, whose fault has been reported.
        (Plain(None), _) | (_, Plain(None)) => {}
        _ => return Err(Fault { at: right.span, message: "bytes and text cannot be joined" }),
    }
    Ok(())
}
