//! The value of a string or character literal.

/// A literal, decoded.
pub(crate) struct Quoted<'a> {
    pub value: String,
    pub is_raw: bool,
    pub suffix: &'a str,
}

/// `None` for any other kind of literal, and for a bad escape.
pub(crate) fn decode(literal: &str) -> Option<Quoted<'_>> {
    let is_raw = literal.starts_with('r');
    let quoted = if is_raw { literal[1..].trim_start_matches('#') } else { literal };
    let quote = quoted.chars().next().filter(|&c| c == '"' || c == '\'')?;
    let (body, after) = quoted[1..].rsplit_once(quote)?;
    let value = if is_raw { body.to_owned() } else { unescape(body)? };
    Some(Quoted { value, is_raw, suffix: after.trim_start_matches('#') })
}

fn unescape(mut body: &str) -> Option<String> {
    let mut value = String::new();
    while let Some((plain, escape)) = body.split_once('\\') {
        value.push_str(plain);
        let (letter, rest) = escape.split_at_checked(1)?;
        body = rest;
        let code =
            |digits: &str| char::from_u32(u32::from_str_radix(&digits.replace('_', ""), 16).ok()?);
        match letter {
            "n" => value.push('\n'),
            "r" => value.push('\r'),
            "t" => value.push('\t'),
            "0" => value.push('\0'),
            "\\" | "'" | "\"" => value.push_str(letter),
            "\n" => body = rest.trim_start(),
            "x" => {
                let (digits, rest) = rest.split_at_checked(2)?;
                value.push(code(digits).filter(char::is_ascii)?);
                body = rest;
            }
            "u" => {
                let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
                value.push(code(digits)?);
                body = rest;
            }
            _ => return None,
        }
    }
    Some(value + body)
}
