//! A stack that can go back to any shape that it has been marked in, in constant time.

use alloc::vec::Vec;

/// One shape of a [`SharedStack`]: how many frames there were with its top one, or 0 if it is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct StackMark(u32);

#[derive(Clone, Copy, Debug)]
struct Frame<T> {
    value: T,
    below: StackMark,
    depth: u32,
}

/// Its shapes share their frames. One that is never marked takes no more room than its depth.
#[derive(Clone, Debug)]
pub(super) struct SharedStack<T> {
    frames: Vec<Frame<T>>,
    top: StackMark,
    /// How many frames a mark may lead to.
    pinned: u32,
}

impl<T> Default for SharedStack<T> {
    #[inline]
    fn default() -> Self {
        Self { frames: Vec::new(), top: StackMark::default(), pinned: 0 }
    }
}

impl<T: Copy> SharedStack<T> {
    #[inline]
    fn frame(&self) -> Option<&Frame<T>> {
        self.frames.get((self.top.0 as usize).wrapping_sub(1))
    }

    #[inline]
    pub fn top(&self) -> Option<T> {
        self.frame().map(|frame| frame.value)
    }

    #[inline]
    pub fn depth(&self) -> u32 {
        self.frame().map_or(0, |frame| frame.depth)
    }

    #[inline]
    pub fn push(&mut self, value: T) {
        self.frames.push(Frame { value, below: self.top, depth: self.depth() + 1 });
        self.top = StackMark(self.frames.len() as u32);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let Frame { value, below, .. } = *self.frame()?;
        if self.top.0 > self.pinned {
            self.frames.truncate(self.top.0 as usize - 1);
        }
        self.top = below;
        Some(value)
    }

    #[inline]
    pub fn mark(&mut self) -> StackMark {
        self.pinned = self.pinned.max(self.top.0);
        self.top
    }

    #[inline]
    pub fn restore(&mut self, mark: StackMark) {
        self.frames.truncate(self.pinned as usize);
        self.top = mark;
    }
}
