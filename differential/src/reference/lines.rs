//! What `indent` makes of a text whose margins are spaces. Round brackets are its only brackets.

use crate::model::LayoutToken;

#[derive(Clone, Copy)]
pub enum Layout {
    Token(LayoutToken),
    /// A line that fits no block.
    Uneven,
}

#[derive(Default)]
pub struct Lines {
    /// The margin of each open block.
    blocks: Vec<usize>,
    line: Line,
    dedents: usize,
    brackets: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Line {
    #[default]
    Unread,
    /// It has this margin, and no token yet.
    Blank(usize),
    Filled,
}

impl Lines {
    /// Takes a margin, a line break or what is due at the start of `rest`. Gives its length.
    pub fn read(&mut self, rest: &str, is_pushed: bool) -> Option<(Option<Layout>, usize)> {
        let token = |sort, length| Some((Some(Layout::Token(sort)), length));
        let is_break = rest.starts_with('\n');
        if self.brackets > 0 || is_pushed {
            is_break.then_some((None, 1))
        } else if self.dedents > 0 {
            self.dedents -= 1;
            token(LayoutToken::Dedent, 0)
        } else if self.line == Line::Unread {
            let margin = rest.len() - rest.trim_start_matches(' ').len();
            self.line = Line::Blank(margin);
            Some((None, margin))
        } else if self.line == Line::Filled && (is_break || rest.is_empty()) {
            self.line = Line::Unread;
            token(LayoutToken::Newline, is_break.into())
        } else if is_break {
            self.line = Line::Unread;
            Some((None, 1))
        } else {
            self.blocks.pop_if(|_| rest.is_empty()).and(token(LayoutToken::Dedent, 0))
        }
    }

    /// What must come before a token with this text. With `None`, the token is taken.
    pub fn before_token(&mut self, text: &str) -> Option<Layout> {
        let innermost = |blocks: &[usize]| blocks.last().copied().unwrap_or(0);
        match self.line {
            Line::Blank(margin) if margin > innermost(&self.blocks) => {
                self.blocks.push(margin);
                return Some(Layout::Token(LayoutToken::Indent));
            }
            Line::Blank(margin) if margin < innermost(&self.blocks) => {
                self.dedents = self.blocks.iter().filter(|&&block| block > margin).count() - 1;
                self.blocks.retain(|&block| block <= margin);
                let is_even = margin == innermost(&self.blocks);
                return Some(if is_even {
                    Layout::Token(LayoutToken::Dedent)
                } else {
                    Layout::Uneven
                });
            }
            _ => self.line = Line::Filled,
        }
        self.brackets =
            (self.brackets + usize::from(text == "(")).saturating_sub((text == ")").into());
        None
    }
}
