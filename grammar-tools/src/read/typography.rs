//! What word processors and slides do to plain text.

/// Whether `c` shows as nothing: white space, no-break spaces and characters of no width,
/// other than the joiners that some scripts have inside words.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' | '\u{1a}'
        )
}

/// The keyboard's character for a typographic quote, prime, dash, star or bar.
pub fn straighten(c: char) -> char {
    match c {
        '‘' | '’' | '‚' | '‛' | '′' | '´' | 'ʼ' | 'ʹ' => '\'',
        '“' | '”' | '„' | '‟' => '"',
        '‐' | '‑' | '–' | '—' | '−' => '-',
        '∗' => '*',
        '∣' | '│' | '｜' | '¦' => '|',
        '⟨' | '〈' => '<',
        '⟩' | '〉' => '>',
        _ => c,
    }
}
