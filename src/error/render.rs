//! An error with its line of source, for a terminal.

use super::locator::floor;
use super::report::{Opener, Report};
use crate::span::Span;
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Write};
use grammar_tables::lexer::Text;
use unicode_width::UnicodeWidthChar;

/// How many characters of a long line are shown on each side of the start of the span.
const CONTEXT: usize = 60;
/// How many characters of a token a message quotes.
const QUOTED: usize = 32;
const TAB_STOP: usize = 4;
const LINE_ENDS: [char; 2] = ['\n', '\r'];
const CUT: &str = "...";

/// A line and a column.
type Place = (usize, usize);

/// A report and its opener. With an external lexer they do not know their lines, and `locate` does.
pub(super) fn report(
    report: &Report,
    message: &str,
    file_name: &str,
    input: &str,
    locate: &dyn Fn(Span) -> Place,
) -> String {
    let place = |span, known: Place| if known.0 == 0 { locate(span) } else { known };
    report_at(report, message, file_name, input, &place)
}

/// The same, where `place` is given each span and the place that the report has for it.
pub(super) fn report_at(
    report: &Report,
    message: &str,
    file_name: &str,
    input: &str,
    place: &dyn Fn(Span, Place) -> Place,
) -> String {
    let Report { span, line, column, .. } = *report;
    let mut rendered = message_at(span, place(span, (line, column)), message, file_name, input);
    if let Some(&Opener { span, line, column }) = report.opener.as_deref() {
        let excerpt = excerpt(span, place(span, (line, column)), file_name, input);
        rendered += &format!("\nnote: {}\n{excerpt}", Opener::LABEL);
    }
    rendered
}

/// A message about a span, which starts at `place`.
pub(super) fn message_at(
    span: Span,
    place: Place,
    message: &str,
    file_name: &str,
    input: &str,
) -> String {
    let mut heading = Line::default();
    for (index, part) in message.lines().enumerate() {
        heading.text.push_str(if index == 0 { "" } else { "\n       " });
        heading.push(part);
    }
    format!("error: {}\n{}", heading.text, excerpt(span, place, file_name, input))
}

/// Where a span is, its line of `input`, and carets.
fn excerpt(span: Span, (line, column): Place, file_name: &str, input: &str) -> String {
    let mut start = floor(input.into(), span.start);
    if input[..start].ends_with('\r') && input[start..].starts_with('\n') {
        start -= 1;
    }
    // Only the characters that are shown are looked at: a line may be the whole input.
    let (before, after) = input.split_at(start);
    let before = before.strip_prefix('\u{feff}').unwrap_or(before);
    let shown = before.chars().rev().take_while(|c| !LINE_ENDS.contains(c)).take(CONTEXT);
    let (hidden, before) = before.split_at(before.len() - shown.map(char::len_utf8).sum::<usize>());
    let shown = after.chars().take_while(|c| !LINE_ENDS.contains(c)).take(CONTEXT);
    let (after, rest) = after.split_at(shown.map(char::len_utf8).sum());
    let (marked, after) = after.split_at(floor(after.into(), span.end.saturating_sub(start)));

    let mut source = Line::default();
    if !hidden.is_empty() && !hidden.ends_with(LINE_ENDS) {
        source.push(CUT);
    }
    source.push(before);
    let indent = source.width;
    source.push(marked);
    let carets = "^".repeat((source.width - indent).max(1));
    source.push(after);
    if !(rest.is_empty() || rest.starts_with(LINE_ENDS)) {
        source.push(CUT);
    }

    let mut name = Line::default();
    name.push(file_name);
    let (name, source) = (name.text, source.text);
    let (margin, indent) = (" ".repeat(line.to_string().len()), " ".repeat(indent));
    format!(
        "{margin}--> {name}:{line}:{column}\n{margin} |\n\
         {line} | {source}\n{margin} | {indent}{carets}"
    )
}

/// Text that is safe to print, and the columns that it takes.
#[derive(Default)]
struct Line {
    text: String,
    width: usize,
}

impl Line {
    fn push(&mut self, text: &str) {
        for character in text.chars() {
            if character == '\t' {
                self.push(&"    "[self.width % TAB_STOP..]);
            } else if is_control(character) {
                self.push(&character.escape_default().to_string());
            } else {
                self.text.push(character);
                self.width += width(character);
            }
        }
    }
}

/// How many columns of a terminal a character takes.
fn width(character: char) -> usize {
    character.width().unwrap_or(0)
}

/// Whether a terminal might act on a character, or reorder the line for it.
fn is_control(character: char) -> bool {
    let directs = matches!(
        character,
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
    );
    directs || character.is_control() || character == '\u{feff}'
}

/// A piece of the input in a message: between backticks, escaped, and cut short if it is long.
pub(crate) struct Quoted<'i>(pub Text<'i>);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('`')?;
        let mut characters = self.0.chars_from(0);
        for (index, character) in characters.by_ref().take(QUOTED).enumerate() {
            let unseen = index == 0 && width(character) == 0;
            if matches!(self.0, Text::Bytes(_)) && !character.is_ascii_graphic() {
                write!(f, "{}", (character as u8).escape_ascii())?;
            } else if unseen
                || is_control(character)
                || (character.is_whitespace() && character != ' ')
            {
                write!(f, "{}", character.escape_default())?;
            } else {
                f.write_char(character)?;
            }
        }
        f.write_str(if characters.next().is_some() { "...`" } else { "`" })
    }
}
