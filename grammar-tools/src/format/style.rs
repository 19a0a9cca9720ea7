//! Widths and indentation.

use grammar_core::FileId;
use grammar_syntax::rust::{Token, tokenize_past_errors};
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// The settings of rustfmt that a grammar shares with the Rust around it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    pub max_width: usize,
    pub tab_spaces: usize,
    pub hard_tabs: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self { max_width: 100, tab_spaces: 4, hard_tabs: false }
    }
}

impl Style {
    /// From what `rustfmt --print-config` prints.
    pub fn from_config(config: &str) -> Self {
        let value = |key| config.lines().find_map(|line| line.strip_prefix(key));
        let number = |key| value(key).and_then(|digits| digits.trim().parse::<usize>().ok());
        let usual = Self::default();
        Self {
            max_width: number("max_width = ").map_or(usual.max_width, |width| width.min(1000)),
            tab_spaces: number("tab_spaces = ").map_or(usual.tab_spaces, |n| n.clamp(1, 16)),
            hard_tabs: value("hard_tabs = true").is_some(),
        }
    }

    pub fn width(self, line: &str) -> usize {
        line.split('\t').map(|part| part.width() + self.tab_spaces).sum::<usize>() - self.tab_spaces
    }

    pub fn indentation(self, columns: usize) -> String {
        let tabs = if self.hard_tabs { columns / self.tab_spaces } else { 0 };
        "\t".repeat(tabs) + &" ".repeat(columns - tabs * self.tab_spaces)
    }

    /// The indentation of the line of `text` that holds the byte at `position`.
    pub fn indent_at(self, text: &str, position: usize) -> usize {
        let line = &text[text[..position].rfind(['\n', '\r']).map_or(0, |at| at + 1)..];
        self.width(&line[..line.len() - line.trim_start_matches([' ', '\t']).len()])
    }

    /// Moves Rust code whose first line is indented by `from` to one that is indented by `to`.
    /// The lines of a string stay where they are.
    pub fn shift(self, code: &str, from: usize, to: usize) -> String {
        if !code.contains('\n') {
            return code.into();
        }
        let strings = multiline_strings(code);
        let is_in_string = |at: usize| {
            let next = strings.partition_point(|string| string.end <= at);
            strings.get(next).is_some_and(|string| string.start < at)
        };
        let (mut shifted, mut start) = (Vec::new(), 0);
        for line in code.split('\n') {
            let is_kept = is_in_string(start + line.len()) || line.trim_start().starts_with("///");
            let kept = if is_kept { line } else { line.trim_end() };
            shifted.push(if start == 0 || is_in_string(start) || kept.is_empty() {
                kept.to_string()
            } else {
                let indent = self.indent_at(kept, 0).saturating_sub(from) + to;
                self.indentation(indent) + kept.trim_start_matches([' ', '\t'])
            });
            start += line.len() + 1;
        }
        shifted.join("\n")
    }
}

/// Where the literals of `code` that hold a line break are, in order.
pub(super) fn multiline_strings(code: &str) -> Vec<Range<usize>> {
    fn add(tokens: &[Token], found: &mut Vec<Range<usize>>) {
        for token in tokens {
            add(token.inner().unwrap_or_default(), found);
            found.extend(token.literal().filter(|it| it.contains('\n')).map(|_| token.loc.range()));
        }
    }
    let mut found = Vec::new();
    add(&tokenize_past_errors(code, FileId::ROOT).tokens, &mut found);
    found
}
