//! The indented blocks that are open, and what a line's indentation does to them.

use crate::lexer::Flaw;
use crate::lexer::shared_stack::{SharedStack, StackMark};
use crate::lexer::words::spaces;

/// Where the indentation of some line is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Margin {
    start: usize,
    pub end: usize,
    /// If not, it is all spaces, and its width says all.
    may_have_tabs: bool,
}

impl Margin {
    /// That of the line which begins at `start`. A form feed starts it afresh.
    #[inline(always)]
    pub fn measure(bytes: &[u8], mut start: usize) -> Self {
        let (mut end, mut may_have_tabs) = (spaces(bytes, start), false);
        while let Some(&byte @ (b' ' | b'\t' | b'\x0c')) = bytes.get(end) {
            (end, may_have_tabs) = (end + 1, true);
            if byte == b'\x0c' {
                start = end;
            }
        }
        Self { start, end, may_have_tabs }
    }

    #[inline(always)]
    fn starts_with(self, other: Self, bytes: &[u8]) -> bool {
        if self.may_have_tabs || other.may_have_tabs {
            return bytes[self.start..self.end].starts_with(&bytes[other.start..other.end]);
        }
        self.width() >= other.width()
    }

    #[inline]
    fn width(self) -> usize {
        self.end - self.start
    }
}

#[derive(Clone, Copy, Debug)]
struct Block {
    margin: Margin,
    /// Whether recovery has deleted its `Indent`, so that it gets no `Dedent`.
    is_silent: bool,
}

/// What a line does that is not indented as the innermost block is.
pub(super) enum Shift {
    Opens,
    /// It calls for this many `Dedent`s, after an error if it has a flaw.
    Closes {
        dedents: u32,
        flaw: Option<Flaw>,
    },
}

/// The indentation of each block extends that of the one around it.
#[derive(Clone, Debug, Default)]
pub(super) struct Blocks(SharedStack<Block>);

impl Blocks {
    #[inline]
    fn innermost(&self) -> Margin {
        self.0.top().map(|block| block.margin).unwrap_or_default()
    }

    #[inline]
    pub fn is_aligned(&self, bytes: &[u8], margin: Margin) -> bool {
        let innermost = self.innermost();
        margin.width() == innermost.width() && margin.starts_with(innermost, bytes)
    }

    /// Takes in a line that is not [aligned](Self::is_aligned). One that fits no block is taken for
    /// part of the outermost that is indented at least as far.
    #[inline]
    pub fn shift(&mut self, bytes: &[u8], margin: Margin) -> Shift {
        let innermost = self.innermost();
        if margin.starts_with(innermost, bytes) {
            self.0.push(Block { margin, is_silent: false });
            return Shift::Opens;
        }
        let dedents = self.close_to(margin.width());
        let flaw = match innermost.starts_with(margin, bytes) {
            true => (self.innermost().width() != margin.width()).then_some(Flaw::UnevenDedent),
            false => Some(Flaw::MixedIndentation),
        };
        Shift::Closes { dedents, flaw }
    }

    /// Closes each block that lies in another of at least this width, and counts the `Dedent`s.
    #[inline]
    pub fn close_to(&mut self, width: usize) -> u32 {
        let mut dedents = 0;
        while let Some(block) = self.0.pop() {
            if self.innermost().width() < width {
                self.0.push(block);
                break;
            }
            dedents += u32::from(!block.is_silent);
        }
        dedents
    }

    /// Lets the innermost block close with no `Dedent`.
    pub fn silence(&mut self) {
        if let Some(block) = self.0.pop() {
            self.0.push(Block { is_silent: true, ..block });
        }
    }

    pub fn mark(&mut self) -> StackMark {
        self.0.mark()
    }

    pub fn restore(&mut self, mark: StackMark) {
        self.0.restore(mark);
    }
}
