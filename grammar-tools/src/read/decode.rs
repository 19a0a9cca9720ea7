//! From a file's bytes to text.

/// How a file's bytes were read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8, with or without a byte-order mark.
    Utf8,
    /// UTF-16, in either byte order.
    Utf16,
    /// UTF-32, in either byte order.
    Utf32,
    /// A guess: bytes that are not UTF-8 were read as Latin-1, with the additions of Windows-1252.
    Latin1,
}

/// A file's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    /// The text, with no byte-order mark.
    pub text: String,
    /// How the bytes were read.
    pub encoding: Encoding,
}

/// Why bytes are not text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// They begin as UTF-16 or UTF-32, and are damaged at this offset.
    #[error("its UTF-16 or UTF-32 is damaged at byte {0}; save it as UTF-8")]
    Damaged(usize),
    /// They hold a NUL on this line.
    #[error("it is not plain text: line {0} has a NUL byte")]
    Binary(usize),
}

/// Decodes a grammar file, and makes every line end in a line feed alone.
///
/// ```
/// use grammar_tools::read::decode;
///
/// assert_eq!(decode(b"\xff\xfeS\0\r\0\n\0").unwrap().text, "S\n");
/// assert_eq!(decode(b"caf\xe9\r").unwrap().text, "café\n");
/// ```
pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    let Decoded { mut text, encoding } = decode_verbatim(bytes)?;
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS marks the end of a file with Ctrl-Z, and some copies are padded with NULs.
    text.truncate(text.trim_end_matches(['\x1a', '\0']).len());
    match text.split_once('\0') {
        Some((before, _)) => Err(DecodeError::Binary(before.split('\n').count())),
        None => Ok(Decoded { text, encoding }),
    }
}

/// Decodes text for a grammar's own lexer, to which line ends and control characters may matter.
pub fn decode_verbatim(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    let mut decoded = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, _, _, 0, 0, ..] => {
            utf32(bytes, u32::from_le_bytes)?
        }
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, 0, 0, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ if high_bytes_are_at(bytes, 1) => utf16(bytes, u16::from_le_bytes)?,
        _ if high_bytes_are_at(bytes, 0) => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8_or_latin1(bytes),
    };
    let marks = decoded.text.len() - decoded.text.trim_start_matches('\u{feff}').len();
    decoded.text.drain(..marks);
    Ok(decoded)
}

/// UTF-16 with no mark shows by its ASCII, in which every other byte is zero.
fn high_bytes_are_at(bytes: &[u8], high: usize) -> bool {
    let units = bytes.chunks_exact(2).take(512);
    let ascii = units.clone().filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count();
    bytes.len().is_multiple_of(2) && ascii >= 2 && ascii * 2 > units.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Decoded, DecodeError> {
    let (units, rest) = bytes.as_chunks();
    let chars = char::decode_utf16(units.iter().map(|&pair| unit(pair))).map(Result::ok);
    wide(chars, rest, |c| c.len_utf16() * 2, Encoding::Utf16)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Decoded, DecodeError> {
    let (units, rest) = bytes.as_chunks();
    wide(units.iter().map(|&quad| char::from_u32(unit(quad))), rest, |_| 4, Encoding::Utf32)
}

fn wide(
    chars: impl Iterator<Item = Option<char>>,
    left_over: &[u8],
    width: fn(char) -> usize,
    encoding: Encoding,
) -> Result<Decoded, DecodeError> {
    let (mut text, mut offset) = (String::new(), 0);
    for c in chars.chain(left_over.first().map(|_| None)) {
        let c = c.ok_or(DecodeError::Damaged(offset))?;
        text.push(c);
        offset += width(c);
    }
    Ok(Decoded { text, encoding })
}

/// Old sources mix the two, as each author's editor left them, so the choice is made byte by byte.
fn utf8_or_latin1(bytes: &[u8]) -> Decoded {
    const WINDOWS_80_TO_9F: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let (mut text, mut encoding) = (String::with_capacity(bytes.len()), Encoding::Utf8);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            let windows = WINDOWS_80_TO_9F.chars().nth(usize::from(byte & 0x7f));
            text.push(windows.unwrap_or(char::from(byte)));
            encoding = Encoding::Latin1;
        }
    }
    Decoded { text, encoding }
}
