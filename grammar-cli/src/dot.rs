//! Text inside Graphviz's strings.

use grammar_tools::wording::printable;

/// `text` for between double quotes, where Graphviz would read backslashes and HTML entities.
/// It is cut short, since Graphviz refuses very long strings.
pub fn escape(text: &str) -> String {
    const LONGEST: usize = 300;
    let mut shown: String = text.chars().take(LONGEST).collect();
    if shown.len() < text.len() {
        shown.push('…');
    }
    let escapes = [
        ("\n", "\\n"),
        ("\\", "\\\\"),
        ("\"", "\\\""),
        ("&", "&amp;"),
        ("<", "&lt;"),
        (">", "&gt;"),
    ];
    escapes.iter().fold(printable(&shown), |text, (from, to)| text.replace(from, to))
}
