//! The value of a string or character literal.

/// A literal, decoded.
pub(crate) struct Quoted<'a, Value = String> {
    pub value: Value,
    pub is_raw: bool,
    pub suffix: &'a str,
}

/// `None` for any other kind of literal, and for a bad escape.
pub(crate) fn decode(literal: &str) -> Option<Quoted<'_>> {
    let is_raw = literal.starts_with('r');
    let quoted = if is_raw { literal[1..].trim_start_matches('#') } else { literal };
    let quote = quoted.chars().next().filter(|&c| c == '"' || c == '\'')?;
    let (body, after) = quoted[1..].rsplit_once(quote)?;
    let value = if is_raw || !body.contains('\\') { body.to_owned() } else { unescape(body)? };
    Some(Quoted { value, is_raw, suffix: after.trim_start_matches('#') })
}

fn unescape(body: &str) -> Option<String> {
    match syn::Lit::new(format!("\"{body}\"").parse().ok()?) {
        syn::Lit::Str(string) => Some(string.value()),
        _ => None,
    }
}

/// The same for a literal that begins with `b`.
pub(crate) fn decode_bytes(literal: &str) -> Option<Quoted<'_, Vec<u8>>> {
    let is_raw = literal.strip_prefix('b')?.starts_with('r');
    let suffix = literal.rsplit(['"', '\'', '#']).next()?;
    let value = match syn::Lit::new(literal.parse().ok()?) {
        syn::Lit::ByteStr(string) => string.value(),
        syn::Lit::Byte(byte) => vec![byte.value()],
        _ => return None,
    };
    Some(Quoted { value, is_raw, suffix })
}
