//! Finds where a piece of C or C++ ends, without understanding it.

/// The offset after the `}` that closes the `{` at `open`.
pub(super) fn block_end(text: &[u8], open: usize) -> Option<usize> {
    let (mut at, mut depth) = (open, 0usize);
    loop {
        let (change, length) = match text.get(at..)? {
            [] => return None,
            [b'{', ..] => (1, 1),
            [b'}', ..] => (-1, 1),
            [b'<', b'<', ..] => (0, 2),
            [b'<', b'%', ..] => (1, 2),
            [b'%', b'>', ..] => (-1, 2),
            _ => (0, opaque_end(text, at) - at),
        };
        at += length;
        depth = depth.checked_add_signed(change)?;
        if depth == 0 {
            return Some(at);
        }
    }
}

/// The offset after the `%}` that closes the `%{` at `open`.
pub(super) fn prologue_end(text: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 2;
    while at < text.len() {
        if text[at..].starts_with(b"%}") {
            return Some(at + 2);
        }
        at = if text[at] == b'#' { at + 1 } else { opaque_end(text, at) };
    }
    None
}

/// The offset after the next `needle`.
pub(super) fn after(text: &[u8], from: usize, needle: &[u8]) -> Option<usize> {
    let found = text.get(from..)?.windows(needle.len()).position(|window| window == needle);
    found.map(|offset| from + offset + needle.len())
}

/// Passes over one comment, literal, word or macro definition, or else one byte.
fn opaque_end(text: &[u8], at: usize) -> usize {
    match &text[at..] {
        [b'/', b'*', ..] => after(text, at + 2, b"*/").unwrap_or(text.len()),
        [b'/', b'/', ..] => line_end(text, at),
        [b'"' | b'\'', ..] => literal_end(text, at).unwrap_or(at + 1),
        [b'#', directive @ ..] if begins_line(text, at) && holds_free_text(directive) => {
            directive_end(text, at)
        }
        [first, ..] if is_word(*first) => word_end(text, at),
        _ => at + 1,
    }
}

fn begins_line(text: &[u8], at: usize) -> bool {
    text[..at].iter().rfind(|byte| !b" \t".contains(byte)).is_none_or(|&byte| byte == b'\n')
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// A word may be a number with separators, as in `1'000`, or the prefix of a raw string.
fn word_end(text: &[u8], start: usize) -> usize {
    let number = text[start].is_ascii_digit();
    let length = text[start..].iter().take_while(|&&b| is_word(b) || number && b == b'\'').count();
    let end = start + length;
    let raw = matches!(&text[start..end], b"R" | b"LR" | b"uR" | b"UR" | b"u8R");
    if raw
        && text.get(end) == Some(&b'"')
        && let Some(tag) = text[end + 1..].iter().take(17).position(|&byte| byte == b'(')
    {
        let closing = [b")", &text[end + 1..][..tag], b"\""].concat();
        return after(text, end + tag + 2, &closing).unwrap_or(text.len());
    }
    end
}

/// Whether the rest of a preprocessor line need not balance its braces.
fn holds_free_text(directive: &[u8]) -> bool {
    let name = &directive[directive.iter().take_while(|byte| b" \t".contains(byte)).count()..];
    ["define", "error", "warning", "pragma"].iter().any(|known| name.starts_with(known.as_bytes()))
}

/// A comment that opens on a preprocessor line may close on a later one.
fn directive_end(text: &[u8], mut at: usize) -> usize {
    loop {
        at = match &text[at.min(text.len())..] {
            [] | [b'\n', ..] => return at.min(text.len()),
            [b'\\', ..] => at + 2,
            [b'/' | b'"' | b'\'', ..] => opaque_end(text, at),
            _ => at + 1,
        };
    }
}

fn line_end(text: &[u8], from: usize) -> usize {
    (from..text.len()).find(|&at| text[at] == b'\n' && text[at - 1] != b'\\').unwrap_or(text.len())
}

/// `None` for a lone apostrophe, which is taken for prose or a lifetime.
fn literal_end(text: &[u8], open: usize) -> Option<usize> {
    const LONGEST_CHARACTER: usize = 12;
    let (quote, mut at) = (text[open], open + 1);
    while quote == b'"' || at <= open + LONGEST_CHARACTER {
        match *text.get(at).unwrap_or(&b'\n') {
            b'\\' => at += 2,
            b'\n' => return (quote == b'"').then_some(at.min(text.len())),
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
    None
}
